"""Weighted partial MaxSAT formulas, and the cost of an assignment."""

import math
import operator
from collections import Counter
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple, TypeAlias

from verifier.errors import shown

# Finite costs are always exact integers. Infinity is the only float in use.
Cost: TypeAlias = int | float
INFINITY: Final = math.inf
HARD: Final = INFINITY

# A model is the set of variables that are true. Every other variable is false.
Model: TypeAlias = set[int]

MAX_VARIABLE: Final = 100_000_000
MAX_WEIGHT: Final = 2**63 - 1


class Clause(NamedTuple):
    """Distinct non-zero literals, and the cost of falsifying them all."""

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


@dataclass(frozen=True)
class Formula:
    """A multiset of clauses over the variables 1 to `variables`.

    Build one with `Formula.of` or `read_wcnf`, which validate their input.
    """

    clauses: tuple[Clause, ...]
    variables: int
    source: Source | None = field(default=None, compare=False, repr=False)

    @classmethod
    def of(cls, clauses: Iterable[tuple[Iterable[int], Cost]], variables: int = 0) -> "Formula":
        """Build a formula from (literals, weight) pairs; the weight `HARD` marks a hard clause.

        >>> Formula.of([([1, 2], HARD), ([-1], 3), ([-2], 5)]).cost({1})
        3
        """
        built = tuple(
            Clause(tuple(dict.fromkeys(map(as_literal, lits))), as_weight(weight))
            for lits, weight in clauses
        )
        for literals, weight in built:
            if weight != HARD and not 0 <= weight <= MAX_WEIGHT:
                raise ValueError(f"weight {weight!r} is not HARD or an integer from 0 to 2^63 - 1")
            for literal in literals:
                variables = max(variables, abs(literal))
        return cls(built, variables)

    @property
    def soft_weight(self) -> int:
        return sum(int(weight) for _, weight in self.clauses if weight != HARD)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was ambiguous in the file that the formula came from."""
        return self.source.warnings if self.source else ()

    def used_variables(self) -> list[int]:
        """The variables that occur in a clause, in increasing order."""
        return sorted({abs(literal) for literals, _ in self.clauses for literal in literals})

    def cost(self, model: Container[int]) -> Cost:
        """The weight of the falsified clauses: infinite if one of them is hard."""
        return sum(weight for literals, weight in self.clauses if not satisfies(model, literals))

    def same_clauses(self, other: "Formula") -> bool:
        """Whether the two are equal up to the order of clauses and of literals."""
        return self.clauses == other.clauses or self._multiset() == other._multiset()

    def _multiset(self) -> Counter[tuple[frozenset[int], Cost]]:
        return Counter((frozenset(literals), weight) for literals, weight in self.clauses)


def as_integer(value: Any, role: str) -> int:
    """An exact integer of any kind, such as numpy's, as an int. Floats and bools are refused."""
    if type(value).__name__ not in ("bool", "bool_"):  # Python's and numpy's
        try:
            return int(operator.index(value))
        except TypeError:
            pass
    raise ValueError(f"{role} {shown(value)} is not an integer")


def as_literal(value: object) -> int:
    literal = value if type(value) is int else as_integer(value, "the literal")
    if not 0 < abs(literal) <= MAX_VARIABLE:
        raise ValueError(f"{shown(literal)} is not a literal of variables 1..{MAX_VARIABLE}")
    return literal


def as_weight(value: object) -> Cost:
    """`HARD`, or an exact integer."""
    if isinstance(value, float) and value == HARD:
        return HARD
    return value if type(value) is int else as_integer(value, "the weight")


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
