"""What the proof knows in one branch of a certificate, beside the kernel's store.

The proof assumes an assignment that costs less than the bound, and refutes it.

- Each variable of the store has an *image*: a literal of the proof. Where a step changes a
  variable's value, it defines a new image. Two variables may share one.
- Each clause has a fact. Its literals are images of the clause's own, or are known to be false,
  or are its *blockers*. A hard clause has no blocker.
- The *budget* is a sum of constraints. It says that the cost paid, plus each clause's weight for
  each of its true blockers, is below the bound. It may count more than that.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from verifier.export.veripb.disjunction import Disjunction
from verifier.export.veripb.facts import Fact
from verifier.export.veripb.literals import of_formula
from verifier.export.veripb.writer import Sum, Threshold, Writer
from verifier.formula import HARD, Cost
from verifier.kernel.store import Store

_Value = TypeVar("_Value")

# Each leaf writes the budget's sum again, so a longer one is added up before a branching.
_SHORT_SUM = 8


class Branch:
    def __init__(
        self, writer: Writer, store: Store, facts: dict[int, Fact], poll: Callable[[], None]
    ) -> None:
        self.writer = writer
        self.poll = poll
        self.store = store
        self.bound = 0
        self.budget: Sum = []
        self.facts = facts
        self.empty_clause: Fact | None = None  # once the branch is refuted
        self._images: dict[int, int] = {}
        self._totals: set[int] = set()  # the ids of budgets that were added up
        self._undo: list[tuple[dict[int, Any], int, Any]] = []
        self._entered: list[tuple[int, int, Store, int, Sum]] = []

    def image(self, literal: int) -> int:
        return self._images.get(literal) or of_formula(literal)

    def set_image(self, literal: int, image: int) -> None:
        self._set(self._images, literal, image)
        self._set(self._images, -literal, -image)

    def set_fact(self, number: int, fact: Fact) -> None:
        self._set(self.facts, number, fact)

    def blockers(self, number: int) -> list[int]:
        own, false = set(map(self.image, self.store.members[number])), self.writer.refuting
        return [x for x in self.facts[number].literals if x not in own and x not in false]

    def cost_terms(self, numbers: Iterable[int]) -> list[tuple[int, int]]:
        """What the budget counts for these clauses."""
        weighted = ((self.store.weights[number], number) for number in numbers)
        return [(int(w), x) for w, n in weighted if 0 < w < HARD for x in self.blockers(n)]

    def learn(self, unit: Fact) -> None:
        self._set(self.writer.refuting, -unit.literals[0], unit)

    def learn_none_of(self, any_of: Disjunction, members: Iterable[int]) -> None:
        """The disjunction's output is known to be false. Learn that of its members."""
        unit = self.writer.refuting[any_of.output]
        for x in members:
            if x not in self.writer.refuting:
                self.learn(self.writer.propagate([-x], [unit, *any_of.down_to([x])]))

    def sum_of(self, multiples: Iterable[tuple[int, Fact]]) -> Sum:
        """The facts, each so many times, less the literals that are known to be false."""
        times: Counter[int] = Counter()
        refuting = self.writer.refuting
        for multiplier, fact in multiples:
            times[fact.id] += multiplier
            for literal in refuting.keys() & fact.literals:
                times[refuting[literal].id] += multiplier
        return [(multiplier, id) for id, multiplier in times.items() if id and multiplier]

    def spend(self, multiples: Iterable[tuple[int, Fact]]) -> None:
        """Trade blockers in the budget: for a unit's negation, or for an empty clause's cost."""
        self.budget += self.sum_of(multiples)

    def pay(self, weight: Cost, fact: Fact) -> None:
        """Account for a clause that is now empty."""
        if weight != HARD:
            self.spend([(int(weight), fact)])
        elif self.empty_clause is None:
            self.empty_clause = self.writer.propagate([], [fact])

    def pay_threshold(self, threshold: Threshold) -> None:
        """Its output is known to be true. Trade its terms in the budget for its degree."""
        unit = self.writer.refuting[-threshold.output]
        self.budget += [(1, threshold.reached), (threshold.degree, unit.id)]

    def add_up_budget(self) -> None:
        """Write the budget as one constraint, if it has many parts."""
        if len(self.budget) > _SHORT_SUM:
            first, total = self.budget[0][1], self.writer.add(self.budget)
            self.writer.delete(self._totals & {first})
            self._totals.add(total)
            self.budget = [(1, total)]

    def close(self, parts: Sum) -> None:
        """Refute the branch by a sum that cannot hold."""
        self.empty_clause = self.writer.contradict([], parts)

    def enter(self, literal: int) -> None:
        """Assume a literal of the proof, until `leave`."""
        self.add_up_budget()
        self._assume(literal)
        self.budget = list(self.budget)

    def enter_below(self, threshold: Threshold, store: Store) -> None:
        """Assume that the threshold is missed. That is the whole budget for this store."""
        self._assume(-threshold.output)
        unit = self.writer.refuting[threshold.output]
        self.store, self.bound = store, threshold.degree
        self.budget = [(1, threshold.missed), (threshold.excess, unit.id)]

    def leave(self) -> None:
        """The branch is refuted. Go back to before its assumption, and learn the opposite."""
        assert self.empty_clause is not None
        literal, length, self.store, self.bound, self.budget = self._entered.pop()
        while len(self._undo) > length:
            table, key, value = self._undo.pop()
            if value is None:
                del table[key]
            else:
                table[key] = value
        self.learn(self.writer.leave(literal, self.empty_clause))
        self.empty_clause = None

    def _assume(self, literal: int) -> None:
        self._entered.append((literal, len(self._undo), self.store, self.bound, self.budget))
        self.learn(self.writer.enter(literal))

    def _set(self, table: dict[int, _Value], key: int, value: _Value) -> None:
        self._undo.append((table, key, table.get(key)))
        table[key] = value
