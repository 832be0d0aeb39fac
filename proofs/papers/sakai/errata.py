"""Conventions that the paper leaves to the reader. None of them touches its theorems."""

from itertools import islice

from proofs.framework import Erratum, Size, all_formulas, parse
from proofs.papers.sakai.shrinkage import (
    Shrinking,
    drawn_formulas,
    is_rarely_long,
    length,
    restrictions,
)
from reference.algorithms.sakai.splits import forced_literal
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula
from verifier.formula import HARD, Formula


def _lemma_7_holds(case: Shrinking) -> bool:
    steps = case.formula.variables - case.remaining_variables
    return is_rarely_long(case, next(islice(restrictions(case.formula, case.k), steps, None)))


def _lemma_7_holds_where_meant(case: Shrinking) -> bool:
    return case.k < 2 or length(case.formula, case.k) == 0 or _lemma_7_holds(case)


def _units(variables: int) -> Formula:
    return Formula.of(([v], 1) for v in range(1, variables + 1))


def _within_lemma_7(deep: bool) -> list[Shrinking]:
    formulas = drawn_formulas(100 if deep else 6, 10, (3, 4))
    return [Shrinking(formula, k, 4) for formula in formulas for k in (2, 3)]


_LEMMA_7 = (
    "For n' >= 4, greedy restriction down to n' variables leaves L_k at or above "
    "2^k (n'/n)^((k+2)/2) times its first value with probability below 2^-n'."
)

SMALL_K = Erratum(
    name="shrinkage-needs-k-above-1",
    paper=Paper.SAKAI,
    place="Lemma 7, the range of k",
    says=_LEMMA_7,
    flaw="No range is given for k. For k = 1, unit clauses shrink only in proportion to n'/n. The "
    "paper uses the lemma for k = 2 and 3 alone, so its theorems stand.",
    repair="Require k >= 2.",
    question="Does the lemma hold?",
    example=Shrinking(_units(16), 1, 4),
    printed=_lemma_7_holds,
    repaired=_lemma_7_holds_where_meant,
    others=_within_lemma_7,
)

ZERO_LENGTH = Erratum(
    name="shrinkage-needs-a-long-clause",
    paper=Paper.SAKAI,
    place="Lemma 7, the case L_k = 0",
    says=_LEMMA_7,
    flaw="If no clause has k literals, the event is 0 >= 0, which is certain. Such a formula is "
    "already a base case, so the theorems stand.",
    repair="Require L_k > 0.",
    question="Does the lemma hold?",
    example=Shrinking(_units(4), 2, 4),
    printed=_lemma_7_holds,
    repaired=_lemma_7_holds_where_meant,
    others=_within_lemma_7,
)


def _independent_set_is_small(formula: Formula) -> bool:
    """In the paper's favour, clauses are independent only if they share no variable."""
    taken: set[int] = set()
    size = 0
    for clause in formula.clauses:
        if clause.hard and taken.isdisjoint(map(abs, clause.literals)):
            taken.update(map(abs, clause.literals))
            size += 1
    return 2 * size <= len(formula.used_variables())


def _is_small_once_units_are_set(formula: Formula) -> bool:
    working = WorkingFormula(formula.clauses)
    while forced := forced_literal(working):
        forced[0].apply(working)
    return _independent_set_is_small(Formula.of(clause.frozen() for clause in working))


def _hard_formulas(deep: bool) -> list[Formula]:
    formulas = all_formulas(Size(3, 4 if deep else 3, (HARD,)))
    return [f for f in formulas if all(len(clause.literals) <= 2 for clause in f.clauses)]


HARD_UNITS = Erratum(
    name="independent-hard-units",
    paper=Paper.SAKAI,
    place="Proof of Lemma 5",
    says="A maximal independent set I of hard clauses has at most n/2 members.",
    flaw="Hard unit clauses take one variable each, so I can have n members. A unit clause has one "
    "satisfying assignment and not three, so the lemma stands.",
    repair="Assign the hard unit clauses first, and build I from hard clauses of two literals.",
    question="Has I at most n/2 members?",
    example=parse("h: 1"),
    printed=_independent_set_is_small,
    repaired=_is_small_once_units_are_set,
    smaller=lambda: all_formulas(Size(1, 0)),
    smallest="No formula with fewer clauses fails.",
    others=_hard_formulas,
)

ROWS = [SMALL_K.row, ZERO_LENGTH.row, HARD_UNITS.row]
