"""Models from fractional points: round, repair the hard clauses, then flip while that pays."""

from typing import Final

import numpy as np

from verifier.search.linear.program import Flags, Floats, Program

_MOST_FLIPS: Final = 300


class Rounding:
    """Works on the formula's variables. A row with a selector is a soft clause again."""

    def __init__(self, program: Program) -> None:
        self.work = 0
        matrix, self._variables = program.matrix, program.variables
        weights = np.array(program.weights, np.float64)
        self._weights = weights[: self._variables]
        last = matrix.literals[matrix.starts + matrix.lengths - 1] >> 1
        self._hard = last < self._variables
        self._soft = np.where(self._hard, 0, weights[last])
        own = matrix.literals < 2 * self._variables
        self._literals = matrix.literals[own]
        self._columns = self._literals >> 1
        self._rows = np.repeat(np.arange(len(last)), matrix.lengths)[own]

    def round(self, point: Floats) -> tuple[float, Flags]:
        """The columns that are 1, and about their cost: infinite if a hard clause is false."""
        point = point[: self._variables]
        ones = point > 0.5
        repaired = np.zeros(self._variables, np.bool_)
        for flips in range(_MOST_FLIPS + 1):
            self.work += 60 + len(self._literals) // 50 + self._variables // 50
            true = ones[self._columns] != (self._literals & 1)
            counts = np.bincount(self._rows, true, len(self._hard))
            making, breaking = counts[self._rows] == 0, true & (counts[self._rows] == 1)
            price = np.where(ones, -self._weights, self._weights)
            price += self._total(breaking, self._soft) - self._total(making, self._soft)
            broken = self._total(breaking, self._hard)
            feasible = not self._hard[counts == 0].any()
            if feasible:
                score = np.where((broken == 0) & (price < 0), price, np.inf)
            else:
                # The least price for each clause mended, and less where the point leans that way.
                mended = self._total(making, self._hard)
                distance = np.where(ones, point, 1 - point)
                score = (price.clip(0) + 1) * (distance + 0.01) * (1 + broken) / mended.clip(1)
                score[repaired | (mended == 0)] = np.inf
            if flips == _MOST_FLIPS or score.min(initial=np.inf) == np.inf:
                break
            column = score.argmin()
            ones[column] ^= True
            repaired[column] = True
        cost = self._weights[ones].sum() + self._soft[counts == 0].sum()
        return float(cost) if feasible else np.inf, ones

    def _total(self, places: Flags, by_row: Floats | Flags) -> Floats:
        """For each column, the sum over the rows of those of its places."""
        totals = np.bincount(self._columns[places], by_row[self._rows[places]], self._variables)
        return totals.astype(np.float64)
