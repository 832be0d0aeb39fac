"""Measure the vector of one move, and search for formulas that make it worse."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from random import Random
from typing import NamedTuple, TypeAlias

from proofs.audit.shapes import changed, lifted_formula, typed_formula
from proofs.audit.subjects import Subject
from reference.branching.lookahead import Branch
from reference.engine.applying import Engine
from reference.engine.working import WorkingFormula
from verifier.formula import Formula

MAX_VARIABLES = 45  # for hill climbing
_DESCENT = 3

Vector: TypeAlias = tuple[float, ...]


class Measured(NamedTuple):
    case: str
    vector: Vector
    formula: Formula  # reduced

    @property
    def factor(self) -> float:
        return factor(self.vector)


@cache
def factor(vector: Vector) -> float:
    """The branching number, by bisection. It is 1 for a reduction."""
    if len(vector) < 2:
        return 1.0
    low, high = 1.0, 4.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(middle**-d for d in vector) > 1 else (low, middle)
    return high


def best_cut(branches: Sequence[Branch]) -> Vector:
    """The vector with the least factor, when every branch either stops or goes on."""
    best = tuple(sorted(round(branch.drop, 6) for branch in branches))
    while factor(cut := _cut_for(branches, factor(best))) < factor(best):
        best = cut
    return best


def _cut_for(branches: Sequence[Branch], base: float) -> Vector:
    """Go on wherever that lowers the sum of base^-drop."""
    drops = []
    for branch in branches:
        below = _cut_for(branch.branches, base)
        helps = below and sum(base**-drop for drop in below) < 1
        drops += [branch.drop + drop for drop in below] if helps else [branch.drop]
    return tuple(sorted(round(drop, 6) for drop in drops))


def reduced(subject: Subject, formula: Formula) -> Formula:
    """What the subject's reductions leave, on variables numbered from 1."""
    engine = Engine(WorkingFormula(formula.clauses), subject.lookahead.rules)
    engine.reduce()
    number = {v: index for index, v in enumerate(engine.formula.variables(), 1)}
    return Formula.of(
        ([number[x] if x > 0 else -number[-x] for x in sorted(c.literals, key=abs)], 1)
        for c in engine.formula
    )


def measure(subject: Subject, formula: Formula) -> Measured | None:
    """The subject's move on a reduced formula, with the vector that is kindest to the paper."""
    working = WorkingFormula(formula.clauses)
    if not working or not subject.admits(working) or not (chosen := subject.choose(working)):
        return None
    # Trying moves reorders the clauses, so the chosen one is measured on a fresh copy.
    fresh = WorkingFormula(formula.clauses)
    fresh.changed.clear()
    tree = subject.lookahead.branches(fresh, chosen, subject.levels)
    return Measured(chosen.case, best_cut(tree), formula)


def climb(subject: Subject, start: Iterable[Measured], seed: int, tries: int) -> Iterator[Measured]:
    """Measure new formulas and changed ones. Each case goes on from its worst formula so far."""
    rng = Random(seed)
    worst = {found.case: found for found in start}
    for _ in range(tries):
        if not worst or rng.random() < 0.1:
            degrees = rng.sample(subject.degrees, rng.randint(1, min(3, len(subject.degrees))))
            formula = typed_formula(rng, rng.randint(4, 30), degrees)
        else:
            formula = changed(rng, rng.choice(list(worst.values())).formula, subject.degrees)
        formula = reduced(subject, formula)
        if formula.variables <= MAX_VARIABLES and (found := measure(subject, formula)):
            if found.factor >= worst.get(found.case, found).factor:
                worst[found.case] = found
            yield found


def large(subject: Subject, seed: int, tries: int) -> Iterator[Measured]:
    """Measure large formulas with few short cycles, and what a few assignments leave of each."""
    rng = Random(seed)
    for _ in range(tries):
        degrees = rng.sample(subject.degrees, rng.randint(1, 2))
        formula = reduced(subject, lifted_formula(rng, degrees))
        for _ in range(_DESCENT):
            if not (found := measure(subject, formula)):
                break
            yield found
            working = WorkingFormula(formula.clauses)
            working.assign(rng.choice(sorted(working.literals())))
            formula = reduced(subject, Formula.of(c.frozen() for c in working))
