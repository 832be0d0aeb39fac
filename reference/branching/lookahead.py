"""Try a move, see how far a measure really drops in each branch, and take the move back."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from reference.branching.outcomes import FollowUp, Move
from reference.branching.search import set_literals
from reference.engine.applying import Engine
from reference.engine.declaration import LocalRule
from reference.engine.working import WorkingFormula
from verifier.certificate import child_count
from verifier.formula import INFINITY


class Branch(NamedTuple):
    drop: float  # from the parent to this child, reductions included
    case: str = ""  # the move that comes next, if one was tried
    branches: tuple["Branch", ...] = ()


class Lookahead(NamedTuple):
    """The reductions and the measure of an algorithm."""

    rules: Sequence[LocalRule]
    measure: Callable[[WorkingFormula], float]
    otherwise: FollowUp = lambda formula: None  # the next move, where no follow-up gives one

    def branches(self, formula: WorkingFormula, tried: Move, levels: int) -> tuple[Branch, ...]:
        """The tree below a move on a reduced formula, without the branches that contradict."""
        engine = Engine(formula, self.rules)
        before = self.measure(formula)
        found = []
        for child in range(child_count(tried.step)):
            engine.mark()
            engine.enter(tried.step, child)
            set_literals(engine, tried.step, child)
            engine.reduce()
            if formula.paid < INFINITY:
                branch = Branch(before - self.measure(formula))
                if levels > 1 and (following := self._next(formula, tried.follow_up(child))):
                    below = self.branches(formula, following, levels - 1)
                    branch = Branch(branch.drop, following.case, below)
                found.append(branch)
            engine.rewind()
        return tuple(found)

    def _next(self, formula: WorkingFormula, follow_up: FollowUp | None) -> Move | None:
        return (follow_up(formula) if follow_up else None) or self.otherwise(formula)


def within(branches: Sequence[Branch], factor: float) -> bool:
    """Whether the tree, cut off at the best places, has at most this branching factor."""
    return _load(branches, factor) <= 1


def _load(branches: Sequence[Branch], factor: float) -> float:
    return sum(
        factor**-branch.drop * (min(1, _load(branch.branches, factor)) if branch.branches else 1)
        for branch in branches
    )
