"""Branch and bound: dive from the open node of least bound, until none is below the limit."""

import heapq
import itertools
from collections.abc import Generator, Iterator
from functools import partial
from typing import Final, NamedTuple

import numpy as np

from verifier.formula import INFINITY, Cost
from verifier.search.linear.branching import Branching
from verifier.search.linear.cuts import Cliques, Cycles
from verifier.search.linear.duals import NO_DUALS, Evaluator
from verifier.search.linear.program import Floats, Integers, Program, Truth, free_columns
from verifier.search.linear.relaxation import Relaxation, Solution
from verifier.search.linear.rounding import Rounding
from verifier.search.linear.tree import Node, Tree
from verifier.search.run import BY_LINEAR, Disagreement, Run

_WHOLE: Final = 1e-6
_ROOT_ROUNDS: Final = 60  # of cuts
_NODE_ROUNDS: Final = 2
_STALLED_ROUNDS: Final = 4
_ROUNDING_SHARE: Final = 8  # rounding gets the relaxation's work, divided by this
_WORK_PER_LITERAL: Final = 2  # to set up


class _Open(NamedTuple):
    bound: Cost
    estimate: float  # the parent's relaxation
    order: int
    node: Node
    distance: float  # from the parent's point to the node's literal


class BranchAndBound:
    """A search that can be taken up again: each item of `steps` is a short stretch of it."""

    def __init__(self, run: Run) -> None:
        self._run = run
        program = self._program = Program(run.formula, run.poll)
        self._evaluator = Evaluator(program)
        self._cliques = Cliques(program)
        self._cycles = Cycles(program)
        self._rounding = Rounding(program)
        rows = np.setdiff1d(np.arange(len(program.rows)), self._cliques.covered)
        self._relaxation = Relaxation(program, rows)
        self._branching = Branching(program, self._relaxation)
        self._tree = Tree(program, self._evaluator, self._cliques.edges)
        self._open: list[_Open] = []
        self._order = itertools.count(0, -1)
        self._base = bytearray(2 * program.columns)  # what holds in every node
        self._consistent = program.propagate(self._base, program.hard_units())[1]
        self._root: Solution | None = None
        self._own_work = _WORK_PER_LITERAL * len(program.matrix.literals)
        self.bound: Cost = 0  # what this search alone has proved
        self.nodes = 0
        # So it is in covering and packing. Encodings of circuits and counters have far more rows.
        self.narrow = len(rows) <= program.variables

    @property
    def work(self) -> int:
        """A repeatable stand-in for the time spent: about a million in a second."""
        parts = self._relaxation, self._cliques, self._cycles, self._rounding
        return self._own_work + sum(part.work for part in parts)

    def steps(self) -> Iterator[None]:
        """Report models and lower bounds to the run, until they answer its question."""
        run = self._run
        self._open.append(_Open(self._tree.root.bound, 0, 0, self._tree.root, 0))
        closed: Cost = INFINITY  # the least bound of a closed node
        following: _Open | None = None
        while True:
            waiting = [*self._open[:1], *([following] if following else [])]
            self._report(min(closed, run.limit, *(entry.bound for entry in waiting)))
            if run.settled:
                return
            if not waiting:
                raise Disagreement("every node is closed, and the bound is not reached")
            entry = following or heapq.heappop(self._open)
            children = yield from self._visit(entry)
            following = None
            if children:
                following, other = children
                heapq.heappush(self._open, other)
            else:
                closed = min(closed, entry.node.bound)
            yield

    def _report(self, bound: Cost) -> None:
        self.bound = bound
        # An equal bound from elsewhere keeps its certificate.
        if bound > self._run.lower_bound:
            self._run.prove(bound, partial(self._tree.certificate, bound), BY_LINEAR)

    def _visit(self, entry: _Open) -> Generator[None, None, tuple[_Open, _Open] | None]:
        """Close the node, or give its children, the more promising first."""
        run, node = self._run, entry.node
        if node.bound >= run.limit:
            return None
        self.nodes += 1
        run.statistics["nodes"] += 1
        truth = self._base.copy()
        solution = Solution(NO_DUALS)
        assumed = node.decisions()
        values: list[float] = []
        while True:
            if not self._assume(truth, assumed):
                node.proof = INFINITY, NO_DUALS
                return None
            if free_columns(truth).any():
                solution = yield from self._relaxation.solve(truth)
            else:
                solution = Solution(NO_DUALS, point=np.array(truth[0::2], np.float64))
            self._raise_bound(node, solution, truth)
            if solution.point is None:
                break
            if entry.distance and not values and solution.value < INFINITY:
                gain = min(solution.value, run.limit) - entry.estimate
                self._branching.observe(node.literal, entry.distance, gain)
            values.append(solution.value)
            if node.bound < run.limit:
                self._find_model(solution.point, truth)
            if node.bound >= run.limit:
                break
            assumed = self._rule_out(solution.point, truth)
            if not assumed and not self._cut(node, solution.point, values):
                break
        if node.bound >= run.limit:
            return None
        self._root = self._root or solution
        return self._branch(node, solution, truth)

    def _assume(self, truth: Truth, literals: list[int]) -> bool:
        self._own_work += 200 + 20 * len(literals)
        # One by one, since literals that are ruled out together may contradict each other.
        propagate = self._program.propagate
        return self._consistent and all(propagate(truth, [literal])[1] for literal in literals)

    def _raise_bound(self, node: Node, solution: Solution, truth: Truth) -> None:
        bound = self._evaluator.bound(solution.duals, truth).value
        if bound >= node.bound:
            node.proof = bound, solution.duals
            if node.parent is None:
                self._report(min(bound, self._run.limit))

    def _find_model(self, point: Floats, truth: Truth) -> None:
        whole = not self._fractional(point, truth).size
        if whole or self._rounding.work * _ROUNDING_SHARE <= self._relaxation.work:
            cost, ones = self._rounding.round(point)
            # The cost is a float, so one that is large and seems equal may yet be better.
            if cost < INFINITY and self._program.paid + round(cost * (1 - 1e-12)) < self._run.cost:
                self._run.offer(self._program.model(ones))
        if not free_columns(truth).any():
            self._run.offer(self._program.model(point > 0.5))

    def _rule_out(self, point: Floats, truth: Truth) -> list[int]:
        """Fix by the root's reduced costs, in every node. Give the literals that now hold.

        Each such column adds a leaf to the certificate, so it waits until a point moves it.
        """
        root, limit = self._root, self._run.limit
        if root is None or root.reduced_costs is None or root.point is None:
            return []
        dear = root.value + abs(root.reduced_costs) > limit - 1 + _WHOLE
        moved = abs(point - root.point) > _WHOLE
        fixed = []
        for column in np.flatnonzero(dear & moved & free_columns(truth)).tolist():
            literal = 2 * column + int(root.reduced_costs[column] < 0)
            trial = self._base.copy()
            if not self._consistent or trial[literal] or trial[literal ^ 1]:
                continue
            possible = self._assume(trial, [literal])
            if not possible or self._evaluator.bound(root.duals, trial).value >= limit:
                self._tree.ruled_out.append((literal, root.duals))
                self._consistent = self._assume(self._base, [literal ^ 1])
                self._run.statistics["fixed by reduced cost"] += 1
                fixed.append(literal ^ 1)
        return fixed

    def _cut(self, node: Node, point: Floats, values: list[float]) -> bool:
        """Add inequalities that the point breaks, while that helps. Tell whether there were any."""
        self._relaxation.drop_idle_cuts()
        if len(values) > _ROOT_ROUNDS:
            return False
        if cliques := self._cliques.violated(point):
            self._relaxation.add_cliques(cliques)
            self._run.statistics["clique cuts"] += len(cliques)
            return True
        earlier = values[-1 - _STALLED_ROUNDS] if len(values) > _STALLED_ROUNDS else -INFINITY
        if values[-1] - earlier < 0.001 * values[-1] or (
            node.parent and len(values) > _NODE_ROUNDS
        ):
            return False
        if rows := self._cycles.violated(point):
            self._relaxation.add_rows(np.array(rows))
            self._run.statistics["cycle cuts"] += len(rows)
        return bool(rows)

    def _fractional(self, point: Floats, truth: Truth) -> Integers:
        return np.flatnonzero((abs(point - 0.5) < 0.5 - _WHOLE) & free_columns(truth))

    def _branch(self, node: Node, solution: Solution, truth: Truth) -> tuple[_Open, _Open]:
        point = solution.point
        if point is not None and (columns := self._fractional(point, truth)).size:
            own = columns[columns < self._program.variables]
            choose = self._branching.choose
            column = choose(
                own if own.size else columns, truth, point, solution.value, self._run.limit
            )
            distances = [1 - float(point[column]), float(point[column])]
        else:
            column = self._branching.heaviest(np.flatnonzero(free_columns(truth)))
            distances = [0.0, 0.0]
        one, zero = (Node(node, 2 * column + side, node.proof) for side in (0, 1))
        node.children = one, zero
        first, second = (
            _Open(node.bound, solution.value, next(self._order), child, distance)
            for child, distance in zip(node.children, distances, strict=True)
        )
        return (first, second) if distances[0] < 0.7 and distances[0] else (second, first)
