"""Section 4.6: a (3,2)-literal x, in (x C1), (x C2), (x C3), (not x D1) and (not x D2).

All other literals are (3,2)-, (2,3)- or (2,2)-literals, or belong to (3,1)- or (4,1)-singletons.
Each case branches on one literal, and may name what follows where that literal is 1 or 0.
"""

from collections import Counter
from functools import partial
from itertools import permutations, product

from reference.algorithms.xiao.special_cases import (
    any_lemma_2_or_3,
    branch_on,
    lemma_2,
    lemma_2_or_3,
    lemma_3,
    lemma_3_twice,
    lemma_4,
)
from reference.branching.outcomes import Move
from reference.engine.working import WorkingFormula
from reference.rules.neighbours import neighbours, of_type, ordered, rests, variable_degree


def step_5(formula: WorkingFormula) -> Move | None:
    """Each substep is tried for all (3,2)-literals before the next one is."""
    literals = list(of_type(formula, 3, 2))
    for substep, x in product((step_5_1, step_5_2, step_5_3), literals):
        if found := substep(formula, x):
            return found
    # Case 1 of Step 5.4 needs that no (3,2)-literal is good, even one that fits Step 5.5.
    good = [x for x in literals if _is_good(formula, x)]
    for substep, x in product((step_5_4, step_5_5), good or literals):
        if found := substep(formula, x):
            return found
    return None


def step_5_1(formula: WorkingFormula, x: int) -> Move | None:
    """There is a unit clause (not x)."""
    return branch_on(formula, x, "Step 5.1") if formula.unit_count(-x) else None


def step_5_2(formula: WorkingFormula, x: int) -> Move | None:
    """D1 or D2 holds a (2,2)-literal y. It becomes a 3-variable if x = 0, and may if x = 1."""
    for y in neighbours(formula, -x):
        if formula.degrees(y) == (2, 2):
            lemma_3_on_y = partial(lemma_3, x=y)
            return branch_on(formula, x, "Step 5.2", if_1=lemma_3_on_y, if_0=lemma_3_on_y)
    return None


def step_5_3(formula: WorkingFormula, x: int) -> Move | None:
    """D1 holds a singleton y1, and D2 a 5-variable y2. If y2 = 1, R-Rule 3 or 6 applies to x.

    The paper's subcase y2 = not y1 cannot occur: not y1 is only in a unit clause.
    """
    for d1, d2 in permutations(rests(formula, -x)):
        if any(map(formula.is_singleton, d1)):
            for y2 in ordered(d2):
                if variable_degree(formula, y2) == 5:
                    return branch_on(formula, y2, "Step 5.3")
    return None


def step_5_4(formula: WorkingFormula, x: int) -> Move | None:
    """D1 and D2 hold only (3,2)- and (2,3)-literals. D1 is the shorter."""
    if any(map(formula.is_singleton, neighbours(formula, -x))):
        return None
    d1, d2 = map(ordered, sorted(rests(formula, -x), key=len))
    return _case_2(formula, x, d1) if _is_good(formula, x) else _case_1(formula, x, d1, d2)


def _case_1(formula: WorkingFormula, x: int, d1: list[int], d2: list[int]) -> Move:
    """No (3,2)-literal is good."""
    for y in d1:
        if y in d2 or -y in d2:
            case = "Step 5.4, Case 1, shared variable"
            return branch_on(formula, x, case, if_0=partial(lemma_3, x=y))
    y1, y2 = d1[0], d2[0]
    return branch_on(
        formula, y1, "Step 5.4, Case 1", if_1=partial(_case_1_with_y1_true, x=x, y2=y2)
    )


def _case_1_with_y1_true(formula: WorkingFormula, x: int, y2: int) -> Move | None:
    """Now x is a (3,1)-literal, which y2 = 1 makes pure.

    Only reductions can make y2 a (2,2)-literal: were y1 in a clause of not y2, that would be good.
    """
    if formula.degrees(y2) == (2, 2):
        return branch_on(formula, y2, "Step 5.4, Case 1, branch on y2")
    return lemma_2(formula, x)


def _case_2(formula: WorkingFormula, x: int, d1: list[int]) -> Move:
    """The literal x is good."""
    if _is_excellent(formula, x):
        case = "Step 5.4, Case 2, excellent"
        return branch_on(formula, x, case, if_1=any_lemma_2_or_3, if_0=any_lemma_2_or_3)
    y1 = d1[0]
    lemma_on_x = partial(lemma_2_or_3, x=x)
    if len(d1) == 1:
        with_y1_false = partial(_case_2_1_with_y1_false, x=x)
        return branch_on(formula, y1, "Step 5.4, Case 2.1", if_1=lemma_on_x, if_0=with_y1_false)
    return branch_on(formula, y1, "Step 5.4, Case 2.2", if_1=lemma_on_x)


def _case_2_1_with_y1_false(formula: WorkingFormula, x: int) -> Move | None:
    """Now not x is a (2,i)-literal with one unit clause.

    The paper applies Lemma 4, whose premise fails for i = 3. There we branch on x alone.
    """
    if formula.degrees(-x) == (2, 3) and formula.unit_count(-x) == 1:
        return branch_on(formula, x, "Step 5.4, Case 2.1, branch on x")
    return lemma_4(formula, -x)


def step_5_5(formula: WorkingFormula, x: int) -> Move:
    """D1 and D2 hold only (3,1)-singletons, which lose a clause if x = 0."""
    d1, d2 = rests(formula, -x)
    if d1 & d2:
        # The paper rules this out by R-Rule 9, which is for (2,2)-literals. If x = 0, R-Rule 2
        # or 3 removes the singleton.
        return branch_on(formula, x, "Step 5.5, same singleton")
    y1, y2 = ordered(d1)[0], ordered(d2)[0]
    return branch_on(formula, x, "Step 5.5", if_0=partial(lemma_3_twice, y1=y1, y2=y2))


def _is_good(formula: WorkingFormula, x: int) -> bool:
    """Whether deleting x's clauses makes a variable of degree at most 3, or an (i,1)-literal."""
    lost = Counter(y for rest in rests(formula, x) for y in rest)
    for y in lost:
        left, opposite = formula.degree(y) - lost[y], formula.degree(-y) - lost[-y]
        if left + opposite <= 3 or left == 1:
            return True
    return False


def _is_excellent(formula: WorkingFormula, x: int) -> bool:
    """For a good x: whether deleting the clauses of not x does the same."""
    return _is_good(formula, -x)
