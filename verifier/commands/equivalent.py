"""`python -m verifier equivalent`"""

import argparse
import json

from verifier.clock import Clock
from verifier.commands import console
from verifier.errors import InputError
from verifier.formats.files import require_writable, same_output
from verifier.formats.result_file import write_result
from verifier.formats.wcnf import read_wcnf
from verifier.judge.claims import STOPPED
from verifier.judge.equivalence import Comparison, compare
from verifier.judge.report import EXIT_CODES


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "equivalent",
        _run,
        "prove that two formulas have the same optimum, or show the difference\n\n"
        "The claim is: optimum of BEFORE = optimum of AFTER + offset.\n"
        "Exits 0 if verified, 1 if refuted, 2 if a file cannot be read, and 3 if undecided.",
        "python -m verifier equivalent problem.wcnf reduced.wcnf --offset 3",
    )
    add = parser.add_argument
    add("before", metavar="BEFORE", help="a WCNF file; - is stdin")
    add("after", metavar="AFTER", help="what a preprocessor made of it")
    add("--offset", type=int, default=0, metavar="N", help="the cost it took out; default: 0")
    add("--json", action="store_true", help="print one JSON object")
    add("--time-limit", type=console.seconds, metavar="S", help="for both formulas together")
    add("--results", nargs=2, metavar="RESULT", help="save the two optima with their certificates")


def _run(arguments: argparse.Namespace) -> int:
    inputs, outputs = [arguments.before, arguments.after], arguments.results or []
    if inputs == ["-", "-"]:
        raise InputError("standard input", None, "can be read only once")
    for path in outputs:
        if path == "-" or same_output(*outputs):
            raise InputError(path, None, "--results takes the names of two different files")
        require_writable(path, *inputs)
    warnings: list[str] = []

    def work(clock: Clock) -> Comparison:
        before, after = map(read_wcnf, inputs)
        warnings.extend(before.warnings + after.warnings)
        return compare(before, after, arguments.offset, clock)

    try:
        comparison = console.Interruptible().run(work, arguments.time_limit)
    except InputError as reason:
        if arguments.json:
            print(json.dumps({"error": str(reason)}))
        raise
    if comparison is None:
        comparison = Comparison("undecided", STOPPED.message, arguments.offset)
    console.warn(warnings)
    for path, side in zip(outputs, (comparison.before, comparison.after), strict=False):
        if side is not None:
            write_result(side, path)
    if arguments.json:
        print(json.dumps({**comparison.as_json(), "warnings": warnings}))
    else:
        print(comparison)
    return EXIT_CODES[comparison.verdict]
