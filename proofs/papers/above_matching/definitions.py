"""The paper's notions, by brute force over sets of variables, apart from the code under test."""

from collections.abc import Iterator
from itertools import combinations
from random import Random

from reference.engine.working import LiveClause, WorkingFormula
from verifier.formula import Formula


def neighbourhoods(formula: WorkingFormula) -> Iterator[tuple[set[int], set[LiveClause]]]:
    """Each non-empty set S of variables, with N(S): the clauses in which they occur."""
    around = {v: {*formula.holding(v), *formula.holding(-v)} for v in formula.variables()}
    for size in range(1, len(around) + 1):
        for chosen in combinations(around, size):
            yield set(chosen), set().union(*(around[v] for v in chosen))


def expands(formula: WorkingFormula, t: int) -> bool:
    """Whether |N(S)| >= |S| + t for every S."""
    return all(len(clauses) >= len(variables) + t for variables, clauses in neighbourhoods(formula))


def matching_number(formula: WorkingFormula) -> int:
    """The paper's nu, by the deficiency form of Hall's theorem."""
    shortfalls = (len(variables) - len(clauses) for variables, clauses in neighbourhoods(formula))
    return len(formula.variables()) - max([0, *shortfalls])


def positive(formula: WorkingFormula) -> set[int]:
    """Of each variable, the literal that occurs more often; the unnegated one if neither does."""
    return {max(v, -v, key=formula.degree) for v in formula.variables()}


def drawn_dense_formula(rng: Random) -> Formula:
    """Up to 6 variables, mostly positive, in a few more clauses than that."""
    variables = rng.randint(3, 6)
    clauses = []
    for _ in range(variables + rng.randint(1, 5)):
        chosen = rng.sample(range(1, variables + 1), rng.randint(1, 3))
        clauses.append(([rng.choice((v, v, -v)) for v in chosen], 1))
    return Formula.of(clauses, variables)
