"""The literals of an export, as non-zero integers. To negate one, change its sign."""

from collections.abc import Iterable


def of_formula(literal: int) -> int:
    """x1, x2, ...: the formula's own variables."""
    return 3 * literal


def blocking(number: int) -> int:
    """b1, b2, ...: the blocking variable of the clause with this number."""
    return 3 * number + 1


def auxiliary(index: int) -> int:
    """y1, y2, ...: the variables that the proof defines."""
    return 3 * index + 2


def name(literal: int) -> str:
    if literal > 0:
        return f"{'xby'[literal % 3]}{literal // 3}"
    return f"~{'xby'[-literal % 3]}{-literal // 3}"


def weighted_sum(terms: Iterable[tuple[int, int]]) -> str:
    """The text of (coefficient, literal) pairs, with a space after each."""
    return "".join([f"{coefficient} {name(literal)} " for coefficient, literal in terms])


def clause_text(literals: Iterable[int]) -> str:
    return "".join([f"1 {name(literal)} " for literal in literals]) + ">= 1"
