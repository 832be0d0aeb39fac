"""Lemmas 7 and 8, by the exact distribution of our own greedy restriction."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

import z3

from proofs.framework import Check, Size, Sketch, all_formulas, demand, key_step, show
from reference.algorithms.sakai.splits import greedy_split
from reference.algorithms.sakai.tree import Branch
from reference.engine.working import WorkingFormula
from verifier.formula import Clause, Formula


def length(formula: Formula, k: int) -> int:
    """The paper's L_k."""
    return sum(len(literals) for literals, _ in formula.clauses if len(literals) >= k)


def restrictions(formula: Formula, k: int) -> Iterator[Counter[Formula]]:
    """For i from 0 to n: what is left after i steps, by how many of the 2^i outcomes leave it.

    Clauses shorter than k are dropped, since they never count again.
    """
    outcomes = Counter({formula: 1})
    for _ in range(formula.variables + 1):
        yield outcomes
        previous, outcomes = outcomes, Counter()
        for parent, ways in previous.items():
            working = WorkingFormula(parent.clauses)
            for branch in greedy_split(working, k) or [Branch(), Branch()]:
                working.mark()
                branch.apply(working)
                kept = sorted(tuple(sorted(c.literals)) for c in working if len(c.literals) >= k)
                outcomes[Formula(tuple(map(Clause, kept)), formula.variables)] += ways
                working.rewind()


class Shrinking(NamedTuple):
    formula: Formula
    k: int
    remaining_variables: int  # n'


def is_rarely_long(case: Shrinking, outcomes: Counter[Formula]) -> bool:
    """Lemma 7's conclusion about these outcomes. Lengths are squared, to stay rational."""
    formula, k, remaining = case
    squared = (2**k * length(formula, k)) ** 2 * Fraction(remaining, formula.variables) ** (k + 2)
    long = sum(ways for left, ways in outcomes.items() if length(left, k) ** 2 >= squared)
    return Fraction(long, outcomes.total()) < Fraction(1, 2**remaining)


def drawn_formulas(count: int, variables: int, widths: tuple[int, ...]) -> Iterator[Formula]:
    """Seeded formulas. Every other one has no negation, which makes shrinking most uneven."""
    rng = Random(0)
    for index in range(count):
        signs = (1,) if index % 2 else (1, -1)
        chosen = [rng.sample(range(1, variables + 1), rng.choice(widths)) for _ in range(variables)]
        yield Formula.of((([rng.choice(signs) * v for v in c], 1) for c in chosen), variables)


@key_step
def one_clause_shrinks(s: Sketch) -> None:
    """Lemma 7: over both values of one of its variables, a clause of at least k literals loses
    at least k + 2 from L_k. The lemma's tail bound is not proved here.
    """
    k, width = s.count("k"), s.count("width")
    s.given("k is at least 2", k >= 2)
    s.given("the clause has at least k literals", width >= k)
    if_true, if_false = width, z3.If(width == k, k, 1)
    s.claim(if_true + if_false >= k + 2)


@key_step
def three_clauses_shrink(s: Sketch) -> None:
    """Lemma 8: in Max 3-SAT, a step multiplies L_3 by at most 1 - 3/n, and so by at most
    (1 - 1/n)^3.
    """
    n, total, frequency = s.count("n"), s.count("L_3"), s.count("frequency")
    s.given("a variable is left", n >= 1)
    s.given("its frequency is at least the mean", frequency * n >= total)
    s.claim((total - 3 * frequency) * n <= total * (n - 3))
    s.claim((n - 3) * n * n <= (n - 1) * (n - 1) * (n - 1))


@Check
def mean_length_shrinks(deep: bool) -> Iterator[None]:
    """For k = 2 and 3, the variable is a most frequent one, and the mean of L_k falls by a share
    of (k + 2)/2n, on all formulas of 3 variables and up to 4 clauses (deep: 5).
    """
    for formula, k in product(all_formulas(Size(3, 5 if deep else 4)), (2, 3)):
        counts = Counter(
            abs(x) for c in formula.clauses if len(c.literals) >= k for x in c.literals
        )
        if counts:
            (literal,) = greedy_split(WorkingFormula(formula.clauses), k)[0].literals
            demand(counts[abs(literal)] == max(counts.values()), f"not greedy on {show(formula)}")
            outcomes = restrictions(formula, k)
            next(outcomes)
            both = sum(ways * length(left, k) for left, ways in next(outcomes).items())
            demand(both <= counts.total() * (2 - Fraction(k + 2, len(counts))), show(formula))
            yield


@Check
def lemma_7_holds(deep: bool) -> Iterator[None]:
    """Lemma 7 for k = 2 and 3 and every n' from 4, with exact probabilities, on 4 seeded
    formulas of 18 variables (deep: 40 of 22).
    """
    n = 22 if deep else 18
    for formula, k in product(drawn_formulas(40 if deep else 4, n, (3, 4, 6, 9)), (2, 3)):
        for remaining, outcomes in zip(range(n, 3, -1), restrictions(formula, k), strict=False):
            demand(is_rarely_long(Shrinking(formula, k, remaining), outcomes), show(formula))
            yield


@Check
def lemma_8_holds(deep: bool) -> Iterator[None]:
    """Lemma 8 for every n' and every outcome, on all formulas of 3 variables and up to 3 clauses,
    and on 100 seeded ones (deep: 1,000) of each size from 4 to 9 variables.
    """
    drawn = (
        f for n in range(4, 10) for f in drawn_formulas(1000 if deep else 100, n, (2, 3, 3, 3))
    )
    for formula in (*all_formulas(Size(3, 3)), *drawn):
        n = formula.variables
        for remaining, outcomes in zip(range(n, 0, -1), restrictions(formula, 3), strict=False):
            longest = max(length(left, 3) for left in outcomes)
            demand(longest * n**3 <= length(formula, 3) * remaining**3, show(formula))
            yield


SHRINKAGE = (
    one_clause_shrinks,
    three_clauses_shrink,
    mean_length_shrinks,
    lemma_7_holds,
    lemma_8_holds,
)
