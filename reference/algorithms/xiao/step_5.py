"""Section 4.6: a (3,2)-literal x, in (x C1), (x C2), (x C3), (not x D1) and (not x D2).

All other literals are (3,2)-, (2,3)- or (2,2)-literals, or belong to (3,1)- or (4,1)-singletons.
"""

from collections import Counter
from functools import partial
from itertools import permutations, product

from reference.algorithms.xiao.special_cases import (
    any_lemma_2_or_3,
    lemma_2,
    lemma_2_or_3,
    lemma_3,
    lemma_3_twice,
    lemma_4,
)
from reference.branching.search import Move, move
from reference.engine.working import WorkingFormula
from reference.rules.low_degree import simple_branch
from reference.rules.neighbours import neighbours, of_type, ordered, rests, variable_degree


def step_5(formula: WorkingFormula) -> Move | None:
    """Each substep is tried for all (3,2)-literals before the next one is."""
    literals = list(of_type(formula, 3, 2))
    for substep, x in product((step_5_1, step_5_2, step_5_3), literals):
        if found := substep(formula, x):
            return found
    # Case 1 of Step 5.4 needs that no (3,2)-literal is good, even one that fits Step 5.5.
    literals = [x for x in literals if _weakens_a_neighbour(formula, x)] or literals
    for substep, x in product((step_5_4, step_5_5), literals):
        if found := substep(formula, x):
            return found
    return None


def step_5_1(formula: WorkingFormula, x: int) -> Move | None:
    """There is a unit clause (not x)."""
    return move("Step 5.1", simple_branch(formula, x)) if formula.unit_count(-x) else None


def step_5_2(formula: WorkingFormula, x: int) -> Move | None:
    """D1 or D2 holds a (2,2)-literal y. It becomes a 3-variable if x = 0, and may if x = 1."""
    for y in neighbours(formula, -x):
        if formula.degrees(y) == (2, 2):
            on_y = partial(lemma_3, x=y)
            return move("Step 5.2", simple_branch(formula, x), on_y, on_y)
    return None


def step_5_3(formula: WorkingFormula, x: int) -> Move | None:
    """D1 holds a singleton y1, and D2 a 5-variable y2. If y2 = 1, R-Rule 3 or 6 applies to x.

    The paper's subcase y2 = not y1 cannot occur: not y1 is only in a unit clause.
    """
    for d1, d2 in permutations(rests(formula, -x)):
        if any(map(formula.is_singleton, d1)):
            for y2 in ordered(d2):
                if variable_degree(formula, y2) == 5:
                    return move("Step 5.3", simple_branch(formula, y2))
    return None


def _weakens_a_neighbour(formula: WorkingFormula, x: int) -> bool:
    """Whether deleting x's clauses makes a variable of degree at most 3, or an (i,1)-literal.

    The paper calls a (3,2)-literal x good if this holds, and excellent if it holds for not x too.
    """
    lost = Counter(y for rest in rests(formula, x) for y in rest)
    for y in lost:
        left, opposite = formula.degree(y) - lost[y], formula.degree(-y) - lost[-y]
        if left + opposite <= 3 or left == 1:
            return True
    return False


def step_5_4(formula: WorkingFormula, x: int) -> Move | None:
    """D1 and D2 hold only (3,2)- and (2,3)-literals."""
    if any(map(formula.is_singleton, neighbours(formula, -x))):
        return None
    d1, d2 = sorted(rests(formula, -x), key=len)
    y1, y2 = ordered(d1)[0], ordered(d2)[0]
    if not _weakens_a_neighbour(formula, x):
        for y in ordered(d1):
            if y in d2 or -y in d2:
                case = "Step 5.4, Case 1, shared variable"
                return move(case, simple_branch(formula, x), None, partial(lemma_3, x=y))
        return move("Step 5.4, Case 1", simple_branch(formula, y1), partial(_case_1, x=x, y2=y2))
    if _weakens_a_neighbour(formula, -x):
        case = "Step 5.4, Case 2, excellent"
        return move(case, simple_branch(formula, x), any_lemma_2_or_3, any_lemma_2_or_3)
    on_x = partial(lemma_2_or_3, x=x)
    if len(d1) == 1:
        unit = partial(_case_2_1, x=x)
        return move("Step 5.4, Case 2.1", simple_branch(formula, y1), on_x, unit)
    return move("Step 5.4, Case 2.2", simple_branch(formula, y1), on_x)


def _case_1(formula: WorkingFormula, x: int, y2: int) -> Move | None:
    """With y1 = 1, x is a (3,1)-literal, which y2 = 1 makes pure.

    Only reductions can make y2 a (2,2)-literal: were y1 in a clause of not y2, that would be good.
    """
    if formula.degrees(y2) == (2, 2):
        return move("Step 5.4, Case 1, branch on y2", simple_branch(formula, y2))
    return lemma_2(formula, x)


def _case_2_1(formula: WorkingFormula, x: int) -> Move | None:
    """With y1 = 0, not x is a (2,i)-literal with one unit clause.

    The paper applies Lemma 4, whose premise fails for i = 3. There we branch on x alone.
    """
    if formula.degrees(-x) == (2, 3) and formula.unit_count(-x) == 1:
        return move("Step 5.4, Case 2.1, branch on x", simple_branch(formula, x))
    return lemma_4(formula, -x)


def step_5_5(formula: WorkingFormula, x: int) -> Move:
    """D1 and D2 hold only (3,1)-singletons, which lose a clause if x = 0."""
    d1, d2 = rests(formula, -x)
    if d1 & d2:
        # The paper rules this out by R-Rule 9, which is for (2,2)-literals. If x = 0, R-Rule 2
        # or 3 removes the singleton.
        return move("Step 5.5, same singleton", simple_branch(formula, x))
    on_both = partial(lemma_3_twice, y1=ordered(d1)[0], y2=ordered(d2)[0])
    return move("Step 5.5", simple_branch(formula, x), None, on_both)
