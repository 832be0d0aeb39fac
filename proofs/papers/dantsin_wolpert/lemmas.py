"""The averaging lemmas, the half-clauses lemma, the tables, and the repaired algorithms."""

from collections.abc import Iterator
from itertools import product

import z3

from proofs.framework import (
    Check,
    Costs,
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
    theorem,
)
from reference.algorithms.dantsin_wolpert.algorithms import decide
from reference.algorithms.dantsin_wolpert.clause_sets import ClauseSet, IndexedFormula, Partial
from reference.algorithms.dantsin_wolpert.lemmas import (
    has_share,
    partition_into_blocks,
    satisfy_half,
)
from reference.algorithms.dantsin_wolpert.tables import best_from_table
from reference.engine.declaration import Paper
from verifier.formula import Formula, satisfies
from verifier.search.run import Run


def unit_formulas(deep: bool) -> tuple[Formula, ...]:
    return all_formulas(Size(3, 5 if deep else 4))


@key_step
def least_is_at_most_the_mean(s: Sketch) -> None:
    """By induction on d, the least of d numbers is at most their mean."""
    d, total, least, new = s.count("d"), s.count("total"), s.count("least"), s.count("new")
    s.given("the least of d numbers is at most their mean", least * d <= total)
    s.claim(z3.If(new < least, new, least) * (d + 1) <= total + new)


@key_step
def averaging(s: Sketch) -> None:
    """Lemma 1: leave out one of d numbers, and the others sum to at least (1 - 1/d)K. Lemma 2
    takes as its numbers how many clauses each block is the first to satisfy.
    """
    d, K, total, left_out = s.count("d"), s.count("K"), s.count("total"), s.count("left_out")
    s.define(d >= 1)
    s.given("the numbers sum to at least K", total >= K)
    s.given("the one left out is at most their mean", left_out * d <= total)
    s.claim((total - left_out) * d >= (d - 1) * K)


@Check
def blocks_are_even(deep: bool) -> Iterator[None]:
    """For up to 24 variables and every d, the blocks hold each variable once, and their sizes
    are n/d rounded down or up.
    """
    for n in range(1, 25):
        for d in range(1, n + 1):
            blocks = partition_into_blocks(range(n), d)
            demand(len(blocks) == d, f"{n} variables are not in {d} blocks")
            demand(sorted(v for block in blocks for v in block) == [*range(n)], "not a partition")
            demand({len(block) for block in blocks} <= {n // d, -(-n // d)}, "uneven blocks")
            yield


@Check
def share_is_exact(deep: bool) -> Iterator[None]:
    """For up to 4 numbers from 0 to 4, all but the least pass the test of Lemma 2. If the
    numbers are equal, one less than that fails it.
    """
    for d in (2, 3, 4):
        for numbers in product(range(5), repeat=d):
            total, kept = sum(numbers), sum(numbers) - min(numbers)
            demand(has_share(kept, total, d), f"Lemma 1 fails on {numbers}")
            if len(set(numbers)) == 1:
                demand(not has_share(kept - 1, total, d), f"the test is too weak on {numbers}")
            yield


@Check
def some_block_can_be_left_out(deep: bool) -> Iterator[None]:
    """Lemma 2, for every assignment and every d, on all formulas of 3 variables and up to 4
    clauses (deep: 5).
    """
    for formula, d in product(unit_formulas(deep), (2, 3)):
        blocks = partition_into_blocks([1, 2, 3], d)
        for true in map(set, product((1, -1), (2, -2), (3, -3))):
            reasons = [set(map(abs, true.intersection(c.literals))) for c in formula.clauses]
            kept = max(sum(not why.issubset(block) for why in reasons) for block in blocks)
            demand(has_share(kept, sum(map(bool, reasons)), d), f"it fails on {show(formula)}")
            yield


@theorem
def half_of_the_clauses(s: Sketch) -> None:
    """Count clauses by the signs of their literals. All variables true, or all false, satisfies
    half of them.
    """
    positive, negative = s.count("positive"), s.count("negative")
    mixed, empty = s.count("mixed"), s.count("empty")
    clauses = positive + negative + mixed + empty
    s.given("no clause is empty", empty == 0)
    s.claim(z3.Or(2 * (positive + mixed) >= clauses, 2 * (negative + mixed) >= clauses))


def _subformulas(deep: bool) -> Iterator[tuple[IndexedFormula, list[int], ClauseSet, Formula]]:
    """Subformulas of F|V_j: as a set of clause numbers, and written out."""
    for formula, block in product(
        all_formulas(Size(3, 4 if deep else 3)), ([2], [3, 1], [1, 2, 3])
    ):
        indexed = IndexedFormula(Run(formula))
        cut = [[x for x in clause.literals if abs(x) in block] for clause in formula.clauses]
        for subset in range(2 ** len(cut)):
            chosen = [literals for i, literals in enumerate(cut) if subset >> i & 1]
            if all(chosen):
                yield indexed, block, subset, Formula.of(((c, 1) for c in chosen), 3)


def _satisfied(assignment: Partial, formula: Formula) -> int:
    model = assignment.true_variables()
    count = sum(satisfies(model, clause.literals) for clause in formula.clauses)
    demand(count == assignment.satisfied.bit_count(), f"a miscount on {show(formula)}")
    return count


@Check
def half_is_satisfied(deep: bool) -> Iterator[None]:
    """The assignment is evaluated on every subformula over a block of 1, 2 or 3 variables, for
    all formulas of 3 variables and up to 3 clauses (deep: 4).
    """
    for indexed, block, subset, written in _subformulas(deep):
        count = _satisfied(satisfy_half(indexed, block, subset), written)
        demand(2 * count >= len(written.clauses), f"less than half of {show(written)}")
        yield


@key_step
def lookups_are_short(s: Sketch) -> None:
    """A formula that reaches the table has fewer than 2K/d clauses, also after the repair."""
    d, K, satisfied, length = s.count("d"), s.count("K"), s.count("K_a"), s.count("length")
    s.define(d >= 1)
    s.given("a satisfies (1 - 1/d)K clauses", satisfied * d >= (d - 1) * K)
    s.given("Case 1 does not apply", length < 2 * (K - satisfied))
    s.claim(length * d < 2 * K)


@Check
def entries_are_optimal(deep: bool) -> Iterator[None]:
    """A new entry and a stored one are optimal on every subformula over a block of 1, 2 or 3
    variables, for all formulas of 3 variables and up to 3 clauses (deep: 4).
    """
    table: dict[ClauseSet, Partial] = {}
    for indexed, block, subset, written in _subformulas(deep):
        if subset == 0:  # the first subformula of a new block
            table = {}
        most = len(written.clauses) - Costs(written.clauses, 3).optimum
        for _ in ("new", "stored"):
            entry = best_from_table(table, indexed, block, subset)
            demand(_satisfied(entry, written) == most, f"a wrong entry for {show(written)}")
        demand(subset in table, "the entry was not stored")
        yield


@Check
def decisions_are_right(deep: bool) -> Iterator[None]:
    """Both repaired algorithms say yes, with an assignment, at the optimum, and no just above
    it, for every d, with and without pruning, on all formulas of 3 variables and up to 4
    clauses (deep: 5).
    """
    for formula in unit_formulas(deep):
        indexed, least = IndexedFormula(Run(formula)), optimum(formula)
        most = len(formula.clauses) - int(least)
        blocks = range(1, len(indexed.variables) + 1)
        for d, tables, pruning in product(blocks, (True, False), (True, False)):
            model = decide(indexed, most, d, tables=tables, pruning=pruning)
            demand(model is not None and formula.cost(model) == least, f"no on {show(formula)}")
            model = decide(indexed, most + 1, d, tables=tables, pruning=pruning)
            demand(model is None, f"a false yes on {show(formula)}")
            yield


ROWS = [
    construction_row(
        partition_into_blocks,
        least_is_at_most_the_mean,
        averaging,
        blocks_are_even,
        share_is_exact,
        some_block_can_be_left_out,
    ),
    construction_row(satisfy_half, half_of_the_clauses, half_is_satisfied),
    construction_row(best_from_table, lookups_are_short, entries_are_optimal),
    Row("algorithms-a-and-b", Kind.LEMMA, [decisions_are_right], Paper.DANTSIN_WOLPERT),
]
