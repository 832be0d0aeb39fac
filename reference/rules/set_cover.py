"""Van Rooij and Bodlaender's rules for set cover, stated on clauses.

A singleton x is a set, which costs its unit clause (not x). The clauses of x are its elements.
Their rules for a unique element and for a set inside another are `unit_dominance` and
`dominated_singletons`.
"""

from itertools import permutations

from reference.engine.declaration import Paper, Weights, local_rule
from reference.engine.steps import branching, clause, replacing, setting
from reference.engine.working import WorkingFormula
from reference.rules.neighbours import clauses_of, ordered
from verifier.certificate import Step

# Each partner is a pivot, and the kernel's work doubles with each pivot.
MAX_PARTNERS = 7


def _partners(formula: WorkingFormula, x: int) -> list[int]:
    """The other sets of x's elements of frequency 2."""
    others = {y for c in formula.holding(x) if len(c.literals) == 2 for y in c.without(x)}
    return ordered(filter(formula.is_singleton, others))


@local_rule({Paper.VAN_ROOIJ: "the subsumption rule"}, Weights.UNIT)
def subsumed_element(formula: WorkingFormula, x: int) -> Step | None:
    """If a singleton x is in a clause C, delete another clause that contains C."""
    if not formula.is_singleton(x):
        return None
    for c, d in permutations(formula.holding(x), 2):
        if c.literals <= d.literals:
            return replacing([x], [d])
    return None


@local_rule({Paper.VAN_ROOIJ: "the counting rule"}, Weights.UNIT)
def counting(formula: WorkingFormula, x: int) -> Step | None:
    """Set a singleton x to 1 if r singletons y have a clause (x y), and under r others lack x.

    Those others are the clauses that hold one of the y and do not hold x.
    """
    if not formula.is_singleton(x):
        return None
    partners = _partners(formula, x)[:MAX_PARTNERS]
    outside = {c for y in partners for c in formula.holding(y) if x not in c.literals}
    return branching([x, *partners], [], setting(x)) if len(outside) < len(partners) else None


@local_rule({Paper.VAN_ROOIJ: "the folding rule"}, Weights.UNIT)
def folding(formula: WorkingFormula, x: int) -> Step | None:
    """If a singleton x is just in (x y) and (x z), with singletons y and z, merge z into y.

    Delete the clauses of x and the unit (not z), and pay 1: a cover takes x, or both y and z.
    """
    if not formula.is_singleton(x) or formula.degree(x) != 2:
        return None
    partners = _partners(formula, x)
    if len(partners) != 2:
        return None
    z, y = sorted(partners, key=formula.degree)
    moved = [c for c in formula.holding(z) if x not in c.literals]
    merged = [clause(c.without(z) | {y}) for c in moved]
    return replacing([x, y, z], [*clauses_of(formula, x), *moved, *formula.holding(-z)], merged, 1)
