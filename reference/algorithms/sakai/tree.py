"""Walks the paper's recursions on one formula, with an explicit stack and linear memory."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from reference.engine.working import LiveClause, WorkingFormula
from verifier.formula import HARD, INFINITY, Clause, Cost, is_tautology
from verifier.search.run import Run


class Branch(NamedTuple):
    """One child of a node: the formula with these literals true, and perhaps one clause cut."""

    literals: Sequence[int] = ()
    cut: LiveClause | None = None
    prefix: Sequence[int] = ()  # stands in for the cut clause, as a hard clause

    def apply(self, formula: WorkingFormula) -> None:
        if self.cut is not None:
            formula.remove(self.cut)
            formula.add(Clause(tuple(self.prefix), HARD))
        for literal in self.literals:
            formula.assign(literal)


class Tree:
    """The current node of a run: its formula, and the literals made true on the way to it."""

    def __init__(self, run: Run, *, pruning: bool) -> None:
        self.run = run
        self.pruning = pruning
        self.formula = WorkingFormula(
            clause
            for clause in run.formula.clauses
            if clause.weight != 0 and not is_tautology(clause.literals)
        )
        self.literals: list[int] = []
        self._path: list[tuple[int, int]] = []  # at each level: which child, and of how many

    def leaves(self, split: Callable[[], Sequence[Branch]], counter: str) -> Iterator[None]:
        """Split until `split` gives no branches, and yield with the tree standing at each leaf.

        Walks nest: one may start from each leaf of another. It ends at the node where it began.
        """
        stack: list[tuple[Sequence[Branch], int]] = [([Branch()], 0)]
        while stack:
            branches, index = stack.pop()
            if index > 0:
                self._leave(branches[index - 1])
            if index == len(branches) or (self.pruning and self.run.settled):
                continue
            stack.append((branches, index + 1))
            self._enter(branches, index)
            if self.pruning and self.budget <= 0:
                continue
            if children := split():
                counted = [counter, "splits"] if len(children) > 1 else ["hard units"]
                self.run.statistics.update(counted)
                stack.append((children, 0))
            else:
                yield

    def combinations(self, levels: Sequence[Sequence[Branch]], counter: str) -> Iterator[None]:
        """As `leaves`, for every way to take one branch of each level."""
        top = len(self._path) + 1

        def split() -> Sequence[Branch]:
            depth = len(self._path) - top
            return levels[depth] if depth < len(levels) else []

        return self.leaves(split, counter)

    @property
    def budget(self) -> Cost:
        """The rest of the formula matters only where it costs less than this."""
        if not self.pruning:
            return INFINITY
        return 0 if self.formula.paid == INFINITY else self.run.limit - self.formula.paid

    def offer(self, cost: Cost, literals: Iterable[int]) -> None:
        """Take a leaf's solution: literals that finish the assignment, and what they add."""
        if self.formula.paid + cost < self.run.cost:
            self.run.offer(literal for literal in (*self.literals, *literals) if literal > 0)

    def _enter(self, branches: Sequence[Branch], index: int) -> None:
        self.formula.mark()
        branches[index].apply(self.formula)
        self.literals.extend(branches[index].literals)
        self._path.append((index, len(branches)))
        if self.run.clock.show:
            self.run.activity = f"{self._share_done():.1%} of the tree"
        self.run.poll()

    def _leave(self, branch: Branch) -> None:
        self._path.pop()
        del self.literals[len(self.literals) - len(branch.literals) :]
        self.formula.rewind()

    def _share_done(self) -> float:
        """An estimate, which takes the children of a node to be equally large."""
        share = 0.0
        for index, children in reversed(self._path):
            share = (index + share) / children
        return share
