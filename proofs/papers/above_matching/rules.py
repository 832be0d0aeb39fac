"""Reduction rules 4, 10 and 11, both branching rules, and Lemma 3."""

import z3

from proofs.framework import Sketch, clause, cost, hard, key_step, rule_row, theorem
from proofs.kernel.direct import autarky
from proofs.papers.above_matching.definitions import positive
from proofs.papers.shared import has_hard_unit
from reference.engine.working import WorkingFormula
from reference.rules import above_matching as rules
from verifier.formula import HARD


@theorem
def contradictory_units(s: Sketch) -> None:
    """With the units x and -x, every assignment costs infinity."""
    (x,) = s.variables("x")
    a, b = s.weight("a"), s.weight("b")
    s.before(clause(x, weight=a), clause(-x, weight=b))
    s.after(pay=HARD)
    s.given("the unit x is hard", a.hard)
    s.given("the unit -x is hard", b.hard)


@theorem
def frequent_variable(s: Sketch) -> None:
    """Beside xA, xB, -xC and -xD, one may branch on x = 1 and x = 0."""
    (x,) = s.variables("x")
    pairs = zip((x, x, -x, -x), "ABCD", strict=True)
    s.before(*(clause(u, s.rest(C, without=[x]), weight=s.weight(f"w{C}")) for u, C in pairs))
    s.branch(hard(x))
    s.branch(hard(-x))


@theorem
def two_negative_literals(s: Sketch) -> None:
    """Beside a clause with -x and -y, some best assignment has x or y true. That -y occurs once
    too matters only for the running time."""
    x, y = s.variables("x y")
    s.before(clause(-x, -y, s.rest("C"), weight=s.weight("w")))
    s.branch(hard(x))
    s.branch(hard(y))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("-y occurs once", lambda i: i.degree(-y) == 1)


@key_step
def cycle_of_three(s: Sketch) -> None:
    """Beside -xyC, -yzD and -zxE, all of x, y and z may be set true. A cycle of any length is
    an autarky in the same way."""
    x, y, z = s.variables("x y z")
    arcs = zip((x, y, z), (y, z, x), "CDE", strict=True)
    s.before(*(clause(-u, v, s.rest(C), weight=s.weight(f"w{C}")) for u, v, C in arcs))
    s.branch(hard(x), hard(y), hard(z))
    s.given("the negative literals are in no other clause", s.F.lacks(-x, -y, -z))
    s.only("each negative literal occurs once", lambda i: all(i.degree(-v) == 1 for v in (x, y, z)))


def _has_cycle(formula: WorkingFormula) -> bool:
    """Drop literals with no arc to one that is left, for as long as there are any."""
    left = {x for x in positive(formula) if formula.degree(-x) == 1}
    for _ in formula.variables():
        left = {x for x in left if any(c.literals & left for c in formula.holding(-x))}
    return bool(left)


@key_step
def repair_one_hard_clause(s: Sketch) -> None:
    """Count hard clauses as weight 1. If xC is false, to set x true does not raise the cost.
    Positive literals only ever turn true, so the repairs end, and then all hard clauses hold."""
    (x,) = s.variables("x")
    C, D, w = s.rest("C", without=[x]), s.rest("D", without=[x]), s.weight("w")
    clauses = [clause(x, C), clause(-x, D, weight=w)]
    s.before(*clauses)
    s.define(z3.Not(C.outside))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.given("the clause of -x counts as weight 1", w == 1)
    repaired, old = (cost([*clauses, clause(s.F)], frozenset([value])) for value in (x, -x))
    s.claim(repaired <= old)


@key_step
def one_hard_clause(s: Sketch) -> None:
    """Beside -xD of weight 1, a hard clause xC may be given the weight 1."""
    (x,) = s.variables("x")
    C, D, w = s.rest("C", without=[x]), s.rest("D", without=[x]), s.weight("w")
    s.before(hard(x, C), clause(-x, D, weight=w))
    s.after(clause(x, C), clause(-x, D, weight=w))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.given("the clause of -x weighs 1", w == 1)
    s.only("no other clause is hard", lambda i: not any(c.hard for c in i.members[s.F]))
    s.only("no negative literal occurs twice", lambda i: _can_soften(WorkingFormula(i.clauses)))
    s.padded = False


def _can_soften(formula: WorkingFormula) -> bool:
    hard_clauses, literals = [c for c in formula if c.hard], positive(formula)
    once = all(formula.degree(-x) <= 1 for x in literals)
    return once and bool(hard_clauses) and all(c.literals & literals for c in hard_clauses)


@theorem
def isolate_negation(s: Sketch) -> None:
    """xC1, ..., xCi and -xD may be replaced by xC1D, ..., xCiD and -x, at the same weights."""
    (x,) = s.variables("x")
    Ci, D, w = s.family("Ci", without=[x]), s.rest("D", without=[x]), s.weight("w")
    s.before(clause(x, Ci), clause(-x, D, weight=w))
    s.after(clause(x, Ci, D), clause(-x, weight=w))
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("D is not empty", lambda i: i.rests[D])


def _shares_its_one_clause(formula: WorkingFormula, x: int) -> bool:
    others = [other for c in formula.holding(-x) for other in c.without(-x)]
    return formula.degree(-x) == 1 and any(formula.degree(other) == 1 for other in others)


ROWS = [
    rule_row(
        rules.contradictory_units,
        contradictory_units,
        fitting=["h: x, h: -x, x C*, -x D*"],
        premise=lambda formula, x: has_hard_unit(formula, x) and has_hard_unit(formula, -x),
    ),
    rule_row(
        rules.frequent_variable,
        frequent_variable,
        fitting=["x A, x B, x C*, -x D, -x E, -x G*"],
        premise=lambda formula, x: formula.degree(x) >= 2 and formula.degree(-x) >= 2,
    ),
    rule_row(
        rules.two_negative_literals,
        two_negative_literals,
        fitting=["-x -y C, x A*, y B*, x y D*"],
        premise=_shares_its_one_clause,
    ),
    rule_row(
        rules.cycle,
        cycle_of_three,
        autarky,
        fitting=[
            "-x y C, -y x D, x y A, x B*",
            "-x y C, -y z D, -z x E, x y z A, -u x, u z B",
            "-u v, -v x, -x y, -y u C, u v x y A, u x B*",
        ],
        premise=_has_cycle,
    ),
    rule_row(
        rules.soften_hard_clauses,
        repair_one_hard_clause,
        one_hard_clause,
        fitting=[
            "h: x y, h: -x z, -y, -z, x z, y z*",
            "h: x, h: -x y, h: -y z, -z, x y, y z, x z",
            "h: -x y, h: -y z, h: -z x, h: x y z, x z*",
        ],
        premise=_can_soften,
    ),
    rule_row(
        rules.isolate_negation,
        isolate_negation,
        fitting=["x C*, x A, -x D"],
        premise=lambda formula, x: [len(c.literals) > 1 for c in formula.holding(-x)] == [True],
    ),
]
