"""The rules that only Xiao states."""

from proofs.framework import Sketch, clause, hard, rule_row, theorem
from proofs.papers.premises import dominates, is_singleton, is_type, other_literals, rests, units
from reference.engine.working import WorkingFormula
from reference.rules import xiao


@theorem
def equal_rests(s: Sketch) -> None:
    """xC and -xC may be replaced by C."""
    (x,) = s.variables("x")
    C, a, b = s.rest("C", without=[x]), s.weight("a"), s.weight("b")
    s.before(clause(x, C, weight=a), clause(-x, C, weight=b))
    s.after(clause(C, weight=a))
    s.given("the two weigh the same", a == b)


@theorem
def chained_negations(s: Sketch) -> None:
    """xC1, ..., xCi and -xyD may be replaced by yC1D, ..., yCiD."""
    x, y = s.variables("x y")
    Ci, D = s.family("Ci", without=[x]), s.rest("D", without=[x, y])
    s.before(clause(x, Ci), clause(-x, y, D))
    s.after(clause(y, Ci, D))
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.given("-y is in one clause at most, of weight 1", s.F.holding(-y) + Ci.holding(-y) <= 1)
    s.only("-y occurs once", lambda i: i.degree(-y) == 1)


@theorem
def mutual_domination(s: Sketch) -> None:
    """In any clauses xyA, -x-yB and -yC, y may be replaced by -x."""
    x, y = s.variables("x y")
    A, B = s.family("A", without=[x, y]), s.family("B", without=[x, y])
    C = s.family("C", without=[y])
    s.before(clause(x, y, A), clause(-x, -y, B), clause(-y, C))
    s.after(clause(x, -x, A), clause(-x, x, B), clause(x, C))
    s.define(s.F.lacks(-y), C.lacks(-x))
    s.given("x dominates y", s.F.lacks(y))
    s.given("-y dominates -x", s.F.lacks(-x))
    s.only("y occurs", lambda i: i.degree(y))


@theorem
def dominated_clause(s: Sketch) -> None:
    """Beside clauses -x-yD1, ..., -x-yDj, the clause xyC may be deleted."""
    (y,) = s.variables("y")
    x = s.literal("x", without=[y])
    C, Dj = s.rest("C", without=[y]), s.family("Dj", without=[y])
    s.before(clause(-x, -y, Dj), clause(x, y, C, weight=s.weight("w")))
    s.after(clause(-x, -y, Dj))
    s.given("-x dominates -y", s.F.lacks(-y))
    s.only("-y occurs, and only -x dominates it", lambda i: i.degree(-y) and not i.common(Dj))
    s.only("one clause holds both x and y", lambda i: i.degree(x, y) == 1)


@theorem
def common_singleton(s: Sketch) -> None:
    """Beside the unit -y, the clauses xC1, xC2, -xyD1 and -xyD2 may be resolved on x."""
    x, y = s.variables("x y")
    Cs = [s.rest(name, without=[x]) for name in ("C1", "C2")]
    Ds = [s.rest(name, without=[x, y]) for name in ("D1", "D2")]
    u = s.weight("u")
    unit = clause(-y, weight=u)
    s.before(unit, *(clause(x, C) for C in Cs), *(clause(-x, y, D) for D in Ds))
    s.after(unit, *(clause(C, y, D) for C in Cs for D in Ds))
    s.given("the unit weighs 1", u == 1)
    s.given("-y is in no other clause", s.F.lacks(-y), *(C.lacks(-y) for C in Cs))
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("-x is in no other clause", s.F.lacks(-x))


@theorem
def many_units(s: Sketch) -> None:
    """Beside u units x and j clauses -xD1, ..., -xDj, one may branch on x = 1 and on
    x = D1 = ... = Dj = 0. It is enough to set any part of the Dj."""
    (x,) = s.variables("x")
    u, Dj = s.count("u"), s.family("Dj", without=[x])
    D = s.part("D", Dj)
    s.before(clause(x, weight=u), clause(-x, Dj))
    s.branch(hard(x))
    s.branch(hard(-x), hard(-D))
    s.given("u is at least j - 1", Dj.weight <= u + 1)
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("u = j - 1 >= 1", lambda i: i.units(x) == i.degree(-x) - 1 >= 1)


def _rule_4_applies(formula: WorkingFormula, x: int) -> bool:
    """The code looks from the positive literal."""
    return x > 0 and any(rest in rests(formula, -x) for rest in rests(formula, x))


def _rule_6_applies(formula: WorkingFormula, z: int) -> bool:
    def applies(x: int, y: int) -> bool:
        once = len(rests(formula, -x)) == len(rests(formula, -y)) == 1
        return once and dominates(formula, y, -x)

    return any(applies(z, other) or applies(other, z) for other in other_literals(formula, z))


def _rule_7_applies(formula: WorkingFormula, y: int) -> bool:
    return any(
        dominates(formula, x, y) and all(-y in rest for rest in rests(formula, -x))
        for x in other_literals(formula, y)
    )


def _rule_8_applies(formula: WorkingFormula, y: int) -> bool:
    return any(dominates(formula, -x, -y) for rest in rests(formula, y) for x in rest)


def _rule_9_applies(formula: WorkingFormula, z: int) -> bool:
    def applies(x: int, y: int) -> bool:
        return is_type(formula, x, 2, 2) and is_singleton(formula, y) and dominates(formula, y, -x)

    return any(applies(z, other) or applies(other, z) for other in other_literals(formula, z))


ROWS = [
    rule_row(
        xiao.equal_rests, equal_rests, fitting=["x C, -x C, x D*, -x E*"], premise=_rule_4_applies
    ),
    rule_row(
        xiao.chained_negations,
        chained_negations,
        fitting=["x C*, -x y D, -y E, y G*", "x -y C, x E*, -x y D"],
        premise=_rule_6_applies,
    ),
    rule_row(
        xiao.mutual_domination,
        mutual_domination,
        fitting=["x y A*, -x -y B*, x C*, -y D*"],
        premise=_rule_7_applies,
    ),
    rule_row(
        xiao.dominated_clause,
        dominated_clause,
        fitting=["-x -y D*, x y C, y E*, -x G*"],
        premise=_rule_8_applies,
    ),
    rule_row(
        xiao.common_singleton,
        common_singleton,
        fitting=["x A, x B, -x y C, -x y D, -y, y E*", "x y A, x B, -x y C, -x y D, -y"],
        premise=_rule_9_applies,
    ),
    rule_row(
        xiao.many_units,
        many_units,
        fitting=["x, x C*, -x D, -x E", "x, x, x C*, -x D, -x E, -x G"],
        premise=lambda formula, x: 1 <= units(formula, x) == len(rests(formula, -x)) - 1,
    ),
]
