"""The rules that Bliznets and Golovnev and Xiao share."""

import z3

from proofs.framework import Sketch, clause, hard, rule_row, theorem
from proofs.framework.patterns import Literal, Rest
from proofs.papers.premises import dominates, is_type, other_literals, rests, units
from proofs.papers.shared import unit_dominance
from reference.engine.working import WorkingFormula
from reference.rules import low_degree


def three_clauses(s: Sketch, x: Literal, A: Rest, B: Rest, C: Rest) -> None:
    """State that x is a (2,1)-literal in xA, xB and -xC, all of weight 1."""
    a, b, c = s.weight("a"), s.weight("b"), s.weight("c")
    s.before(clause(x, A, weight=a), clause(x, B, weight=b), clause(-x, C, weight=c))
    s.given("the three clauses weigh 1", a == 1, b == 1, c == 1)
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("-x is in no other clause", s.F.lacks(-x))


@theorem
def opposite_units(s: Sketch) -> None:
    """p unit clauses x and q unit clauses -x may be deleted, at the cost p."""
    (x,) = s.variables("x")
    p, q = s.count("p"), s.count("q")
    s.before(clause(x, weight=p), clause(-x, weight=q))
    s.after(pay=p)
    s.given("p equals q", p == q)
    s.only("p is not 0", lambda i: i.units(x))


@theorem
def binary_clause(s: Sketch) -> None:
    """xy, xC and -xD may be replaced by yD and -yCD."""
    (x,) = s.variables("x")
    y, C, D = s.literal("y", without=[x]), s.rest("C", without=[x]), s.rest("D", without=[x])
    three_clauses(s, x, y, C, D)
    s.after(clause(y, D), clause(-y, C, D))
    s.only("xy is the one 2-clause of x", lambda i: len(i.rests[C]) != 1)


@theorem
def simple_branch(s: Sketch) -> None:
    """One may branch on x = 1 and x = 0."""
    (x,) = s.variables("x")
    s.before()
    s.branch(hard(x))
    s.branch(hard(-x))
    s.only("x occurs", lambda i: i.degree(x))


@theorem
def domination(s: Sketch) -> None:
    """Beside clauses -xDC1, ..., -xDCj, one may branch on x = 1 and x = D = 0."""
    (x,) = s.variables("x")
    D, Cj = s.rest("D", without=[x]), s.family("Cj", without=[x])
    s.before(clause(-x, D, Cj))
    s.branch(hard(x))
    s.branch(hard(-x), hard(-D))
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("-x occurs, and D is not empty", lambda i: i.degree(-x) and i.rests[D])
    s.only("D holds all that the clauses share", lambda i: i.common(Cj) <= i.rests[D])


@theorem
def resolve_or_falsify(s: Sketch) -> None:
    """xA, xB and -xC may be replaced by AC and BC in one branch, and in the other by
    A = B = C = 0 at the cost 1. It is enough to set any part of A, B and C."""
    (x,) = s.variables("x")
    A, B, C = (s.rest(name, without=[x]) for name in "ABC")
    three_clauses(s, x, A, B, C)
    s.after(clause(A, C), clause(B, C))
    s.after(hard(-s.part("part", A, B, C)), pay=1)


@theorem
def inconsistent_rests(s: Sketch) -> None:
    """xA, xB and -xC may be replaced by AC and BC."""
    (x,) = s.variables("x")
    A, B, C = (s.rest(name, without=[x]) for name in "ABC")
    three_clauses(s, x, A, B, C)
    s.after(clause(A, C), clause(B, C))
    s.given("A, B and C are never all false", z3.Or(A.outside, B.outside, C.outside))


def _has_inconsistent_rests(formula: WorkingFormula, x: int) -> bool:
    union = set().union(*rests(formula, x), *rests(formula, -x))
    return is_type(formula, x, 2, 1) and any(-y in union for y in union)


ROWS = [
    rule_row(
        low_degree.unit_dominance,
        unit_dominance,
        fitting=["x, x, x C*, -x D, -x E"],
        premise=lambda formula, x: units(formula, x) >= len(rests(formula, -x)) >= 1,
    ),
    rule_row(
        low_degree.opposite_units,
        opposite_units,
        fitting=["x, -x, x*, -x*, x C*, -x D*"],
        premise=lambda formula, x: units(formula, x) > 0 and units(formula, -x) > 0,
    ),
    rule_row(
        low_degree.binary_clause,
        binary_clause,
        fitting=["x y, x C, -x D, -y E*", "x y, x -y C, -x y D"],
        premise=lambda formula, x: is_type(formula, x, 2, 1) and 1 in map(len, rests(formula, x)),
    ),
    rule_row(
        low_degree.simple_branch, simple_branch, premise=lambda formula, x: bool(rests(formula, x))
    ),
    rule_row(
        low_degree.domination,
        domination,
        fitting=["-x y D*, x C*, -y E*"],
        premise=lambda formula, x: any(
            dominates(formula, y, -x) for y in other_literals(formula, x)
        ),
    ),
    rule_row(
        low_degree.resolve_or_falsify,
        resolve_or_falsify,
        fitting=["x A, x B, -x C"],
        premise=lambda formula, x: is_type(formula, x, 2, 1),
    ),
    rule_row(
        low_degree.inconsistent_rests,
        inconsistent_rests,
        fitting=["x y A, x -y B, -x C", "x y A, x B, -x -y C"],
        premise=_has_inconsistent_rests,
    ),
]
