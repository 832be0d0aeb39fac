"""The leaf that bounds the cost by the dual of the linear relaxation."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import ceil
from typing import cast

import z3

from proofs.framework import (
    Check,
    Kind,
    Row,
    Size,
    Sketch,
    all_formulas,
    demand,
    key_step,
    optimum,
    parse,
    show,
)
from proofs.kernel.soundness import accepted, numbers_of
from verifier.certificate import Linear
from verifier.formula import HARD, INFINITY, Cost, Formula


@key_step
def one_more_clause(s: Sketch) -> None:
    """By induction on the clauses: S times an assignment's cost is at least the sum of the
    multipliers, less the loads of its true literals."""
    cost, weight = s.amount("scaled_cost"), s.amount("scaled_weight")
    excess, y, true = s.integer("excess"), s.integer("y"), s.count("true_literals")
    s.define(cost >= excess)
    s.given("the multiplier is not negative", y >= 0)
    s.given("the multiplier is at most the scaled weight", weight >= y)
    s.claim(cost + weight.when(true == 0) >= excess + y - y * true)


@key_step
def largest_loads(s: Sketch) -> None:
    """To take the larger load of each variable, divide by S and round up leaves a true bound."""
    cost, scale, bound = s.count("cost"), s.integer("S"), s.integer("bound")
    others, positive, negative = s.integer("excess"), s.count("load_x"), s.count("load_not_x")
    s.define(scale * cost >= others - z3.If(s.boolean("x"), positive, negative))
    excess = others - z3.If(positive >= negative, positive, negative)
    s.define(bound * scale <= excess + scale - 1)  # as the kernel's division does
    s.given("the scale is positive", scale >= 1)
    s.claim(bound <= cost)


def _bound(formula: Formula, leaf: Linear) -> Cost | None:
    """The least value of the weighted sum over all assignments, or None for a faulty leaf."""
    named = [formula.clauses[number - 1] for number in leaf.clauses]
    terms = list(zip(named, leaf.multipliers, strict=True))
    if leaf.scale < 1 or not all(0 <= y <= leaf.scale * c.weight for c, y in terms):
        return None
    assignments = map(set, product(*((v, -v) for v in range(1, formula.variables + 1))))
    least = min(sum(y - y * len(a.intersection(c.literals)) for c, y in terms) for a in assignments)
    if least > 0 and all(c.hard for c in named):
        return INFINITY
    return max(0, ceil(Fraction(least, leaf.scale)))


def _leaves(formula: Formula) -> Iterator[Linear]:
    numbers = tuple(numbers_of(formula))
    for clauses in dict.fromkeys([numbers, numbers[1:], numbers[:1] * 2]):
        for scale, values in (0, (0, 1)), (1, (-1, 1, 2)), (2, (0, 1, 3)):
            for multipliers in product(values, repeat=len(clauses)):
                yield Linear(clauses, multipliers, scale)


@Check
def linear_code(deep: bool) -> Iterator[None]:
    """With right and wrong multipliers at the scales 0 to 2, the leaf proves just the least value
    of its sum, and never more than the optimum: up to 2 variables and 3 clauses."""
    sizes = [Size(3 if deep else 2, 3, (1, HARD)), Size(2, 2, (0, 2, HARD), degenerate=True)]
    for formula in (formula for size in sizes for formula in all_formulas(size)):
        best = optimum(formula)
        for leaf in _leaves(formula):
            case = f"{leaf} on {show(formula)}"
            if best < INFINITY:
                demand(accepted(formula, leaf, best + 1) is None, f"{case} is false")
            # The kernel does not keep empty or free clauses, so a leaf cannot name those.
            if all(c.literals and c.weight for c in formula.clauses):
                distinct = len(set(leaf.clauses)) == len(leaf.clauses)
                bound = _bound(formula, leaf) if distinct else None
                if bound is not None:
                    demand(accepted(formula, leaf, bound) == [], f"{case} is too weak")
                if bound != INFINITY:
                    above = 0 if bound is None else bound + 1
                    demand(accepted(formula, leaf, above) is None, f"{case} proves too much")
            yield


@Check
def malformed_leaves(deep: bool) -> Iterator[None]:
    """A leaf with too few or too many multipliers, or a scale that is no integer, is rejected."""
    formula = parse("1, -1")
    demand(accepted(formula, Linear((1, 2), (1, 1), 1), 1) == [], "the right leaf is rejected")
    for multipliers, scale in ((1,), 1), ((1, 1, 1), 1), ((1, 1), 1.0):
        leaf = Linear((1, 2), multipliers, cast(int, scale))
        demand(accepted(formula, leaf, 0) is None, f"{leaf} is taken")
        yield


ROWS = [
    Row(
        "kernel-linear",
        Kind.KERNEL,
        [one_more_clause, largest_loads, linear_code, malformed_leaves],
    )
]
