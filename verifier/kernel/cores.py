"""The steps of core-guided search: lemmas, selectors and cores.

Each function checks one step and applies it. None raises the value of the store.
"""

from collections.abc import Iterator, Sequence

from verifier.certificate import Core, Lemma, Select
from verifier.formula import HARD, Clause
from verifier.kernel.outcome import Rejected, require, require_amount, within_limit
from verifier.kernel.store import Store

MAX_COUNTER_SIZE = 5_000_000


def lemma(store: Store, step: Lemma) -> None:
    """Every assignment that falsifies the lemma falsifies a hard clause."""
    false = set(step.literals)
    members, weights = store.members, store.weights
    for number in step.hints:
        if weights.get(number) != HARD:
            raise Rejected(f"hint {number} is not a hard clause of the formula")
        unit = 0
        for literal in members[number]:
            if literal not in false:
                if unit:
                    raise Rejected(f"hint {number} does not propagate")
                unit = literal
        if not unit:
            store.add(Clause(step.literals, HARD))
            return
        false.add(-unit)
    raise Rejected("its hints end without a conflict")


def select(store: Store, step: Select) -> None:
    """With each new variable true exactly if its clause is false, the cost is the same."""
    store.require_present(step.clauses)
    require(len(step.variables) == len(step.clauses), "it does not have one variable per clause")
    _require_fresh(store, step.variables)
    for number, variable in zip(step.clauses, step.variables, strict=True):
        literals, weight = store.clause(number)
        store.remove(number)
        store.add(Clause((*literals, variable), HARD))
        store.add(Clause((-variable,), weight))


def core(store: Store, step: Core) -> None:
    """If s >= 1 of the soft units are false, s = 1 + (the number of j >= 2 with s >= j).

    With each counter at its true meaning the new hard clauses hold, and the payment and the new
    soft clauses cost no more than the weight taken from the old ones.
    """
    store.require_present((step.clause, *step.softs))
    require_amount(step.weight, "weight")
    require(store.weights[step.clause] == HARD, f"clause {step.clause} is not hard")
    violations = []
    for number in step.softs:
        literals, weight = store.clause(number)
        require(weight != HARD and len(literals) == 1, f"clause {number} is not a soft unit")
        require(step.weight <= weight, f"its weight is above that of clause {number}")
        violations.append(-literals[0])
    forces_one = store.literals[step.clause] <= set(violations)
    require(forces_one, f"clause {step.clause} can hold while all the soft units do")
    require(0 <= step.levels <= len(violations), "it counts to more than the size of the core")
    within_limit(step.levels * len(violations), MAX_COUNTER_SIZE, "counter clauses")
    _require_fresh(store, step.counters)

    store.paid += step.weight
    for number in step.softs:
        store.reweigh(number, store.weights[number] - step.weight)
    totalizer = Totalizer(violations)
    fresh = iter(step.counters)
    for _ in range(step.levels):
        for literals in totalizer.grow(fresh):
            store.add(Clause(literals, HARD))
    require(next(fresh, None) is None, "it has too many counting variables")
    for level in range(2, step.levels + 1):
        store.add(Clause((-totalizer.at_least(level),), step.weight))


def _require_fresh(store: Store, variables: Sequence[int]) -> None:
    require(len(set(variables)) == len(variables), "a new variable is named twice")
    for variable in variables:
        if variable <= 0 or store.holding(variable) or store.holding(-variable):
            raise Rejected(f"{variable} is not a fresh variable")


class Totalizer:
    """Counts true inputs in unary, over a tree that halves their range, one level at a time."""

    def __init__(self, inputs: Sequence[int]) -> None:
        self.size = len(inputs)
        self.levels = 0
        # (start, end, j) names the literal that means: at least j of inputs[start:end] are true.
        self._names = {(i, i + 1, 1): literal for i, literal in enumerate(inputs)}
        self._ranges = [(0, self.size)]
        for start, end in self._ranges:  # grows as it is read: breadth first, from the root
            if end - start > 1:
                self._ranges += [(start, (start + end) // 2), ((start + end) // 2, end)]

    def at_least(self, level: int) -> int:
        return self._names[0, self.size, level]

    def grow(self, fresh: Iterator[int]) -> list[tuple[int, ...]]:
        """Take a fresh variable for each range that can reach the next level, and define it."""
        level = self.levels = self.levels + 1
        clauses = []
        for start, end in reversed(self._ranges):
            if end - start < max(level, 2):
                continue
            counter = self._names[start, end, level] = next(fresh, 0)
            require(counter != 0, "it has too few counting variables")
            middle = (start + end) // 2
            for left in range(max(0, level - (end - middle)), min(level, middle - start) + 1):
                halves = [(start, middle, left), (middle, end, level - left)]
                clauses.append((*(-self._names[half] for half in halves if half[2] > 0), counter))
        return clauses
