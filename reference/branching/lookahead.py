"""Try a move, see how far a measure really drops in each branch, and take the move back."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from reference.branching.outcomes import FollowUp, Move, Rehearsed
from reference.branching.search import set_literals
from reference.engine.applying import Engine
from reference.engine.declaration import LocalRule
from reference.engine.working import WorkingFormula
from verifier.certificate import Step, child_count
from verifier.formula import INFINITY


class Branch(NamedTuple):
    drop: float  # from the parent to this child, reductions included
    case: str = ""  # the move that comes next, if one was tried
    branches: tuple["Branch", ...] = ()


class Trial(NamedTuple):
    """A tree of moves that was tried. Its branching factor is within c if the load is at most 1."""

    move: Move  # with follow-ups that repeat the trial
    load: float  # the sum of c^-drop over the leaves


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
            _enter(engine, tried, child)
            if formula.paid < INFINITY:
                branch = Branch(before - self.measure(formula))
                if levels > 1 and (following := self._next(formula, tried.follow_up(child))):
                    below = self.branches(formula, following, levels - 1)
                    branch = Branch(branch.drop, following.case, below)
                found.append(branch)
            engine.rewind()
        return tuple(found)

    def rehearse(self, formula: WorkingFormula, tried: Move, levels: int, factor: float) -> Trial:
        """Try a move with all its follow-ups, and down to `levels` any other moves that help."""
        engine = Engine(formula, self.rules)
        before = self.measure(formula)
        load, then = 0.0, []
        for child in range(child_count(tried.step)):
            reductions = _enter(engine, tried, child)
            following = None
            if formula.paid < INFINITY:
                below = self._rehearse_next(formula, tried.follow_up(child), levels - 1, factor)
                following, share = below or (None, 1.0)
                load += factor ** (self.measure(formula) - before) * share
            then.append(Rehearsed(reductions, following))
            engine.rewind()
        return Trial(tried._replace(then=tuple(then)), load)

    def _rehearse_next(
        self, formula: WorkingFormula, follow_up: FollowUp | None, levels: int, factor: float
    ) -> Trial | None:
        if follow_up and (prescribed := follow_up(formula)):
            return self.rehearse(formula, prescribed, levels, factor)
        if levels > 0 and (optional := self.otherwise(formula)):
            trial = self.rehearse(formula, optional, levels, factor)
            return trial if trial.load < 1 else None
        return None

    def _next(self, formula: WorkingFormula, follow_up: FollowUp | None) -> Move | None:
        return (follow_up(formula) if follow_up else None) or self.otherwise(formula)


def _enter(engine: Engine, tried: Move, child: int) -> tuple[Step, ...]:
    """Mark, go to the reduced child as the search would, and give the reductions on the way."""
    engine.mark()
    engine.enter(tried.step, child)
    set_literals(engine, tried.step, child)
    start = len(engine.steps)
    if isinstance(follow_up := tried.follow_up(child), Rehearsed):
        engine.repeat(follow_up.reductions)
    else:
        engine.reduce()
    return tuple(engine.steps[start:])


def within(branches: Sequence[Branch], factor: float) -> bool:
    """Whether the tree, cut off at the best places, has at most this branching factor."""
    return _load(branches, factor) <= 1


def _load(branches: Sequence[Branch], factor: float) -> float:
    return sum(
        factor**-branch.drop * (min(1, _load(branch.branches, factor)) if branch.branches else 1)
        for branch in branches
    )
