"""Occurrence lists, so that a rule's questions take constant time even at a busy variable."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from verifier.formula import HARD, Clause, Cost


@dataclass(eq=False, slots=True)
class LiveClause:
    """A clause of the working formula, under its number in the certificate."""

    number: int
    literals: set[int]
    weight: Cost

    @property
    def hard(self) -> bool:
        return self.weight == HARD

    def without(self, *literals: int) -> set[int]:
        """The rest of the clause: C, in the papers' xC."""
        return self.literals.difference(literals)

    def frozen(self) -> Clause:
        return Clause(tuple(self.literals), self.weight)


class Rare(NamedTuple):
    """Of one clause's literals, those that occur once, and those whose negations do."""

    once: set[int]
    negated_once: set[int]


# For a literal, some clauses by number. A literal with none has no entry.
_Table: TypeAlias = defaultdict[int, dict[int, LiveClause]]
NO_CLAUSES: dict[int, LiveClause] = {}


class Index:
    def __init__(self, clauses: Iterable[LiveClause]) -> None:
        self.holding: _Table = defaultdict(dict)
        self.units: _Table = defaultdict(dict)
        self.hard_units: _Table = defaultdict(dict)
        self.tautologies: _Table = defaultdict(dict)
        # By number, for the clauses that `rare` was asked about. Most formulas have none.
        self._rare: dict[int, Rare] = {}
        for clause in clauses:
            self.add(clause)

    def add(self, clause: LiveClause) -> None:
        literals, number = clause.literals, clause.number
        for literal in literals:
            self.holding[literal][number] = clause
            if -literal in literals:
                self.tautologies[literal][number] = clause
        if len(literals) == 1:
            self._add_unit(clause)
        if self._rare:
            self._recount(literals)

    def remove(self, clause: LiveClause) -> None:
        literals, number = clause.literals, clause.number
        for literal in literals:
            _drop(self.holding, literal, number)
            if -literal in literals:
                _drop(self.tautologies, literal, number)
        if len(literals) == 1:
            self._remove_unit(clause)
        if self._rare:
            self._rare.pop(number, None)
            self._recount(literals)

    def reweigh(self, clause: LiveClause, weight: Cost) -> None:
        self.remove(clause)
        clause.weight = weight
        self.add(clause)

    def shorten(self, literal: int) -> dict[int, LiveClause]:
        """Take the literal out of its clauses, none of them a unit or with its negation."""
        clauses = self.holding.pop(literal, NO_CLAUSES)
        for clause in clauses.values():
            clause.literals.remove(literal)
            if len(clause.literals) == 1:
                self._add_unit(clause)
        if self._rare:
            for number in self._rare.keys() & clauses.keys():
                self._rare[number].once.discard(literal)
                self._rare[number].negated_once.discard(literal)
            self._recount([literal])
        return clauses

    def lengthen(self, literal: int, clauses: dict[int, LiveClause]) -> None:
        """Undo `shorten`."""
        self._rare.clear()
        self.holding[literal] = clauses
        for clause in clauses.values():
            if len(clause.literals) == 1:
                self._remove_unit(clause)
            clause.literals.add(literal)

    def rare(self, clause: LiveClause) -> Rare:
        """The clause is read once. From then on, each change keeps the answer up to date."""
        if clause.number not in self._rare:
            self._rare[clause.number] = Rare(
                {x for x in clause.literals if self._occurs_once(x)},
                {x for x in clause.literals if self._occurs_once(-x)},
            )
        return self._rare[clause.number]

    def _occurs_once(self, literal: int) -> bool:
        return len(self.holding.get(literal, NO_CLAUSES)) == 1

    def _recount(self, literals: Iterable[int]) -> None:
        """Update `_rare` for literals that have gained or lost clauses."""
        for x in literals:
            update = set.add if self._occurs_once(x) else set.discard
            for number in self._rare.keys() & self.holding.get(x, NO_CLAUSES).keys():
                update(self._rare[number].once, x)
            for number in self._rare.keys() & self.holding.get(-x, NO_CLAUSES).keys():
                update(self._rare[number].negated_once, -x)

    def _add_unit(self, clause: LiveClause) -> None:
        [literal] = clause.literals
        self.units[literal][clause.number] = clause
        if clause.weight == HARD:
            self.hard_units[literal][clause.number] = clause

    def _remove_unit(self, clause: LiveClause) -> None:
        [literal] = clause.literals
        _drop(self.units, literal, clause.number)
        if clause.weight == HARD:
            _drop(self.hard_units, literal, clause.number)


def _drop(table: _Table, literal: int, number: int) -> None:
    clauses = table[literal]
    del clauses[number]
    if not clauses:
        del table[literal]
