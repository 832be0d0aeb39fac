"""Section 3: (n,3)-MAX-SAT, in which no variable is in more than three clauses."""

from reference.algorithms.bliznets_golovnev.lemma_2 import lemma_2
from reference.algorithms.bliznets_golovnev.singletons import close_by_matching
from reference.branching.outcomes import LookAgain, Move, Outcome, move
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
from reference.rules.bliznets_golovnev import paired_variables
from reference.rules.common import pure_literal, resolution, tautology
from reference.rules.low_degree import opposite_units, simple_branch, unit_dominance
from reference.rules.neighbours import of_type, rests
from verifier.search.run import Run

# The paper leaves it to the reader to delete tautologies.
RULES_1_2_AND_4 = (tautology, pure_literal, unit_dominance, resolution, paired_variables)
# Rule 3 comes last, so that a busy variable's pairs of units gather and go in one step.
RULES_1_TO_4 = (*RULES_1_2_AND_4, opposite_units)


def bliznets_golovnev_n3(run: Run, options: Options) -> None:
    """Settle the run by Algorithm 1."""
    require_weights(run.formula, Weights.UNIT)
    require_occurrences(run.formula, 3)
    branch_and_bound(run, options, STRATEGY)


def parameter(search: Search) -> float:
    """The paper's k: how many of the current clauses an assignment must satisfy to matter."""
    return len(search.formula) - (search.budget - 1)


def plan(search: Search) -> Outcome:
    """Lines 2 to 8. Line 1 has left only (2,1)-literals and their negations."""
    if parameter(search) <= 0:
        search.offer(set())
        return LookAgain()
    return lines_4_to_8(search.formula) or close_by_matching(search)


def lines_4_to_8(formula: WorkingFormula) -> Move | None:
    """Branch, unless all negations are in unit clauses."""
    x = next((x for x in of_type(formula, 2, 1) if not formula.is_singleton(x)), None)
    if x is None:
        return None
    a = min(rests(formula, x), key=len)
    if len(a) == 1:
        # To branch on A and then eliminate x gives the same two formulas as Rule 5 and then
        # that branch. In this order no variable ever has degree 4.
        return move("line 6, Lemma 4", simple_branch(formula, a.pop()))
    return lemma_2(formula, x, "line 8")


STRATEGY = Strategy("bliznets-golovnev-n3", RULES_1_TO_4, plan, splits_components=True)
