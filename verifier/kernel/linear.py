"""The lower bound of the linear relaxation, checked in integers."""

from collections import Counter

from verifier.certificate import Linear
from verifier.formula import HARD, INFINITY, Cost
from verifier.kernel.outcome import require, require_amount
from verifier.kernel.store import Store


def linear_bound(store: Store, step: Linear) -> Cost:
    """A clause is false no less than 1 minus its number of true literals. Add that up.

    A literal's load is what it takes from the sum if true, and one literal of each variable is.
    """
    store.require_present(step.clauses)
    require(len(step.multipliers) == len(step.clauses), "it has not one multiplier per clause")
    require(type(step.scale) is int and step.scale >= 1, "its scale is not a positive integer")
    load: Counter[int] = Counter()
    for number, multiplier in zip(step.clauses, step.multipliers, strict=True):
        require_amount(multiplier, "multiplier")
        weight = store.weights[number]
        within = weight == HARD or multiplier <= step.scale * weight
        require(within, f"the multiplier of clause {number} is above its scaled weight")
        for literal in store.members[number]:
            load[literal] += multiplier
    excess = sum(step.multipliers) - sum(max(load[v], load[-v]) for v in set(map(abs, load)))
    if excess <= 0:
        return 0
    if all(store.weights[number] == HARD for number in step.clauses):
        return INFINITY
    return (excess + step.scale - 1) // step.scale
