"""Run a rule's code on many formulas, and judge each step that it gives."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

from proofs.framework.evidence import Evidence, Failure, Finding, Kind, Row, demand
from proofs.framework.formulas import Shape, Size, all_formulas, fitted_formulas, show, sizes
from proofs.framework.instances import Instances
from proofs.framework.optima import Confirmations, Costs
from proofs.framework.outcomes import engine_in_child, kernel_outcomes, outcome_of
from proofs.framework.theorems import Theorem
from reference.engine.applying import Engine
from reference.engine.declaration import GlobalRule, LocalRule
from reference.engine.working import WorkingFormula
from verifier.certificate import Step, child_count
from verifier.formula import Formula
from verifier.kernel import Rejected, Undecided

FITTED = 200
FITTED_DEEP = 5000
REBUILT = 16  # assignments of each child, beside a best one: all of them, up to 4 variables

# Takes what the rule takes: the formula, and for a local rule the literal.
Premise = Callable[..., bool]


@dataclass(frozen=True)
class Firings:
    """The check of a rule's code."""

    rule: LocalRule | GlobalRule
    fitting: Sequence[Shape] = ()
    premise: Premise | None = None
    also: Sequence[Size] = ()
    name: str = "code"

    @property
    def summary(self) -> str:
        small = " or ".join(map(str, self._sizes(deep=False)))
        fitted = f", and on {FITTED} made to fit the rule or just miss it" if self.fitting else ""
        exact = " It fires exactly where its premise holds." if self.premise else ""
        return f"Checked: the code, on every formula up to {small}{fitted}.{exact}"

    def run(self, deep: bool) -> Finding:
        count = judge_firings(self.rule, self._formulas(deep), self.premise)
        return Finding(f"{count:,} firings", cases=count)

    def _sizes(self, deep: bool) -> list[Size]:
        return [*sizes(self.rule.weights, deep), *self.also]

    def _formulas(self, deep: bool) -> Iterator[Formula]:
        yield from dict.fromkeys(f for size in self._sizes(deep) for f in all_formulas(size))
        yield from fitted_formulas(self.fitting, self.rule.weights, FITTED_DEEP if deep else FITTED)


def judge_firings(
    rule: LocalRule | GlobalRule, formulas: Iterable[Formula], premise: Premise | None = None
) -> int:
    """Judge each step that the rule gives on the formulas, and count them. There must be one."""
    confirmations = Confirmations()
    count = 0
    for formula in formulas:
        try:
            for step in _steps(rule, formula, premise):
                _judge(formula, step, confirmations)
                count += 1
        except Failure as failure:
            raise Failure(f"on {show(formula)}: {failure}") from None
    demand(count > 0, "the rule never fired")
    confirmations.confirm()
    return count


def _steps(rule: LocalRule | GlobalRule, formula: Formula, premise: Premise | None) -> list[Step]:
    """The distinct steps that the rule gives."""
    working = WorkingFormula(formula.clauses)
    untouched = outcome_of(working)
    places: list[tuple[int, ...]] = [()]
    if isinstance(rule, LocalRule):
        places = [(sign * v,) for v in working.variables() for sign in (1, -1)]
    steps = []
    for place in places:
        step = rule(working, *place)
        if premise and premise(working, *place) != (step is not None):
            verb = "misses its premise" if step is None else "fires outside its premise"
            raise Failure(f"the rule {verb}" + "".join(f" at {x}" for x in place))
        steps.append(step)
    demand(outcome_of(working) == untouched, "the rule changed its input")
    return list(dict.fromkeys(filter(None, steps)))


def _judge(formula: Formula, step: Step, confirmations: Confirmations) -> None:
    """The whole formula's optimum and the rebuilt assignments come first, without the kernel."""
    engines = [engine_in_child(formula, step, child) for child in range(child_count(step))]
    outcomes = [outcome_of(engine.formula) for engine in engines]
    used = [v for engine in engines for v in engine.formula.variables()]
    variables = max(formula.variables, *used, 1)
    before = Costs(formula.clauses, variables)
    children = [Costs(outcome.clauses.values(), variables, outcome.paid) for outcome in outcomes]
    old, new = confirmations.add(before), min(map(confirmations.add, children))
    if old != new:
        raise Failure(f"{step} changes the optimum from {old} to {new}")
    for engine, child in zip(engines, children, strict=True):
        _judge_rebuilding(engine, before, child)
    if outcome_of(WorkingFormula(formula.clauses)) in outcomes:
        raise Failure(f"{step} changes nothing")
    try:
        checked = kernel_outcomes(formula, engines[0].steps[0])
    except (Rejected, Undecided) as refusal:
        raise Failure(f"the kernel does not take {step}: {refusal}") from None
    demand(checked == outcomes, "the engine and the kernel reach different formulas")


def _judge_rebuilding(engine: Engine, before: Costs, child: Costs) -> None:
    positions: Sequence[int] = range(len(child.table))
    if len(positions) > REBUILT:
        positions = [child.best, *Random(len(child.clauses)).sample(positions, REBUILT)]
    for position in positions:
        model = child.model(position)
        rebuilt, promised = before.of(engine.rebuild(model)), child.at(position)
        if rebuilt > promised:
            raise Failure(f"{sorted(model)} costs {promised}, and {rebuilt} once it is rebuilt")


def rule_row(
    rule: LocalRule | GlobalRule,
    *evidence: Evidence,
    fitting: Sequence[Shape] = (),
    premise: Premise | None = None,
    also: Sequence[Size] = (),
) -> Row:
    """The row of a declared rule: its theorems, their ties to its code, and the check of that.

    `fitting` lists shapes for `fitted_formulas`, and `also` further sizes to run in full.
    `premise` says, apart from the rule's code, exactly where the rule must fire; with it, a rule
    fails too if it fires too seldom, or where it is sound and the paper does not apply it.
    """
    stated = [piece for piece in evidence if isinstance(piece, Theorem) and piece.sketch.right]
    if not stated:
        raise ValueError(f"the row of {rule.name} has no theorem with a right-hand side")
    ties = [Instances(rule, theorem) for theorem in stated]
    pieces = [*evidence, *ties, Firings(rule, fitting, premise, also)]
    return Row(rule.name, Kind.RULE, pieces, next(iter(rule.sources)), rule)
