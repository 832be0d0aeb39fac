"""Weighted partial MaxSAT formulas, and the cost of an assignment."""

import math
import operator
from array import array
from collections import Counter
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, Final, NamedTuple, TypeAlias, cast

from verifier.errors import shown

# Finite costs are always exact integers. Infinity is the only float in use.
Cost: TypeAlias = int | float
INFINITY: Final = math.inf
HARD: Final = INFINITY

# A model is the set of variables that are true. Every other variable is false.
Model: TypeAlias = set[int]

MAX_VARIABLE: Final = 100_000_000
MAX_WEIGHT: Final = 2**63 - 1
MAX_DIGITS: Final = 40  # of any number in a file


class Clause(NamedTuple):
    """Literals, and the cost of falsifying them all. A formula or certificate validates it."""

    literals: tuple[int, ...]
    weight: Cost = 1

    @property
    def hard(self) -> bool:
        return self.weight == HARD

    def __str__(self) -> str:
        """The clause as a line of WCNF."""
        return " ".join(map(str, ("h" if self.hard else self.weight, *self.literals, 0)))


@dataclass(frozen=True)
class Source:
    """The text that a formula was read from."""

    name: str
    text: str
    lines: Sequence[int]  # the line on which each clause starts
    warnings: tuple[str, ...]
    # The very clauses that the reader found in the text, and its number of variables.
    _read_as: tuple[object, int] = field(default=(None, 0), init=False, compare=False, repr=False)


@dataclass(frozen=True)
class Formula:
    """A multiset of clauses over the variables 1 to `variables`.

    However it is built, it obeys the rules of a file: a repeated literal counts once, `variables`
    grows to cover the clauses, and what is no literal or weight raises `ValueError`. It keeps a
    `source` only while it is the formula that was read there.
    """

    clauses: tuple[Clause, ...]
    variables: int
    source: Source | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        variables = as_integer(self.variables, "the number of variables")
        if not 0 <= variables <= MAX_VARIABLE:
            raise ValueError(f"the number of variables is not from 0 to {MAX_VARIABLE:,}")
        read, declared = self.source._read_as if self.source else ((), None)
        if read is not self.clauses or declared != variables:
            vars(self).update(clauses=tuple(map(_valid_clause, self.clauses)), source=None)
            variables = max(variables, self.largest_variable)
        vars(self).update(variables=variables)

    @classmethod
    def of(cls, clauses: Iterable[tuple[Iterable[int], Cost]], variables: int = 0) -> "Formula":
        """Build a formula from (literals, weight) pairs; the weight `HARD` marks a hard clause.

        >>> Formula.of([([1, 2], HARD), ([-1], 3), ([-2], 5)]).cost({1})
        3
        """
        return cls(cast(tuple[Clause, ...], clauses), variables)

    @classmethod
    def _read(
        cls, clauses: tuple[Clause, ...], variables: int, largest: int, source: Source
    ) -> "Formula":
        """For the reader alone, which has validated the clauses as it read them."""
        vars(source).update(_read_as=(clauses, variables))
        formula = cls(clauses, variables, source)
        vars(formula).update(largest_variable=largest)
        return formula

    @cached_property
    def soft_weight(self) -> int:
        return sum(filter(HARD.__ne__, map(operator.itemgetter(1), self.clauses)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was ambiguous in the file that the formula came from."""
        return self.source.warnings if self.source else ()

    @cached_property
    def largest_variable(self) -> int:
        """The last variable that occurs in a clause, or 0."""
        return max(map(abs, self._all_literals()), default=0)

    def used_variables(self) -> list[int]:
        """The variables that occur in a clause, in increasing order."""
        return list(self._used)

    @cached_property
    def _used(self) -> Sequence[int]:
        return array("i", sorted(set(map(abs, self._all_literals()))))

    def _all_literals(self) -> Iterable[int]:
        return chain.from_iterable(map(operator.itemgetter(0), self.clauses))

    def cost(self, model: Container[int]) -> Cost:
        """The weight of the falsified clauses: infinite if one of them is hard."""
        cost: Cost = 0
        for literals, weight in self.clauses:
            for literal in literals:
                if literal in model if literal > 0 else -literal not in model:
                    break
            else:
                cost += weight
        return cost

    def to_pysat(self) -> Any:
        """A new `pysat.formula.WCNF` with these clauses."""
        from pysat.formula import WCNF

        wcnf = WCNF()  # its `append` would take the weight 0 for hard
        wcnf.hard = [list(literals) for literals, weight in self.clauses if weight == HARD]
        wcnf.soft = [list(literals) for literals, weight in self.clauses if weight != HARD]
        wcnf.wght = [weight for _, weight in self.clauses if weight != HARD]
        wcnf.nv, wcnf.topw = self.variables, self.soft_weight + 1
        return wcnf

    def same_clauses(self, other: "Formula") -> bool:
        """Whether the two are equal up to the order of clauses and of literals."""
        return self.clauses == other.clauses or self._multiset() == other._multiset()

    def _multiset(self) -> Counter[tuple[frozenset[int], Cost]]:
        return Counter((frozenset(literals), weight) for literals, weight in self.clauses)


def _valid_clause(clause: tuple[Iterable[object], object]) -> Clause:
    try:
        given, weight = clause
        literals = tuple(dict.fromkeys(map(as_literal, given)))
    except TypeError:
        raise ValueError(f"{shown(clause)} is not a pair of literals and a weight") from None
    exact = as_weight(weight)
    if exact != HARD and not 0 <= exact <= MAX_WEIGHT:
        raise ValueError(f"weight {shown(exact)} is not HARD or an integer from 0 to 2^63 - 1")
    return Clause(literals, exact)


def as_integer(value: Any, role: str) -> int:
    """An exact integer of any kind, such as numpy's, as an int. Floats and bools are refused."""
    if type(value) is int:
        return value
    if type(value).__name__ not in ("bool", "bool_"):  # Python's and numpy's
        try:
            return int(operator.index(value))
        except TypeError:
            pass
    raise ValueError(f"{role} is not an integer: {shown(value)}")


def as_literal(value: object) -> int:
    literal = value if type(value) is int else as_integer(value, "a literal")
    if not 0 < abs(literal) <= MAX_VARIABLE:
        raise ValueError(f"{shown(literal)} is not a literal of variables 1..{MAX_VARIABLE}")
    return literal


def as_weight(value: object, role: str = "the weight") -> Cost:
    """`HARD`, or an exact integer."""
    if isinstance(value, float) and value == HARD:
        return HARD
    return as_integer(value, role)


def satisfies(model: Container[int], literals: Iterable[int]) -> bool:
    """Whether the model makes one of the literals true."""
    for literal in literals:  # noqa: SIM110 - three times as fast as any() on short clauses
        if (abs(literal) in model) == (literal > 0):
            return True
    return False


def is_tautology(literals: Collection[int]) -> bool:
    return len(set(map(abs, literals))) < len(literals)


def make_true(model: Model, literals: Iterable[int]) -> None:
    """Change the model so that each of the literals holds."""
    for literal in literals:
        if literal > 0:
            model.add(literal)
        else:
            model.discard(-literal)


def model_of(assignment: str) -> Model:
    """The model of a string with one 0 or 1 per variable, from variable 1."""
    model = set()
    variable = 0
    while variable := assignment.find("1", variable) + 1:
        model.add(variable)
    return model


def assignment_of(model: Iterable[int], variables: int) -> str:
    """The inverse of `model_of`, for the variables 1 to `variables`."""
    bits = bytearray(b"0") * variables
    for variable in model:
        if variable <= variables:
            bits[variable - 1] = ord("1")
    return bits.decode()
