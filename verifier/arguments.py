"""What callers may pass for a formula, a model or a time limit. All else is refused by name."""

import math
from collections.abc import Iterable, Mapping
from numbers import Number, Real
from typing import Any, Protocol, TypeAlias

from verifier.errors import shown
from verifier.formula import HARD, Formula, as_integer, as_literal, assignment_of


class _Weighted(Protocol):
    nv: int
    hard: Any
    soft: Any
    wght: Any


class _Unweighted(Protocol):
    nv: int
    clauses: Any


# PySAT's WCNF and CNF are known by their attributes, so that nothing here imports PySAT.
AnyFormula: TypeAlias = Formula | _Weighted | _Unweighted


def as_formula(given: AnyFormula) -> Formula:
    """A `Formula` as it is, or a copy of PySAT's `WCNF` or `CNF`.

    A `WCNF` gives its hard clauses first. The clauses of a `CNF` are soft, as in a `p cnf` file.
    """
    if type(given) is Formula:
        return given
    if isinstance(given, Formula):  # a subclass could give `cost` another meaning
        return Formula(given.clauses, given.variables, given.source)
    other: Any = given
    if getattr(other, "atms", None) or getattr(other, "atmosts", None):
        raise ValueError(
            f"this {type(given).__name__} has cardinality constraints, which a formula cannot "
            "hold; encode them as clauses"
        )
    if all(hasattr(other, name) for name in ("nv", "hard", "soft", "wght")):
        if len(other.soft) != len(other.wght):
            raise ValueError(f"{len(other.soft)} soft clauses have {len(other.wght)} weights")
        _require_no_selectors(other)
        soft = zip(other.soft, map(_soft_weight, other.wght), strict=True)
        return Formula.of([*((literals, HARD) for literals in other.hard), *soft], other.nv)
    if hasattr(other, "nv") and hasattr(other, "clauses"):
        return Formula.of(((literals, 1) for literals in other.clauses), other.nv)
    raise TypeError(
        f"expected a Formula, or PySAT's WCNF or CNF, and not {shown(given)}; "
        "read_wcnf reads a file, and Formula.of takes (literals, weight) pairs"
    )


def _require_no_selectors(wcnf: _Weighted) -> None:
    """RC2 and LSU append a new variable to each long soft clause of the formula they are given."""
    last = [abs(as_literal(literals[-1])) for literals in wcnf.soft if len(literals) > 1]
    if 0 < wcnf.nv < min(last, default=0):
        raise ValueError(
            "the soft clauses end with variables past the WCNF's nv. RC2 and LSU add selectors "
            "to the formula that they are given: give them wcnf.copy(). Otherwise, correct nv"
        )


def _soft_weight(weight: Any) -> int:
    """PySAT reads the weight 3.0 as a Decimal. From 2^53 on, a float may have been rounded."""
    if isinstance(weight, float):
        if weight.is_integer() and abs(weight) < 2**53:
            return int(weight)
    elif isinstance(weight, Number) and not isinstance(weight, Real | complex):
        decimal: Any = weight
        if math.isfinite(decimal) and decimal == int(decimal):
            return int(decimal)
    return as_integer(weight, "the weight")


def as_assignment(model: str | Iterable[int], formula: Formula) -> str:
    """One 0 or 1 per variable, from such a string or from signed literals.

    Literals must give a value to each variable that is in a clause. Those past the formula's
    variables, such as a solver's own, are left out.
    """
    if isinstance(model, str):
        if model.count("0") + model.count("1") != len(model):
            raise ValueError("the assignment may hold only the characters 0 and 1")
        return str.__str__(model)
    if isinstance(model, bytes | bytearray | Mapping) or not isinstance(model, Iterable):
        raise ValueError(f"the model {shown(model)} is not a string of bits or a list of literals")
    literals = set(map(as_literal, model))
    if both := [literal for literal in literals if literal > 0 and -literal in literals]:
        raise ValueError(f"the model has both {min(both)} and {-min(both)}")
    if missing := set(formula.used_variables()).difference(map(abs, literals)):
        raise ValueError(f"the model has no literal of variable {min(missing)}")
    return assignment_of((literal for literal in literals if literal > 0), formula.variables)


def as_seconds(time_limit: float | None) -> float:
    """A time limit as a float. None is no limit, and one of 0 or less has already passed."""
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or math.isnan(time_limit):
        raise ValueError(f"the time limit {shown(time_limit)} is not a number of seconds")
    return float(time_limit)
