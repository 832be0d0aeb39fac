"""`python -m verifier corpus`"""

import argparse
import json
import os
from contextlib import closing

from verifier.commands import console, solver_options
from verifier.commands.solver_options import Watcher, command_of, conclude, domain_of
from verifier.errors import InputError, printable


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "corpus",
        _run,
        "write the conformance set, or run a solver on it\n\n"
        "With --solver it writes the set only if DIR has none, and exits as fuzz does.",
        "python -m verifier corpus corpus\n"
        "  python -m verifier corpus corpus --solver './my-solver {}'",
    )
    parser.add_argument("folder", metavar="DIR", help="where the set is kept")
    parser.add_argument("--loose", action="store_true", help="also run files that bend the rules")
    solver_options.add_options(parser, solver_required=False)


def _run(arguments: argparse.Namespace) -> int:
    from verifier.fuzz import Domain
    from verifier.fuzz.corpus import write_corpus
    from verifier.fuzz.corpus.contents import EDITION, INDEX

    if arguments.solver is not None:
        if not os.path.exists(os.path.join(arguments.folder, INDEX)):
            write_corpus(arguments.folder)
        return _run_solver(arguments)
    if domain_of(arguments) != Domain() or arguments.loose:
        cause = "the set is always written whole; options that choose instances need --solver"
        raise InputError(arguments.folder, None, cause)
    count = write_corpus(arguments.folder)
    if arguments.json:
        print(json.dumps({"folder": arguments.folder, "edition": EDITION, "instances": count}))
    else:
        print(f"{printable(arguments.folder)}: edition {EDITION}, {count} certified instances")
    return 0


def _run_solver(arguments: argparse.Namespace) -> int:
    from verifier.fuzz.campaigns.replay import replay
    from verifier.fuzz.corpus import read_corpus

    command, domain = command_of(arguments), domain_of(arguments)
    entries = read_corpus(arguments.folder)
    texts = {
        str(entry.path): text
        for entry in entries
        if (arguments.loose or entry.group != "loose")
        and (text := entry.text_for(domain)) is not None
    }
    with closing(Watcher()) as watcher:
        outcome = replay(command, texts, arguments.jobs, arguments.cluster, watcher.show)
    skipped = len(entries) - len(texts)
    code = conclude(outcome, arguments, skipped=skipped)
    if skipped and not arguments.json:
        print(f"{skipped} more were skipped: loose, in another form, or outside the given limits")
    return code
