"""`python -m verifier check`"""

import argparse
import json
from collections import Counter
from functools import partial

from verifier.clock import Clock
from verifier.commands import console
from verifier.errors import InputError, printable
from verifier.formats.files import name_of, read_text, require_writable
from verifier.formats.result_file import parse_result, write_result
from verifier.formats.solver_log import parse_log
from verifier.formats.wcnf import read_wcnf
from verifier.formula import Formula
from verifier.judge.claims import STOPPED, judge_result
from verifier.judge.log import judge_log
from verifier.judge.report import EXIT_CODES, Report

_UNREADABLE = "unreadable"


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "check",
        _run,
        "prove or refute result files and solver logs\n\n"
        "Exits 0 if verified, 1 if refuted, 2 if a file cannot be read, and 3 if undecided.\n"
        "For several files it exits with the first of 1, 2, 3 and 0 that applies to any.",
        "python -m verifier check result.json\n"
        "  python -m verifier check solver.log --instance problem.wcnf",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="a result or a log; - is stdin")
    parser.add_argument("--instance", metavar="WCNF", help="the formula that the files are about")
    parser.add_argument("--json", action="store_true", help="print one JSON object per file")
    parser.add_argument("--time-limit", type=console.seconds, metavar="S", help="for each file")
    parser.add_argument(
        "-o", "--output", metavar="RESULT", help="if verified, save the result with its certificate"
    )


def _run(arguments: argparse.Namespace) -> int:
    inputs = [*arguments.files, *filter(None, [arguments.instance])]
    if inputs.count("-") > 1:
        raise InputError("standard input", None, "can be read only once")
    if arguments.output is not None:
        if len(arguments.files) > 1 or arguments.output == "-":
            raise InputError(arguments.output, None, "-o takes one input, and the name of a file")
        # A result may be replaced by its certified self, but a log or a formula would be lost.
        require_writable(arguments.output, *(path for path in inputs if not path.endswith(".json")))

    interruptible = console.Interruptible()
    instance = None
    if arguments.instance is not None:
        instance = interruptible.run(lambda _: read_wcnf(arguments.instance), None)
        interruptible.signalled |= instance is None  # no file may be judged without it
    verdicts = Counter(
        _check_file(path, instance, arguments, interruptible) for path in arguments.files
    )
    if len(arguments.files) > 1 and not arguments.json:
        counts = ", ".join(f"{verdicts[word]} {word}" for word in (*EXIT_CODES, _UNREADABLE))
        print(f"{len(arguments.files)} files: {counts}")
    if verdicts["refuted"]:
        return EXIT_CODES["refuted"]
    if verdicts[_UNREADABLE]:
        return console.BAD_INPUT
    return EXIT_CODES["undecided" if verdicts["undecided"] else "verified"]


def _check_file(
    path: str,
    instance: Formula | None,
    arguments: argparse.Namespace,
    interruptible: console.Interruptible,
) -> str:
    try:
        report = interruptible.run(partial(_judge_file, path, instance), arguments.time_limit)
    except InputError as reason:
        console.error(reason)
        if arguments.json:
            print(json.dumps({"file": path, "error": str(reason)}))
        return _UNREADABLE
    if report is None:
        report = STOPPED
    console.warn(report.warnings)
    if arguments.output is not None and report.certified is not None:
        write_result(report.certified, arguments.output)
    if arguments.json:
        print(json.dumps({"file": path, **report.as_json()}), flush=True)
    else:
        print(f"{printable(path)}: {report}" if len(arguments.files) > 1 else report, flush=True)
    return report.verdict


def _judge_file(path: str, instance: Formula | None, clock: Clock) -> Report:
    text, name = read_text(path), name_of(path)
    if name.endswith(".json") or text.lstrip().startswith("{"):
        result = parse_result(text, name)
        del text  # it may be large
        return judge_result(result, instance, clock)
    if instance is None:
        cause = "is not a result file, which starts with '{'; a solver's log needs --instance"
        raise InputError(name, 1, cause)
    return judge_log(parse_log(text, name), instance, clock)
