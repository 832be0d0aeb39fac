"""Figures 1 and 2: width reduction, then greedy restriction, then a base case."""

from collections.abc import Iterator
from functools import partial

from reference.algorithms.confirmation import confirm
from reference.algorithms.sakai.base_cases import solve_max_1_sat, solve_max_2_sat
from reference.algorithms.sakai.limits import check_limits
from reference.algorithms.sakai.parameters import default_base_variables, default_width
from reference.algorithms.sakai.splits import (
    both_values,
    forced_literal,
    frequencies,
    greedy_split,
    wide_variable_split,
    width_split,
)
from reference.algorithms.sakai.tree import Branch, Tree
from reference.options import Options, OutsideDomain
from verifier.search.run import Run


def polynomial_space(run: Run, options: Options) -> None:
    """Theorem 1's algorithm, which ends in Max 1-SAT."""
    maximise_in_polynomial_space(run, options)
    confirm(run)


def exponential_space(run: Run, options: Options) -> None:
    """The algorithm of Theorems 2 and 3, which ends in Max 2-SAT and matrix products."""
    maximise_in_exponential_space(run, options)
    confirm(run)


def maximise_in_polynomial_space(run: Run, options: Options) -> None:
    """The paper's own work: nothing is certified here."""
    tree = Tree(run, pruning=options.pruning)
    for _ in narrow_formulas(tree, options, k=2):
        solve_max_1_sat(tree)


def maximise_in_exponential_space(run: Run, options: Options) -> None:
    """The paper's own work: nothing is certified here."""
    tree = Tree(run, pruning=options.pruning)
    check_limits(tree.formula, pruning=options.pruning)
    for _ in narrow_formulas(tree, options, k=3):
        solve_max_2_sat(tree)


def narrow_formulas(tree: Tree, options: Options, k: int) -> Iterator[None]:
    """Stand the tree at each leaf in turn. There, every clause has fewer than k literals."""
    width = default_width(tree.formula) if options.width is None else options.width
    if width < 1:
        raise OutsideDomain(f"the width l must be at least 1, not {width}")
    if options.base_variables is not None and options.base_variables < 0:
        raise OutsideDomain(f"n' must be at least 0, not {options.base_variables}")
    for _ in width_reduction(tree, width):
        for _ in greedy_restriction(tree, options.base_variables, k):
            yield from wide_variables(tree, k)


def width_reduction(tree: Tree, width: int) -> Iterator[None]:
    """Figure 2: split until no clause has more than l literals."""

    def split() -> list[Branch]:
        # For a small l, most of the paper's leaves only have hard clauses that contradict.
        forced = forced_literal(tree.formula) if tree.pruning else []
        return forced or width_split(tree.formula, width)

    return tree.leaves(split, "width-split")


def greedy_restriction(tree: Tree, base_variables: int | None, k: int) -> Iterator[None]:
    """Figure 1: set n - n' variables. With pruning, stop once no clause of k literals is left."""
    if base_variables is None:
        base_variables = default_base_variables(tree.formula, k)
    last_depth = len(tree.literals) + len(tree.formula.variables()) - base_variables

    def split() -> list[Branch]:
        if len(tree.literals) >= last_depth:
            return []
        branches = greedy_split(tree.formula, k)
        if branches or tree.pruning or not tree.formula:
            return branches
        return both_values(min(tree.formula.variables()))  # the paper lets any variable do

    return tree.leaves(split, "greedy-split")


def wide_variables(tree: Tree, k: int) -> Iterator[None]:
    """Lemmas 9 and 11: set all of var_k. With pruning, skip a variable once it has left var_k."""
    if tree.pruning:
        return tree.leaves(partial(wide_variable_split, tree.formula, k), "wide-variable-split")
    levels = [both_values(variable) for variable in sorted(frequencies(tree.formula, k))]
    return tree.combinations(levels, "wide-variable-split")
