"""Lemma 2, the branch on a (t,1)-non-singleton."""

from dataclasses import replace

from reference.branching.outcomes import Move, move
from reference.engine.working import WorkingFormula
from reference.rules.low_degree import domination
from verifier.certificate import Rewrite


def lemma_2(formula: WorkingFormula, x: int, case: str) -> Move:
    """Branch on x = 1 and on x = y = 0, for one neighbour y of not x. Xiao's sets them all."""
    step = domination(formula, x)
    assert isinstance(step, Rewrite), f"{case} uses Lemma 2 outside its premise"
    x_true, all_false = step.children
    x_and_y_false = all_false._replace(add=all_false.add[:2])
    return move(case, replace(step, children=(x_true, x_and_y_false)))
