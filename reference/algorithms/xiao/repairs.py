"""Ours: what we do where the paper's steps fall short of their branching vectors.

Lemma 3's (1,8) needs rules that the paper omits, and Steps 5 and 6 have gaps of their own. So we
add three rules, put Bliznets and Golovnev's Theorem 2 in the place of Lemma 3, and measure each
branch of Steps 5 and 6 before we take it. docs/papers/running-times.md says how far that goes.
"""

from collections.abc import Callable, Iterator

from reference.algorithms.bliznets_golovnev.theorem_2 import any_degree_3
from reference.algorithms.xiao.special_cases import step_1, step_2, step_4
from reference.algorithms.xiao.step_5 import step_5
from reference.algorithms.xiao.step_6 import step_6
from reference.algorithms.xiao.steps import R_RULES
from reference.branching.lookahead import Lookahead, within
from reference.branching.outcomes import Move, move
from reference.engine.working import WorkingFormula
from reference.rules.bliznets_golovnev import paired_variables, twin_clauses
from reference.rules.low_degree import inconsistent_rests, simple_branch
from reference.rules.neighbours import commoner

BOUND = 1.2886
# The run may reduce in another order than the trial did, and drop a little less. So we first ask
# for the factor of (2,4), which leaves a margin.
AIM = 1.2721
LEVELS = 3  # as in the paper's deepest cases
REPAIRED_RULES = (*R_RULES, paired_variables, inconsistent_rests, twin_clauses)


def steps_1_to_4(formula: WorkingFormula) -> Move | None:
    """With Theorem 2 as Step 3. Each of these meets the bound by itself."""
    return step_1(formula) or step_2(formula) or any_degree_3(formula) or step_4(formula)


LOOKAHEAD = Lookahead(REPAIRED_RULES, len, otherwise=steps_1_to_4)


def measured_choice(
    formula: WorkingFormula, poll: Callable[[], None] = lambda: None
) -> Move | None:
    """The paper's variable if its branch is good enough here, or else the first one whose is.

    Steps 1 to 4 come first in each child anyway, so they stand in for the paper's follow-ups.
    """
    if early := steps_1_to_4(formula):
        return early
    printed = step_5(formula) or step_6(formula)
    if printed is None:
        return None
    for factor in AIM, BOUND:
        for candidate in _candidates(formula, printed):
            poll()
            if _is_within(formula, candidate, factor):
                return candidate
    return move("ours, above the bound", printed.step)


def _candidates(formula: WorkingFormula, printed: Move) -> Iterator[Move]:
    yield move(printed.case, printed.step)
    for variable in formula.variables():
        yield move("ours, another variable", simple_branch(formula, commoner(formula, variable)))


def _is_within(formula: WorkingFormula, tried: Move, factor: float) -> bool:
    """One level is cheap to try, and often enough."""
    trees = (LOOKAHEAD.branches(formula, tried, levels) for levels in range(1, LEVELS + 1))
    return any(within(tree, factor) for tree in trees)
