"""The formula that rules look at and the engine changes."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property, partial
from typing import Any, TypeVar

from reference.engine.index import NO_CLAUSES, Index, LiveClause, Rare
from verifier.formula import Clause, Cost

__all__ = ["LiveClause", "WorkingFormula"]

_MANY = 8
_Value = TypeVar("_Value")


class WorkingFormula:
    """Non-empty clauses with occurrence lists, the cost paid so far, and a way to undo changes.

    Rules call only the methods that read. `changed` collects what they should look at again.
    """

    def __init__(self, clauses: Iterable[Clause] = ()) -> None:
        given = list(clauses)
        self.clauses = {
            number: LiveClause(number, set(literals), weight)
            for number, (literals, weight) in enumerate(given, 1)
            if literals
        }
        self.paid: Cost = sum(weight for literals, weight in given if not literals)
        self.last_number = len(given)
        self.changed = self.clauses.copy()
        self._derived: dict[object, Any] = {}
        self._undo: list[Callable[[], object]] = []
        self._marks: list[tuple[int, Cost, int]] = []

    @cached_property
    def _index(self) -> Index:
        """Built on first use, because a first step may delete most of a formula."""
        return Index(self)

    # Reading

    def __iter__(self) -> Iterator[LiveClause]:
        return iter(self.clauses.values())

    def __len__(self) -> int:
        return len(self.clauses)

    def variables(self) -> list[int]:
        """The variables that occur, in increasing order."""
        return sorted(set(map(abs, self._index.holding)))

    def literals(self) -> Collection[int]:
        """The literals that occur."""
        return self._index.holding.keys()

    def holding(self, literal: int) -> Collection[LiveClause]:
        """The clauses that hold the literal."""
        return self._index.holding.get(literal, NO_CLAUSES).values()

    def numbers_holding(self, literal: int) -> Collection[int]:
        return self._index.holding.get(literal, NO_CLAUSES).keys()

    def degree(self, literal: int) -> int:
        """How many clauses hold the literal."""
        return len(self._index.holding.get(literal, NO_CLAUSES))

    def degrees(self, literal: int) -> tuple[int, int]:
        """(i, j) for the papers' (i, j)-literal."""
        return self.degree(literal), self.degree(-literal)

    def unit_count(self, literal: int) -> int:
        """How many clauses hold the literal and no other."""
        return len(self._index.units.get(literal, NO_CLAUSES))

    def units(self, literal: int) -> list[LiveClause]:
        return list(self._index.units.get(literal, NO_CLAUSES).values())

    def has_hard_unit(self, literal: int) -> bool:
        return literal in self._index.hard_units

    def tautologies(self, literal: int) -> Collection[LiveClause]:
        """The clauses that hold both the literal and its negation."""
        return self._index.tautologies.get(literal, NO_CLAUSES).values()

    def is_singleton(self, literal: int) -> bool:
        """Whether just one clause holds the literal's negation, and that is a unit clause."""
        return self.degree(-literal) == 1 == self.unit_count(-literal)

    def rare(self, clause: LiveClause) -> Rare:
        """For a long clause, which each of its variables would otherwise search in turn."""
        return self._index.rare(clause)

    def derived(self, compute: Callable[["WorkingFormula"], _Value]) -> _Value:
        """`compute(self)`, remembered until the formula changes, so that rules can share it."""
        if compute not in self._derived:
            self._derived[compute] = compute(self)
        value: _Value = self._derived[compute]
        return value

    def part(self, numbers: Iterable[int]) -> "WorkingFormula":
        """A separate copy of these clauses, under the same numbers, with nothing paid."""
        part = WorkingFormula()
        part.last_number = self.last_number
        for number in numbers:
            clause = self.clauses[number]
            part._load(LiveClause(number, set(clause.literals), clause.weight))
        return part

    # Changing

    def add(self, clause: Clause) -> None:
        self.last_number += 1
        if not clause.literals:
            self.paid += clause.weight
            return
        live = LiveClause(self.last_number, set(clause.literals), clause.weight)
        self._link(live)
        self._record(self._unlink, live)

    def remove(self, clause: LiveClause) -> None:
        self._unlink(clause)
        self._record(self._link, clause)

    def reweigh(self, clause: LiveClause, weight: Cost) -> None:
        if weight == 0:
            self.remove(clause)
            return
        self._record(self._index.reweigh, clause, clause.weight)
        self._index.reweigh(clause, weight)
        self.changed[clause.number] = clause

    def assign(self, *literals: int) -> None:
        """Make consistent literals true, and pay for the clauses that this empties."""
        if self._marks or len(literals) < max(_MANY, len(self.clauses) / 2):
            for literal in literals:
                self._assign(literal)
            return
        # For so many, with nothing to undo, one pass over the clauses beats updating the index.
        true, false = set(literals), {-literal for literal in literals}
        clauses = [clause for clause in self if clause.literals.isdisjoint(true)]
        vars(self).pop("_index", None)
        for table in self.clauses, self.changed, self._derived:
            table.clear()
        for clause in clauses:
            clause.literals = clause.literals - false
            self._load(clause)

    def _assign(self, literal: int) -> None:
        for clause in list(self.holding(literal)):
            self.remove(clause)
        for clause in self.units(-literal):
            self.paid += clause.weight
            self.remove(clause)
        if shortened := self._index.shorten(-literal):
            self.changed.update(shortened)
            self._record(self._index.lengthen, -literal, shortened)

    def mark(self) -> None:
        """Remember the present state, for one later `rewind`."""
        self._marks.append((len(self._undo), self.paid, self.last_number))

    def rewind(self) -> None:
        """Return to the latest mark, and forget it."""
        length, self.paid, self.last_number = self._marks.pop()
        while len(self._undo) > length:
            self._undo.pop()()
        self.changed.clear()
        self._derived.clear()

    def _record(self, action: Callable[..., object], *arguments: object) -> None:
        """Note a change, by the call that undoes it."""
        self._derived.clear()
        if self._marks:
            self._undo.append(partial(action, *arguments))

    def _load(self, clause: LiveClause) -> None:
        """Add a clause while there is no index."""
        if clause.literals:
            self.clauses[clause.number] = self.changed[clause.number] = clause
        else:
            self.paid += clause.weight

    def _link(self, clause: LiveClause) -> None:
        self._index.add(clause)
        self.clauses[clause.number] = self.changed[clause.number] = clause

    def _unlink(self, clause: LiveClause) -> None:
        self._index.remove(clause)
        self.changed[clause.number] = self.clauses.pop(clause.number)
