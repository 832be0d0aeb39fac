"""Trusted: from a claim, a log or a pair of formulas to a report."""

from verifier.judge.claims import (
    STOPPED,
    Refutation,
    check,
    concluded,
    feasible_cost,
    judge_claims,
    judge_result,
    search_and_check,
    summary,
)

__all__ = [
    "STOPPED",
    "Refutation",
    "check",
    "concluded",
    "feasible_cost",
    "judge_claims",
    "judge_result",
    "search_and_check",
    "summary",
]
