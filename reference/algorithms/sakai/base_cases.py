"""The paper's Section 3: Max 1-SAT, and Max 2-SAT on top of Williams' algorithm."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from reference.algorithms.sakai.splits import (
    forced_literal,
    frequencies,
    hard_clause_split,
    independent_hard_clauses,
)
from reference.algorithms.sakai.tree import Tree
from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import LiveClause
from verifier.formula import Clause, Cost


@construction({Paper.SAKAI: "Lemma 4"}, Weights.ANY)
def majority_vote(units: Iterable[LiveClause]) -> tuple[Cost, list[int]]:
    """If every clause has one literal, it is optimal to give each variable the value whose
    clauses weigh more.

    Gives the least cost, and the literals to make true.
    """
    votes: defaultdict[int, Cost] = defaultdict(int)
    for clause in units:
        (literal,) = clause.literals
        votes[literal] += clause.weight
    winners = [v if votes[v] > votes[-v] else -v for v in sorted(set(map(abs, votes)))]
    return sum(votes[-literal] for literal in winners), winners


@construction({Paper.SAKAI: "proof of Lemma 5"}, Weights.ANY)
def merge_equal_clauses(clauses: Iterable[LiveClause]) -> list[Clause]:
    """Copies of a clause become one clause, with the sum of their weights."""
    weights: defaultdict[tuple[int, ...], Cost] = defaultdict(int)
    for clause in clauses:
        weights[tuple(sorted(clause.literals))] += clause.weight
    return [Clause(literals, weight) for literals, weight in weights.items()]


def solve_max_1_sat(tree: Tree) -> None:
    """Lemma 4, at the tree's current node."""
    tree.run.statistics["leaves"] += 1
    tree.offer(*majority_vote(tree.formula))


def solve_max_2_sat(tree: Tree) -> None:
    """Lemma 5, at the tree's current node."""
    from reference.algorithms.sakai.williams import williams  # numpy is slow to import

    formula = tree.formula
    for _ in _soft_formulas(tree):
        tree.run.statistics["leaves"] += 1
        # Each variable doubles the work, so pruning leaves those with only units to Lemma 4.
        paired = frequencies(formula, 2 if tree.pruning else 1)
        linked = [clause for clause in formula if abs(min(clause.literals)) in paired]
        apart = [clause for clause in formula if abs(min(clause.literals)) not in paired]
        cost, literals = majority_vote(apart)
        best = williams(tree.run, merge_equal_clauses(linked), tree.budget - cost)
        if best is not None:
            tree.offer(cost + best.cost, [*literals, *best.model])


def _soft_formulas(tree: Tree) -> Iterator[None]:
    """Set the hard clauses' variables. The paper fixes I first; pruning picks it on each branch."""
    formula, counter = tree.formula, "hard-clause-split"
    if tree.pruning:
        yield from tree.leaves(partial(hard_clause_split, formula), counter)
        return
    units = partial(forced_literal, formula)
    for _ in tree.leaves(units, counter):
        for _ in tree.combinations(independent_hard_clauses(formula), counter):
            yield from tree.leaves(units, counter)
