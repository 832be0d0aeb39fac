"""Reductions only: a smaller formula with the same optimum, up to an offset."""

import contextlib
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import partial, wraps

from reference.branching.pruning import components
from reference.engine.applying import Engine
from reference.engine.declaration import GlobalRule, LocalRule, Weights
from reference.engine.working import WorkingFormula
from reference.rules import bliznets_golovnev, common, expansion, low_degree, set_cover, xiao
from reference.rules.above_matching import cycle
from verifier.arguments import AnyFormula, as_assignment, as_formula
from verifier.certificate import Step
from verifier.clock import Clock, Stopped
from verifier.formula import HARD, INFINITY, Clause, Cost, Formula, Model, assignment_of, model_of

# The other rules count on these: no tautology, no weight 0, and no hard unit left by a step.
_ALWAYS = (common.free_clauses, common.tautology, common.hard_unit)
# In order of priority. Each step lowers the number of variables, or else that of clauses.
_OPTIONAL = (
    common.pure_literal,
    low_degree.unit_dominance,
    common.resolution,
    bliznets_golovnev.paired_variables,
    bliznets_golovnev.twin_clauses,
    xiao.equal_rests,
    low_degree.binary_clause,
    low_degree.inconsistent_rests,
    xiao.chained_negations,
    xiao.mutual_domination,
    xiao.dominated_clause,
    xiao.common_singleton,
    bliznets_golovnev.shadowing_singleton,
    low_degree.opposite_units,
    set_cover.subsumed_element,
    set_cover.counting,
    set_cover.folding,
    common.dominated_singletons,
    expansion.matched_autarky,
    expansion.satisfiable_tight_set,
    expansion.unsatisfiable_tight_set,
    cycle,
)
REDUCTIONS = {rule.name: rule for rule in (*_ALWAYS, *_OPTIONAL)}

# The other local rules read whole clauses at each of their variables, which could take
# quadratic time. So they pass over a variable that has many clauses, or a long one.
_QUICK = (
    *_ALWAYS,
    common.pure_literal,
    common.resolution,
    low_degree.unit_dominance,
    low_degree.opposite_units,
)
_MANY = 64
_VALID_WEIGHTS: dict[Weights, set[Cost]] = {Weights.UNIT: {1}, Weights.UNIT_OR_HARD: {1, HARD}}


@dataclass(frozen=True)
class Reduction:
    """The input's optimum is that of `formula` plus `offset`. Variables keep their numbers."""

    formula: Formula
    offset: int
    steps: tuple[Step, ...]
    finished: bool  # False if time ran out while rules might still apply
    _rebuild: Callable[[Iterable[int]], Model] = field(repr=False, compare=False)

    @property
    def counts(self) -> dict[str, int]:
        """The number of steps, by rule."""
        return dict(Counter(step.rule for step in self.steps))

    def rebuild(self, assignment: str | Iterable[int]) -> str:
        """An assignment of the input that costs at most this one's cost plus the offset."""
        model = model_of(as_assignment(assignment, self.formula))
        return assignment_of(self._rebuild(model), self.formula.variables)


def reduce(
    formula: AnyFormula, rules: Collection[str] | None = None, *, time_limit: float | None = None
) -> Reduction:
    """Apply the named `REDUCTIONS`, or all of them, to any weighted partial formula.

    A rule that needs weight 1 is used in the connected components that have no other weight.

    >>> reduce(Formula.of([([1], 2), ([-1], 3)])).offset
    2
    """
    clock = Clock(time_limit)
    return prepare(as_formula(formula), rules)(clock)


def prepare(formula: Formula, rules: Collection[str] | None) -> Callable[[Clock], Reduction]:
    """`reduce` in two parts. This one may be broken into. Only polls may stop the one it gives."""
    if unknown := set(rules or ()).difference(REDUCTIONS):
        raise ValueError(f"unknown rule {min(unknown)!r}; choose from {', '.join(REDUCTIONS)}")
    chosen = [rule for rule in _OPTIONAL if rules is None or rule.name in rules]
    working = WorkingFormula(formula.clauses)
    working.literals()  # builds its index
    return partial(_finish, formula, _Reducer(working, [*_ALWAYS, *chosen]))


def unreduced(formula: Formula) -> Reduction:
    """What is left if time runs out before the first step."""
    return Reduction(formula, 0, (), False, set)


def _finish(formula: Formula, reducer: "_Reducer", clock: Clock) -> Reduction:
    finished = False
    with contextlib.suppress(Stopped):
        reducer.run(clock)
        finished = True

    engine, working = reducer.engine, reducer.engine.formula
    if not finished and not engine.steps and working.paid == 0:  # spare the time of a copy
        return unreduced(formula)
    if working.paid == INFINITY:
        clauses, offset = [Clause((), HARD)], 0
    else:
        in_order = sorted(working, key=lambda c: c.number)
        clauses = [Clause(tuple(sorted(c.literals, key=abs)), c.weight) for c in in_order]
        offset = int(working.paid)
    reduced = Formula(tuple(clauses), formula.variables)
    return Reduction(reduced, offset, tuple(engine.steps), finished, engine.rebuild)


class _Reducer:
    """No step joins two components, so one whose weights suit a rule goes on suiting it."""

    def __init__(self, formula: WorkingFormula, rules: list[LocalRule | GlobalRule]) -> None:
        # By the weights that a rule needs: the variables of the components that have only those.
        self._suited: dict[Weights, set[int]] = {weights: set() for weights in _VALID_WEIGHTS}
        self._global_rules = [rule for rule in rules if isinstance(rule, GlobalRule)]
        self.engine = Engine(formula, [self._guarded(r) for r in rules if isinstance(r, LocalRule)])

    def run(self, clock: Clock) -> None:
        engine, formula = self.engine, self.engine.formula
        if step := common.free_clauses(formula):
            engine.apply(step)
        settled: set[frozenset[tuple[int, int]]] = set()
        while True:
            engine.reduce(poll=clock.poll)
            if formula.paid == INFINITY:
                return
            changed = False
            for numbers in components(formula):
                clock.poll()
                state = frozenset((n, len(formula.clauses[n].literals)) for n in numbers)
                if state in settled:
                    continue
                part = formula.part(numbers)
                if self._admit(part) or self._apply_global_rule(part):
                    changed = True
                else:
                    settled.add(state)
            if not changed:
                return

    def _admit(self, part: WorkingFormula) -> bool:
        """Let in the rules that the component's weights have come to suit. Were there any?"""
        weights, variables = {clause.weight for clause in part}, part.variables()
        admitted = False
        for needed, suited in self._suited.items():
            if weights <= _VALID_WEIGHTS[needed] and not suited.issuperset(variables):
                suited.update(variables)
                admitted = True
        if admitted:
            formula = self.engine.formula
            formula.changed.update((number, formula.clauses[number]) for number in part.clauses)
        return admitted

    def _apply_global_rule(self, part: WorkingFormula) -> bool:
        variable = part.variables()[0]
        for rule in self._global_rules:
            if self._suits(rule.weights, variable) and (step := rule(part)):
                self.engine.apply(step)
                return True
        return False

    def _suits(self, weights: Weights, literal: int) -> bool:
        return weights is Weights.ANY or abs(literal) in self._suited[weights]

    def _guarded(self, rule: LocalRule) -> LocalRule:
        quick = rule in _QUICK

        @wraps(rule.function)
        def where_valid(formula: WorkingFormula, x: int) -> Step | None:
            valid = self._suits(rule.weights, x) and (quick or _is_small(formula, x))
            return rule.function(formula, x) if valid else None

        return LocalRule(where_valid, rule.sources, rule.weights)


def _is_small(formula: WorkingFormula, x: int) -> bool:
    if sum(formula.degrees(x)) > _MANY:
        return False
    return all(len(c.literals) <= _MANY for y in (x, -x) for c in formula.holding(y))
