"""`python -m reference explain`"""

import argparse

from verifier.commands import console
from verifier.formats.result_file import read_result
from verifier.judge.report import EXIT_CODES
from verifier.kernel import Rejected, Undecided


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "explain",
        _run,
        "retell a result in words, or draw its search tree\n\n"
        "This gives no verdict on the claim: that is for `python -m verifier check`.",
        "python -m reference explain result.json\n"
        "  python -m reference explain result.json --dot | dot -Tsvg > tree.svg",
    )
    parser.add_argument("file", metavar="RESULT", help="a result file; - is stdin")
    parser.add_argument("--dot", action="store_true", help="print the search tree as Graphviz")
    parser.add_argument(
        "--limit",
        type=console.natural,
        default=40,
        metavar="N",
        help="the most steps, clauses or boxes to show; default: 40",
    )


def _run(arguments: argparse.Namespace) -> int:
    from reference.explaining.graph import as_graphviz
    from reference.explaining.words import in_words

    result = read_result(arguments.file)
    console.warn(result.warnings + result.formula.warnings)
    try:
        if arguments.dot:
            print(as_graphviz(result, arguments.limit))
        else:
            for line in in_words(result, arguments.limit):
                print(line)
    except (Rejected, Undecided) as reason:
        console.error(f"{arguments.file}: the certificate cannot be followed: {reason}")
        return EXIT_CODES["refuted" if isinstance(reason, Rejected) else "undecided"]
    return 0
