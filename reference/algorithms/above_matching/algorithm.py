"""Theorem 7: reduce and branch until k <= 0, or until the formula is a set-cover problem.

Can nu + k clauses, the hard ones among them, be satisfied? Here nu is the size of a maximum
matching between variables and clauses. No reduction raises k, and each branch lowers it.
"""

from functools import partial

from reference.algorithms.above_matching.cover_leaf import close_by_set_cover, cover_shape
from reference.algorithms.above_matching.hard_clauses import reach_matching, satisfy_hard_clauses
from reference.branching.outcomes import Closed, LookAgain, Outcome
from reference.branching.search import Search, Strategy, branch_and_bound, require_weights
from reference.engine.declaration import Weights
from reference.engine.working import WorkingFormula
from reference.options import Options
from reference.rules.above_matching import (
    contradictory_units,
    cycle,
    frequent_variable,
    isolate_negation,
    positive_literals,
    soften_hard_clauses,
    two_negative_literals,
)
from reference.rules.common import hard_unit, pure_literal, resolution, tautology
from reference.rules.expansion import (
    matched_autarky,
    matching,
    satisfiable_tight_set,
    unsatisfiable_tight_set,
)
from verifier.certificate import Certificate, Paid, Step
from verifier.formula import Cost
from verifier.search.run import Run

RULES_2_TO_6 = (tautology, pure_literal, contradictory_units, hard_unit, resolution)
RULES_7_TO_9 = (matched_autarky, satisfiable_tight_set, unsatisfiable_tight_set)


def above_matching(run: Run, options: Options) -> None:
    """Settle the run. With pruning, a set-cover problem as it stands skips the rules."""
    require_weights(run.formula, Weights.UNIT_OR_HARD)

    def keep(bound: Cost, leaf: Step) -> None:
        run.prove(bound, partial(Certificate, [leaf], STRATEGY.name))

    if options.pruning and (shape := cover_shape(dict(enumerate(run.formula.clauses, 1)))):
        steps = close_by_set_cover(shape, run, options, paid=0, offer=run.offer, keep=keep)
        run.statistics["leaves"] += 1
        run.prove(run.limit, partial(Certificate, steps, STRATEGY.name))
    else:
        branch_and_bound(run, options, STRATEGY)


def parameter(formula: WorkingFormula, budget: Cost) -> Cost:
    """The paper's k for the question whether the clauses can cost less than `budget`."""
    target = len(formula) - (budget - 1)
    return target - len(formula.derived(matching))


def plan(search: Search) -> Outcome:
    """The paper's order, on a formula to which Rules 2 to 6 do not apply."""
    formula = search.formula
    if parameter(formula, search.budget) <= 0:
        return _rule_1(search)
    for rule in RULES_7_TO_9:
        if step := rule(formula):
            return step
    return _branch(formula) or cycle(formula) or _finish_by_set_cover(search)


def _rule_1(search: Search) -> Outcome:
    """With k <= 0 the answer is yes exactly if the hard clauses can be satisfied."""
    search.run.statistics["rule 1"] += 1
    found = satisfy_hard_clauses(search.formula, search.run)
    if isinstance(found, list):
        return Closed([*found, Paid()])
    search.offer(reach_matching(search.formula, found))
    return LookAgain()


def _branch(formula: WorkingFormula) -> Step | None:
    """The paper leaves the choice free. We take a busy variable, and its likelier value first."""

    def need(literal: int) -> float:
        return sum(0.5 ** len(c.literals) for c in formula.holding(literal))

    busiest_first = sorted(
        positive_literals(formula), key=lambda x: -formula.degree(x) * formula.degree(-x)
    )
    for x in busiest_first:
        if frequent_variable(formula, x):
            return frequent_variable(formula, max(x, -x, key=need))
    return next(filter(None, (two_negative_literals(formula, x) for x in busiest_first)), None)


def _finish_by_set_cover(search: Search) -> Closed:
    """Lemma 3, then Rule 11 once for each variable: it leaves negative literals where they are."""
    formula = search.formula
    if step := soften_hard_clauses(formula):
        search.engine.apply(step)
    for x in positive_literals(formula):
        search.run.poll()
        if step := isolate_negation(formula, x):
            search.engine.apply(step)
    shape = cover_shape(formula.clauses)
    assert shape, "each negative literal is now alone in its one clause"
    steps = close_by_set_cover(
        shape, search.run, search.options, formula.paid, search.offer, search.keep_bound
    )
    return Closed(steps)


STRATEGY = Strategy("above-matching", RULES_2_TO_6, plan)
