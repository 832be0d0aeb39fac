"""Sections 4.1 to 4.5: Lemmas 2 to 4, and Steps 1 to 4, which apply them.

The later steps use the lemmas as follow-ups. The paper says there that either a reduction removes
a clause or the lemma branches, so a follow-up does nothing where its literal has changed.
"""

from functools import partial

from reference.branching.outcomes import FollowUp, Move, move
from reference.engine.working import WorkingFormula
from reference.rules.low_degree import (
    domination,
    inconsistent_rests,
    resolve_or_falsify,
    simple_branch,
)
from reference.rules.neighbours import busiest, commoner, of_type, variable_degree
from reference.rules.xiao import many_units


def branch_on(
    formula: WorkingFormula,
    x: int,
    case: str,
    if_1: FollowUp | None = None,
    if_0: FollowUp | None = None,
) -> Move:
    """The simple branch, with what the case goes on to do where x = 1 and where x = 0."""
    return move(case, simple_branch(formula, x), if_1, if_0)


def lemma_2(formula: WorkingFormula, x: int, case: str = "Lemma 2") -> Move | None:
    """For an (i,1)-non-singleton x with i >= 3: a (3,3)-branching."""
    if formula.degree(x) < 3 or formula.degree(-x) != 1 or formula.is_singleton(x):
        return None
    return move(case, domination(formula, x))


def lemma_3(
    formula: WorkingFormula, x: int, case: str = "Lemma 3", then: FollowUp | None = None
) -> Move | None:
    """For a 3-variable x: the paper's (1,8)-branching. The resolvents are the first branch."""
    x = commoner(formula, x)
    step = inconsistent_rests(formula, x) or resolve_or_falsify(formula, x)
    return move(case, step, then, then) if step else None


def lemma_4(formula: WorkingFormula, x: int, case: str = "Lemma 4") -> Move | None:
    """For an (i,j)-literal x in j - 1 unit clauses: the paper's (i, 2j + 1)-branching."""
    step = many_units(formula, x)
    return move(case, step) if step else None


def lemma_2_or_3(formula: WorkingFormula, x: int) -> Move | None:
    return lemma_2(formula, x) or lemma_3(formula, x)


def lemma_3_twice(formula: WorkingFormula, y1: int, y2: int) -> Move | None:
    """Lemma 3 for y1, and in its branches for y2."""
    second = partial(lemma_3, x=y2)
    return lemma_3(formula, y1, then=second) or second(formula)


def step_1(formula: WorkingFormula) -> Move | None:
    """Variables of degree at least 6, but for (5,1)-non-singletons."""
    frequent = (commoner(formula, v) for v in formula.variables())
    x = busiest(
        formula,
        (
            x
            for x in frequent
            if variable_degree(formula, x) >= 6
            and (formula.degrees(x) != (5, 1) or formula.is_singleton(x))
        ),
    )
    return None if x is None else branch_on(formula, x, "Step 1")


def step_2(formula: WorkingFormula, case: str = "Step 2") -> Move | None:
    """(i,1)-non-singletons with i >= 3."""
    literals = (commoner(formula, v) for v in formula.variables())
    return next(filter(None, (lemma_2(formula, x, case) for x in literals)), None)


def step_3(formula: WorkingFormula, case: str = "Step 3") -> Move | None:
    """3-variables."""
    x = next(of_type(formula, 2, 1), None)
    return None if x is None else lemma_3(formula, x, case)


def step_4(formula: WorkingFormula) -> Move | None:
    """(i,j)-literals in j - 1 unit clauses, with j >= 2."""
    literals = (x for v in formula.variables() for x in (v, -v))
    return next(filter(None, (lemma_4(formula, x, "Step 4") for x in literals)), None)


def any_lemma_2_or_3(formula: WorkingFormula) -> Move | None:
    """After Step 3, a literal that one of the lemmas fits was made by the last branch."""
    return step_2(formula, "Lemma 2") or step_3(formula, "Lemma 3")
