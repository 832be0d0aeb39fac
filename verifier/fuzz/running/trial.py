"""One run of a solver on one instance, and what the judge makes of its answer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from verifier.clock import Clock, NestedClock
from verifier.errors import InputError
from verifier.formats.solver_log import parse_log
from verifier.formats.wcnf import parse_wcnf
from verifier.formula import Formula
from verifier.judge.log import judge_log
from verifier.judge.report import Report, Verdict

__all__ = [
    "CHECK_SECONDS",
    "INSTANCE",
    "NestedClock",
    "Subject",
    "Trial",
    "check_clock",
    "formula_of",
    "judge_output",
    "trial_of",
]

INSTANCE = "instance.wcnf"
CHECK_SECONDS = 60


@dataclass(frozen=True)
class Trial:
    """`refuted` is a fault of the program under test. `undecided` is neither that nor a pass."""

    verdict: Verdict
    kind: str = ""  # of fault or doubt; for a verified answer, what it left out
    message: str = ""
    output: str = ""
    errors: str = ""
    started: bool = True  # False if it looks as if only a wrapper ran, and found no solver


# A program under test, with its judge. It takes an instance's text.
Subject: TypeAlias = Callable[[str, Clock], Trial]


def formula_of(text: str) -> Formula:
    return parse_wcnf(text, INSTANCE)


def check_clock(campaign: Clock) -> Clock:
    """The time for one check of ours."""
    return NestedClock(CHECK_SECONDS, campaign.poll)


def judge_output(
    output: str, formula: Formula, clock: Clock, strict: bool, last_only: bool = False
) -> Trial:
    try:
        log = parse_log(output, "the output")
    except InputError as reason:
        return Trial("refuted", "unreadable-output", str(reason), output)
    report = judge_log(log, formula, check_clock(clock), last_only)
    return replace(trial_of(report, strict, log.values is not None), output=output)


def trial_of(report: Report, strict: bool, has_model: bool) -> Trial:
    """With `strict`, a solver is at fault for anything short of a whole answer."""
    if report.verdict == "undecided" and report.fault is None:
        return Trial("undecided", "unchecked", report.message)
    trial = Trial(report.verdict, report.fault or "", report.message)
    if report.certified is not None:
        if report.certified.status == "bounds":
            trial = Trial("verified", "no-optimum", "it does not claim that its answer is optimal")
        elif report.certified.status == "optimum" and not has_model:
            trial = Trial("verified", "no-model", "its cost is right, but it gives no model")
    return replace(trial, verdict="refuted") if strict and trial.kind else trial
