"""Reduction rule 1, Lemma 1, and the reduction to set cover."""

from collections.abc import Iterator
from itertools import chain
from random import Random

import z3

from proofs.framework import (
    Check,
    Costs,
    Size,
    Sketch,
    all_formulas,
    construction_row,
    demand,
    fitted_formulas,
    key_step,
    optimum,
    show,
    small_formulas,
)
from proofs.kernel.cores import propagation
from proofs.kernel.leaves import cover_shape
from proofs.kernel.soundness import subsets
from proofs.papers.above_matching.definitions import drawn_dense_formula, matching_number
from reference.algorithms.above_matching import cover_leaf, hard_clauses
from reference.engine.declaration import Weights
from reference.engine.working import WorkingFormula
from verifier.certificate import Paid
from verifier.formula import HARD, Clause, Formula, satisfies
from verifier.kernel import verify_lower_bound
from verifier.search.run import Run


def _drawn_hard_formula(rng: Random) -> Formula:
    """Short hard clauses, about as many as can just be satisfied, and a few soft ones."""
    variables, widths = rng.randint(3, 6), rng.choice([(1, 2, 2, 2, 2), (2,), (1, 2, 2, 3)])
    clauses = []
    for _ in range(rng.randint(variables, 3 * variables)):
        chosen = rng.sample(range(1, variables + 1), rng.choice(widths))
        clauses.append(([rng.choice((v, -v)) for v in chosen], rng.choice((HARD, HARD, HARD, 1))))
    return Formula.of(clauses, variables)


def _formulas_with_hard_clauses(deep: bool) -> Iterator[Formula]:
    yield from all_formulas(Size(3, 4 if deep else 3, (1, HARD)))
    drawn = [_drawn_hard_formula, drawn_dense_formula]
    yield from fitted_formulas(drawn, Weights.UNIT_OR_HARD, 10_000 if deep else 400)


@Check
def hard_clauses_code(deep: bool) -> Iterator[None]:
    """It gives a model of the hard clauses, or lemmas that the kernel takes, as brute force says:
    up to 3 variables and 3 clauses, and on 400 larger formulas."""
    for formula in _formulas_with_hard_clauses(deep):
        found = hard_clauses.satisfy_hard_clauses(WorkingFormula(formula.clauses), Run(formula))
        if isinstance(found, list):
            demand(optimum(formula) == HARD, f"it refutes {show(formula)}")
            verify_lower_bound(formula, HARD, [*found, Paid()])
        else:
            demand(formula.cost(found) < HARD, f"its model fails a hard clause of {show(formula)}")
        yield


@key_step
def distinct_clauses(s: Sketch) -> None:
    """In the end each matched variable satisfies its own clause, or is the only true literal of
    a hard one. No clause is counted so for two variables u and v, so nu clauses hold."""
    own_u, own_v = s.boolean("it_is_matched_to_u"), s.boolean("it_is_matched_to_v")
    true_u, true_v = s.boolean("u_satisfies_it"), s.boolean("v_satisfies_it")
    only_u, only_v = s.boolean("it_blocks_u"), s.boolean("it_blocks_v")
    s.given("the edges form a matching", z3.Not(z3.And(own_u, own_v)))
    alone = z3.Implies(only_u, z3.Not(true_v)), z3.Implies(only_v, z3.Not(true_u))
    s.given("a clause blocks only its one true literal", *alone)
    s.claim(z3.Not(z3.And(true_u, z3.Or(own_u, only_u), true_v, z3.Or(own_v, only_v))))


@Check
def reach_matching_code(deep: bool) -> Iterator[None]:
    """From every model of the hard clauses it keeps them and satisfies nu clauses: up to 3
    variables and 3 clauses, and on 400 larger formulas."""
    for formula in _formulas_with_hard_clauses(deep):
        working = WorkingFormula(formula.clauses)
        nu, costs = matching_number(working), Costs(formula.clauses, formula.variables)
        for position in range(len(costs.table)):
            if costs.at(position) < HARD:
                model = hard_clauses.reach_matching(working, costs.model(position))
                satisfied = sum(satisfies(model, literals) for literals, _ in formula.clauses)
                holds = costs.of(model) < HARD and satisfied >= nu
                demand(holds, f"it fails on {show(formula)} from {costs.model(position)}")
                yield


def _has_cover_shape(formula: Formula) -> bool:
    """Some literal of each variable occurs just once, in a unit clause of weight 1."""
    working = WorkingFormula(formula.clauses)
    usual = all(literals and weight for literals, weight in formula.clauses)
    return usual and all(
        any([c.frozen() for c in working.holding(x)] == [Clause((x,), 1)] for x in (v, -v))
        for v in working.variables()
    )


@Check
def cover_shape_code(deep: bool) -> Iterator[None]:
    """It finds the shape exactly where it is; each cover's model costs the cover's size, and the
    smallest is the optimum. On the small formulas, and on 300 made to fit or just miss."""
    shapes = ["1: -x, 1: -y, 1: -z, x y*, y z*, x z*, x y z, x*"]
    formulas = chain(
        small_formulas(Weights.UNIT_OR_HARD, deep),
        all_formulas(Size(2, 3, (0, 1), degenerate=True)),
        fitted_formulas([*shapes, _drawn_cover], Weights.UNIT_OR_HARD, 10_000 if deep else 300),
    )
    for formula in formulas:
        shape = cover_leaf.cover_shape(dict(enumerate(formula.clauses, 1)))
        demand((shape is not None) == _has_cover_shape(formula), f"it misreads {show(formula)}")
        if shape is None:
            continue
        sets = shape.sets()
        covers = [
            chosen
            for chosen in subsets(sorted(sets))
            if set().union(*(sets[name] for name in chosen)) == shape.elements.keys()
        ]
        exact = all(formula.cost(shape.model(cover)) == len(cover) for cover in covers)
        demand(exact and len(covers[0]) == optimum(formula), f"it is wrong on {show(formula)}")
        yield


def _drawn_cover(rng: Random) -> Formula:
    variables = range(1, rng.randint(3, 6) + 1)
    elements = [rng.sample(variables, rng.randint(1, 3)) for _ in range(rng.randint(2, 7))]
    units = [([-v], 1) for v in variables]
    return Formula.of([*units, *((literals, rng.choice((1, HARD))) for literals in elements)])


ROWS = [
    construction_row(hard_clauses.satisfy_hard_clauses, propagation, hard_clauses_code),
    construction_row(hard_clauses.reach_matching, distinct_clauses, reach_matching_code),
    construction_row(cover_leaf.cover_shape, cover_shape, cover_shape_code),
]
