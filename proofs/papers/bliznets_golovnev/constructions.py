"""Lemma 5, Lemmas 8 and 9, and Theorem 4."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement
from random import Random

import z3

from proofs.framework import (
    Check,
    Kind,
    Row,
    Size,
    Sketch,
    all_formulas,
    construction_row,
    demand,
    key_step,
    optimum,
    show,
)
from reference.algorithms.bliznets_golovnev import singletons
from reference.algorithms.bliznets_golovnev.two_thirds import two_thirds
from reference.branching.search import Search
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula
from reference.options import Options
from verifier.formula import Clause, Formula
from verifier.kernel import verify_lower_bound
from verifier.search.run import Run


def _graphs(deep: bool) -> Iterator[list[tuple[int, int]]]:
    pairs = list(combinations(range(5), 2))
    for edges in range(1, 7 if deep else 4):
        yield from map(list, combinations_with_replacement(pairs, edges))
    rng, pairs = Random(0), list(combinations(range(9), 2))
    for _ in range(3000 if deep else 100):
        yield rng.sample(pairs, rng.randint(5, 10))


def _matching_number(edges: list[tuple[int, int]]) -> int:
    matchings: list[frozenset[int]] = [frozenset()]
    for edge in edges:
        matchings += [ends.union(edge) for ends in matchings if ends.isdisjoint(edge)]
    return max(map(len, matchings)) // 2


@Check
def matching_code(deep: bool) -> Iterator[None]:
    """It satisfies n + nu clauses, which brute force and the kernel confirm as the most: for every
    multigraph with up to 3 edges on 5 vertices, and 100 graphs with up to 10 edges."""
    for edges in _graphs(deep):
        numbered = list(enumerate(edges, 1))
        vertices = sorted({vertex for edge in edges for vertex in edge})
        clauses = [[x for x, edge in numbered if vertex in edge] for vertex in vertices]
        formula = Formula.of((c, 1) for c in [*clauses, *([-x] for x, _ in numbered)])
        run = Run(formula)
        search = Search(run, Options(), singletons.SET_COVER, WorkingFormula(formula.clauses))
        steps = singletons.close_by_matching(search)
        satisfied = len(formula.clauses) - run.cost
        demand(satisfied == len(edges) + _matching_number(edges), f"it fails on {show(formula)}")
        demand(run.cost == optimum(formula), f"n + nu is not the optimum of {show(formula)}")
        verify_lower_bound(formula, run.cost, steps)
        yield


@key_step
def false_with_chance_a_third(s: Sketch) -> None:
    """A literal is false with a chance of 2, 4 or 3 sixths, as it, its negation or neither is a
    unit clause. Then no clause is false with a chance above a third: its first three literals
    show that."""
    length = s.count("length")
    sixths = [s.integer(name) for name in ("first", "second", "third")]
    s.define(length >= 1, *(z3.And(chance >= 2, chance <= 4) for chance in sixths))
    s.define(z3.Implies(length == 1, sixths[0] == 2))
    both_negated = z3.And(length == 2, sixths[0] == 4, sixths[1] == 4)
    s.given("no clause xy stands beside the units -x and -y", z3.Not(both_negated))
    false = z3.IntVal(1)
    for position, chance in enumerate(sixths, 1):
        scaled = z3.If(chance == 2, 2 * false, z3.If(chance == 3, 3 * false, 4 * false))
        false = z3.If(position <= length, scaled, 6 * false)
    s.claim(3 * false <= 6**3)


def _any_three_satisfiable(formula: Formula) -> bool:
    triples = combinations(formula.clauses, min(3, len(formula.clauses)))
    return all(optimum(Formula(triple, formula.variables)) == 0 for triple in triples)


def _drawn_formula(rng: Random) -> Formula:
    """Negative units against positive clauses of length 3, where two thirds is nearly tight."""
    variables = range(1, rng.randint(4, 7))
    clauses = [Clause((-v,)) for v in variables for _ in range(rng.randint(1, 3))]
    clauses += [Clause(tuple(rng.sample(variables, 3))) for _ in range(rng.randint(1, 30))]
    return Formula(tuple(clauses), len(variables))


@Check
def two_thirds_code(deep: bool) -> Iterator[None]:
    """It satisfies two thirds of the clauses of every formula up to 3 variables and 4 clauses in
    which any three are satisfiable, and of 200 with negative units and positive 3-clauses."""
    small = filter(_any_three_satisfiable, all_formulas(Size(3, 6 if deep else 4)))
    rng = Random(0)
    for formula in *small, *(_drawn_formula(rng) for _ in range(5000 if deep else 200)):
        cost = formula.cost(two_thirds(WorkingFormula(formula.clauses)))
        demand(3 * cost <= len(formula.clauses), f"it falsifies {cost} of {show(formula)}")
        yield


@Check
def crowded_negations(deep: bool) -> Iterator[None]:
    """If 3 literals occur only in 2 clauses, or 4 only in 3, one of them dominates another. Every
    way to place them is tried, which proves both lemmas: more literals only add pairs."""
    for clauses in 2, 3:
        places = [set(p) for size in (1, 2, 3) for p in combinations(range(clauses), size)]
        for chosen in combinations_with_replacement(places, clauses + 1):
            demand(any(a <= b for a, b in combinations(chosen, 2)), f"{chosen} is an antichain")
            yield


ROWS = [
    construction_row(singletons.close_by_matching, matching_code),
    construction_row(two_thirds, false_with_chance_a_third, two_thirds_code),
    Row("special-domination", Kind.LEMMA, [crowded_negations], Paper.BLIZNETS_GOLOVNEV),
]
