"""What the kernel, and what the engine, make of one step."""

from typing import NamedTuple

from reference.engine.applying import Engine
from reference.engine.working import WorkingFormula
from verifier.certificate import Paid, Step
from verifier.formula import INFINITY, Clause, Cost, Formula
from verifier.kernel.replay import Replay


class Outcome(NamedTuple):
    """A goal that a step leaves: `paid` plus the least cost of the clauses reaches `bound`."""

    clauses: dict[int, Clause]  # by number, with sorted literals
    paid: Cost
    bound: Cost


def kernel_outcomes(formula: Formula, step: Step, bound: Cost = INFINITY) -> list[Outcome]:
    """The goals that remain after the step, in order. Raises what the kernel raises."""
    replay = Replay(formula, bound, lambda: None)
    replay.take(step)
    outcomes = []
    while replay.goal is not None:
        store = replay.goal.store
        clauses = {
            number: Clause(tuple(sorted(literals)), store.weights[number])
            for number, literals in store.literals.items()
        }
        outcomes.append(Outcome(clauses, store.paid, replay.goal.bound))
        store.paid = INFINITY  # close the goal by force, to see the next one
        replay.take(Paid())
    return outcomes


def engine_in_child(formula: Formula, step: Step, child: int) -> Engine:
    """An engine that has taken the step, and stands in one of its children."""
    engine = Engine(WorkingFormula(formula.clauses))
    if child == 0:
        engine.apply(step)
    else:
        engine.enter(step, child)
    return engine


def outcome_of(formula: WorkingFormula) -> Outcome:
    clauses = {c.number: Clause(tuple(sorted(c.literals)), c.weight) for c in formula}
    return Outcome(clauses, formula.paid, INFINITY)
