"""Judge a result: evaluate its assignment, and have the kernel check its lower bound.

Trusted with the kernel: nothing else can say `verified`.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from verifier.arguments import AnyFormula, as_formula
from verifier.certificate import Certificate
from verifier.clock import Clock, Stopped
from verifier.errors import shortened
from verifier.formula import INFINITY, Cost, Formula, assignment_of, model_of
from verifier.judge.bounds import Bounds, Proof, Witness
from verifier.judge.costs import first_violation, model_in
from verifier.judge.remarks import remarks_on_result
from verifier.judge.report import Fault, Report
from verifier.kernel import Rejected, Tally, Undecided
from verifier.result import Result

if TYPE_CHECKING:
    from verifier.search.run import Run

STOPPED = Report("undecided", "the check ran out of time, or was stopped")


class Refutation(Exception):
    """A claim is false, or its certificate is invalid."""

    def __init__(
        self,
        fault: Fault,
        message: str,
        better_assignment: str | None = None,
        lines: Iterable[int] = (),
    ) -> None:
        where = tuple(sorted(set(lines)))
        self.report = Report("refuted", message, fault, (), better_assignment, lines=where)


def check(
    result: Result, instance: AnyFormula | None = None, *, time_limit: float | None = None
) -> Report:
    """Prove or refute every claim of the result; with `instance`, also that it is about that one.

    A certificate, if there is one, is used alone. If not, one is searched for and then checked.
    """
    Result.__post_init__(result)  # a subclass or a pickle may have gone round it
    formula = None if instance is None else as_formula(instance)
    return judge_result(result, formula, Clock(time_limit))


def judge_result(result: Result, instance: Formula | None, clock: Clock) -> Report:
    bounds = Bounds(result.formula)
    own = Witness(INFINITY, None)

    def judge() -> Report:
        nonlocal own
        if instance is not None and not instance.same_clauses(result.formula):
            raise Refutation("different-instance", "the result is about another formula")
        own = _evaluate(result, bounds)
        return _judge_evaluated(result, own, bounds, clock)

    warnings = result.warnings + result.formula.warnings + (instance.warnings if instance else ())
    report = concluded(judge, warnings)
    return remarks_on_result(report, result.cost, own, bounds)


def concluded(judge: Callable[[], Report], warnings: tuple[str, ...]) -> Report:
    """Turn each way in which judging can end into a report."""
    try:
        report = judge()
    except Refutation as refutation:
        report = refutation.report
    except Undecided as reason:
        report = Report("undecided", str(reason))
    except Stopped as stop:
        report = stopped_report(stop)
    return replace(report, warnings=warnings + report.warnings)


def stopped_report(stop: Stopped) -> Report:
    return Report("undecided", str(stop) or STOPPED.message)


def judge_claims(result: Result, clock: Clock) -> Report:
    """Give the report, or raise `Refutation`, `Undecided` or `Stopped`."""
    bounds = Bounds(result.formula)
    return _judge_evaluated(result, _evaluate(result, bounds), bounds, clock)


def _evaluate(result: Result, bounds: Bounds) -> Witness:
    formula, assignment = result.formula, result.assignment
    if assignment is None:
        return Witness(INFINITY, None)
    sizes = f"the assignment has {len(assignment)} values for {formula.variables} variables"
    if len(assignment) > formula.variables:
        raise Refutation("long-model", sizes)
    if len(assignment) < formula.largest_variable:
        raise Refutation("short-model", sizes)
    assignment = assignment.ljust(formula.variables, "0")
    return Witness(bounds.evaluate([assignment])[0], assignment)


def _judge_evaluated(result: Result, own: Witness, bounds: Bounds, clock: Clock) -> Report:
    if own.assignment is not None and own.cost == INFINITY:
        violation = first_violation(result.formula, model_in(result.formula, own.assignment))
        raise Refutation("hard-clause-violated", violation)
    if result.cost is not None and own.cost != result.cost:
        raise Refutation("wrong-cost", f"the assignment costs {own.cost}, not {result.cost}")

    bound, proof = result.claimed_bound, None
    if result.certificate is not None:
        try:
            proof = bounds.verify(bound or 0, result.certificate, clock)
        except Rejected as reason:
            raise Refutation("invalid-certificate", str(reason)) from None
    elif bound is not None:
        if not bounds.decide(bound, clock):
            optimum = result.cost if result.status == "optimum" else None
            raise refuted_by(bounds.upper, bound, optimum)
        proof = bounds.lower
    if bound is None and result.cost is None:
        return Report("undecided", "the result claims nothing", "no-answer")
    return verified(result, proof)


def refuted_by(
    better: Witness, bound: Cost, optimum: Cost | None, lines: Iterable[int] = ()
) -> Refutation:
    """For an assignment that costs less than a claimed bound, and perhaps a claimed optimum."""
    origin = f", from {better.origin}," if better.origin else ""
    found = f"this assignment{origin} satisfies every hard clause and costs {better.cost}"
    if optimum is not None and better.cost < optimum:
        message = f"{optimum} is not the optimum: {found}"
        return Refutation("not-optimal", message, better.assignment, lines)
    if bound == INFINITY:
        return Refutation(
            "not-unsatisfiable", f"there is a model: {found}", better.assignment, lines
        )
    message = f"{bound} is no lower bound: {found}"
    return Refutation("wrong-lower-bound", message, better.assignment, lines)


def verified(result: Result, proof: Proof | None) -> Report:
    """For a result whose assignment has its cost, and whose bound the proof covers."""
    proved, bound = [], result.claimed_bound
    if bound is not None and (proof is None or proof.bound < bound):
        raise Undecided(f"the bound {bound} was left unproved, a bug")
    if result.cost is not None:
        proved.append(f"the assignment satisfies every hard clause, and costs {result.cost}")
    if bound is not None and bound <= 0:
        proved.append("no cost is below 0")
    elif bound is not None and proof is not None:
        claim = "satisfies every hard clause" if bound == INFINITY else f"costs less than {bound}"
        writer = shortened(proof.certificate.by or "an unnamed program")
        proved.append(f"no assignment {claim}, by a certificate from {writer}")
    if proof is not None:
        result = replace(result, certificate=proof.certificate)
    tally = {} if proof is None else proof.tally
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


def feasible_cost(formula: Formula, model: set[int]) -> int:
    """The model's cost. Raises `Refutation` with the first hard clause that it falsifies."""
    cost = formula.cost(model)
    if cost == INFINITY:
        raise Refutation("hard-clause-violated", first_violation(formula, model))
    return int(cost)


def search_and_check(run: "Run", bound: Cost) -> tuple[Certificate, Tally] | None:
    """A checked proof of the bound, or None if the run now has a model that costs less."""
    bounds = Bounds(run.formula)
    if run.model is not None:
        bounds.evaluate([assignment_of(run.model, run.formula.variables)])
    if bounds.decide(bound, run.clock):
        run.prove(bounds.lower.bound, lambda: bounds.lower.certificate)
        return bounds.lower.certificate, bounds.lower.tally
    run.offer(model_of(bounds.upper.assignment or ""))
    return None
