"""The paper's four ways to branch lose no assignment, and change no cost."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import product

import numpy as np

from proofs.framework import (
    Check,
    Confirmations,
    Costs,
    Kind,
    Row,
    Size,
    Sketch,
    all_formulas,
    clause,
    construction_row,
    demand,
    hard,
    key_step,
    show,
    theorem,
)
from proofs.papers.sakai.shrinkage import SHRINKAGE, length
from reference.algorithms.sakai.algorithms import (
    maximise_in_exponential_space,
    maximise_in_polynomial_space,
)
from reference.algorithms.sakai.splits import (
    greedy_split,
    hard_clause_split,
    wide_variable_split,
    width_split,
)
from reference.algorithms.sakai.tree import Branch, Tree
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula
from reference.options import Options
from verifier.formula import HARD, Clause, Formula
from verifier.search.run import Run

Split = Callable[[WorkingFormula], Sequence[Branch]]


def weighted_formulas(deep: bool, width: int = 3) -> list[Formula]:
    formulas = all_formulas(Size(3, 4 if deep else 3, (1, 2, HARD) if deep else (2, HARD)))
    return [f for f in formulas if all(len(c.literals) <= width for c in f.clauses)]


def _leaves(formula: Formula, split: Split) -> list[Formula]:
    """Split to the end. Under every assignment, the least cost of a leaf must be the formula's."""
    tree = Tree(Run(formula), pruning=False)
    leaves, tables = [], []
    for _ in tree.leaves(partial(split, tree.formula), "splits"):
        clauses = [live.frozen() for live in tree.formula]
        chosen = [Clause((literal,), HARD) for literal in tree.literals]
        leaves.append(Formula(tuple(clauses), 3))
        tables.append(Costs(clauses + chosen, 3, tree.formula.paid).table)
    same = np.array_equal(reduce(np.minimum, tables), Costs(formula.clauses, 3).table)
    demand(same, f"a cost changes on {show(formula)}")
    return leaves


@theorem
def prefix_or_not(s: Sketch) -> None:
    """A clause PQ of any weight may be replaced by P in one branch, and kept with P false in the
    other.
    """
    s.variables("")
    P, Q, weight, new = s.rest("P"), s.rest("Q"), s.weight("w"), s.weight("weight_of_P")
    s.before(clause(P, Q, weight=weight))
    s.after(clause(P, weight=new))
    s.branch(hard(-P))
    s.given("P is hard in its branch", new.hard)


@Check
def width_reduction_keeps_costs(deep: bool) -> Iterator[None]:
    """For l = 1 and 2, no leaf has a longer clause, and each assignment keeps its cost, on all
    formulas of 3 variables and up to 3 soft or hard clauses (deep: 4).
    """
    for formula, width in product(weighted_formulas(deep), (1, 2)):
        leaves = _leaves(formula, partial(width_split, width=width))
        demand(not any(length(leaf, width + 1) for leaf in leaves), f"too wide: {show(formula)}")
        if len(leaves) > 1:
            yield


@key_step
def both_values(s: Sketch) -> None:
    """The optimum is the better of those with x false and with x true."""
    (x,) = s.variables("x")
    s.before()
    s.branch(hard(-x))
    s.branch(hard(x))


def _narrowing(split: Callable[..., Sequence[Branch]], deep: bool) -> Iterator[None]:
    for formula, k in product(weighted_formulas(deep), (2, 3)):
        leaves = _leaves(formula, partial(split, k=k))
        demand(not any(length(leaf, k) for leaf in leaves), f"too wide: {show(formula)}")
        demand(len(leaves) <= 2 ** length(formula, k), f"too many leaves: {show(formula)}")
        if len(leaves) > 1:
            yield


@Check
def greedy_restriction_keeps_costs(deep: bool) -> Iterator[None]:
    """For k = 2 and 3, each assignment keeps its cost, on all formulas of 3 variables and up to
    3 soft or hard clauses (deep: 4).
    """
    return _narrowing(greedy_split, deep)


@Check
def enumeration_keeps_costs(deep: bool) -> Iterator[None]:
    """For k = 2 and 3, at most 2^L_k leaves result, their clauses are shorter than k, and each
    assignment keeps its cost, on all formulas of 3 variables and up to 3 soft or hard clauses
    (deep: 4).
    """
    return _narrowing(wide_variable_split, deep)


@key_step
def three_assignments(s: Sketch) -> None:
    """Beside a clause xy, the branch in which x and y are both false may be left out."""
    x, y = s.variables("x y")
    weight = s.weight("w")
    s.before(clause(x, y, weight=weight))
    for first, second in ((x, y), (x, -y), (-x, y)):
        s.branch(hard(first), hard(second))
    s.given("the clause is hard", weight.hard)


@key_step
def forced_literal(s: Sketch) -> None:
    """Beside a unit clause x, the branch in which x is false may be left out."""
    (x,) = s.variables("x")
    weight = s.weight("w")
    s.before(clause(x, weight=weight))
    s.branch(hard(x))
    s.given("the clause is hard", weight.hard)


@Check
def hard_clauses_are_removed(deep: bool) -> Iterator[None]:
    """At most 3^(n/2) leaves result, all soft, and each assignment keeps its cost, on all Max
    2-SAT formulas of 3 variables and up to 3 soft or hard clauses (deep: 4).
    """
    for formula in weighted_formulas(deep, width=2):
        leaves = _leaves(formula, hard_clause_split)
        demand(not any(c.hard for leaf in leaves for c in leaf.clauses), f"hard: {show(formula)}")
        demand(len(leaves) ** 2 <= 3 ** len(formula.used_variables()), "too many leaves")
        if any(c.hard for c in formula.clauses):
            yield


@Check
def optima_are_right(deep: bool) -> Iterator[None]:
    """Both algorithms find the optimum, which Z3 confirms, with default parameters, and with
    l = n' = 2 with and without pruning, on all formulas of 3 variables and up to 3 soft or hard
    clauses (deep: 4).
    """
    confirmations = Confirmations()
    algorithms = (maximise_in_polynomial_space, maximise_in_exponential_space)
    narrow = [Options(width=2, base_variables=2, pruning=pruning) for pruning in (True, False)]
    for formula in weighted_formulas(deep):
        least = confirmations.add(Costs(formula.clauses, 3))
        for maximise, options in product(algorithms, (Options(), *narrow)):
            run = Run(formula)
            maximise(run, options)
            demand(run.cost == least, f"a wrong optimum of {show(formula)}")
            yield
    confirmations.confirm()


ROWS = [
    construction_row(width_split, prefix_or_not, width_reduction_keeps_costs),
    construction_row(greedy_split, both_values, greedy_restriction_keeps_costs, *SHRINKAGE),
    construction_row(wide_variable_split, both_values, enumeration_keeps_costs),
    construction_row(
        hard_clause_split, three_assignments, forced_literal, hard_clauses_are_removed
    ),
    Row("figures-1-and-2", Kind.LEMMA, [optima_are_right], Paper.SAKAI),
]
