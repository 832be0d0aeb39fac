"""Section 4.7: a (2,2)-literal x, in (x C1), (x C2), (not x D1) and (not x D2).

All other literals are (2,2)-literals, or belong to (3,1)- or (4,1)-singletons.
"""

from functools import partial
from itertools import permutations, product

from reference.algorithms.xiao.special_cases import branch_on, lemma_3_twice
from reference.branching.outcomes import FollowUp, Move
from reference.engine.working import WorkingFormula
from reference.rules.neighbours import dominators, of_type, ordered, rests


def step_6(formula: WorkingFormula) -> Move | None:
    """Each substep is tried for both literals of all (2,2)-variables before the next one is."""
    substeps = step_6_1, step_6_2, step_6_3, step_6_4
    for substep, x in product(substeps, of_type(formula, 2, 2)):
        if found := substep(formula, x):
            return found
    return None


def step_6_1(formula: WorkingFormula, x: int) -> Move | None:
    """D1 and D2 hold the same literal y. If x = 0, not y is pure."""
    return branch_on(formula, x, "Step 6.1") if dominators(formula, -x) else None


def step_6_2(formula: WorkingFormula, x: int) -> Move | None:
    """D1 holds a (4,1)-singleton y1, and D2 a singleton. If y1 = 1, R-Rule 6 applies to x."""
    for d1, d2 in permutations(rests(formula, -x)):
        for y1 in ordered(d1):
            if formula.degrees(y1) == (4, 1) and any(map(formula.is_singleton, d2)):
                return branch_on(formula, y1, "Step 6.2")
    return None


def properties_1_and_2(formula: WorkingFormula, x: int) -> FollowUp:
    """What follows x = 1: each of x's two clauses leaves a 3-variable behind, for Lemma 3.

    The paper omits the proofs of both properties. This is the branching that Step 6.4 spells out
    for (2,2)-literals, and whose vector Property 1 states for (3,1)-singletons.
    """

    def rank(y: int) -> int:
        return formula.degree(y)  # (2,2)-literals come first, and (4,1)-singletons last

    y1, y2 = sorted((min(ordered(rest), key=rank) for rest in rests(formula, x)), key=rank)
    return partial(lemma_3_twice, y1=y1, y2=y2)


def step_6_3(formula: WorkingFormula, x: int) -> Move | None:
    """D1 holds a (2,2)-literal y1, and D2 a singleton. If y1 = 1, R-Rule 6 applies to x."""
    for d1, d2 in permutations(rests(formula, -x)):
        for y1 in ordered(d1):
            if formula.degrees(y1) == (2, 2) and any(map(formula.is_singleton, d2)):
                return branch_on(formula, y1, "Step 6.3", if_0=properties_1_and_2(formula, -y1))
    return None


def step_6_4(formula: WorkingFormula, x: int) -> Move:
    """Any other (2,2)-literal."""
    if_1, if_0 = properties_1_and_2(formula, x), properties_1_and_2(formula, -x)
    return branch_on(formula, x, "Step 6.4", if_1=if_1, if_0=if_0)
