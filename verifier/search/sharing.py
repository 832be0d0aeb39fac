"""Both searches on one run. Core-guided search starts, and gives turns to branch and bound."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Final

from verifier.search import oll
from verifier.search.run import Run

if TYPE_CHECKING:
    from verifier.search.linear import BranchAndBound

# Work is in the units of branch and bound, each worth about this many of the core-guided search.
_EXCHANGE: Final = 2
# The first turn comes when the cores have cost as much as to load HiGHS and try the root would.
_LOADING: Final = 1_000_000
_LOADING_PER_CLAUSE: Final = 20
_MOST_ROWS: Final = 100_000  # a larger relaxation gets no turn
_TRIAL: Final = 500_000  # for the root, at an equal share
_NARROW_TRIAL: Final = 5_000_000  # and at the largest, if it has fewer rows than columns

# The work of branch and bound for each unit of the other's.
_FAR_AHEAD: Final = 8.0
_AHEAD: Final = 1.0
_LEVEL: Final = 1 / 4
_BEHIND: Final = 1 / 12


def search(run: Run) -> None:
    """Report models and lower bounds to the run, until they answer its question."""
    oll.search(run, _Turns(run).keep_pace)


class _Turns:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._seen: float = _LOADING + _LOADING_PER_CLAUSE * len(run.formula.clauses)
        self._started: tuple[BranchAndBound, Iterator[None]] | None = None
        self._credit = 0.0  # the work that branch and bound may do, less what it has done

    def keep_pace(self, work: int) -> None:
        """Let branch and bound catch up with its share of the core-guided search's work."""
        work //= _EXCHANGE
        if work <= self._seen:
            return
        if self._started is None:
            if sum(len(literals) > 1 for literals, _ in self._run.formula.clauses) > _MOST_ROWS:
                self._seen = math.inf
                return
            from verifier.search.linear import BranchAndBound

            tree = BranchAndBound(self._run)
            self._started = tree, tree.steps()
        tree, steps = self._started
        self._credit += work - self._seen
        self._seen = work
        while self._credit > 0 and not self._run.settled:
            self._run.poll()
            before = tree.work
            next(steps, None)
            self._credit -= (tree.work - before) / self._share(tree)

    def _share(self, tree: "BranchAndBound") -> float:
        """By the gap that each search has left, and whether the relaxation is of a small shape."""
        run = self._run
        if run.settled:
            return _AHEAD
        own_gap, other_gap = run.limit - tree.bound, run.limit - run.bounds.get("", 0)
        on_trial = tree.nodes <= 1 and tree.work < (_NARROW_TRIAL if tree.narrow else _TRIAL)
        if tree.narrow and (on_trial or (tree.bound and own_gap <= other_gap)):
            return _FAR_AHEAD
        if 2 * own_gap <= other_gap:
            return _FAR_AHEAD
        if own_gap < other_gap or on_trial:
            return _AHEAD
        return _LEVEL if tree.bound and own_gap == other_gap else _BEHIND
