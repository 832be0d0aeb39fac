"""The values of l and n' that the paper's proofs use."""

import math

from reference.engine.working import WorkingFormula


def default_width(formula: WorkingFormula) -> int:
    """The least l for which the last inequality in the proof of Theorem 14 holds.

    That proof takes l = alpha log c for a large enough alpha, and assumes a density c above 4.
    """
    density = max(4, len(formula) / max(1, len(formula.variables())))
    width = 1
    while 2 * density / 2 ** (width - 1 / (32 * density)) > 1 / (64 * width * density):
        width += 1
    return width


def default_base_variables(formula: WorkingFormula, k: int) -> int:
    """n', rounded down, for a formula that width reduction has left."""
    n = len(formula.variables())
    if n == 0:
        return 0
    density = len(formula) / n
    width = max(len(clause.literals) for clause in formula)
    if k == 2:
        return int(n / (8 * density * width))  # Lemma 10
    if width <= 3:
        return int(n / math.sqrt(6 * density))  # Theorem 13
    return int(n / (16 * density * width) ** (2 / 3))  # Lemma 12
