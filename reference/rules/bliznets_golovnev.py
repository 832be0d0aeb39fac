"""The rules that only Bliznets and Golovnev state."""

from reference.engine.declaration import Paper, Weights, local_rule
from reference.engine.steps import branching, clause, replacing, setting
from reference.engine.working import WorkingFormula
from reference.rules.neighbours import clauses_of, dominators, ordered, variable_degree
from verifier.certificate import Autarky, Child, Step


@local_rule({Paper.BLIZNETS_GOLOVNEV: "Simplification Rule 4"}, Weights.ANY)
def paired_variables(formula: WorkingFormula, x: int) -> Step | None:
    """If a (2,1)-literal x and a variable y of degree 3 share all three clauses, satisfy them.

    Set x = 1, and let y satisfy the clause of not x.
    """
    if formula.degrees(x) != (2, 1):
        return None
    clauses = clauses_of(formula, x)
    for y in min((c.literals for c in clauses), key=len):
        if abs(y) == abs(x) or variable_degree(formula, y) != 3:
            continue
        if all(y in c.literals or -y in c.literals for c in clauses):
            return Autarky((x, y if y in clauses[2].literals else -y))
    return None


@local_rule({Paper.BLIZNETS_GOLOVNEV: "Lemmas 8 and 10"}, Weights.UNIT)
def twin_clauses(formula: WorkingFormula, x: int) -> Step | None:
    """For a (2,1)-literal x, replace (x A), (x A) and (not x C) by (A C)."""
    if formula.degrees(x) != (2, 1):
        return None
    first, second, negative = clauses = clauses_of(formula, x)
    if first.literals != second.literals:
        return None
    return replacing([x], clauses, [clause(first.without(x) | negative.without(-x))])


@local_rule({Paper.BLIZNETS_GOLOVNEV: "Lemma 11, Case 1.3"}, Weights.UNIT)
def shadowing_singleton(formula: WorkingFormula, x: int) -> Step | None:
    """If a (3,1)-singleton y is in all three clauses of a (2,1)-literal x, set y = 0."""
    if formula.degrees(x) != (2, 1):
        return None
    [negative] = formula.holding(-x)
    for y in dominators(formula, x):
        if y in negative.literals and formula.degree(y) == 3 and formula.is_singleton(y):
            return branching([x, y], [], setting(-y))
    return None


@local_rule({Paper.BLIZNETS_GOLOVNEV: "Algorithm 2, line 18"}, Weights.UNIT)
def singleton_pair(formula: WorkingFormula, x: int) -> Step | None:
    """If a singleton x is in a clause (x y), branch on x = y = 1 and on x = not y."""
    if not formula.is_singleton(x):
        return None
    partners = ordered(y for c in formula.holding(x) if len(c.literals) == 2 for y in c.without(x))
    if not partners:
        return None
    y = partners[0]
    image = {x: -y, -x: y}
    clauses = clauses_of(formula, x)
    substituted = tuple(clause(image.get(z, z) for z in c.literals) for c in clauses)
    # With x = 1, all that is left of its clauses is the cost of (not x).
    return branching([x], clauses, Child(substituted), setting(y)._replace(pay=1))
