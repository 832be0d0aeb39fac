"""Theorems 9 and 10 of Alferov, Bliznets and Brilliantov 2024: (n,3)- and (n,4)-MaxSAT.

Once Reduction rule 7 is exhausted, a matching covers all n variables. So to satisfy k' clauses
is to go k' - n above the matching: either n is small, or that parameter is.

For small n the paper cites algorithms that we do not have. We branch on the variables of degree
4, and then run Bliznets and Golovnev's Algorithm 1. docs/papers/bounded-occurrence.md bounds that
in n. Theorem 9 then gives 1.2478^k' and 1.3896^k', which are weaker than Theorem 10.
"""

from functools import partial
from math import log

from reference.algorithms.above_matching.algorithm import RULES_2_TO_6
from reference.algorithms.above_matching.algorithm import STRATEGY as ABOVE_MATCHING
from reference.algorithms.bliznets_golovnev import algorithm_1
from reference.branching.outcomes import Move, Outcome, move
from reference.branching.search import (
    Search,
    Strategy,
    branch_and_bound,
    require_occurrences,
    require_weights,
)
from reference.engine.declaration import Weights
from reference.engine.working import WorkingFormula
from reference.options import Options
from reference.rules.expansion import matched_autarky
from reference.rules.low_degree import simple_branch
from reference.rules.neighbours import busiest, variable_degree
from verifier.formula import INFINITY
from verifier.search.run import Run

__all__ = ["bounded_occurrence"]

C1 = 2**1.5  # the base of the above-matching algorithm
C2 = {3: 1.32472, 4: 1.61804}  # the bases of `FEW_VARIABLES` in n, by s: (2,3) and (1,2)


def bounded_occurrence(run: Run, options: Options) -> None:
    """Settle the run, for a formula in which no variable is in more than four clauses."""
    require_weights(run.formula, Weights.UNIT)
    s = max(3, require_occurrences(run.formula, 4))
    strategy = Strategy("bounded-occurrence", RULES_2_TO_6, partial(_plan, s=s))
    branch_and_bound(run, options, strategy)


def threshold(s: int) -> float:
    """The ratio of n to k' at which c2^n equals c1^(k' - n).

    >>> round(threshold(3), 4), round(threshold(4), 4)
    (0.7871, 0.6836)
    """
    return log(C1) / (log(C1) + log(C2[s]))


def _plan(search: Search, s: int) -> Outcome:
    formula = search.formula
    if step := matched_autarky(formula):
        return step
    # An optimisation may come to ask for all m clauses, which gives the theorem's bound in m.
    wanted = len(formula) - (0 if search.budget == INFINITY else search.budget - 1)
    if len(formula.variables()) <= threshold(s) * wanted:
        search.run.statistics["Theorem 9, few variables"] += 1
        return search.hand_over(FEW_VARIABLES)
    search.run.statistics["Theorem 9, above the matching"] += 1
    return search.hand_over(ABOVE_MATCHING)


def degree_4(formula: WorkingFormula) -> Move | None:
    """Branch on a variable of degree 4, if there is one."""
    x = busiest(formula, (v for v in formula.variables() if variable_degree(formula, v) == 4))
    return None if x is None else move("ours, degree 4", simple_branch(formula, x))


def _plan_for_few_variables(search: Search) -> Outcome:
    return degree_4(search.formula) or algorithm_1.plan(search)


# The bound in n needs that none of these rules raises a degree.
FEW_VARIABLES = Strategy(
    "few-variables", algorithm_1.RULES_1_TO_4, _plan_for_few_variables, splits_components=True
)
