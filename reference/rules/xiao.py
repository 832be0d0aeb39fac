"""The rules that only Xiao states.

R-Rules 4 and 6 to 9 leave a variable alone while it has more than `BUSY` occurrences. Step 1
branches on it, reduced or not, and so neither a rule's search nor its proof grows with a degree.
Nor does a search read through a long clause, for each of its variables would do that in turn.
"""

from collections.abc import Iterator

from reference.engine.declaration import Paper, Weights, local_rule
from reference.engine.steps import branching, clause, replacing, setting
from reference.engine.working import LiveClause, WorkingFormula
from reference.rules.low_degree import resolvents
from reference.rules.neighbours import (
    clauses_of,
    dominators,
    falsifying,
    inconsistent,
    neighbours,
    ordered,
    variable_degree,
)
from verifier.certificate import Step

BUSY = 16
_LONG = 16


def _quiet(formula: WorkingFormula, x: int) -> bool:
    return variable_degree(formula, x) <= BUSY


def _is_long(c: LiveClause) -> bool:
    return len(c.literals) > _LONG


@local_rule({Paper.XIAO: "R-Rule 4"}, Weights.UNIT)
def equal_rests(formula: WorkingFormula, x: int) -> Step | None:
    """Replace (x C) and (not x C) by (C)."""
    if x < 0 or not _quiet(formula, x):  # the rule is symmetric, so one literal looks
        return None
    for c in formula.holding(x):
        for d in formula.holding(-x):
            if len(c.literals) == len(d.literals) and c.literals - d.literals == {x}:
                return replacing([], [c, d], [clause(c.without(x))])
    return None


def _pairs_for_rule_6(formula: WorkingFormula, z: int) -> Iterator[tuple[int, int]]:
    """The (i,1)-literal z as x, then as y: a change to either can make the rule apply."""
    [d] = formula.holding(-z)
    for y in ordered(formula.rare(d).negated_once if _is_long(d) else d.literals):
        if y != -z and formula.degree(-y) == 1:
            yield z, y
    for c in formula.holding(z):
        for not_x in ordered(formula.rare(c).once) if _is_long(c) else c.literals:
            if not_x != z and formula.degree(not_x) == 1:
                yield -not_x, z


@local_rule({Paper.XIAO: "R-Rule 6"}, Weights.UNIT)
def chained_negations(formula: WorkingFormula, z: int) -> Step | None:
    """If not x occurs only in (not x y D), and not y once, replace each (x C) by (y C D).

    The clause of not x goes too.
    """
    if formula.degree(-z) != 1 or not _quiet(formula, z):
        return None
    for x, y in _pairs_for_rule_6(formula, z):
        if _quiet(formula, x) and _quiet(formula, y):
            return replacing([x, y], clauses_of(formula, x), resolvents(formula, x))
    return None


def _dominators_for_rules_7_and_8(formula: WorkingFormula, y: int) -> list[int]:
    """Both rules need a dominator of y that is pure, or whose negation shares a clause with not y.

    R-Rule 3 takes the pure ones. So if y's clauses are long, look in those of not y instead.
    """
    own, opposite = formula.holding(y), formula.holding(-y)
    if own and all(map(_is_long, own)) and opposite:
        shortest = min(len(c.literals) for c in own)
        if sum(len(d.literals) for d in opposite) < shortest:
            return [-z for z in neighbours(formula, -y) if all(-z in c.literals for c in own)]
    return dominators(formula, y)


@local_rule({Paper.XIAO: "R-Rule 7"}, Weights.ANY)
def mutual_domination(formula: WorkingFormula, y: int) -> Step | None:
    """If x dominates y and not y dominates not x, replace y by not x."""
    if not _quiet(formula, y):
        return None
    for x in _dominators_for_rules_7_and_8(formula, y):
        if _quiet(formula, x) and all(-y in c.literals for c in formula.holding(-x)):
            image = {y: -x, -y: x}
            clauses = clauses_of(formula, y)
            replaced = [clause((image.get(z, z) for z in c.literals), c.weight) for c in clauses]
            return replacing([x, y], clauses, replaced)
    return None


@local_rule({Paper.XIAO: "R-Rule 8"}, Weights.ANY)
def dominated_clause(formula: WorkingFormula, y: int) -> Step | None:
    """If not x dominates not y, delete a clause that holds both x and y."""
    if not _quiet(formula, y):
        return None
    for not_x in _dominators_for_rules_7_and_8(formula, -y):
        for c in formula.holding(y):
            if -not_x in c.literals:
                return replacing([y], [c])
    return None


def _pairs_for_rule_9(formula: WorkingFormula, z: int) -> Iterator[tuple[int, int]]:
    """The literal z as x, or as y: a change to either can make the rule apply."""
    if formula.degrees(z) == (2, 2):
        yield from ((z, y) for y in dominators(formula, -z) if formula.is_singleton(y))
    elif formula.is_singleton(z) and _quiet(formula, z):
        # Not x is in two of these clauses, so one of them need not be read.
        longest = max(formula.holding(z), key=lambda c: len(c.literals), default=None)
        for c in formula.holding(z):
            if c is not longest or not _is_long(c):
                yield from ((-not_x, z) for not_x in c.literals if formula.degrees(not_x) == (2, 2))


@local_rule({Paper.XIAO: "R-Rule 9"}, Weights.UNIT)
def common_singleton(formula: WorkingFormula, z: int) -> Step | None:
    """If a singleton y is in both clauses of not x, for a (2,2)-literal x, resolve on x."""
    for x, y in _pairs_for_rule_9(formula, z):
        if _quiet(formula, y) and all(y in c.literals for c in formula.holding(-x)):
            return replacing([x, y], clauses_of(formula, x), resolvents(formula, x))
    return None


@local_rule({Paper.XIAO: "Lemma 4"}, Weights.UNIT)
def many_units(formula: WorkingFormula, x: int) -> Step | None:
    """With j >= 2 clauses (not x D) and just j - 1 units (x), branch on x = 1 and on x = D = 0.

    All the D are set to 0. If they contradict each other, only the first branch is left.
    """
    if not formula.unit_count(x) == formula.degree(-x) - 1 >= 1:
        return None
    if inconsistent(formula.holding(-x), x):
        return branching([x], [], setting(x))
    d_false = falsifying(formula, neighbours(formula, -x))
    return branching([x], [], setting(x), setting(-x, *d_false))
