"""Reduction rules 7 to 9, and the effect of every rule on the parameter k."""

from collections.abc import Iterator
from itertools import chain, product

import z3

from proofs.framework import (
    Check,
    Kind,
    Row,
    Sketch,
    clause,
    demand,
    fitted_formulas,
    hard,
    key_step,
    least,
    rule_row,
    show,
    small_formulas,
)
from proofs.framework.formulas import Shape
from proofs.framework.outcomes import engine_in_child
from proofs.kernel.direct import autarky
from proofs.papers.above_matching.definitions import (
    drawn_dense_formula,
    expands,
    matching_number,
    neighbourhoods,
)
from reference.engine.declaration import GlobalRule, LocalRule, Paper, Weights
from reference.engine.working import LiveClause, WorkingFormula
from reference.rules import above_matching, common, expansion
from verifier.certificate import Rewrite, Split, Step
from verifier.formula import Cost, Formula


@key_step
def minimal_set_is_matched(s: Sketch) -> None:
    """A minimal set C with |N(C)| <= |C| has just |C| clauses. Its subsets meet Hall's
    condition, so a matching gives each of those clauses a variable of its own."""
    size, around, around_less_one = map(s.count, ["C", "N_of_C", "N_of_C_less_one_variable"])
    s.define(around >= around_less_one, size >= 1, around >= 1)
    s.given("C does not expand", around <= size)
    s.given("C is minimal", z3.Or(size == 1, around_less_one > size - 1))
    s.claim(around == size)


def _satisfied_by_two(s: Sketch, clauses: int) -> None:
    """State that x = y = 1 satisfies the first so many of xC, -xyD and yE."""
    x, y = s.variables("x y")
    heads = zip([(x,), (-x, y), (y,)][:clauses], "CDE", strict=False)
    s.before(*(clause(*head, s.rest(C, [x, y]), weight=s.weight(f"w{C}")) for head, C in heads))
    s.branch(hard(x), hard(y))
    s.given("-x and -y are in no other clause", s.F.lacks(-x, -y))
    s.only("x and y are in no other clause", lambda i: i.degree(x) + i.degree(y) == clauses)


@key_step
def matched_pair(s: Sketch) -> None:
    """For two variables: beside xC and -xyD, x and y may be set true."""
    _satisfied_by_two(s, clauses=2)


@key_step
def satisfiable_pair(s: Sketch) -> None:
    """For two variables: beside xC, -xyD and yE, x and y may be set true."""
    _satisfied_by_two(s, clauses=3)


@key_step
def merge_one_more_clause(s: Sketch) -> None:
    """If S can satisfy all its clauses but any one, and not all, they cost the least of what
    their rests cost. Two such rests C and D act as the one clause CD, at the smaller weight."""
    C, D, a, b = s.boolean("C"), s.boolean("D"), s.weight("a"), s.weight("b")
    apart = least(a.when(z3.Not(C)), b.when(z3.Not(D)))
    s.claim(apart == least(a, b).when(z3.Not(z3.Or(C, D))))


@key_step
def tight_pair(s: Sketch) -> None:
    """For two variables: xC, -xyD and -yE may be replaced by CDE, at the smallest weight."""
    x, y = s.variables("x y")
    C, D, E = (s.rest(name, without=[x, y]) for name in "CDE")
    a, b, c = map(s.weight, "abc")
    s.before(clause(x, C, weight=a), clause(-x, y, D, weight=b), clause(-y, E, weight=c))
    s.after(clause(C, D, E, weight=least(a, b, c)))
    s.given("the variable x is in no other clause", s.F.lacks(x, -x))
    s.given("the variable y is in no other clause", s.F.lacks(y, -y))


def _largest_tight_sets(formula: WorkingFormula) -> list[bool]:
    """For each maximal S with |N(S)| = |S| + 1 in a 1-expanding formula: is F_S satisfiable?"""
    if not expands(formula, 1):
        return []
    tight = [(S, around) for S, around in neighbourhoods(formula) if len(around) == len(S) + 1]
    # Tight sets that share a clause have a tight union, and the code takes that.
    largest = [(S, N) for S, N in tight if not any(other > N for _, other in tight)]
    return [_satisfiable(S, around) for S, around in largest]


def _satisfiable(variables: set[int], clauses: set[LiveClause]) -> bool:
    choices = product(*((v, -v) for v in variables))
    return any(all(c.literals.intersection(true) for c in clauses) for true in choices)


@key_step
def branch_lowers_k(s: Sketch) -> None:
    """Lemma 2: to set x true, where it is in a >= 2 clauses, leaves each set X of variables
    short of at most a - 2 clauses. By Hall's theorem nu falls by less than a, so k falls."""
    a, n, X, before, after = map(s.count, ["a", "n", "X", "N_of_X_before", "N_of_X_after"])
    nu = s.count("nu_after")
    s.define(after >= before - a)
    # X is a set that falls furthest short, so this is the deficiency form of Hall's theorem.
    s.define(nu == n - 1 - z3.If(after < X, X - after, 0))
    s.given("the formula is 2-expanding", before >= X + 2)
    s.given("x is in at least two clauses", a >= 2)
    s.claim(nu >= n - a + 1)


def _k(formula: WorkingFormula) -> Cost:
    """The parameter, up to a constant that only the question fixes."""
    return len(formula) + formula.paid - matching_number(formula)


def _k_after(formula: Formula, step: Step, child: int) -> Cost:
    working = engine_in_child(formula, step, child).formula
    if isinstance(step, Rewrite) and len(step.children) > 1:
        for (literal,), _ in step.children[child].add:  # the branch's hard unit
            working.assign(literal)
    return _k(working)


_REDUCTIONS: list[LocalRule | GlobalRule] = [
    common.pure_literal,
    common.hard_unit,
    common.resolution,
    expansion.matched_autarky,
    expansion.satisfiable_tight_set,
    expansion.unsatisfiable_tight_set,
    above_matching.cycle,
]
_BRANCHINGS = [above_matching.frequent_variable, above_matching.two_negative_literals]


@Check
def parameter_code(deep: bool) -> Iterator[None]:
    """On the small formulas and 300 dense ones, Rules 3 and 5 to 10 never raise k, and on
    2-expanding formulas each branch of both branching rules lowers it."""
    dense = fitted_formulas([drawn_dense_formula], Weights.UNIT_OR_HARD, 10_000 if deep else 300)
    for formula in chain(small_formulas(Weights.UNIT_OR_HARD, deep), dense):
        working = WorkingFormula(formula.clauses)
        k = _k(working)
        rules = [*_REDUCTIONS, *(_BRANCHINGS if expands(working, 2) else [])]
        for step in chain.from_iterable(rule.firings(working) for rule in rules):
            branches = isinstance(step, Split) or step.rule == _BRANCHINGS[1].name
            for child in (0, 1) if branches else (0,):
                after = _k_after(formula, step, child)
                closed = after == float("inf")  # a hard clause is empty
                holds = closed or (after < k if branches else after <= k)
                demand(holds, f"on {show(formula)}, {step.rule} takes k from {k} to {after}")
                yield


_TIGHT: list[Shape] = [
    "x C, -x y D, -y E, A B*",
    "x y C, -x y D, -y E, A B*",
    "x y C, x -y D, -x z E, -x -z G, A B*",
    "x y C, -x z D, -y z E, -z G, A B*",
    drawn_dense_formula,
]

ROWS = [
    rule_row(
        expansion.matched_autarky,
        minimal_set_is_matched,
        autarky,
        matched_pair,
        fitting=["x y C, -x -y D", "x y z C, -x y D, -y -z E, A B*", drawn_dense_formula],
        premise=lambda formula: not expands(formula, 1),
    ),
    rule_row(
        expansion.satisfiable_tight_set,
        autarky,
        satisfiable_pair,
        fitting=["x y C, -x y D, x -y E, A B*", "x y C, -x z D, -y -z E, x z G, A B*", *_TIGHT],
        premise=lambda formula: True in _largest_tight_sets(formula),
    ),
    rule_row(
        expansion.unsatisfiable_tight_set,
        merge_one_more_clause,
        tight_pair,
        fitting=_TIGHT,
        premise=lambda formula: False in _largest_tight_sets(formula),
    ),
    Row("parameter-k", Kind.LEMMA, [branch_lowers_k, parameter_code], Paper.ABOVE_MATCHING),
]
