"""Bliznets and Golovnev: misprints and readings. None of them costs a theorem."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple

from proofs.audit.subjects import ALGORITHM_2
from proofs.framework import Erratum, Size, all_formulas, at_most, optimum, parse
from proofs.framework.outcomes import kernel_outcomes
from proofs.papers.premises import is_singleton, is_type, rests
from reference.branching.outcomes import move
from reference.engine.declaration import LocalRule, Paper
from reference.engine.working import WorkingFormula
from reference.rules.common import resolution
from reference.rules.low_degree import domination, resolve_or_falsify, simple_branch
from verifier.formula import Clause, Formula


def most_satisfied(formula: Formula) -> float:
    return len(formula.clauses) - optimum(formula)


def _by_rule(rule: LocalRule, formula: Formula) -> float:
    """The most satisfied clauses, as our rule at the literal 1 gives them."""
    step = rule(WorkingFormula(formula.clauses), 1)
    assert step
    return len(formula.clauses) - min(
        child.paid + optimum(Formula(tuple(child.clauses.values()), formula.variables))
        for child in kernel_outcomes(formula, step)
    )


def _where(premise: Callable[[WorkingFormula], bool], clauses: int) -> Iterator[Formula]:
    """The small formulas that meet a premise about the literal 1, in both signs."""
    for formula in all_formulas(Size(3, clauses)):
        negated = Formula.of(([-x for x in c.literals], 1) for c in formula.clauses)
        yield from (f for f in (formula, negated) if premise(WorkingFormula(f.clauses)))


def _resolve_and_keep(formula: Formula) -> float:
    working = WorkingFormula(formula.clauses)
    [a], [b] = rests(working, 1), rests(working, -1)
    return 1 + most_satisfied(Formula((*formula.clauses, Clause(tuple(a | b))), formula.variables))


RULE_2 = Erratum(
    name="simplification-rule-2",
    paper=Paper.BLIZNETS_GOLOVNEV,
    place="Simplification Rule 2",
    says="For F = G, lA, -lB, the question (F, k) becomes (F with the clause AB, k - 1).",
    flaw="The two resolved clauses stay, and so count twice. F stands for G: "
    "a misprint, or damage in our copy.",
    repair="The question becomes (G with the clause AB, k - 1).",
    question="How many clauses can be satisfied, by the rule at l = 1?",
    example=parse("1, -1"),
    printed=_resolve_and_keep,
    repaired=partial(_by_rule, resolution),
    truth=most_satisfied,
    others=lambda deep: _where(lambda f: is_type(f, 1, 1, 1), 5 if deep else 4),
)


def _branch_without_credit(formula: Formula) -> float:
    working = WorkingFormula(formula.clauses)
    (a, b), [c] = rests(working, 1), rests(working, -1)
    g = [set(old.literals) for old in formula.clauses if 1 not in map(abs, old.literals)]
    false = a | b | c
    assigned = [old - false for old in g if not any(-y in old for y in false)]
    first, second = (Formula.of((new, 1) for new in f) for f in ([*g, a | c, b | c], assigned))
    return max(1 + most_satisfied(first), 2 + most_satisfied(second))


BRANCHING_RULE_2 = Erratum(
    name="branching-rule-2",
    paper=Paper.BLIZNETS_GOLOVNEV,
    place="Branching Rule 2",
    says="The second branch is (G', k - 2), where G' is G with A, B and C set to 0.",
    flaw="Elsewhere in the paper an assignment deletes the clauses that it satisfies, and lowers k "
    "for them. Here k is not lowered. Section 4 does count them, so its vectors stand.",
    repair="Lower k also by the number of clauses of G that the assignment satisfies.",
    question="How many clauses can be satisfied, by the rule at x = 1?",
    example=parse("1, 1 2, -1, -2"),
    printed=_branch_without_credit,
    repaired=partial(_by_rule, resolve_or_falsify),
    truth=most_satisfied,
    smaller=lambda: _where(lambda f: is_type(f, 1, 2, 1), 3),
    smallest="No formula on 3 variables with fewer clauses fails.",
    others=lambda deep: _where(lambda f: is_type(f, 1, 2, 1), 5 if deep else 4),
)


def _lemma_2_holds(rule: LocalRule, formula: Formula) -> bool:
    working = WorkingFormula(formula.clauses)
    if not is_type(working, 1, 3, 1) or is_singleton(working, 1):
        return True
    branches = ALGORITHM_2.lookahead.branches(working, move("", rule(working, 1)), levels=1)
    return at_most([int(branch.drop) for branch in branches], "1.3248")


LINE_7 = Erratum(
    name="line-7-branch",
    paper=Paper.BLIZNETS_GOLOVNEV,
    place="Lemma 2, and Algorithm 2, line 7",
    says="To branch on a (t,1)-non-singleton is a (t,2)-branching. By Remark 2, to branch on a "
    "variable is to apply Branching Rule 1.",
    flaw="Branching Rule 1 gives only (3,1) here, even with all Simplification Rules applied in "
    "both branches. The lemma's proof uses another branch, and with that the theorem stands.",
    repair="With x = 0, also set a neighbour of -x to 0, as Lemma 1 allows.",
    question="Is the branch on the (3,1)-non-singleton 1 at least as good as (3,2)?",
    example=parse("1 2 3, 1 4 5, 1 2 4, -1 3 5, 2 3 4 5, 2 3 4 5, -2, -3, -4, -5"),
    printed=partial(_lemma_2_holds, simple_branch),
    repaired=partial(_lemma_2_holds, domination),
)


class Question(NamedTuple):
    formula: Formula
    k: int


def _smallest_cover(formula: Formula) -> int:
    elements = [set(c.literals) for c in formula.clauses if min(c.literals) > 0]
    variables = formula.used_variables()
    subsets = (s for size in range(len(variables) + 1) for s in combinations(variables, size))
    return next(len(s) for s in subsets if all(element.intersection(s) for element in elements))


def _cover_questions(deep: bool) -> Iterator[Question]:
    texts = "1 2 3, 1 2 3, 1 2 3", "1 2, 1 2, 1 3, 2 3, 1 2 3", "1 2, 1 2, 1 3, 1 3, 2 3, 2 3"
    for formula in (parse(f"{text}, -1, -2, -3") for text in texts):
        yield from (Question(formula, k) for k in range(len(formula.clauses) + 1))


LINE_16 = Erratum(
    name="line-16-comparison",
    paper=Paper.BLIZNETS_GOLOVNEV,
    place="Algorithm 2, line 16",
    says="Return whether k is at most MSC(F), where MSC solves Minimum Set Cover.",
    flaw="If MSC(F) is the size of a smallest cover, it counts the false clauses, not the "
    "satisfied ones. The proof of Theorem 5 says what is meant, and the theorem stands.",
    repair="Return whether k is at most m - MSC(F).",
    question="Can k clauses be satisfied?",
    example=Question(parse("1 2, 1 2, 1 2, -1, -2"), 4),
    printed=lambda q: q.k <= _smallest_cover(q.formula),
    repaired=lambda q: q.k <= len(q.formula.clauses) - _smallest_cover(q.formula),
    truth=lambda q: q.k <= most_satisfied(q.formula),
    others=_cover_questions,
)

ROWS = [erratum.row for erratum in (RULE_2, BRANCHING_RULE_2, LINE_7, LINE_16)]
