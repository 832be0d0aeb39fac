"""Williams' algorithm for Max 2-SAT: a lightest triangle, found by matrix products."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from reference.engine.declaration import Paper, Weights, construction
from verifier.formula import Clause, Cost
from verifier.search.run import Run

# Doubles, because their products are fast. Costs in them are integers below 2^53, so exact.
Matrix: TypeAlias = NDArray[np.float64]

_EXPONENT_RANGE = 500  # a product of two powers of two up to 2^500, summed, cannot overflow
_ROWS_PER_POLL = 64


class Solution(NamedTuple):
    cost: int
    model: list[int]


class Triangle(NamedTuple):
    weight: int
    corners: tuple[int, int, int]


@construction({Paper.SAKAI: "Theorem 6, after Williams 2005"}, Weights.ANY)
def williams(run: Run, clauses: Sequence[Clause], below: Cost) -> Solution | None:
    """Split the variables of a soft Max 2-SAT formula into three groups, and charge each clause
    to one pair of groups. An assignment is then a triangle, whose weight is its cost.

    Gives an optimal assignment, if that costs less than `below`.
    """
    if not clauses:
        return Solution(0, []) if below > 0 else None
    variables = sorted({abs(literal) for literals, _ in clauses for literal in literals})
    groups = [variables[start::3] for start in range(3)]
    unit = math.gcd(*(int(weight) for _, weight in clauses))
    uncharged = [Clause(literals, int(weight) // unit) for literals, weight in clauses]
    edges = []
    for rows, columns in ((0, 1), (1, 2), (0, 2)):
        inside = {*groups[rows], *groups[columns]}
        charged = [c for c in uncharged if inside.issuperset(map(abs, c.literals))]
        uncharged = [c for c in uncharged if not inside.issuperset(map(abs, c.literals))]
        edges.append(_costs(run, charged, groups[rows], groups[columns]))
    bound = below if below == math.inf else -(-int(below) // unit)
    triangle = lightest_triangle(run, edges[0], edges[1], edges[2], bound)
    if triangle is None:
        return None
    model = [
        variable
        for group, corner in zip(groups, triangle.corners, strict=True)
        for digit, variable in enumerate(group)
        if corner >> digit & 1
    ]
    return Solution(triangle.weight * unit, model)


def _costs(
    run: Run, clauses: Sequence[Clause], rows: Sequence[int], columns: Sequence[int]
) -> Matrix:
    """Entry (a, b) is what the clauses cost under assignments a and b of two groups."""
    weights = np.array([weight for _, weight in clauses], dtype=np.float64)
    left, right = _unsatisfied(clauses, rows) * weights, _unsatisfied(clauses, columns).T
    costs = np.empty((2 ** len(rows), 2 ** len(columns)))
    for part in _parts(run, costs):
        costs[part] = left[part] @ right
    return costs


def _unsatisfied(clauses: Sequence[Clause], group: Sequence[int]) -> Matrix:
    """Entry (a, c) is 1 if assignment a of the group makes no literal of clause c true, else 0."""
    digits = {variable: 1 << digit for digit, variable in enumerate(group)}
    positive = np.array([sum(digits.get(x, 0) for x in c.literals) for c in clauses], dtype=int)
    negative = np.array([sum(digits.get(-x, 0) for x in c.literals) for c in clauses], dtype=int)
    assignments = np.arange(2 ** len(group))[:, np.newaxis]
    true_literals = (assignments & positive) | (~assignments & negative)
    return np.where(true_literals == 0, 1.0, 0.0)


def lightest_triangle(run: Run, ab: Matrix, bc: Matrix, ac: Matrix, below: Cost) -> Triangle | None:
    """The a, b and c with the least ab[a, b] + bc[b, c] + ac[a, c], if that is under `below`.

    One product covers a band of weights in `ab` and a band in `bc`. Light bands go first.
    """
    code = PowerCode(len(bc))
    best = None
    place = run.activity
    least_ab, least_ac = int(ab.min()), int(ac.min())
    ab_bands = code.bands(_entries(run, ab))
    right = np.empty_like(bc)
    for bc_start in code.bands(_entries(run, bc)):
        if least_ab + bc_start + least_ac >= below:
            break
        for part in _parts(run, bc):
            right[part] = code.encode(bc[part], bc_start)
        for ab_start in ab_bands:
            if ab_start + bc_start + least_ac >= below:
                break
            run.statistics["matrix products"] += 1
            stage = f"matrix product {run.statistics['matrix products']:,}"
            for part in _parts(run, ab):
                run.activity = f"{place} ({stage}, {part.start / len(ab):.0%})".lstrip()
                product = code.encode(ab[part], ab_start) @ right
                weights = code.decode(product) + (ab_start + bc_start) + ac[part]
                row, c = map(int, np.unravel_index(weights.argmin(), weights.shape))
                if float(weights[row, c]) < below:
                    below = int(weights[row, c])
                    a = part.start + row
                    best = Triangle(below, (a, int((ab[a] + bc[:, c]).argmin()), c))
    run.activity = place
    return best


class PowerCode:
    """Writes a weight w of a band as x^(top - w), for x a power of two above the number of terms.

    Multiplying powers adds weights, and a sum of such products stays below x times its largest
    term. So each entry of a matrix product shows the least sum of weights in its exponent.
    Rounding cannot change that: it is monotone, and both bounds on each partial sum are doubles.
    """

    def __init__(self, terms: int) -> None:
        self.bits = terms.bit_length()  # x = 2^bits
        self.top = _EXPONENT_RANGE // self.bits

    def bands(self, weights: set[int]) -> list[int]:
        """Where the bands start, so that they cover the weights."""
        starts: list[int] = []
        for weight in sorted(weights):
            if not starts or weight > starts[-1] + self.top:
                starts.append(weight)
        return starts

    def encode(self, matrix: Matrix, start: int) -> Matrix:
        """Powers for the entries from `start` to `start + top`, and 0 for all others."""
        powers = np.ldexp(1.0, self.bits * np.arange(self.top, -1, -1))
        padded = np.concatenate([[0.0], powers, [0.0]])
        return np.take(padded, (matrix - start + 1).astype(np.intp), mode="clip")

    def decode(self, product: Matrix) -> Matrix:
        """The least sum of two weights, each counted from its band's start; infinite if none."""
        logarithm = np.frexp(product)[1] - 1
        return np.where(product > 0, 2 * self.top - logarithm // self.bits, np.inf)


def _entries(run: Run, matrix: Matrix) -> set[int]:
    return {int(entry) for part in _parts(run, matrix) for entry in np.unique(matrix[part])}


def _parts(run: Run, matrix: Matrix) -> Iterator[slice]:
    """The rows of the matrix, a few at a time, so that a large product can be stopped."""
    for start in range(0, len(matrix), _ROWS_PER_POLL):
        run.poll()
        yield slice(start, start + _ROWS_PER_POLL)
