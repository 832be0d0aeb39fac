"""What Williams' algorithm can take. A formula is judged before any work, never halfway."""

import math

from reference.algorithms.sakai.splits import frequencies
from reference.engine.working import WorkingFormula
from reference.options import OutsideDomain

MAX_MATRIX_VARIABLES = 36  # matrices of 4096 by 4096
MAX_TOTAL_WEIGHT = 2**53 - 1  # sums of weights are exact in a matrix of doubles
# The number of products grows with the square of the weights, unless the matrices are so small
# that they cannot hold many different costs.
FEW_VARIABLES = 18
MAX_TOTAL_WEIGHT_BEYOND_FEW = 2**19


def check_limits(formula: WorkingFormula, *, pruning: bool = True) -> None:
    """Refuse a formula if one of its leaves might be too large or too heavy."""
    variables = most_matrix_variables(formula, pruning=pruning)
    if variables > MAX_MATRIX_VARIABLES:
        raise OutsideDomain(
            f"Williams' algorithm could meet {variables:,} variables, and its matrices "
            f"would take too much memory beyond {MAX_MATRIX_VARIABLES}"
        )
    weights = [int(clause.weight) for clause in formula if not clause.hard]
    total = sum(weights) // max(1, math.gcd(*weights))
    limit = MAX_TOTAL_WEIGHT if variables <= FEW_VARIABLES else MAX_TOTAL_WEIGHT_BEYOND_FEW
    if variables > 0 and total > limit:
        raise OutsideDomain(
            f"Williams' algorithm takes time polynomial in the weights: these sum to {total:,} "
            f"times their common divisor, and the limit at this size is {limit:,}"
        )


def most_matrix_variables(formula: WorkingFormula, *, pruning: bool = True) -> int:
    """A bound on the number of variables that any leaf hands to Williams' algorithm.

    No leaf keeps all the variables of a clause that is hard or longer than 2. Pruning also keeps
    out the variables that have only unit clauses.
    """
    paired = set(frequencies(formula, 2 if pruning else 1))
    unclaimed = set(paired)
    lost = 0
    for clause in sorted(formula, key=lambda clause: len(clause.literals)):
        variables = set(map(abs, clause.literals))
        if (clause.hard or len(variables) > 2) and variables <= unclaimed:
            unclaimed -= variables
            lost += 1
    return len(paired) - lost
