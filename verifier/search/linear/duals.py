"""From the floating-point duals of a relaxation to a bound in integers, as the kernel finds it."""

from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from verifier.formula import INFINITY, Cost
from verifier.search.linear.program import Floats, Integers, Program, Truth, flags, free_columns

# A leaf takes the first that reaches its bound, so that its numbers are short.
SCALES: Final = (1, 12, 240, 10_000, 1_000_000)
_ROOM: Final = 2**62

Exact: TypeAlias = NDArray[Any]  # of int64 where no sum can overflow, else of Python's integers
Clique: TypeAlias = tuple[int, ...]  # columns, of which at most one is 0


class Duals(NamedTuple):
    """Multipliers of rows and of cliques. They give a bound under any partial assignment."""

    rows: Integers
    values: Floats
    cliques: tuple[tuple[Clique, int], ...] = ()
    ray: bool = False  # whether they are to show that the rows have no solution


NO_DUALS: Final = Duals(np.zeros(0, np.int64), np.zeros(0))


class Bound(NamedTuple):
    """A lower bound, and the numbers that prove it."""

    value: Cost
    # Of each clique: the columns and the weight that it takes from each, the largest first.
    shares: list[list[tuple[int, int]]]
    rows: Integers
    of_rows: Exact
    columns: Integers
    of_columns: Exact  # the multipliers of their soft clauses


class Evaluator:
    """Computes what the kernel will accept. Nothing that HiGHS says counts before this."""

    def __init__(self, program: Program) -> None:
        self._program = program
        small = sum(program.weights) * SCALES[-1] < _ROOM
        self._weights: Exact = np.array(program.weights, np.int64 if small else object)

    def bound(self, duals: Duals, truth: Truth, scale: int = SCALES[-1]) -> Bound:
        """The bound on assignments that extend `truth`, which is closed under propagation."""
        program, true, free = self._program, flags(truth), free_columns(truth)
        weights = self._weights.copy()
        paid = program.paid + int(weights[true[0::2]].sum())
        shares = []
        for clique, multiplier in duals.cliques:
            taken = [(j, min(multiplier, int(weights[j]))) for j in clique if free[j]]
            taken = sorted((pair for pair in taken if pair[1]), key=lambda pair: -pair[1])
            if len(taken) > 1:
                shares.append(taken)
                paid += sum(share for _, share in taken[1:])
            for column, share in taken:
                weights[column] -= share

        scaled = np.rint(duals.values * scale)
        live = (scaled > 0) & (program.matrix.take(duals.rows).sums(true) == 0)
        rows, scaled = duals.rows[live], scaled[live]
        matrix = program.matrix.take(rows)
        of_rows: Exact
        if weights.dtype != object and (scaled * matrix.lengths).sum() < _ROOM / 4:
            of_rows = scaled.astype(np.int64)
        else:
            of_rows = np.array(list(map(int, scaled)), object)
        load = np.zeros(len(true), of_rows.dtype)
        np.add.at(load, matrix.literals, np.repeat(of_rows, matrix.lengths))
        columns = np.flatnonzero(free & ((load[0::2] > 0) | (load[1::2] > 0)))
        one, zero = load[2 * columns], load[2 * columns + 1]
        most = weights[columns] * (0 if duals.ray else scale)
        of_columns = np.minimum(np.maximum(one - zero, 0), most)
        excess = int(of_rows.sum() + of_columns.sum() - np.maximum(one, zero + of_columns).sum())
        named = of_columns > 0
        if excess <= 0:
            return Bound(paid, shares, rows[:0], of_rows[:0], columns[:0], of_columns[:0])
        value = paid + (excess + scale - 1) // scale if named.any() else INFINITY
        return Bound(value, shares, rows, of_rows, columns[named], of_columns[named])
