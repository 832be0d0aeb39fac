"""Max 1-SAT, the transformations of weights, and Williams' algorithm."""

from collections.abc import Iterator
from itertools import product
from random import Random

import numpy as np
import z3

from proofs.framework import (
    Check,
    Costs,
    Size,
    Sketch,
    all_formulas,
    choose,
    clause,
    construction_row,
    cost,
    demand,
    hard,
    key_step,
    optimum,
    show,
)
from proofs.papers.sakai.splits import weighted_formulas
from reference.algorithms.sakai.base_cases import majority_vote, merge_equal_clauses
from reference.algorithms.sakai.pairs import MINUS_INFINITY, PairClause, pair_to_costs
from reference.algorithms.sakai.williams import PowerCode, williams
from reference.engine.working import WorkingFormula
from verifier.formula import HARD, INFINITY, MAX_WEIGHT, Formula, satisfies
from verifier.search.run import Run


@key_step
def the_heavier_side_wins(s: Sketch) -> None:
    """Beside unit clauses x and -x of total weights a and b, x may be set true."""
    (x,) = s.variables("x")
    a, b = s.amount("a"), s.amount("b")
    s.before(clause(x, weight=a), clause(-x, weight=b))
    s.branch(hard(x))
    s.given("a is at least b", a >= b)
    s.given("-x is in no other clause", s.F.lacks(-x))


@Check
def votes_are_optimal(deep: bool) -> Iterator[None]:
    """The cost and the assignment are optimal, on all Max 1-SAT formulas of 2 variables and up
    to 4 clauses of weight 1, 3 or hard.
    """
    for formula in all_formulas(Size(2, 4, (1, 3, HARD))):
        if all(len(literals) == 1 for literals, _ in formula.clauses):
            claimed, literals = majority_vote(WorkingFormula(formula.clauses))
            demand(claimed == formula.cost(literals) == optimum(formula), show(formula))
            yield


@key_step
def copies_add_up(s: Sketch) -> None:
    """Two copies of a clause cost what one does at the sum of their weights."""
    s.variables("")
    C, a, b = s.rest("C"), s.weight("a"), s.weight("b")
    s.before(clause(C, weight=a), clause(C, weight=b))
    s.after(clause(C, weight=a + b))


@Check
def merging_keeps_costs(deep: bool) -> Iterator[None]:
    """No two clauses stay equal, and each assignment keeps its cost, on all formulas of 3
    variables and up to 3 soft or hard clauses (deep: 4).
    """
    for formula in weighted_formulas(deep):
        merged = merge_equal_clauses(WorkingFormula(formula.clauses))
        demand(len({frozenset(c.literals) for c in merged}) == len(merged), show(formula))
        same = np.array_equal(Costs(merged, 3).table, Costs(formula.clauses, 3).table)
        demand(same, f"a cost changes on {show(formula)}")
        if len(merged) < len(formula.clauses):
            yield


@key_step
def shifted_weights(s: Sketch) -> None:
    """A clause is worth its better weight, less the difference if it takes its worse value,
    which may be minus infinity.
    """
    better, takes_worse = s.integer("better"), s.boolean("takes_worse")
    # Values are negated here, so that minus infinity is a hard cost.
    finite, infinite = s.integer("worse"), s.boolean("worse_is_infinite")
    negated_worse = choose(infinite, HARD, -finite)
    loss = negated_worse + better
    s.given("the worse weight is not the larger", z3.Or(infinite, finite <= better))
    s.claim(
        loss >= 0, choose(takes_worse, negated_worse, -better) == loss.when(takes_worse) - better
    )


@key_step
def first_true_literal(s: Sketch) -> None:
    """By induction on the length: a charge if P is true, and a clause P -y of that weight, come
    to one charge if Py is true.
    """
    (y,) = s.variables("y")
    P, charge = s.rest("P"), s.weight("charge")
    for values in s.assignments():
        charged = charge.when(P.true(values)) + cost([clause(P, -y, weight=charge)], values)
        s.claim(charged == charge.when(z3.Or(P.true(values), y in values)))


@Check
def values_are_kept(deep: bool) -> Iterator[None]:
    """The value is the offset less the cost, under every assignment, for all clauses of up to 3
    variables, empty and tautological ones too, and all pairs of 6 weights that span the range.
    """
    weights = (MINUS_INFINITY, -MAX_WEIGHT, -1, 0, 2, MAX_WEIGHT)
    models = [set(true) for true in product((0, 1), (0, 2), (0, 3))]
    for formula in all_formulas(Size(3, 1, degenerate=True))[1:]:
        for if_false, if_true in product(weights, repeat=2):
            pair = PairClause(formula.clauses[0].literals, if_false, if_true)
            clauses, offset = pair_to_costs(pair)
            converted = Formula.of(clauses)
            for model in models:
                value = if_true if satisfies(model, pair.literals) else if_false
                demand(value == offset - converted.cost(model), f"a value changes for {pair}")
            yield


@key_step
def a_clause_is_an_edge(s: Sketch) -> None:
    """A clause lies within two of the three groups, so that one edge of a triangle can bear its
    cost.
    """
    meets = [s.boolean(f"meets_{group}") for group in "abc"]
    width = s.count("width")
    s.define(z3.Sum([z3.If(met, 1, 0) for met in meets]) <= width)
    s.given("it has at most two literals", width <= 2)
    s.claim(z3.Not(z3.And(meets)))


@key_step
def rounding_keeps_the_bounds(s: Sketch) -> None:
    """By induction on the additions: a rounded sum of j terms of at most M each lies between its
    largest term and jM, in any order of adding.
    """
    rounded = z3.Function("rounded", z3.IntSort(), z3.IntSort())
    u, v, u_bound, v_bound = map(s.count, ("u", "v", "u_bound", "v_bound"))
    bound, result = u_bound + v_bound, rounded(u + v)
    s.define(u <= u_bound, v <= v_bound)
    pairs = ((u, u + v), (v, u + v), (u + v, bound))
    s.given(
        "rounding is monotone", *(z3.Implies(a <= b, rounded(a) <= rounded(b)) for a, b in pairs)
    )
    s.given("both partial sums are doubles", rounded(u) == u, rounded(v) == v)
    s.given("jM is a double", rounded(bound) == bound)
    s.claim(u <= result, v <= result, result <= bound)


@Check
def products_show_least_sums(deep: bool) -> Iterator[None]:
    """For each matrix size up to 4096, a product gives every sum of two weights of a band, both
    as its only term and as all of its terms.
    """
    for terms in (2**digits for digits in range(13)):
        code = PowerCode(terms)
        weights = np.arange(code.top + 1.0)[:, np.newaxis]
        for copies in (1, terms):
            powers = code.encode(np.repeat(weights, copies, axis=1), 0)
            sums = code.decode(powers @ powers.T)
            demand(np.array_equal(sums, weights + weights.T), f"{copies} of {terms} terms")
            yield


def _heavy_formula(rng: Random) -> Formula:
    pairs = (rng.sample(range(1, 8), 2) for _ in range(25))
    signed = ([rng.choice((v, -v)) for v in pair] for pair in pairs)
    return Formula.of((literals, rng.randint(1, 999)) for literals in signed)


@Check
def triangles_are_optimal(deep: bool) -> Iterator[None]:
    """The cost and the assignment are optimal, on all Max 2-SAT formulas of 3 variables and up
    to 3 clauses (deep: 4) of two weights, and on 60 seeded ones (deep: 3,000) of 7 variables
    whose weights need many bands.
    """
    rng = Random(0)
    drawn = [_heavy_formula(rng) for _ in range(3000 if deep else 60)]
    for formula in (*all_formulas(Size(3, 4 if deep else 3, (2, 601))), *drawn):
        if all(len(literals) <= 2 for literals, _ in formula.clauses):
            best = williams(Run(formula), formula.clauses, INFINITY)
            right = best is not None and best.cost == formula.cost(best.model) == optimum(formula)
            demand(right, f"a wrong optimum of {show(formula)}")
            yield


ROWS = [
    construction_row(majority_vote, the_heavier_side_wins, votes_are_optimal),
    construction_row(merge_equal_clauses, copies_add_up, merging_keeps_costs),
    construction_row(pair_to_costs, shifted_weights, first_true_literal, values_are_kept),
    construction_row(
        williams,
        a_clause_is_an_edge,
        rounding_keeps_the_bounds,
        products_show_least_sums,
        triangles_are_optimal,
    ),
]
