"""The rules that more than one algorithm uses."""

from itertools import permutations

from proofs.framework import Size, Sketch, clause, hard, least, rule_row, theorem
from reference.engine.working import WorkingFormula
from reference.rules import common
from verifier.formula import HARD, Clause


@theorem
def free_clauses(s: Sketch) -> None:
    """Any number of clauses may be deleted."""
    s.variables("x")
    C = s.family("C")
    s.before(clause(C))
    s.after()
    s.given("they weigh 0", C.weight == 0)
    s.only("there is one", lambda i: i.members[C])
    s.degenerate = True


@theorem
def tautology(s: Sketch) -> None:
    """A clause with x and -x may be deleted."""
    (x,) = s.variables("x")
    s.before(clause(x, -x, s.rest("C"), weight=s.weight("w")))
    s.after()
    s.degenerate = True


@theorem
def pure_literal(s: Sketch) -> None:
    """x may be set true."""
    (x,) = s.variables("x")
    s.before()
    s.branch(hard(x))
    s.given("-x is in no clause", s.F.lacks(-x))
    s.only("x occurs", lambda i: i.degree(x))


@theorem
def hard_unit(s: Sketch) -> None:
    """Beside a unit clause x, x may be set true."""
    (x,) = s.variables("x")
    w = s.weight("w")
    s.before(clause(x, weight=w))
    s.branch(hard(x))
    s.given("the unit is hard", w.hard)


@theorem
def resolution(s: Sketch) -> None:
    """xC and -xD may be replaced by CD, at the smaller of their weights."""
    (x,) = s.variables("x")
    C, D = s.rest("C", without=[x]), s.rest("D", without=[x])
    a, b = s.weight("a"), s.weight("b")
    s.before(clause(x, C, weight=a), clause(-x, D, weight=b))
    s.after(clause(C, D, weight=least(a, b)))
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("-x is in no other clause", s.F.lacks(-x))


@theorem
def unit_dominance(s: Sketch) -> None:
    """Beside unit clauses x of total weight u and clauses -xD1, ..., -xDj, x may be set true."""
    (x,) = s.variables("x")
    u, Dj = s.amount("u"), s.family("Dj", without=[x])
    s.before(clause(x, weight=u), clause(-x, Dj))
    s.branch(hard(x))
    s.given("u is at least the weight of the Dj", u >= Dj.weight)
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("-x occurs", lambda i: i.degree(-x))


@theorem
def dominated_singleton(s: Sketch) -> None:
    """Beside the units -x and -y and clauses xyC1, ..., xyCi, x may be set false."""
    x, y = s.variables("x y")
    a, b, Ci = s.weight("a"), s.weight("b"), s.family("Ci", without=[x, y])
    s.before(clause(-x, weight=a), clause(-y, weight=b), clause(x, y, Ci))
    s.branch(hard(-x))
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("-y is in no other clause", s.F.lacks(-y))
    s.given("the unit -x weighs at least as much as the unit -y", a >= b)
    s.only("both units weigh 1", lambda i: i.clauses[0].weight == i.clauses[1].weight == 1)
    s.only("x is a singleton", lambda i: i.degree(-x) == 1)
    s.only("y occurs more often than x, and x occurs", lambda i: i.degree(y) > i.degree(x) > 0)


def _has_dominated_singleton(formula: WorkingFormula) -> bool:
    singletons = [
        x
        for x in formula.literals()
        if [c.frozen() for c in formula.holding(-x)] == [Clause((-x,), 1)]
    ]
    pairs = permutations(singletons, 2)
    return any(all(y in c.literals for c in formula.holding(x)) for x, y in pairs)


def _is_in_a_tautology(formula: WorkingFormula, x: int) -> bool:
    return any({x, -x} <= c.literals for c in formula)


def has_hard_unit(formula: WorkingFormula, x: int) -> bool:
    return any(c.frozen() == Clause((x,), HARD) for c in formula)


ROWS = [
    rule_row(
        common.free_clauses,
        free_clauses,
        premise=lambda formula: any(c.weight == 0 for c in formula),
        also=[Size(2, 3, (0, 1, HARD))],
    ),
    rule_row(
        common.tautology,
        tautology,
        premise=_is_in_a_tautology,
        also=[Size(2, 3, (1, HARD), degenerate=True)],
    ),
    rule_row(
        common.pure_literal,
        pure_literal,
        fitting=["x C*"],
        premise=lambda formula, x: formula.degree(x) > 0 and formula.degree(-x) == 0,
    ),
    rule_row(common.hard_unit, hard_unit, fitting=["h: x, x C*, -x D*"], premise=has_hard_unit),
    rule_row(
        common.resolution,
        resolution,
        fitting=["x C, -x D"],
        premise=lambda formula, x: formula.degrees(x) == (1, 1),
    ),
    rule_row(
        common.dominated_singletons,
        dominated_singleton,
        fitting=["1: -x, 1: -y, x y C*, y D*", "1: -x, 1: -y, -z, x y z C*, y z D*, z E*"],
        premise=_has_dominated_singleton,
    ),
]
