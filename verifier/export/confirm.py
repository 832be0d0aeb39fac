"""A second opinion: have the proved checker accept the claim that our kernel has accepted."""

import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from verifier.clock import Clock
from verifier.errors import InputError, shortened
from verifier.export import verified
from verifier.export.verified.instance import own_text, rewriting_note
from verifier.formats.folders import write_folder
from verifier.formula import INFINITY, Formula
from verifier.judge.report import Report
from verifier.kernel import Undecided
from verifier.result import Result

__all__ = ["confirm"]

_PAST_A_LIMIT = 3
_POLL_SECONDS = 0.05


def confirm(report: Report, program: str, clock: Clock, instance: Formula | None = None) -> Report:
    """A verified report stays so only if the program prints the same claim, and exits 0.

    Raises `InputError` if the program cannot be run.
    """
    result = report.certified
    if not report:
        return report
    if result is None:
        return _undecided(report, "there is no single result for the proved checker to confirm")
    result, notes = _about(instance, result)
    with tempfile.TemporaryDirectory(prefix="maxsat-confirm-") as folder:
        try:
            write_folder(folder, files := verified.files(result, clock))
        except Undecided as reason:
            return _undecided(report, f"the proof cannot be exported: {reason}")
        done = _run([program, *(str(Path(folder, name)) for name in files)], clock)

    said = shortened((done.stderr or done.stdout).strip().replace(f"{folder}/", ""), 300)
    if done.returncode == _PAST_A_LIMIT:
        return _undecided(report, f"the proved checker did not finish: {said}")
    if (done.returncode, done.stdout) != (0, f"verified: {claim_in_words(result)}\n"):
        return _undecided(
            report,
            f"THE CHECKERS DISAGREE, so do not rely on this result. Our kernel accepts that "
            f"{claim_in_words(result)}, but {program} exits {done.returncode} and says: "
            f"{said or 'nothing'}",
        )
    detail = f"confirmed by {program}: {claim_in_words(result)}"
    return replace(report, details=(*report.details, detail), warnings=report.warnings + notes)


def claim_in_words(result: Result) -> str:
    """As the proved checker prints it."""
    bound = max(result.claimed_bound or 0, 0)
    if bound == INFINITY:
        return "the hard clauses are unsatisfiable"
    if result.assignment is None:
        return f"no assignment costs less than {bound}"
    if result.status == "optimum":
        return f"the optimum is {result.cost}"
    return f"the optimum is at least {bound} and at most {result.cost}"


def _about(instance: Formula | None, result: Result) -> tuple[Result, tuple[str, ...]]:
    """Prefer the instance's own text to the result's copy, if it numbers the clauses alike."""
    notes = []
    if instance is not None and instance is not result.formula:
        pairs = zip(instance.clauses, result.formula.clauses, strict=True)
        if not all(a.weight == b.weight and {*a.literals} == {*b.literals} for a, b in pairs):
            notes.append(
                "the instance has its clauses in another order than the certificate, "
                "so the proved checker is given the result's copy of the formula"
            )
        elif own_text(instance) is not None or own_text(result.formula) is None:
            result = replace(result, formula=instance)
        else:
            notes.append(
                "the proved checker's specification does not cover the instance's own text, "
                "so it is given the result's copy of the formula"
            )
    return result, tuple(filter(None, [*notes, rewriting_note(result.formula)]))


def _run(command: list[str], clock: Clock) -> subprocess.CompletedProcess[str]:
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            errors="replace",
        )
    except OSError as error:
        cause = f"cannot be run: {error.strerror}; `make verified` builds the proved checker"
        raise InputError(command[0], None, cause) from None
    with process:
        try:
            while True:
                try:
                    output = process.communicate(timeout=_POLL_SECONDS)
                except subprocess.TimeoutExpired:
                    clock.poll()
                else:
                    return subprocess.CompletedProcess(command, process.returncode, *output)
        finally:
            process.kill()


def _undecided(report: Report, message: str) -> Report:
    return Report("undecided", message, warnings=report.warnings)
