"""Search for the smallest formula on which a rule or a preprocessor changes the optimum."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reference.engine.applying import Engine
from reference.engine.declaration import GlobalRule, LocalRule, Weights
from reference.engine.working import WorkingFormula
from verifier.arguments import AnyFormula, as_formula
from verifier.certificate import Step, child_count
from verifier.clock import Clock, Stopped
from verifier.formats.files import FilePath
from verifier.formats.wcnf import format_wcnf
from verifier.formula import INFINITY, MAX_WEIGHT, Cost, Formula, as_integer
from verifier.fuzz import Campaign, Domain
from verifier.fuzz.campaigns.campaign import run_campaign
from verifier.fuzz.running.functions import crash
from verifier.fuzz.running.trial import Subject, Trial, check_clock, formula_of
from verifier.judge.equivalence import compare
from verifier.judge.optimum import certified_optimum
from verifier.kernel import Rejected, Undecided
from verifier.kernel.replay import Replay

_MAX_VARIABLES = 12
# What the engine removes before any rule looks.
_CLEARED = ("empty-clauses", "zero-weights", "tautologies", "repeated-literals")
_NOT_APPLIED = Trial("verified", "not-applied")


def fuzz_rule(
    rule: Callable[..., Any],
    weights: Weights | None = None,
    *,
    seed: int = 0,
    examples: int | None = None,
    time_limit: float | None = None,
    out: FilePath | None = None,
) -> Campaign:
    """A campaign that is true if the rule fired, and each time provably kept the optimum.

    The rule is a declared one, a function `(WorkingFormula, literal)` that gives a step, or a
    function of a `Formula` that gives `(new formula, offset)`. Each may give None to pass.
    `weights` are those that it is meant for: by default the declared ones, or any.
    """
    if not isinstance(rule, LocalRule | GlobalRule) and _required_arguments(rule) == 2:
        rule = LocalRule(_named(rule), {}, Weights.ANY)
    subject: Subject
    if isinstance(rule, LocalRule | GlobalRule):
        subject, without, weights = _StepRule(rule), [*_CLEARED], weights or rule.weights
    else:
        subject, without = _Preprocessor(rule), ["repeated-literals"]
    if weights is Weights.UNIT:
        without.append("hard-clauses")
    unweighted = weights in (Weights.UNIT, Weights.UNIT_OR_HARD)
    domain = Domain(
        unweighted=unweighted,
        max_total=MAX_WEIGHT,  # so that a rule may add up weights
        max_variables=_MAX_VARIABLES,
        without=without,
    )
    return run_campaign(
        subject, domain, seed=seed, examples=examples, time_limit=time_limit, out=out
    )


def _named(function: Callable[..., Any]) -> Callable[..., Any]:
    """Steps are labelled with their rule's name, which a partial function lacks."""

    def your_rule(formula: WorkingFormula, literal: int) -> Any:
        return function(formula, literal)

    return function if hasattr(function, "__name__") else your_rule


def _required_arguments(function: Callable[..., Any]) -> int:
    parameters = inspect.signature(function).parameters.values()
    return sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters)


@dataclass(frozen=True)
class _Preprocessor:
    function: Callable[[Formula], tuple[AnyFormula, int] | None]

    def __call__(self, text: str, clock: Clock) -> Trial:
        before = formula_of(text)
        try:
            if (outcome := self.function(before)) is None:
                return _NOT_APPLIED
            if not (isinstance(outcome, tuple) and len(outcome) == 2):
                raise TypeError("a function of one formula must give (Formula, int) or None")
            after = Formula.of(as_formula(outcome[0]).clauses)
            offset = as_integer(outcome[1], "the offset")
        except Exception as error:
            return crash(error)
        if offset == 0 and after.same_clauses(before):
            return _NOT_APPLIED
        comparison = compare(before, after, offset, check_clock(clock))
        kind = {"verified": "", "refuted": "changes-optimum", "undecided": "unchecked"}
        output = f"c offset {offset}\n{format_wcnf(after)}"
        return Trial(comparison.verdict, kind[comparison.verdict], comparison.message, output)


@dataclass(frozen=True)
class _StepRule:
    rule: LocalRule | GlobalRule

    def __call__(self, text: str, clock: Clock) -> Trial:
        formula = formula_of(text)
        try:
            steps = list(self.rule.firings(WorkingFormula(formula.clauses)))
            outcomes = [_children(formula, step) for step in steps]
        except Exception as error:
            return crash(error)
        if not steps:
            return _NOT_APPLIED
        try:
            return _judge(formula, steps, outcomes, check_clock(clock))
        except (Undecided, Stopped) as reason:
            return Trial("undecided", "unchecked", str(reason) or "the check ran out of time")


def _children(formula: Formula, step: Step) -> list[tuple[Formula, Cost]]:
    """Each formula that the step leads to, with the cost paid on the way."""
    children = []
    for child in range(child_count(step)):
        working = WorkingFormula(formula.clauses)
        Engine(working).enter(step, child)
        children.append((Formula.of(clause.frozen() for clause in working), working.paid))
    return children


def _judge(
    formula: Formula, steps: list[Step], outcomes: list[list[tuple[Formula, Cost]]], clock: Clock
) -> Trial:
    """A change of the optimum is the plainer fault, so it is looked for first."""
    old = _optimum(formula, clock)
    for step, children in zip(steps, outcomes, strict=True):
        new = min((_optimum(child, clock) + paid for child, paid in children), default=INFINITY)
        if new != old:
            message = f"the optimum changes from {old} to {new}"
            return Trial("refuted", "changes-optimum", message, f"{step}\n")
    for step in steps:
        try:
            Replay(formula, INFINITY, clock.poll).take(step)
        except Rejected as reason:
            message = f"the optimum stays the same here, but the kernel rejects the step: {reason}"
            return Trial("refuted", "rejected-step", message, f"{step}\n")
    return Trial("verified")


def _optimum(formula: Formula, clock: Clock) -> Cost:
    cost = certified_optimum(formula, clock).cost
    return INFINITY if cost is None else cost
