"""Van Rooij and Bodlaender's rules. A set is a singleton x, and its elements are x's clauses."""

from itertools import permutations

from proofs.framework import Sketch, clause, hard, key_step, rule_row, theorem
from proofs.papers.premises import is_singleton, other_literals, rests
from reference.engine.working import WorkingFormula
from reference.rules import set_cover


@theorem
def subsumed_element(s: Sketch) -> None:
    """Beside the unit -x and xC, the clause xCD may be deleted."""
    (x,) = s.variables("x")
    C, D, u = s.rest("C", without=[x]), s.rest("D", without=[x]), s.weight("u")
    s.before(clause(-x, weight=u), clause(x, C), clause(x, C, D))
    s.after(clause(-x, weight=u), clause(x, C))
    s.given("the unit weighs 1", u == 1)
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("x is in just these two clauses", lambda i: i.degree(x) == 2)


@key_step
def counting_with_two_partners(s: Sketch) -> None:
    """Beside the units -x, -y and -z, xy, xz, and other clauses O of y or z, x may be set true."""
    x, y, z = s.variables("x y z")
    others, with_x = s.family("O", without=[x]), s.family("X", without=[x])
    units = [clause(-v) for v in (x, y, z)]
    s.before(*units, clause(x, y), clause(x, z), clause(others), clause(x, with_x))
    s.branch(hard(x))
    s.define(s.F.lacks(x, y, z))  # the two families hold all such clauses
    s.given("at most one clause is in O", others.holding(y, z) <= 1)
    s.given("-x is in no other clause", s.F.lacks(-x))
    s.only("y and z are singletons", lambda i: i.degree(-y) == i.degree(-z) == 1)
    s.only("O is one clause at most", lambda i: len(i.members[others]) <= 1)


@key_step
def counting(s: Sketch) -> None:
    """With x = 0, each of r partners costs its unit or its clause xy. To set x = 1 and all
    partners to 0 costs the unit -x and at most the q other clauses: that is no more."""
    r, q, true_partners, lost = s.count("r"), s.count("q"), s.count("true"), s.count("lost")
    s.define(true_partners <= r, lost <= q)
    s.given("q is below r", q < r)
    s.claim(1 + lost <= true_partners + (r - true_partners))


@theorem
def folding(s: Sketch) -> None:
    """The units -x and -z, xy, xz and zC1, ..., zCi may be replaced by yC1, ..., yCi, at the cost
    1, beside the unit -y."""
    x, y, z = s.variables("x y z")
    Ci = s.family("Ci", without=[x, z])
    s.before(clause(-x), clause(-y), clause(-z), clause(x, y), clause(x, z), clause(z, Ci))
    s.after(clause(-y), clause(y, Ci), pay=1)
    s.given("x is in no other clause", s.F.lacks(x))
    s.given("z is in no other clause", s.F.lacks(z))
    s.given("-x, -y and -z are in no other clause", s.F.lacks(-x, -y, -z), Ci.lacks(-y))
    s.only("z occurs less often than y", lambda i: i.degree(z) < i.degree(y))


def _partners(formula: WorkingFormula, x: int) -> set[int]:
    singletons = (y for y in other_literals(formula, x) if is_singleton(formula, y))
    return {y for y in singletons if {y} in rests(formula, x)}


def _counts(formula: WorkingFormula, x: int) -> bool:
    partners = _partners(formula, x)
    outside = [c for c in formula if c.literals & partners and x not in c.literals]
    return is_singleton(formula, x) and len(outside) < len(partners)


def _folds(formula: WorkingFormula, x: int) -> bool:
    return is_singleton(formula, x) and len(rests(formula, x)) == len(_partners(formula, x)) == 2


def _has_subsumed_element(formula: WorkingFormula, x: int) -> bool:
    return is_singleton(formula, x) and any(c <= d for c, d in permutations(rests(formula, x), 2))


ROWS = [
    rule_row(
        set_cover.subsumed_element,
        subsumed_element,
        fitting=["-x, x y C, x y z C, x D*"],
        premise=_has_subsumed_element,
    ),
    rule_row(
        set_cover.counting,
        counting,
        counting_with_two_partners,
        fitting=[
            "-x, -y, -z, x y, x z, y z C, x D*",
            "-w, -x, -y, -z, x w, x y, x z, w y C, z D, x y z E*",
        ],
        premise=_counts,
    ),
    rule_row(
        set_cover.folding,
        folding,
        fitting=["-x, -y, -z, x y, x z, y C*, z D*, y z E*"],
        premise=_folds,
    ),
]
