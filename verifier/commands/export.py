"""`python -m verifier export`"""

import argparse
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module

from verifier.clock import Clock
from verifier.commands import console
from verifier.errors import InputError, printable
from verifier.formats.folders import write_folder
from verifier.formats.result_file import read_result
from verifier.formats.wcnf import read_wcnf
from verifier.formula import Formula
from verifier.judge.claims import STOPPED, judge_result, summary
from verifier.judge.report import EXIT_CODES, Report
from verifier.kernel import Undecided

# For each format: its checker, and the files to give it.
_CHECKERS = {
    "verified": ("maxsat-verified", "instance.wcnf", "proof.txt"),
    "veripb": ("cake_pb", "instance.opb", "proof.pbp"),
}


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "export",
        _run,
        "write a result's proof for another checker\n\n"
        "The result is checked first, and a certificate is found if it has none.\n"
        "Exits 0 if the folder is written, 1 if the result is refuted, 2 if a file cannot be\n"
        "read or written, and 3 if the check is undecided or the proof is past a limit.",
        "python -m verifier export result.json --to verified -o proof\n"
        "  python -m verifier export result.json --to veripb -o proof",
    )
    parser.add_argument(
        "result", metavar="RESULT", help="a result file; `check -o` makes one of a log"
    )
    parser.add_argument(
        "--to", required=True, choices=_CHECKERS, help="our proved checker, or VeriPB and CakePB"
    )
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write")
    parser.add_argument("--time-limit", type=console.seconds, metavar="S", help="for all of it")


def _run(arguments: argparse.Namespace) -> int:
    folder = arguments.output
    if folder == "-" or (os.path.exists(folder) and not os.path.isdir(folder)):
        raise InputError(folder, None, "cannot be written: -o takes the name of a folder")
    if not os.path.isdir(os.path.dirname(os.path.abspath(folder))):
        raise InputError(folder, None, "cannot be written: the folder above it does not exist")
    work = partial(_export, arguments.result, arguments.to, folder)
    report = console.Interruptible().run(work, arguments.time_limit)
    report = STOPPED if report is None else report
    console.warn(report.warnings)
    if report.certified is None:
        print(f"{report}\nnothing was exported")
    else:
        program, *names = _CHECKERS[arguments.to]
        command = " ".join([program, *(os.path.join(folder, name) for name in names)])
        print(f"exported: {summary(report.certified)}\n  check it with: {printable(command)}")
    return EXIT_CODES[report.verdict]


def _export(path: str, target: str, folder: str, clock: Clock) -> Report:
    from verifier.export.verified.instance import rewriting_note

    report = judge_result(read_result(path), None, clock)
    if report.certified is None:
        return report
    _require_no_other_formula(folder, target, report.certified.formula)
    try:
        exporter = import_module(f"verifier.export.{target}")
        files: Mapping[str, Iterable[str]] = exporter.files(report.certified, clock)
        write_folder(folder, files, marks=[proof for *_, proof in _CHECKERS.values()])
    except Undecided as reason:
        return Report("undecided", f"it is verified, but {reason}", warnings=report.warnings)
    note = target == "verified" and rewriting_note(report.certified.formula)
    return replace(report, warnings=(*report.warnings, note)) if note else report


def _require_no_other_formula(folder: str, target: str, formula: Formula) -> None:
    """The formats share instance.wcnf, which must stay true of a proof that is not replaced."""
    instance = os.path.join(folder, "instance.wcnf")
    for other, (*_, proof) in _CHECKERS.items():
        stays = other != target and os.path.exists(os.path.join(folder, proof))
        if stays and os.path.exists(instance) and not read_wcnf(instance).same_clauses(formula):
            cause = f"cannot be written: its {proof} is about another formula"
            raise InputError(folder, None, f"{cause}; choose another folder")
