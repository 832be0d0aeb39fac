"""Applies the steps that rules give, records them, and undoes them to rebuild an assignment."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import product

from reference.engine.agenda import Agenda
from reference.engine.declaration import LocalRule
from reference.engine.steps import RepairedRelax
from reference.engine.working import WorkingFormula
from verifier.certificate import Assign, Autarky, Part, Relax, Rewrite, Split, Step
from verifier.formula import INFINITY, Clause, Cost, Model, make_true, satisfies


class Engine:
    """A working formula, its reduction rules in order of priority, and the steps taken so far."""

    def __init__(self, formula: WorkingFormula, rules: Sequence[LocalRule] = ()) -> None:
        self.formula = formula
        self.rules = rules
        self.steps: list[Step] = []
        # Each undoes, on a model, one step of the path from the root.
        self._rebuilders: list[Callable[[Model], None]] = []
        self._marks: list[int] = []
        self._agenda = Agenda(formula, rules)

    def apply(self, step: Step) -> None:
        """Record the step, and go to its first child."""
        if isinstance(step, RepairedRelax):
            self._rebuilders.append(step.repair)
            step = Relax(step.clauses, step.weight, rule=step.rule)
        self.steps.append(step)
        self.enter(step, 0)

    def enter(self, step: Step, child: int) -> None:
        """Change the formula into one child of the step."""
        formula = self.formula
        match step:
            case Assign() | Autarky():
                self._assign(step.literals)
            case Split():
                self._assign([step.literal if child == 0 else -step.literal])
            case Relax():
                for number in step.clauses:
                    formula.reweigh(formula.clauses[number], step.weight)
            case Rewrite():
                around = {c for v in step.pivots for x in (v, -v) for c in formula.holding(x)}
                self._rebuilders.append(
                    partial(_choose_pivots, step.pivots, [c.frozen() for c in around])
                )
                for number in step.remove:
                    formula.remove(formula.clauses[number])
                for clause in step.children[child].add:
                    formula.add(clause)
                formula.paid += step.children[child].pay
            case _:
                raise TypeError(f"a rule cannot give a step of kind {type(step).__name__}")

    def settle(self, part: Part, proof: Iterable[Step], literals: Collection[int]) -> None:
        """Remove a component of soft clauses, given its cost's proof and its best literals."""
        self.steps += [part, *proof]
        for number in part.clauses:
            self.formula.remove(self.formula.clauses[number])
        self.formula.paid += part.cost
        self._rebuilders.append(partial(make_true, literals=literals))

    def reduce(self, limit: Cost = INFINITY, poll: Callable[[], None] = lambda: None) -> None:
        """Apply rules, earlier ones first, until none applies or the cost paid reaches `limit`."""
        while self.formula.paid < limit and (step := self._agenda.next_step(poll)):
            self.apply(step)

    def repeat(self, reductions: Iterable[Step]) -> None:
        """Apply the steps that `reduce` took on this very formula. They leave it reduced."""
        for step in reductions:
            self.apply(step)
        self._agenda.clear()

    def rebuild(self, model: Iterable[int]) -> Model:
        """Extend a model of the current formula to the first, at no more than its cost + paid."""
        rebuilt = set(model)
        for undo in reversed(self._rebuilders):
            undo(rebuilt)
        return rebuilt

    def mark(self) -> None:
        """Remember the present, reduced formula, for one later `rewind`."""
        self.formula.mark()
        self._marks.append(len(self._rebuilders))

    def rewind(self) -> None:
        """Return to the latest mark, and forget it. The record of steps stays."""
        self.formula.rewind()
        del self._rebuilders[self._marks.pop() :]
        self._agenda.clear()

    def _assign(self, literals: Collection[int]) -> None:
        self.formula.assign(*literals)
        self._rebuilders.append(partial(make_true, literals=literals))


def _choose_pivots(pivots: Sequence[int], clauses: Sequence[Clause], model: Model) -> None:
    """Undo a rewrite: give the pivots their best values for the clauses that they were in."""

    def cost(literals: Sequence[int]) -> Cost:
        make_true(model, literals)
        return sum(c.weight for c in clauses if not satisfies(model, c.literals))

    make_true(model, min(product(*((-v, v) for v in pivots)), key=cost))
