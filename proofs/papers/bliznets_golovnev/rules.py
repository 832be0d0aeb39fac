"""The rules that only Bliznets and Golovnev state."""

from proofs.framework import Sketch, clause, hard, rule_row, theorem
from proofs.papers.low_degree import three_clauses
from proofs.papers.premises import dominates, is_singleton, is_type, other_literals, rests
from reference.engine.working import WorkingFormula
from reference.rules import bliznets_golovnev


@theorem
def paired_variables(s: Sketch) -> None:
    """Beside xA, xB and -xyC, where A and B may hold y or -y, x and y may be set true."""
    x, y = s.variables("x y")
    A, B, C = s.rest("A", without=[x]), s.rest("B", without=[x]), s.rest("C", without=[x, y])
    a, b, c = s.weight("a"), s.weight("b"), s.weight("c")
    s.before(clause(x, A, weight=a), clause(x, B, weight=b), clause(-x, y, C, weight=c))
    s.branch(hard(x), hard(y))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.given("-y is in no other clause", s.F.lacks(-y))
    s.only(
        "the variables x and y are in just these three clauses",
        lambda i: (
            i.degree(x) == 2 == i.degree(x, y) + i.degree(x, -y) == i.degree(y) + i.degree(-y) - 1
        ),
    )


@theorem
def twin_clauses(s: Sketch) -> None:
    """xA, xB and -xC may be replaced by AC."""
    (x,) = s.variables("x")
    A, B, C = (s.rest(name, without=[x]) for name in "ABC")
    three_clauses(s, x, A, B, C)
    s.after(clause(A, C))
    s.given("A equals B", A.outside == B.outside)


@theorem
def shadowing_singleton(s: Sketch) -> None:
    """Beside xyA, xyB, -xyC and the unit -y, y may be set false."""
    x, y = s.variables("x y")
    A, B, C = (s.rest(name, without=[x, y]) for name in "ABC")
    c, u = s.weight("c"), s.weight("u")
    s.before(clause(x, y, A), clause(x, y, B), clause(-x, y, C, weight=c), clause(-y, weight=u))
    s.branch(hard(-y))
    s.given("the unit weighs at least as much as -xyC", u >= c)
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.given("y is in no other clause", s.F.lacks(y))
    s.only("x is a (2,1)-literal and y a singleton", lambda i: i.degree(x) == 2 * i.degree(-y) == 2)


@theorem
def singleton_pair(s: Sketch) -> None:
    """Beside the unit -x, xy and xC1, ..., xCi, one may branch: -y takes the place of x, or
    x = y = 1."""
    (x,) = s.variables("x")
    y, Ci, u = s.literal("y", without=[x]), s.family("Ci", without=[x]), s.weight("u")
    s.before(clause(-x, weight=u), clause(x, y), clause(x, Ci))
    s.after(clause(y, weight=u), clause(-y, y), clause(-y, Ci))
    s.after(hard(y), pay=u)
    s.given("the unit weighs 1", u == 1)
    s.given("the variable x is in no other clause", s.F.lacks(x, -x))
    s.only(
        "xy is the one 2-clause of x", lambda i: all(len(c.literals) != 1 for c in i.members[Ci])
    )


def _is_paired(formula: WorkingFormula, x: int) -> bool:
    def clauses(v: int) -> list[int]:
        return [c.number for c in formula if v in c.literals or -v in c.literals]

    others = other_literals(formula, x)
    return is_type(formula, x, 2, 1) and any(clauses(y) == clauses(x) for y in others)


def _is_shadowed(formula: WorkingFormula, x: int) -> bool:
    return is_type(formula, x, 2, 1) and any(
        is_type(formula, y, 3, 1) and dominates(formula, y, x) and dominates(formula, y, -x)
        for y in other_literals(formula, x)
        if is_singleton(formula, y)
    )


def _has_twins(formula: WorkingFormula, x: int) -> bool:
    return is_type(formula, x, 2, 1) and rests(formula, x)[0] == rests(formula, x)[1]


ROWS = [
    rule_row(
        bliznets_golovnev.paired_variables,
        paired_variables,
        fitting=["x y A, x -y B, -x y C", "x y A, x y B, -x -y C"],
        premise=_is_paired,
    ),
    rule_row(
        bliznets_golovnev.twin_clauses,
        twin_clauses,
        fitting=["x A, x A, -x C"],
        premise=_has_twins,
    ),
    rule_row(
        bliznets_golovnev.shadowing_singleton,
        shadowing_singleton,
        fitting=["x y A, x y B, -x y C, -y"],
        premise=_is_shadowed,
    ),
    rule_row(
        bliznets_golovnev.singleton_pair,
        singleton_pair,
        fitting=["-x, -y, x y, x C*, y D*, x y E*"],
        premise=lambda formula, x: is_singleton(formula, x) and 1 in map(len, rests(formula, x)),
    ),
]
