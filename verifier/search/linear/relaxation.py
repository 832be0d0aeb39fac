"""The linear relaxation, kept warm in HiGHS. Every use of highspy is here."""

from collections.abc import Generator, Iterable, Sequence
from typing import Any, Final, NamedTuple

import highspy
import numpy as np

from verifier.search.linear.duals import NO_DUALS, Clique, Duals
from verifier.search.linear.program import (
    Floats,
    Integers,
    Matrix,
    Program,
    Truth,
    flags,
    free_columns,
)

_PRICING: Final = "simplex_dual_edge_weight_strategy"
_DEVEX: Final = 1
_STEEPEST_EDGE: Final = 2
_OPTIONS: Final[dict[str, int | str]] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "threads": 1,
    _PRICING: _STEEPEST_EDGE,  # cuts make degenerate programs
}
_COST_BITS: Final = 30  # heavier weights are scaled down to this
_SLICE_WORK: Final = 200_000
_SHORTEST_SLICE: Final = 100  # iterations
_ITERATIONS_PER_LINE: Final = 20  # a solve is given up after so many for each row and column
_IDLE_SOLVES: Final = 8  # a cut leaves after so many without a multiplier
_ZERO: Final = 1e-9


class Solution(NamedTuple):
    """Without a point, the relaxation is infeasible or HiGHS failed."""

    duals: Duals
    value: float = np.inf
    point: Floats | None = None
    reduced_costs: Floats | None = None


class Relaxation:
    """The rows that stay, then cuts that come and go. `work` counts about a microsecond."""

    def __init__(self, program: Program, rows: Integers) -> None:
        self._program = program
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self.work = self.iterations = 0
        self._weights = np.array(program.weights, np.float64)
        self._heavy = max(program.weights, default=0) >> _COST_BITS > 0
        self._unit = 1.0  # the weight that a cost of 1 stands for
        self._true = np.zeros(2 * program.columns, np.bool_)
        self._all = np.arange(program.columns, dtype=np.int32)
        self._highs.addVars(program.columns, np.zeros(program.columns), np.ones(program.columns))
        self._highs.changeColsCost(program.columns, self._all, self._weights)
        self._cliques: list[Clique] = []
        # By line of HiGHS: its row of the program, or the complement of its clique's index.
        self._lines = np.zeros(0, np.int64)
        self._idle = np.zeros(0, np.int64)
        self._staying = len(rows)
        self.add_rows(rows)

    def add_rows(self, rows: Integers) -> None:
        self._add(self._program.matrix.take(rows), np.ones_like(rows), rows)

    def add_cliques(self, cliques: Sequence[Clique]) -> None:
        matrix = Matrix.of([tuple(2 * column for column in clique) for clique in cliques])
        self._add(matrix, matrix.lengths - 1, ~(len(self._cliques) + np.arange(len(cliques))))
        self._cliques += cliques

    def _add(self, matrix: Matrix, true_at_least: Integers, lines: Integers) -> None:
        negated = matrix.literals & 1
        self._highs.addRows(
            len(lines),
            1.0 * true_at_least - np.add.reduceat(negated, matrix.starts),
            np.full(len(lines), np.inf),
            len(negated),
            matrix.starts.astype(np.int32),
            (matrix.literals >> 1).astype(np.int32),
            1.0 - 2 * negated,
        )
        self._lines = np.concatenate([self._lines, lines])
        self._idle = np.concatenate([self._idle, np.zeros_like(lines)])

    def drop_idle_cuts(self) -> None:
        """Call this after a solve. Only slack cuts go, so that the basis stays."""
        idle = self._staying + np.flatnonzero(self._idle[self._staying :] >= _IDLE_SOLVES)
        if 10 * len(idle) > len(self._lines):
            basic = self._highs.getBasicVariables()[1]
            idle = np.intersect1d(idle, ~basic[basic < 0])
            self._highs.deleteRows(len(idle), idle.astype(np.int32))
            self._lines, self._idle = np.delete(self._lines, idle), np.delete(self._idle, idle)

    def solve(self, truth: Truth) -> Generator[None, None, Solution]:
        """Solve under the partial assignment, and yield between slices of iterations."""
        self._restrict(truth)
        size = len(self._lines) + self._program.columns
        length = max(_SHORTEST_SLICE, _SLICE_WORK // self._iteration_work())
        for _ in range(1 + _ITERATIONS_PER_LINE * size // length):
            status = self._iterate(length)
            yield
            if status == highspy.HighsModelStatus.kOptimal:
                return self._solution()
            if status == highspy.HighsModelStatus.kInfeasible:
                return Solution(self._ray())
            if status != highspy.HighsModelStatus.kIterationLimit:
                break
        self._highs.clearSolver()
        return Solution(NO_DUALS)

    def estimates(self, truths: Iterable[Truth], iterations: int) -> list[float]:
        """The value that a few iterations from the present basis reach, under each assignment."""
        basis, values = self._highs.getBasis(), []
        self._highs.setOptionValue(_PRICING, _DEVEX)  # exact weights are dear after each new basis
        for truth in truths:
            self._restrict(truth)
            infeasible = self._iterate(iterations) == highspy.HighsModelStatus.kInfeasible
            values.append(np.inf if infeasible else self._value())
            self._highs.setBasis(basis)
        self._highs.setOptionValue(_PRICING, _STEEPEST_EDGE)
        return values

    def _restrict(self, truth: Truth) -> None:
        true = flags(truth).copy()
        changed = np.unique(np.flatnonzero(true != self._true) >> 1).astype(np.int32)
        lower, upper = 1.0 * true[2 * changed], 1.0 - true[2 * changed + 1]
        self._highs.changeColsBounds(len(changed), changed, lower, upper)
        self._true = true
        if self._heavy:  # light weights count again once the heavy columns are fixed
            costs = self._weights * free_columns(truth)
            self._unit = 2.0 ** max(0, int(costs.max()).bit_length() - _COST_BITS)
            self._highs.changeColsCost(len(costs), self._all, costs / self._unit)

    def _iteration_work(self) -> int:
        return int(10 + len(self._lines) // 24 + self._highs.getNumNz() // 400)

    def _iterate(self, most: int) -> object:
        self._highs.setOptionValue("simplex_iteration_limit", most)
        if self._highs.run() == highspy.HighsStatus.kError:
            # So it is if this process has already run HiGHS with another number of threads.
            self._highs.setOptionValue("threads", 0)
            self._highs.run()
        iterations = max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
        self.iterations += iterations
        self.work += 300 + self._program.columns // 2 + (iterations + 10) * self._iteration_work()
        return self._highs.getModelStatus()

    def _value(self) -> float:
        fixed = self._weights[self._true[0::2]].sum() if self._heavy else 0
        return float(self._program.paid + fixed + self._highs.getObjectiveValue() * self._unit)

    def _solution(self) -> Solution:
        solution = self._highs.getSolution()
        values = np.array(solution.row_dual, np.float64)
        used = (values > _ZERO) & np.isfinite(values)
        self._idle = np.where(used, 0, self._idle + 1)
        lines, values = self._lines[used], values[used] * self._unit
        # A clique is paid by `core` steps, whose weights are whole.
        of_cliques = zip(lines[lines < 0].tolist(), values[lines < 0].tolist(), strict=True)
        cliques = tuple((self._cliques[~line], round(value)) for line, value in of_cliques)
        return Solution(
            Duals(lines[lines >= 0], values[lines >= 0], cliques),
            self._value(),
            np.array(solution.col_value, np.float64).clip(0, 1),
            np.array(solution.col_dual, np.float64) * self._unit,
        )

    def _ray(self) -> Duals:
        _, found, ray = self._highs.getDualRay()
        if not found:
            return NO_DUALS
        used = (ray > _ZERO) & np.isfinite(ray) & (self._lines >= 0)
        return Duals(self._lines[used], ray[used] / ray[used].max(initial=_ZERO), ray=True)
