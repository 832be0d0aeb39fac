"""Errors in the paper. All but the last come from counting the empty clauses of F(a)."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import permutations

from proofs.framework import Erratum, Loss, Size, all_formulas, optimum, parse
from proofs.papers.dantsin_wolpert import printed
from proofs.papers.dantsin_wolpert.printed import Question
from reference.algorithms.dantsin_wolpert.algorithms import decide
from reference.algorithms.dantsin_wolpert.clause_sets import IndexedFormula
from reference.algorithms.dantsin_wolpert.lemmas import (
    blocks_for_b,
    partition_into_blocks,
    satisfy_half,
)
from reference.engine.declaration import Paper
from verifier.formula import Formula
from verifier.search.run import Run


def inputs_of_a(clauses: int) -> Iterator[Question]:
    """Every input that Algorithm A admits, on up to 3 variables, with every partition."""
    for formula in all_formulas(Size(3, clauses)):
        variables, m = formula.used_variables(), len(formula.clauses)
        partitions = {
            tuple(sorted(tuple(sorted(block)) for block in partition_into_blocks(order, d)))
            for order in permutations(variables)
            for d in range(2, len(variables) + 1)
        }
        for blocks in sorted(partitions):
            yield from (Question(formula, K, blocks) for K in range(-(-m // 2), m + 1))


def inputs_of_b(clauses: int) -> Iterator[Question]:
    """Those that meet Algorithm B's condition (10), and have its d."""
    for question in inputs_of_a(clauses):
        n, m, K = len(question.formula.used_variables()), len(question.formula.clauses), question.K
        if m < 2 * K and K * (n + 1) <= m * n and len(question.blocks) == blocks_for_b(n, m, K):
            yield question


def can_satisfy(question: Question) -> bool:
    return len(question.formula.clauses) - optimum(question.formula) >= question.K


def our_answer(question: Question, tables: bool) -> bool:
    indexed, d = IndexedFormula(Run(question.formula)), len(question.blocks)
    return decide(indexed, question.K, d, tables=tables, pruning=False) is not None


def _half_of_the_others(formula: Formula) -> bool:
    indexed = IndexedFormula(Run(formula))
    satisfied = satisfy_half(indexed, indexed.variables, indexed.all).satisfied.bit_count()
    return 2 * satisfied >= sum(1 for clause in formula.clauses if clause.literals)


EMPTY_CLAUSES = Erratum(
    name="half-with-empty-clauses",
    paper=Paper.DANTSIN_WOLPERT,
    place="Lemma 3",
    costs=(Loss.ANSWER,),
    says="Half of the clauses of any formula can be satisfied.",
    flaw="No assignment satisfies an empty clause. The paper's formulas may hold those, and both "
    "algorithms apply the lemma to F(a), which often does.",
    repair="Half of the clauses that are not empty can be satisfied.",
    question="Does the lemma hold?",
    example=parse("()"),
    printed=lambda formula: 2 * optimum(formula) <= len(formula.clauses),
    repaired=_half_of_the_others,
    smaller=lambda: all_formulas(Size(1, 0)),
    smallest="No formula with fewer clauses fails.",
    others=lambda deep: [*all_formulas(Size(3, 4 if deep else 3)), parse("(), (), (), 1, -1")],
)

ALGORITHM_A = Erratum(
    name="algorithm-a-case-1",
    paper=Paper.DANTSIN_WOLPERT,
    place="Algorithm A, step 4, Case 1",
    costs=(Loss.ANSWER,),
    says="If F(a) has at least 2(K - K_a) clauses, the answer is yes.",
    flaw="Empty clauses count towards that length, so the algorithm can say yes wrongly. With the "
    "repair, the formulas that are looked up are still short, and Theorem 1 stands.",
    repair="Delete the empty clauses of F(a) before both cases.",
    question="Can K clauses be satisfied?",
    example=Question(parse("1, 1, -1, -1, 1 2"), 4, ((1,), (2,))),
    printed=printed.algorithm_a,
    repaired=partial(our_answer, tables=True),
    truth=can_satisfy,
    smaller=lambda: inputs_of_a(4),
    smallest="No input with fewer clauses and up to 3 variables fails.",
    others=lambda deep: inputs_of_a(5) if deep else (),
)


def _finds_entries(question: Question, keep_empty: bool) -> bool:
    """Whether Case 2 asks only for short subformulas of F|V_j."""
    for block, satisfied, rest in printed.selected(question):
        asked = Counter(clause for clause in rest if clause or keep_empty)
        if asked.total() < 2 * (question.K - satisfied):
            cut = (
                tuple(x for x in c.literals if abs(x) in block) for c in question.formula.clauses
            )
            short = asked.total() * len(question.blocks) <= 2 * question.K
            if not (short and asked <= Counter(filter(None, cut))):
                return False
    return True


LOOKUP = Erratum(
    name="algorithm-a-case-2",
    paper=Paper.DANTSIN_WOLPERT,
    place="Algorithm A, step 4, Case 2",
    costs=(Loss.NOTHING,),
    says="If F(a) has fewer than 2(K - K_a) clauses, it is in the table T_j.",
    flaw="The table lists subformulas of F|V_j, which has no empty clause. F(a) may have some.",
    repair="Delete the empty clauses of F(a) before both cases.",
    question="Does every lookup find its entry?",
    example=Question(parse("1, -1 2"), 2, ((1,), (2,))),
    printed=partial(_finds_entries, keep_empty=True),
    repaired=partial(_finds_entries, keep_empty=False),
    smaller=lambda: inputs_of_a(1),
    smallest="No input with fewer clauses and up to 3 variables fails.",
    others=lambda deep: inputs_of_a(4 if deep else 3),
)

ALGORITHM_B = Erratum(
    name="algorithm-b",
    paper=Paper.DANTSIN_WOLPERT,
    place="Algorithm B and Theorem 2",
    costs=(Loss.ANSWER, Loss.BOUND),
    says="With d = K/(m - K) rounded up, the answer is yes as soon as an assignment to all but "
    "one block satisfies (1 - 1/d)K clauses.",
    flaw="The proof counts the empty clauses of F(a), so the algorithm can say yes wrongly. We "
    "know no repair that keeps the bound, and one would refute the strong exponential time "
    "hypothesis: see [Dantsin and Wolpert](dantsin-wolpert.md).",
    repair="Delete the empty clauses of F(a). If too few are left for Lemma 3, try every "
    "assignment to the open block. This is sound, and lacks the bound.",
    question="Can K clauses be satisfied?",
    example=Question(parse("1, -1, 2, -2, 3 4"), 4, ((1,), (2,), (3,), (4,))),
    printed=printed.algorithm_b,
    repaired=partial(our_answer, tables=False),
    truth=can_satisfy,
    smaller=lambda: inputs_of_b(4),
    smallest="No input with fewer clauses and up to 3 variables fails.",
    others=lambda deep: inputs_of_b(5) if deep else (),
)


def _opposed_units(n: int) -> Question:
    """The clauses x and -x for each variable, and K = 0.6m. No partial assignment is selected."""
    formula = Formula.of(([sign * v], 1) for v in range(1, n + 1) for sign in (1, -1))
    K = 6 * n // 5
    return Question(formula, K, partition_into_blocks(range(1, n + 1), blocks_for_b(n, 2 * n, K)))


def _measured_exponent(n: int) -> Fraction:
    question = _opposed_units(n)
    if printed.algorithm_b(question):
        return Fraction(0)  # it may have stopped at once
    tried = sum(1 for _ in printed.partial_assignments(question))
    return Fraction(math.log2(tried / len(question.blocks))) / n


def _printed_exponent(n: int) -> Fraction:
    K = _opposed_units(n).K
    return 1 - Fraction(2 * n - K, K)


EXPONENT = Erratum(
    name="algorithm-b-exponent",
    paper=Paper.DANTSIN_WOLPERT,
    place="Theorem 2, the running time",
    costs=(Loss.BOUND,),
    says="Algorithm B takes time O*(2^(en)), with e = 1 - (m - K)/K.",
    flaw="The proof drops the rounding in d. Even as printed, the algorithm takes exponentially "
    "longer on a family in which K/(m - K) is not an integer.",
    repair="For the printed algorithm, e = 1 - 1/d.",
    question="For this n, take the clauses x and -x for each of n variables, and K = 0.6m. The "
    "algorithm tries 2^(en) assignments for each block: what is e?",
    example=10,
    printed=_printed_exponent,
    repaired=lambda n: 1 - Fraction(1, len(_opposed_units(n).blocks)),
    truth=_measured_exponent,
    others=lambda deep: (20, 30) if deep else (20,),
)

ROWS = [EMPTY_CLAUSES.row, ALGORITHM_A.row, LOOKUP.row, ALGORITHM_B.row, EXPONENT.row]
