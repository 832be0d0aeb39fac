"""Ours: what we do where the paper's steps fall short of their branching vectors.

Lemma 3's (1,8) needs rules that the paper omits, and Steps 5 and 6 have gaps of their own. So we
add three rules, put Bliznets and Golovnev's Theorem 2 in the place of Lemma 3, and measure each
case of Steps 5 and 6 before we take it. docs/papers/running-times.md has the bound that follows.
"""

from collections.abc import Callable, Iterator

from reference.algorithms.bliznets_golovnev.theorem_2 import any_degree_3
from reference.algorithms.xiao.special_cases import branch_on, step_1, step_2, step_4
from reference.algorithms.xiao.step_5 import step_5
from reference.algorithms.xiao.step_6 import step_6
from reference.algorithms.xiao.steps import R_RULES
from reference.branching.lookahead import Lookahead
from reference.branching.outcomes import Move, move
from reference.engine.working import WorkingFormula
from reference.rules.bliznets_golovnev import paired_variables, twin_clauses
from reference.rules.low_degree import inconsistent_rests
from reference.rules.neighbours import commoner

BOUND = 1.2886
AIM = BOUND  # a run repeats its trial step for step, so it needs no margin
LEVELS = 6
_FIRST_LEVELS = 3  # as in the paper's deepest cases
REPAIRED_RULES = (*R_RULES, paired_variables, inconsistent_rests, twin_clauses)


def steps_1_to_4(formula: WorkingFormula) -> Move | None:
    """With Theorem 2 as Step 3. Each of these meets the bound by itself."""
    return step_1(formula) or step_2(formula) or any_degree_3(formula) or step_4(formula)


LOOKAHEAD = Lookahead(REPAIRED_RULES, len, otherwise=steps_1_to_4)


def measured_choice(
    formula: WorkingFormula, poll: Callable[[], None] = lambda: None
) -> Move | None:
    """The first move that is within the bound on this formula, with all that follows it.

    If there is none, the first branch of the paper's case, whose vector can be argued.
    """
    if early := steps_1_to_4(formula):
        return early
    printed = step_5(formula) or step_6(formula)
    if printed is None:
        return None
    # Shallow trials are cheap, and nearly always enough.
    for depths in range(1, _FIRST_LEVELS + 1), range(_FIRST_LEVELS + 1, LEVELS + 1):
        for candidate in _candidates(formula, printed):
            for levels in depths:
                poll()
                trial = LOOKAHEAD.rehearse(formula, candidate, levels, BOUND)
                if trial.load <= 1:
                    return trial.move
    return move("ours, above the bound", printed.step)


def _candidates(formula: WorkingFormula, printed: Move) -> Iterator[Move]:
    """Only the paper's whole case, follow-ups included, goes under the paper's name."""
    yield printed
    for variable in formula.variables():
        yield branch_on(formula, commoner(formula, variable), "ours, another variable")
