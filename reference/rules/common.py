"""Rules that more than one algorithm uses."""

from collections import Counter

from reference.engine.declaration import Paper, Weights, global_rule, local_rule
from reference.engine.steps import clause, replacing
from reference.engine.working import WorkingFormula
from reference.graphs.subsets import sets_of_clauses, supersets
from verifier.certificate import Assign, Relax, Step


@global_rule({Paper.OURS: "for WCNF's weight 0"}, Weights.ANY)
def free_clauses(formula: WorkingFormula) -> Step | None:
    """Delete the clauses of weight 0."""
    free = tuple(c.number for c in formula if c.weight == 0)
    return Relax(free) if free else None


@local_rule({Paper.ABOVE_MATCHING: "Reduction rule 2", Paper.XIAO: "R-Rule 1"}, Weights.ANY)
def tautology(formula: WorkingFormula, x: int) -> Step | None:
    """Delete a clause that holds both x and not x."""
    c = next(iter(formula.tautologies(x)), None)
    return None if c is None else replacing([], [c])


@local_rule(
    {
        Paper.ABOVE_MATCHING: "Reduction rule 3",
        Paper.BLIZNETS_GOLOVNEV: "Simplification Rule 1, first half",
        Paper.XIAO: "R-Rule 3, with j = 0",
    },
    Weights.ANY,
)
def pure_literal(formula: WorkingFormula, x: int) -> Step | None:
    """If x occurs and not x does not, set x = 1."""
    return Assign((x,)) if formula.degree(-x) == 0 < formula.degree(x) else None


@local_rule({Paper.ABOVE_MATCHING: "Reduction rule 5"}, Weights.ANY)
def hard_unit(formula: WorkingFormula, x: int) -> Step | None:
    """If (x) is a hard clause, set x = 1."""
    return Assign((x,)) if formula.has_hard_unit(x) else None


@local_rule(
    {
        Paper.ABOVE_MATCHING: "Reduction rule 6",
        Paper.BLIZNETS_GOLOVNEV: "Simplification Rule 2",
        Paper.XIAO: "R-Rule 2",
    },
    Weights.ANY,
)
def resolution(formula: WorkingFormula, x: int) -> Step | None:
    """For a (1,1)-literal x, replace (x C) and (not x D) by (C D), at the smaller weight."""
    if formula.degrees(x) != (1, 1):
        return None
    [c], [d] = formula.holding(x), formula.holding(-x)
    # With C or D empty, an assignment leaves the same formula without copying a long clause.
    for literal, unit, other in (x, c, d), (-x, d, c):
        if len(unit.literals) == 1 and unit.weight >= other.weight:
            return Assign((literal,))
    return replacing([x], [c, d], [clause(c.without(x) | d.without(-x), min(c.weight, d.weight))])


@global_rule({Paper.VAN_ROOIJ: "the subset rule, here for any formula"}, Weights.ANY)
def dominated_singletons(formula: WorkingFormula) -> Step | None:
    """Of singletons x and y with units of weight 1, set x = 0 if y is in all clauses of x."""
    units = {x for c in formula if len(c.literals) == 1 == c.weight for x in c.literals}
    degree = Counter(x for c in formula for x in c.literals & units)
    singletons = {-x for x in units if degree[x] == 1}
    holders = {c.number: c.literals for c in formula if not c.literals.isdisjoint(singletons)}
    sets = sets_of_clauses(holders)
    dominating = supersets({x: numbers for x, numbers in sets.items() if x in singletons})
    return Assign(tuple(-x for x in dominating), tuple(dominating.values())) if dominating else None
