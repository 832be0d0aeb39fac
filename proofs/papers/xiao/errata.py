"""Statements of Xiao that fail as printed.

Lemmas 2 and 3 miss their vectors too, but the paper says that they need rules which it omits. So
those shortfalls are in the audit, and only the ones that do not depend on such rules are here.
"""

from functools import partial

from proofs.audit.measuring import measure, reduced
from proofs.audit.subjects import XIAO_PRINTED, XIAO_REPAIRED, Subject
from proofs.audit.witnesses import WITNESSES
from proofs.framework import Erratum, Loss, at_most, optimum, parse
from proofs.papers.premises import is_singleton, rests
from reference.algorithms.xiao import algorithm
from reference.branching.lookahead import within
from reference.branching.outcomes import FollowUp, Move, Outcome, move
from reference.branching.search import Search, Strategy, branch_and_bound
from reference.engine.declaration import Paper
from reference.engine.steps import branching, setting
from reference.engine.working import WorkingFormula
from reference.options import Options
from reference.rules.low_degree import simple_branch
from reference.rules.neighbours import neighbours
from verifier.certificate import Split
from verifier.formula import Cost, Formula
from verifier.search.run import Run

_NO_ADDITIONS = Options(pruning=False)
_SOUND = algorithm.strategy(_NO_ADDITIONS)


def _lemma_4_anyway(sound: FollowUp, formula: WorkingFormula) -> Move | None:
    """Where we branch on x alone, take Lemma 4's branch for not x."""
    ours = sound(formula)
    if ours is None or not isinstance(ours.step, Split):
        return ours
    x = ours.step.literal
    all_false = setting(x, *(-y for y in neighbours(formula, x)))
    return move("Lemma 4", branching([x], [], setting(-x), all_false))


def _printed_plan(search: Search) -> Outcome:
    outcome = _SOUND.plan(search)
    if isinstance(outcome, Move) and outcome.case == "Step 5.4, Case 2.1":
        first, second = outcome.then
        assert second
        return outcome._replace(then=(first, partial(_lemma_4_anyway, second)))
    return outcome


def _least_cost(strategy: Strategy, formula: Formula) -> Cost:
    run = Run(formula)
    branch_and_bound(run, _NO_ADDITIONS, strategy)
    return run.cost


def _witness(case: str) -> Formula:
    return parse(WITNESSES[XIAO_PRINTED.name][case])


LEMMA_4_MISAPPLIED = Erratum(
    name="case-2-1-lemma-4",
    paper=Paper.XIAO,
    place="Step 5.4, Case 2.1",
    costs=(Loss.ANSWER,),
    says="With y1 = 0, -x is a (2,i)-literal with one unit clause, and Lemma 4 applies to it.",
    flaw="Lemma 4 needs i - 1 unit clauses, and i can be 3. Its branch then misses assignments "
    "in which x = 1 and just one of C1, C2 and C3 is true. In the example every optimal "
    "assignment is of that kind, with x the variable 1 and y1 the variable 2, and a whole run "
    "gives a wrong answer.",
    repair="For i = 3, branch on x = 1 and x = 0. That is sound.",
    question="What is the least number of false clauses, by a whole run?",
    example=parse(
        """-1 2, -1 3, 1 4, 1 5, 1 6, 2 6 12, 2 9 14, -2 7, -2 8, 3 11, 3 13, -3 9, -3 9, 6 13,
        6 14, 10 11, 10 12, 4 5 7 8 10 11 12, 4 5 7 8 10 13 14,
        -4, -5, -6, -7, -8, -9, -10, -11, -12, -13, -14"""
    ),
    printed=partial(_least_cost, _SOUND._replace(plan=_printed_plan)),
    repaired=partial(_least_cost, _SOUND),
    truth=optimum,
    others=lambda deep: [_witness("Step 5.4, Case 2.1")],
)


def _meets_bound(subject: Subject, formula: Formula) -> bool:
    found = measure(subject, reduced(subject, formula))
    return found is None or found.factor <= float(subject.bound)


def _some_variable_meets_bound(formula: Formula) -> bool:
    """With the paper's rules, and its steps for two more levels."""
    lookahead = XIAO_PRINTED.lookahead._replace(otherwise=XIAO_PRINTED.choose)
    working = WorkingFormula(formula.clauses)
    branches = (move("", simple_branch(working, v)) for v in formula.used_variables())
    return any(within(lookahead.branches(working, b, levels=3), 1.2886) for b in branches)


def _short_vector(name: str, case: str, says: str, flaw: str) -> Erratum[Formula]:
    return Erratum(
        name=name,
        paper=Paper.XIAO,
        place=case,
        costs=(Loss.BOUND,),
        says=says,
        flaw=f"{flaw} So Theorem 1's 1.2886 does not follow from the text, though it may be true.",
        repair="For the vector, we measure the branch first, and if need be take another "
        "variable. That meets the bound on this example; it is not proved to in general.",
        question="Is a branching with a factor of at most 1.2886 found?",
        example=_witness(case),
        printed=partial(_meets_bound, XIAO_PRINTED),
        repaired=partial(_meets_bound, XIAO_REPAIRED),
        truth=_some_variable_meets_bound,
    )


CASE_2_1_VECTOR = _short_vector(
    "case-2-1-vector",
    "Step 5.4, Case 2.1",
    says="The case gives (6,6,4,7), of which (4,7) comes from Lemma 4.",
    flaw="Where Lemma 4 does not apply, a branch on x gives (6,6,4,6), whose factor is 1.2930.",
)

EXCELLENT_VECTOR = _short_vector(
    "excellent-vector",
    "Step 5.4, Case 2, excellent",
    says="For an excellent x, each branch makes a 3-variable or an (i,1)-literal, to which "
    "Lemma 3 or Lemma 2 applies. That gives (5,5,6,6).",
    flaw="The new (i,1)-literal can be a singleton, for which Lemma 2 gives only (i,1). One "
    "branch then has no good follow-up, which leaves (3,5,5), whose factor is 1.2981.",
)


def _no_shared_singleton(formula: Formula) -> bool:
    """The claim about the literal 1, for a formula to which no R-Rule applies."""
    if not reduced(XIAO_PRINTED, formula).same_clauses(formula):
        return True
    working = WorkingFormula(formula.clauses)
    d1, d2 = rests(working, -1)
    return not any(is_singleton(working, y) for y in d1 & d2)


def _or_gives_3_3(formula: Formula) -> bool:
    found = measure(XIAO_PRINTED, formula)
    if found is None or found.case != "Step 5.5, same singleton":
        return _no_shared_singleton(formula)
    return at_most([int(drop) for drop in found.vector], "1.2600")


SAME_SINGLETON = Erratum(
    name="step-5-5-same-singleton",
    paper=Paper.XIAO,
    place="Step 5.5",
    costs=(Loss.NOTHING,),
    says="D1 and D2 cannot hold the same singleton, because R-Rule 9 would apply.",
    flaw="R-Rule 9 is for (2,2)-literals, and x is a (3,2)-literal. The gap is harmless.",
    repair="Branch on x. With x = 0, R-Rule 2 or 3 removes the singleton, which gives (3,3).",
    question="Does the step cover this reduced formula, at x = 1?",
    example=parse("-1 2, -1 2, 1 3, 1 3, 1 2 3, -2, -3"),
    printed=_no_shared_singleton,
    repaired=_or_gives_3_3,
)

ROWS = [e.row for e in (LEMMA_4_MISAPPLIED, CASE_2_1_VECTOR, EXCELLENT_VECTOR, SAME_SINGLETON)]
