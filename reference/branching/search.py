"""Depth-first branch and bound, which every branching algorithm runs on.

An algorithm gives its reduction rules, and a plan that says what to do with a reduced formula.
One pass both decides and optimises: each better assignment tightens the question, and the
leaves closed earlier only proved more than is needed in the end.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from reference.branching.outcomes import (
    Closed,
    FollowUp,
    HandedOver,
    LookAgain,
    Move,
    Outcome,
    Rehearsed,
    move,
    named,
)
from reference.branching.pruning import components, disjoint_conflicts, majority_model
from reference.engine.applying import Engine
from reference.engine.declaration import LocalRule, Weights
from reference.engine.working import WorkingFormula
from reference.options import Options, OutsideDomain
from reference.rules.common import dominated_singletons, free_clauses, hard_unit
from verifier.certificate import Certificate, Paid, Part, Rewrite, Step, child_count
from verifier.clock import Clock
from verifier.formula import HARD, INFINITY, Cost, Formula, Model
from verifier.search.run import Run

__all__ = [
    "FollowUp",
    "Move",
    "Outcome",
    "Plan",
    "Search",
    "Strategy",
    "branch_and_bound",
    "move",
    "require_occurrences",
    "require_weights",
    "set_literals",
]


def set_literals(engine: Engine, step: Step, child: int) -> None:
    """A branch sets literals by adding hard units. Take them before any unweighted rule looks."""
    for added in step.children[child].add if isinstance(step, Rewrite) else ():
        is_setting = added.hard and len(added.literals) == 1
        if is_setting and (unit := hard_unit(engine.formula, added.literals[0])):
            engine.apply(unit)


Plan: TypeAlias = Callable[["Search"], Outcome]


class Strategy(NamedTuple):
    name: str
    rules: Sequence[LocalRule]
    plan: Plan
    splits_components: bool = False  # for formulas whose clauses all have weight 1


def require_weights(formula: Formula, weights: Weights) -> None:
    """Refuse a formula outside an unweighted algorithm's domain. Weight 0 is always fine."""
    allowed = {0, 1, HARD} if weights is Weights.UNIT_OR_HARD else {0, 1}
    if allowed.issuperset(map(itemgetter(1), formula.clauses)):
        return
    for index, clause in enumerate(formula.clauses):
        if clause.weight not in allowed:
            place = f"on line {formula.source.lines[index]}" if formula.source else index + 1
            fault = "is hard" if clause.hard else f"has weight {clause.weight}"
            raise OutsideDomain(f"it takes only {weights.value}, and the clause {place} {fault}")


def require_occurrences(formula: Formula, most: int) -> int:
    """Refuse a formula with a variable in more than `most` clauses. Give the largest count."""
    counts = Counter(v for c in formula.clauses if c.weight for v in set(map(abs, c.literals)))
    variable, count = max(counts.items(), key=lambda item: item[1], default=(0, 0))
    if count > most:
        raise OutsideDomain(
            f"it takes at most {most} clauses per variable, and variable {variable} is in {count}"
        )
    return count


def branch_and_bound(run: Run, options: Options, strategy: Strategy) -> None:
    """Settle the run by the strategy, with the steps taken as the certificate."""
    Search(run, options, strategy, WorkingFormula(run.formula.clauses)).explore()


class Search:
    """One search tree. A plan reads `formula` and `budget`, and may `offer` assignments."""

    def __init__(
        self, run: Run, options: Options, strategy: Strategy, formula: WorkingFormula
    ) -> None:
        self.run = run
        self.options = options
        self.strategy = strategy
        self.formula = formula
        self.engine = Engine(formula, strategy.rules)
        self._waiting: list[tuple[Move, int]] = []
        self._follow_up: FollowUp | None = None
        self._pass_on: Callable[[Model], object] = run.offer
        self._at_root = True

    @property
    def budget(self) -> Cost:
        """Only assignments that cost less than this on the current clauses matter."""
        return self.run.limit - self.formula.paid

    def offer(self, model: Model) -> None:
        """Offer an assignment of the current clauses."""
        self._pass_on(self.engine.rebuild(model))

    def keep_bound(self, bound: Cost, leaf: Step) -> None:
        """Before any branch, a leaf's bound holds for the whole formula: a stopped run keeps it."""
        if self._at_root:
            steps, length = self.engine.steps, len(self.engine.steps)
            self.run.prove(bound, lambda: Certificate([*steps[:length], leaf], self.strategy.name))

    def explore(self) -> None:
        """Settle the run."""
        if step := free_clauses(self.formula):
            self.engine.apply(step)
        if self.options.pruning and (step := dominated_singletons(self.formula)):
            self.engine.apply(step)
        self._close_all_branches()
        self.run.prove(self.run.limit, partial(Certificate, self.engine.steps, self.strategy.name))

    def hand_over(self, strategy: Strategy) -> HandedOver:
        """Close this branch by other rules and another plan."""
        formula = self.formula.part(self.formula.clauses)
        formula.paid = self.formula.paid
        inner = Search(self.run, self.options, strategy._replace(name=self.strategy.name), formula)
        inner.engine.steps = self.engine.steps
        inner._pass_on = self.offer
        inner._at_root = self._at_root
        inner._close_all_branches()
        return HandedOver()

    def _close_all_branches(self) -> None:
        """Depth first. The engine has a mark for each child in `_waiting`, to come back to."""
        while True:
            match named(self._visit()):
                case LookAgain():
                    continue
                case Move() as taken:
                    if taken.case:
                        self.run.statistics[taken.case] += 1
                    self._enter(taken, 0)
                    continue
                case Closed() as steps:
                    self.engine.steps += steps
                    self.run.statistics["leaves"] += 1
                case HandedOver():
                    pass
            if not self._waiting:
                return
            self.engine.rewind()
            self._enter(*self._waiting.pop())

    def _enter(self, taken: Move, child: int) -> None:
        if child + 1 < child_count(taken.step):
            self._at_root = False
            self.engine.mark()
            self._waiting.append((taken, child + 1))
        if child == 0:
            self.engine.apply(taken.step)
        else:
            self.engine.enter(taken.step, child)
        set_literals(self.engine, taken.step, child)
        self._follow_up = taken.follow_up(child)
        if isinstance(self._follow_up, Rehearsed):
            self.engine.repeat(self._follow_up.reductions)

    def _visit(self) -> Outcome:
        """Reduce, close the branch if a bound can, and otherwise ask the algorithm."""
        self.run.poll()
        self.engine.reduce(self.run.limit, self.run.poll)
        if self.formula.paid >= self.run.limit:
            return Closed([Paid()])
        if not self.formula:
            self.offer(set())
            return Closed([Paid()])
        self.keep_bound(self.formula.paid, Paid())
        if self.options.pruning:
            # A rehearsed move is for the formula as it stands, with all of its components.
            rehearsed = isinstance(self._follow_up, Rehearsed) and self._follow_up.following
            if self.strategy.splits_components and not rehearsed and self._shrink_question():
                return LookAgain()
            if self.budget < INFINITY and (
                closing := disjoint_conflicts(self.formula, self.budget)
            ):
                return Closed(closing)
        if self._follow_up and (planned := self._follow_up(self.formula)):
            return planned
        return self.strategy.plan(self)

    def _shrink_question(self) -> bool:
        """Satisfy half of the clauses if that is enough; otherwise split off components.

        In this order, no component's optimum satisfies more clauses than the question asks for.
        """
        if 2 * self.budget > len(self.formula):
            self.offer(majority_model(self.formula))
            return True
        return self._settle_small_components()

    def _settle_small_components(self) -> bool:
        """Solve all components but the largest. Each is at most half, so this nests log n deep."""
        small = components(self.formula)[:-1]
        for numbers in small:
            part = self.formula.part(numbers)
            variables = part.variables()
            # Each poll goes on to the whole run, whose limit and bounds are those that count.
            clock = Clock(show=lambda _: self.run.poll())
            run = Run(Formula(tuple(c.frozen() for c in part), variables[-1]), clock=clock)
            run.statistics = self.run.statistics
            Search(run, self.options, self.strategy, part).explore()
            best = [v if v in (run.model or ()) else -v for v in variables]
            step = Part(tuple(numbers), int(run.cost), rule="component")
            self.engine.settle(step, run.certificate().steps, best)
        return bool(small)
