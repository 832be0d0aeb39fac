"""What the rules and cases of Bliznets and Golovnev and of Xiao ask about a literal."""

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations

from reference.engine.working import LiveClause, WorkingFormula

# Each literal that a branch sets adds to the work of checking it.
MAX_FALSIFIED = 32


def variable_degree(formula: WorkingFormula, x: int) -> int:
    return formula.degree(x) + formula.degree(-x)


def ordered(literals: Iterable[int]) -> list[int]:
    """By variable. A choice among literals is made in this order, so that it can be repeated."""
    return sorted(literals, key=lambda literal: (abs(literal), literal))


def rests(formula: WorkingFormula, x: int) -> list[set[int]]:
    """The papers' C1, ..., Ci, for the clauses (x C1), ..., (x Ci)."""
    return [c.without(x) for c in formula.holding(x)]


def neighbours(formula: WorkingFormula, x: int) -> list[int]:
    """The literals that share a clause with x."""
    return ordered(set().union(*rests(formula, x)))


def dominators(formula: WorkingFormula, x: int) -> list[int]:
    """The other literals that are in every clause of x. None, if x does not occur."""
    clauses = sorted((c.literals for c in formula.holding(x)), key=len)
    return ordered(set.intersection(*clauses) - {x}) if clauses else []


def falsifying(formula: WorkingFormula, literals: list[int]) -> list[int]:
    """The negations, for a branch that sets the literals to 0. To set fewer is sound too.

    Of very many we keep some that each satisfy a new clause: more than any vector counts on.
    """
    if len(literals) <= MAX_FALSIFIED:
        return [-y for y in literals]
    kept = []
    satisfied: set[int] = set()
    for y in literals:
        if not satisfied.issuperset(formula.numbers_holding(-y)):
            satisfied.update(formula.numbers_holding(-y))
            kept.append(-y)
    return kept[:MAX_FALSIFIED] or [-literals[0]]


def inconsistent(clauses: Collection[LiveClause], x: int) -> bool:
    """Whether the clauses hold both literals of some variable other than x's."""
    pairs = combinations(sorted((c.literals for c in clauses), key=len), 2)
    return any(-y in longer and abs(y) != abs(x) for shorter, longer in pairs for y in shorter)


def clauses_of(formula: WorkingFormula, x: int) -> list[LiveClause]:
    """The clauses of x, then those of not x."""
    return [*formula.holding(x), *formula.holding(-x)]


def of_type(formula: WorkingFormula, i: int, j: int) -> Iterator[int]:
    """The (i,j)-literals."""
    for variable in formula.derived(WorkingFormula.variables):
        for x in variable, -variable:
            if formula.degree(x) == i and formula.degree(-x) == j:
                yield x


def commoner(formula: WorkingFormula, x: int) -> int:
    """x, unless not x occurs more often."""
    return x if formula.degree(x) >= formula.degree(-x) else -x


def busiest(formula: WorkingFormula, literals: Iterable[int]) -> int | None:
    """Where a paper leaves the choice free: the most short clauses, on both sides if possible.

    Of the variable's literals this gives the one that satisfies more, to be tried first.
    """

    def pull(x: int) -> float:
        return sum([0.25 ** max(2, len(c.literals)) for c in formula.holding(x)])

    best = max(literals, key=lambda x: pull(x) * pull(-x), default=None)
    if best is None:
        return None
    return max(best, -best, key=lambda x: pull(x) + formula.unit_count(x))
