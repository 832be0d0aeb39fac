"""Theorem 1's algorithm: as printed, and with our additions."""

from reference.algorithms.bliznets_golovnev.singletons import (
    SET_COVER,
    close_by_matching,
    is_edge_cover,
)
from reference.algorithms.xiao.repairs import REPAIRED_RULES, measured_choice
from reference.algorithms.xiao.steps import R_RULES, steps_1_to_6
from reference.branching.outcomes import Outcome
from reference.branching.search import Search, Strategy, branch_and_bound, require_weights
from reference.engine.declaration import Weights
from reference.options import Options
from verifier.search.run import Run


def xiao(run: Run, options: Options) -> None:
    """Settle the run."""
    require_weights(run.formula, Weights.UNIT)
    branch_and_bound(run, options, strategy(options))


def strategy(options: Options) -> Strategy:
    """Without `options.pruning`, the paper's rules and choices alone."""
    if options.pruning:
        return Strategy("xiao", REPAIRED_RULES, _repaired_plan, splits_components=True)
    return Strategy("xiao", R_RULES, _printed_plan)


def _printed_plan(search: Search) -> Outcome:
    return steps_1_to_6(search.formula) or _step_7(search)


def _repaired_plan(search: Search) -> Outcome:
    if is_edge_cover(search.formula):
        return close_by_matching(search)  # Step 3 would branch
    return measured_choice(search.formula, search.run.poll) or _step_7(search)


def _step_7(search: Search) -> Outcome:
    """Only (3,1)- and (4,1)-singletons are left: set cover."""
    search.run.statistics["Step 7"] += 1
    return search.hand_over(SET_COVER)
