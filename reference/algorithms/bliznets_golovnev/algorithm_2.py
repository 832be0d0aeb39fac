"""Section 5: MAX-SAT, line by line."""

from reference.algorithms.bliznets_golovnev.algorithm_1 import RULES_1_2_AND_4, parameter
from reference.algorithms.bliznets_golovnev.lemma_2 import lemma_2
from reference.algorithms.bliznets_golovnev.singletons import (
    SET_COVER,
    close_by_matching,
    is_edge_cover,
    sets,
)
from reference.algorithms.bliznets_golovnev.theorem_2 import any_degree_3
from reference.algorithms.bliznets_golovnev.two_thirds import two_thirds
from reference.branching.outcomes import LookAgain, Move, Outcome, move
from reference.branching.search import Search, Strategy, branch_and_bound, require_weights
from reference.engine.declaration import Weights
from reference.engine.working import WorkingFormula
from reference.options import Options
from reference.rules.bliznets_golovnev import singleton_pair
from reference.rules.low_degree import (
    binary_clause,
    inconsistent_rests,
    opposite_units,
    simple_branch,
)
from reference.rules.neighbours import (
    busiest,
    clauses_of,
    neighbours,
    of_type,
    variable_degree,
)
from verifier.search.run import Run

# Line 1. Section 4 assumes throughout that Corollary 1 does not apply either.
RULES = (*RULES_1_2_AND_4, binary_clause, inconsistent_rests, opposite_units)


def bliznets_golovnev(run: Run, options: Options) -> None:
    """Settle the run by Algorithm 2."""
    require_weights(run.formula, Weights.UNIT)
    branch_and_bound(run, options, STRATEGY)


def plan(search: Search) -> Outcome:
    if parameter(search) <= 0:
        search.offer(set())
        return LookAgain()
    if search.options.pruning and is_edge_cover(search.formula):
        return close_by_matching(search)  # ours: line 5 would branch
    return lines_2_to_12(search.formula) or _lines_13_to_20(search)


def lines_2_to_12(formula: WorkingFormula) -> Move | None:
    """Branch, unless all variables are (3,1)- or (4,1)-singletons."""
    frequent = [v for v in formula.variables() if variable_degree(formula, v) >= 6]
    if x := busiest(formula, frequent):
        return move("line 3", simple_branch(formula, x))
    return any_degree_3(formula) or _lines_6_and_7(formula) or _lines_8_to_12(formula)


def _lines_6_and_7(formula: WorkingFormula) -> Move | None:
    if x := busiest(formula, of_type(formula, 3, 2)):
        return move("line 7, (3,2)-variable", simple_branch(formula, x))
    for x in *of_type(formula, 4, 1), *of_type(formula, 3, 1):
        if not formula.is_singleton(x):
            return lemma_2(formula, x, "line 7, Lemma 2")
    return None


def _lines_8_to_12(formula: WorkingFormula) -> Move | None:
    """Each branch that has a follow-up is left with a variable of degree at most 3."""
    x = next(of_type(formula, 2, 2), None)
    if x is None:
        return None
    for y in *neighbours(formula, x), *neighbours(formula, -x):
        if formula.degree(y) == 4 and not all(y in c.literals for c in clauses_of(formula, x)):
            return move("line 10", simple_branch(formula, y), any_degree_3)
    return move("line 12", simple_branch(formula, x), any_degree_3, any_degree_3)


def _lines_13_to_20(search: Search) -> Outcome:
    """Where the paper returns 1, we offer the assignment, and the search asks for a better one."""
    formula, k, statistics = search.formula, parameter(search), search.run.statistics
    singletons = sets(formula)
    if k <= len(singletons):
        statistics["line 14"] += 1
        search.offer({-x for x in singletons if x < 0})
        return LookAgain()
    if 2 * len(formula) < 3 * k:
        statistics["line 16"] += 1
        return search.hand_over(SET_COVER)
    if branch := lines_17_and_18(formula):
        return branch
    statistics["line 20"] += 1
    search.offer(two_thirds(formula))
    return LookAgain()


def lines_17_and_18(formula: WorkingFormula) -> Move | None:
    """Branch on a clause of length 2, if there is one."""
    step = next(singleton_pair.firings(formula), None)
    return move("line 18", step) if step else None


STRATEGY = Strategy("bliznets-golovnev", RULES, plan, splits_components=True)
