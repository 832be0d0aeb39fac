"""Theorems 9 and 10 of Alferov, Bliznets and Brilliantov 2024: (n,3)- and (n,4)-MaxSAT.

Once Reduction rule 7 is exhausted, a matching covers all n variables. So to satisfy k' clauses
is to go k' - n above the matching: either n is small, or that parameter is.

For small n the paper cites algorithms that run in 1.1749^n and 1.3803^n. We do not have them, and
run Xiao's in their place. So Theorem 10's constants are not claimed for this code.
"""

from functools import partial
from math import log

from reference.algorithms.above_matching.algorithm import RULES_2_TO_6
from reference.algorithms.above_matching.algorithm import STRATEGY as ABOVE_MATCHING
from reference.algorithms.xiao.algorithm import strategy as xiao_strategy
from reference.branching.outcomes import Outcome
from reference.branching.search import (
    Search,
    Strategy,
    branch_and_bound,
    require_occurrences,
    require_weights,
)
from reference.engine.declaration import Weights
from reference.options import Options
from reference.rules.expansion import matched_autarky
from verifier.formula import INFINITY
from verifier.search.run import Run

__all__ = ["bounded_occurrence"]

_C1 = 2**1.5  # the base of the above-matching algorithm
_C2 = {3: 1.1749, 4: 1.3803}  # the bases of the cited algorithms, by s


def bounded_occurrence(run: Run, options: Options) -> None:
    """Settle the run, for a formula in which no variable is in more than four clauses."""
    require_weights(run.formula, Weights.UNIT)
    s = max(3, require_occurrences(run.formula, 4))
    strategy = Strategy("bounded-occurrence", RULES_2_TO_6, partial(_plan, s=s))
    branch_and_bound(run, options, strategy)


def threshold(s: int) -> float:
    """The ratio of n to k' at which c2^n equals c1^(k' - n).

    >>> round(threshold(3), 4), round(threshold(4), 4)
    (0.8658, 0.7634)
    """
    return log(_C1) / (log(_C1) + log(_C2[s]))


def _plan(search: Search, s: int) -> Outcome:
    formula = search.formula
    if step := matched_autarky(formula):
        return step
    # An optimisation may come to ask for all m clauses, which gives the theorem's bound in m.
    wanted = len(formula) - (0 if search.budget == INFINITY else search.budget - 1)
    if len(formula.variables()) <= threshold(s) * wanted:
        search.run.statistics["Theorem 9, few variables"] += 1
        return search.hand_over(xiao_strategy(search.options))
    search.run.statistics["Theorem 9, above the matching"] += 1
    return search.hand_over(ABOVE_MATCHING)
