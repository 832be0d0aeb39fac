"""The rules that Bliznets and Golovnev and Xiao share, apart from those in `common`."""

from reference.engine.declaration import Paper, Weights, local_rule
from reference.engine.steps import branching, clause, replacing, setting
from reference.engine.working import WorkingFormula
from reference.rules.neighbours import (
    clauses_of,
    dominators,
    falsifying,
    inconsistent,
    ordered,
    rests,
)
from verifier.certificate import Assign, Child, Split, Step
from verifier.formula import Clause

# Many pairs to a step save searching for the units; a limit keeps the step quick to check.
_MAX_PAIRS = 500


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Simplification Rule 1, second half", Paper.XIAO: "R-Rule 3"},
    Weights.UNIT,
)
def unit_dominance(formula: WorkingFormula, x: int) -> Step | None:
    """If not x occurs, and there are at least as many unit clauses (x), set x = 1."""
    return Assign((x,)) if formula.unit_count(x) >= formula.degree(-x) > 0 else None


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Simplification Rule 3", Paper.XIAO: "R-Rule 4, with C empty"},
    Weights.UNIT,
)
def opposite_units(formula: WorkingFormula, x: int) -> Step | None:
    """Delete pairs of clauses (x) and (not x), and pay 1 for each pair."""
    pairs = min(formula.unit_count(x), formula.unit_count(-x), _MAX_PAIRS)
    if pairs == 0:
        return None
    return replacing([], formula.units(x)[:pairs] + formula.units(-x)[:pairs], pay=pairs)


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Simplification Rule 5", Paper.XIAO: "R-Rule 5"}, Weights.UNIT
)
def binary_clause(formula: WorkingFormula, x: int) -> Step | None:
    """For a (2,1)-literal x, replace (x y), (x C) and (not x D) by (y D) and (not y C D)."""
    if formula.degrees(x) != (2, 1):
        return None
    [first, second], [negative] = formula.holding(x), formula.holding(-x)
    for binary, other in (first, second), (second, first):
        if len(binary.literals) == 2:
            [y], c, d = binary.without(x), other.without(x), negative.without(-x)
            return replacing(
                [x], [binary, other, negative], [clause([y, *d]), clause([-y, *c, *d])]
            )
    return None


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Branching Rule 1", Paper.XIAO: "the simple branch"}, Weights.ANY
)
def simple_branch(formula: WorkingFormula, x: int) -> Step | None:
    """If x occurs, branch on x = 1 and x = 0."""
    return Split(x) if formula.degree(x) else None


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Lemmas 1 and 2", Paper.XIAO: "Lemma 2"},
    Weights.ANY,
)
def domination(formula: WorkingFormula, x: int) -> Step | None:
    """If the literals D are in every clause of not x, branch on x = 1 and on x = D = 0.

    For an (i,1)-literal x, D is the rest of the one clause of not x.
    """
    d = dominators(formula, -x)
    return branching([x], [], setting(x), setting(-x, *falsifying(formula, d))) if d else None


def resolvents(formula: WorkingFormula, x: int) -> tuple[Clause, ...]:
    """(C D), for each pair of clauses (x C) and (not x D)."""
    return tuple(clause(c | d) for c in rests(formula, x) for d in rests(formula, -x))


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Branching Rule 2", Paper.XIAO: "Lemma 3"},
    Weights.UNIT,
)
def resolve_or_falsify(formula: WorkingFormula, x: int) -> Step | None:
    """For a (2,1)-literal x in (x A), (x B) and (not x C), branch.

    Either replace the three by (A C) and (B C), or set A = B = C = 0 and pay for one of them.
    """
    if formula.degrees(x) != (2, 1):
        return None
    clauses = clauses_of(formula, x)
    others = ordered({y for c in clauses for y in c.without(x, -x)})
    all_false = setting(*falsifying(formula, others))._replace(pay=1)
    return branching([x], clauses, Child(resolvents(formula, x)), all_false)


@local_rule(
    {Paper.BLIZNETS_GOLOVNEV: "Corollary 1", Paper.XIAO: "Lemma 3, where (B1) is contradictory"},
    Weights.UNIT,
)
def inconsistent_rests(formula: WorkingFormula, x: int) -> Step | None:
    """For a (2,1)-literal x whose clauses hold both y and not y, resolve on x."""
    if formula.degrees(x) != (2, 1) or not inconsistent(clauses := clauses_of(formula, x), x):
        return None
    return replacing([x], clauses, resolvents(formula, x))
