"""A formula as a 0-1 program: weighted columns, and rows that are clauses over them."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, filterfalse
from operator import neg
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from verifier.formula import HARD, Formula, is_tautology
from verifier.search.linear.dominance import dominated

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

# Column j is the literal 2j where it is 1, and the literal 2j + 1 where it is 0.
Row: TypeAlias = tuple[int, ...]
# A partial assignment: by literal, 1 if it is true. Neither literal of a free column is.
Truth: TypeAlias = bytearray


def flags(truth: Truth) -> Flags:
    return np.frombuffer(truth, dtype=np.bool_)


def free_columns(truth: Truth) -> Flags:
    true = flags(truth)
    return ~(true[0::2] | true[1::2])


def literal_values(point: Floats) -> Floats:
    """From the value of each column to that of each literal."""
    return np.stack([point, 1 - point], axis=1).ravel()


class Matrix(NamedTuple):
    """Rows laid end to end. None is empty."""

    literals: Integers
    starts: Integers
    lengths: Integers

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Matrix":
        lengths = np.fromiter(map(len, rows), np.int64, len(rows))
        literals = np.fromiter(chain.from_iterable(rows), np.int64)
        return cls(literals, np.cumsum(lengths) - lengths, lengths)

    def take(self, rows: Integers) -> "Matrix":
        lengths = self.lengths[rows]
        starts = np.cumsum(lengths) - lengths
        places = np.repeat(self.starts[rows] - starts, lengths) + np.arange(lengths.sum())
        return Matrix(self.literals[places], starts, lengths)

    def joined(self, other: "Matrix") -> "Matrix":
        shifted = other._replace(starts=other.starts + len(self.literals))
        return Matrix(*map(np.concatenate, zip(self, shifted, strict=True)))

    def sums(self, by_literal: Floats | Flags) -> Floats:
        """For each row, the sum over its literals."""
        return np.add.reduceat(by_literal[self.literals], self.starts, dtype=np.float64)


class Program:
    """Minimise `paid` plus the weight of the columns that are 1.

    A soft unit clause weighs its variable's column. Any other soft clause becomes a row with a
    column of its own, as by a `select` step. Rows that are derived later follow the formula's.
    Dominated literals are false, and have no column.
    """

    def __init__(self, formula: Formula, poll: Callable[[], None]) -> None:
        self.paid = sum(weight for literals, weight in formula.clauses if not literals)
        self.names: list[int] = []  # by literal: the formula's literal
        self.weights: list[int] = []
        self.units: list[int] = []  # by column: the number of its soft clause, or 0
        self.rows: list[Row] = []
        self.numbers: list[int] = []  # by row of the formula: the number of its clause
        self.selected: list[int] = []  # the numbers of the soft clauses that became rows
        self.last_number = len(formula.clauses)
        self.last_variable = formula.variables
        self._literals: dict[int, int] = {}

        prices: dict[int, int] = {}  # by the literal that falsifies a soft unit clause
        units, clauses = {}, []
        for number, (literals, weight) in enumerate(formula.clauses, 1):
            poll()
            if weight and weight != HARD and len(literals) == 1 and abs(literals[0]) not in units:
                prices[-literals[0]], units[abs(literals[0])] = int(weight), number
            elif weight and literals:
                clauses.append((number, literals, weight))
        self.dominated = dominated(prices, (clause[1] for clause in clauses), poll)
        clauses = [
            (number, tuple(filterfalse(self.dominated.__contains__, literals)), weight)
            for number, literals, weight in clauses
            if not is_tautology(literals)
        ]
        for literal in filterfalse(self.dominated.__contains__, prices):
            self._add_column(literal, prices[literal], units[abs(literal)])
        for literal in dict.fromkeys(chain.from_iterable(clause[1] for clause in clauses)):
            if literal not in self._literals:
                self._add_column(abs(literal), 0, 0)
        self.variables = len(self.weights)  # the columns from here on are selectors
        for number, literals, weight in clauses:
            poll()
            if weight == HARD:
                self._add_row(literals, number)
            else:
                self._select(literals, int(weight), number)

        self.columns = len(self.weights)
        self.matrix = Matrix.of(self.rows)
        self.hints: dict[int, Sequence[int]] = {}  # by derived row: the rows that propagate to it
        self.holding: list[list[int]] = [[] for _ in self.names]  # by literal: the formula's rows
        for index, row in enumerate(self.rows):
            poll()
            for literal in row:
                self.holding[literal].append(index)

    def _add_column(self, name: int, weight: int, unit: int) -> None:
        self._literals[name], self._literals[-name] = len(self.names), len(self.names) + 1
        self.names += name, -name
        self.weights.append(weight)
        self.units.append(unit)

    def _add_row(self, literals: Iterable[int], number: int) -> None:
        self.rows.append(tuple(map(self._literals.__getitem__, literals)))
        self.numbers.append(number)

    def _select(self, literals: Iterable[int], weight: int, number: int) -> None:
        self.selected.append(number)
        self.last_variable += 1
        self.last_number += 2
        self._add_column(self.last_variable, weight, self.last_number)
        self._add_row((*literals, self.last_variable), self.last_number - 1)

    def derive(self, lemmas: dict[Row, Sequence[int]]) -> range:
        """Add rows that follow by unit propagation along their hints. Give their indices."""
        indices = range(len(self.rows), len(self.rows) + len(lemmas))
        self.rows += lemmas
        self.hints.update(zip(indices, lemmas.values(), strict=True))
        self.matrix = self.matrix.joined(Matrix.of(list(lemmas)))
        return indices

    def hard_units(self) -> list[int]:
        return [row[0] for row in self.rows[: len(self.numbers)] if len(row) == 1]

    def propagate(self, truth: Truth, literals: Iterable[int]) -> tuple[list[list[int]], bool]:
        """Make the literals true, then in waves those that the formula's rows are left with.

        Give the waves, and whether no row is false after them.
        """
        waves = []
        wave = {literal >> 1: literal for literal in literals if not truth[literal]}
        if any(truth[literal ^ 1] for literal in wave.values()):
            return [], False
        while wave:
            waves.append(list(wave.values()))
            for literal in waves[-1]:
                truth[literal] = 1
            wave = {}
            for index in chain.from_iterable(self.holding[literal ^ 1] for literal in waves[-1]):
                left = -1
                for literal in self.rows[index]:
                    if not truth[literal ^ 1]:
                        if left >= 0 or truth[literal]:
                            break
                        left = literal
                else:
                    if left < 0:
                        return waves, False
                    wave[left >> 1] = left
        return waves, True

    def model(self, ones: Flags) -> list[int]:
        """The formula's true variables, where these columns are 1."""
        literals = 2 * np.arange(self.variables) + ~ones[: self.variables]
        true = chain(map(self.names.__getitem__, literals.tolist()), map(neg, self.dominated))
        return [name for name in true if name > 0]
