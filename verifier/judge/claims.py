"""Judge a result: evaluate its assignment, and have the kernel check its lower bound.

Trusted with the kernel: nothing else can say `verified`.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from verifier.certificate import Certificate
from verifier.errors import shortened
from verifier.formula import INFINITY, Cost, Formula, assignment_of, model_of, satisfies
from verifier.judge.asking import new_run, search
from verifier.judge.report import Fault, Report
from verifier.kernel import Rejected, Tally, Undecided, verify_lower_bound
from verifier.result import Result

if TYPE_CHECKING:
    from verifier.search.run import Run
from verifier.clock import Clock, Stopped

STOPPED = Report("undecided", "the check ran out of time, or was stopped")


class Refutation(Exception):
    """A claim is false, or its certificate is invalid."""

    def __init__(self, fault: Fault, message: str, better_assignment: str | None = None) -> None:
        self.report = Report("refuted", message, fault, better_assignment=better_assignment)


def check(
    result: Result, instance: Formula | None = None, *, time_limit: float | None = None
) -> Report:
    """Prove or refute every claim of the result; with `instance`, also that it is about that one.

    A certificate, if there is one, is used alone. If not, one is searched for and then checked.
    """
    return judge_result(result, instance, Clock(time_limit))


def judge_result(result: Result, instance: Formula | None, clock: Clock) -> Report:
    def judge() -> Report:
        if instance is not None and not instance.same_clauses(result.formula):
            raise Refutation("different-instance", "the result is about another formula")
        return judge_claims(result, clock)

    warnings = result.warnings + result.formula.warnings + (instance.warnings if instance else ())
    return concluded(judge, warnings)


def concluded(judge: Callable[[], Report], warnings: tuple[str, ...]) -> Report:
    """Turn each way in which judging can end into a report."""
    try:
        report = judge()
    except Refutation as refutation:
        report = refutation.report
    except Undecided as reason:
        report = Report("undecided", str(reason))
    except Stopped:
        report = STOPPED
    return replace(report, warnings=warnings + report.warnings)


def judge_claims(result: Result, clock: Clock) -> Report:
    """Give the report, or raise `Refutation`, `Undecided` or `Stopped`."""
    formula, bound = result.formula, result.claimed_bound
    proved = []
    if result.assignment is not None or result.cost is not None or result.status == "optimum":
        _require_cost(result)
        proved.append(f"the assignment satisfies every hard clause, and costs {result.cost}")

    tally = Tally()
    if result.certificate is not None:
        try:
            tally = verify_lower_bound(formula, bound or 0, result.certificate.steps, clock.poll)
        except Rejected as reason:
            raise Refutation("invalid-certificate", str(reason)) from None
    elif bound is not None:
        certificate, tally = _find_certificate(result, bound, clock)
        result = replace(result, certificate=certificate)
    if bound is not None and result.certificate is not None:
        claim = "satisfies every hard clause" if bound == INFINITY else f"costs less than {bound}"
        writer = shortened(result.certificate.by or "an unnamed program")
        proved.append(f"no assignment {claim}, by a certificate from {writer}")

    if not proved:
        return Report("undecided", "the result claims nothing", "no-answer")
    return Report("verified", summary(result), None, tuple(proved), None, tally, result)


def summary(result: Result) -> str:
    """What the result claims."""
    if result.status == "unsatisfiable":
        return "the hard clauses are unsatisfiable"
    if result.status == "optimum":
        return f"the optimum is {result.cost}"
    bounds = {"at least": result.lower_bound, "at most": result.cost}
    stated = " and ".join(f"{side} {n}" for side, n in bounds.items() if n is not None)
    return f"the optimum is {stated}; optimality is not claimed" if stated else "nothing"


def _require_cost(result: Result) -> None:
    formula, assignment = result.formula, result.assignment
    if assignment is None or not re.fullmatch("[01]*", assignment):
        raise Refutation("short-model", "the result has no assignment of 0s and 1s")
    sizes = f"the assignment has {len(assignment)} values for {formula.variables} variables"
    if len(assignment) > formula.variables:
        raise Refutation("long-model", sizes)
    if len(assignment) < formula.variables and len(assignment) < max(
        formula.used_variables(), default=0
    ):
        raise Refutation("short-model", sizes)
    cost = feasible_cost(formula, model_of(assignment))
    if cost != result.cost:
        raise Refutation("wrong-cost", f"the assignment costs {cost}, not {result.cost}")


def feasible_cost(formula: Formula, model: set[int]) -> int:
    """The model's cost. Raises `Refutation` with the first hard clause that it falsifies."""
    cost = formula.cost(model)
    for index, clause in enumerate(formula.clauses if cost == INFINITY else ()):
        if clause.hard and not satisfies(model, clause.literals):
            where = f"clause {index + 1}"
            if formula.source:
                where += f", on line {formula.source.lines[index]} of {formula.source.name}"
            text = shortened(str(clause), 200)
            raise Refutation(
                "hard-clause-violated", f"the assignment falsifies hard {where}: {text}"
            )
    return int(cost)


def _find_certificate(result: Result, bound: Cost, clock: Clock) -> tuple[Certificate, Tally]:
    formula = result.formula
    run = new_run(formula, formula.soft_weight if bound == INFINITY else int(bound) - 1, clock)
    if result.assignment is not None:
        run.offer(model_of(result.assignment))
    if checked := search_and_check(run, bound):
        return checked
    better = assignment_of(run.model or (), formula.variables)
    found = f"this assignment satisfies every hard clause and costs {run.cost}"
    if result.status == "unsatisfiable":
        raise Refutation("not-unsatisfiable", f"there is a model: {found}", better)
    if result.status == "optimum" and run.cost < (result.cost or 0):
        raise Refutation("not-optimal", f"{result.cost} is not the optimum: {found}", better)
    raise Refutation("wrong-lower-bound", f"{bound} is no lower bound: {found}", better)


def search_and_check(run: "Run", bound: Cost) -> tuple[Certificate, Tally] | None:
    """A checked proof of the bound, or None if the run has a model that costs less.

    The search is not trusted: `Run.offer` evaluates its models, and the kernel checks its proof.
    """
    if not run.settled:
        search(run)
    if run.cost < bound:
        return None
    certificate = run.certificate()
    try:
        tally = verify_lower_bound(run.formula, bound, certificate.steps, run.clock.poll)
    except Rejected as reason:
        raise Undecided(f"our own search wrote a bad certificate, a bug: {reason}") from None
    return certificate, tally
