"""`python -m verifier check`"""

import argparse
import contextlib
import json
import os
from collections import Counter
from collections.abc import Collection

from verifier.commands import console, folders, table
from verifier.commands.checking import UNMATCHED, UNREADABLE, Checker, Options, Outcome
from verifier.commands.solver_options import positive
from verifier.errors import InputError, printable
from verifier.formats.files import require_writable, write_text
from verifier.formats.result_file import write_result
from verifier.judge.report import EXIT_CODES


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "check",
        _run,
        "prove or refute result files and solver logs\n\n"
        "Exits 0 if verified, 1 if refuted, 2 if a file cannot be read, and 3 if undecided.\n"
        "For several files it exits with the first of 1, 2, 3 and 0 that applies to any.",
        "python -m verifier check result.json\n"
        "  python -m verifier check solver.log --instance problem.wcnf\n"
        "  python -m verifier check logs --instances problems --csv table.csv --jobs 4",
    )
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a result, a log or a folder of them; - is stdin")
    add("--last-only", action="store_true", help="judge only a log's last cost and last model")
    add("--falsified", action="store_true", help="list the soft clauses that the model falsifies")
    add("--confirm", metavar="PROGRAM", help="verify only what this proved checker accepts too")
    add("--json", action="store_true", help="print one JSON object per file")
    add("--csv", metavar="TABLE", help="write one row per file")
    add("--time-limit", type=console.seconds, metavar="S", help="for each file, reading included")
    add("-o", "--output", metavar="RESULT", help="if verified, save it with its certificate")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--instance", metavar="WCNF", help="the formula that the files are about")
    add("--instances", metavar="DIR", help="a folder of formulas, paired with the logs by name")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", type=positive, default=1, metavar="N", help="check N instances at once")
    add("--cluster", metavar="ADDRESS", help="check them through this Dask scheduler")


def _run(arguments: argparse.Namespace) -> int:
    _require_usable(arguments)
    options = Options(
        arguments.time_limit,
        arguments.last_only,
        arguments.falsified,
        arguments.confirm,
        keep_result=arguments.output is not None,
    )
    if _is_batch(arguments):
        return _check_batch(arguments, options)
    checker = Checker(arguments.instance, options, console.Interruptible().run)
    verdicts: Counter[str] = Counter()
    for outcome in checker.outcomes(arguments.files):
        console.warn(outcome.warnings)
        if outcome.certified is not None:
            write_result(outcome.certified, arguments.output)
        name = f"{printable(outcome.file)}: " if len(arguments.files) > 1 else ""
        _show(outcome, name + outcome.text, {} if arguments.json else None)
        verdicts[outcome.verdict] += 1
    if len(arguments.files) > 1 and not arguments.json:
        print(table.counted(verdicts))
    return _exit_code(verdicts)


def _is_batch(arguments: argparse.Namespace) -> bool:
    given = [arguments.instances, arguments.csv, arguments.cluster]
    has_folder = any(map(_is_folder, arguments.files))
    return has_folder or arguments.jobs > 1 or any(value is not None for value in given)


def _is_folder(path: str) -> bool:
    return path != "-" and os.path.isdir(path)


def _require_usable(arguments: argparse.Namespace) -> None:
    inputs = [*arguments.files, *filter(None, [arguments.instance])]
    if inputs.count("-") > 1:
        raise InputError("standard input", None, "can be read only once")
    if "-" in inputs and (arguments.jobs > 1 or arguments.cluster is not None):
        raise InputError("standard input", None, "cannot be read with --jobs or --cluster")
    if arguments.instance is None and arguments.instances is None:
        for path in filter(_is_folder, arguments.files):
            raise InputError(path, None, "cannot be read: a folder of logs needs --instances")
    if arguments.csv == "-" and arguments.json:
        raise InputError("--csv -", None, "cannot share standard output with --json")
    if arguments.output is not None:
        if len(arguments.files) > 1 or arguments.output == "-":
            raise InputError(arguments.output, None, "-o takes one input, and the name of a file")
        if _is_batch(arguments):
            cause = "-o does not go with a folder, --instances, --csv, --jobs or --cluster"
            raise InputError(arguments.output, None, cause)
        # A result may be replaced by its certified self, but a log or a formula would be lost.
        require_writable(arguments.output, *(path for path in inputs if not path.endswith(".json")))


def _check_batch(arguments: argparse.Namespace, options: Options) -> int:
    batch = folders.gather(arguments.files, arguments.instance, arguments.instances)
    if arguments.csv is not None:
        require_writable(arguments.csv, *batch.inputs)
    rows: list[table.Row] = []
    warned: set[str] = set()
    run = folders.BatchRun(batch, options, arguments.jobs, arguments.cluster)
    try:
        with contextlib.closing(run.outcomes()) as outcomes:
            for outcome in outcomes:
                rows.append(table.row_of(outcome))
                console.warn(_new_warnings(outcome, warned))
                text = outcome.text if arguments.falsified else _without_evidence(outcome)
                text = "" if arguments.csv == "-" else f"{printable(outcome.file)}: {text}"
                _show(outcome, text, {"instance": outcome.instance} if arguments.json else None)
    finally:
        if arguments.csv is not None:
            write_text(arguments.csv, table.as_csv(rows))
    if not arguments.json and arguments.csv != "-":
        print(table.summary(rows, batch.solver_folders))
    verdicts = {row.verdict for row in rows}
    if len(rows) < len(batch.solver_folders):
        done = f"{len(rows)} of {len(batch.solver_folders)} files"
        console.error(f"{run.cause or 'stopped'}: only {done} were checked")
        verdicts.add("undecided")
    return _exit_code(verdicts)


def _new_warnings(outcome: Outcome, warned: set[str]) -> list[str]:
    """Each with the name of a file, and those of an instance only once."""
    names = (outcome.file, outcome.instance or outcome.file)
    named = [w if any(n in w for n in names) else f"{outcome.file}: {w}" for w in outcome.warnings]
    new = [warning for warning in named if warning not in warned]
    warned.update(new)
    return new


def _without_evidence(outcome: Outcome) -> str:
    lines = outcome.text.split("\n")
    if outcome.verdict == "verified":
        return lines[0]
    return "\n".join(line for line in lines if not line.startswith("  v "))


def _show(outcome: Outcome, text: str, json_fields: dict[str, object] | None) -> None:
    if outcome.verdict not in EXIT_CODES:
        console.error(outcome.text)
    if json_fields is not None:
        print(json.dumps({"file": outcome.file, **json_fields, **outcome.fields}), flush=True)
    elif text and outcome.verdict in EXIT_CODES:
        print(text, flush=True)


def _exit_code(verdicts: Collection[str]) -> int:
    if "refuted" in verdicts:
        return EXIT_CODES["refuted"]
    if UNREADABLE in verdicts or UNMATCHED in verdicts:
        return console.BAD_INPUT
    return EXIT_CODES["undecided" if "undecided" in verdicts else "verified"]
