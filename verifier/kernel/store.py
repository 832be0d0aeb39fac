"""The kernel's own clause store."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from operator import itemgetter
from typing import TypeAlias

from verifier.formula import HARD, Clause, Cost, Formula
from verifier.kernel.outcome import Rejected, require

# The distinct literals of a clause. It stays the tuple that it came as, which takes no more
# memory, until it shrinks, or is long and gets searched. Then a set spares reading all of it.
Members: TypeAlias = tuple[int, ...] | set[int]
_SHORT = 64


class _AsSets(Mapping[int, set[int]]):
    """Each clause's literals as a set, to be read and not changed."""

    def __init__(self, members: dict[int, Members]) -> None:
        self._members = members

    def __getitem__(self, number: int) -> set[int]:
        members = self._members[number]
        return members if isinstance(members, set) else set(members)

    def __iter__(self) -> Iterator[int]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)


class Store:
    """Numbered, non-empty clauses and the cost paid, with a way back to an earlier state.

    The value of a store is `paid` plus the least cost of its clauses over all assignments.
    """

    def __init__(self, clauses: Iterable[Clause] = ()) -> None:
        self.members: dict[int, Members] = {}
        self.literals: Mapping[int, set[int]] = _AsSets(self.members)
        self.weights: dict[int, Cost] = {}
        self.paid: Cost = 0
        self.last_number = 0
        # Any literal of a clause is of a variable up to `_largest_input`, or is in `_added`.
        self._largest_input = 0
        self._added: set[int] = set()
        self._undo: list[Callable[[], object]] = []
        self._marks: list[tuple[int, Cost, int]] = []
        for clause in clauses:
            self.add(clause)

    @classmethod
    def of(cls, formula: Formula) -> "Store":
        """As `Store(formula.clauses)`, but a formula's clauses are known to be valid."""
        store = cls()
        store.last_number = len(formula.clauses)
        store._largest_input = formula.largest_variable
        numbers = list(range(1, store.last_number + 1))
        store.members.update(zip(numbers, map(itemgetter(0), formula.clauses), strict=True))
        store.weights.update(zip(numbers, map(itemgetter(1), formula.clauses), strict=True))
        for number in [n for n, members in store.members.items() if not members]:
            store.paid += store.weights[number]
            store.remove(number)
        return store

    @cached_property
    def _searchable(self) -> dict[int, Members]:
        """`members`, with each long clause as a set from now on."""
        self.members.update({n: set(m) for n, m in self.members.items() if len(m) > _SHORT})
        return self.members

    @cached_property
    def _seen_in(self) -> defaultdict[int, list[int]]:
        """For each literal, the clauses that hold it, among some that no longer do.

        It is built on first use: many proofs need none, or first settle most of the formula.
        """
        seen_in = defaultdict(list)
        for number, members in self._searchable.items():
            for literal in members:
                seen_in[literal].append(number)
        return seen_in

    def require_present(self, numbers: Sequence[int]) -> None:
        """The numbers name distinct clauses of the current formula."""
        for number in numbers:
            if number not in self.members:
                raise Rejected(f"clause {number} is not in the formula")
        require(len(set(numbers)) == len(numbers), "a clause is named twice")

    def clause(self, number: int) -> Clause:
        return Clause(tuple(self.members[number]), self.weights[number])

    def holding(self, literal: int) -> list[int]:
        """The numbers of the clauses that hold the literal."""
        if abs(literal) > self._largest_input and literal not in self._added:
            return []
        return [n for n in self._seen_in.get(literal, ()) if literal in self.members.get(n, ())]

    def meeting(self, literals: set[int]) -> list[int]:
        """The numbers of the clauses that hold one of the literals."""
        if len(literals) > len(self.members):  # then one pass is less work than the look-ups
            return [
                n for n, members in self._searchable.items() if not literals.isdisjoint(members)
            ]
        return list({number for literal in literals for number in self.holding(literal)})

    def add(self, clause: Clause) -> None:
        """Give the clause the next number."""
        literals, weight = set(clause.literals), clause.weight
        if 0 in literals or not (weight == HARD or (type(weight) is int and weight >= 0)):
            raise Rejected("a clause has the literal 0, or a weight that is no natural number")
        number = self.last_number = self.last_number + 1
        if not literals:
            self.paid += weight
            return
        self._added |= literals
        self._put(number, literals if len(literals) > _SHORT else tuple(literals), weight)
        if "_seen_in" in vars(self):
            for literal in literals:
                self._seen_in[literal].append(number)
        self._on_rewind(self._withdraw, number)

    def remove(self, number: int) -> None:
        members, weight = self.members.pop(number), self.weights.pop(number)
        if self._marks:
            self._on_rewind(self._put, number, members, weight)

    def reweigh(self, number: int, weight: Cost) -> None:
        """Set a clause's weight. At weight 0 it leaves the formula."""
        if weight == 0:
            self.remove(number)
        else:
            self._on_rewind(self.weights.__setitem__, number, self.weights[number])
            self.weights[number] = weight

    def assign(self, true: set[int]) -> None:
        """Make consistent literals true. Afterwards their variables are in no clause."""
        false = {-literal for literal in true}
        for number in self.meeting(true | false):
            members = self.members[number]
            if not true.isdisjoint(members):
                self.remove(number)
            elif false.issuperset(members):
                self.paid += self.weights[number]
                self.remove(number)
            else:
                clause = self.members[number] = self.literals[number]
                lost = clause & false
                clause -= lost
                self._on_rewind(clause.update, lost)

    def part(self, numbers: Sequence[int]) -> "Store":
        """A separate store of these clauses, under the same numbers, with nothing paid."""
        part = Store()
        part.last_number = self.last_number
        for number in numbers:
            literals = set(self.members[number])
            part._added |= literals
            part._put(number, literals, self.weights[number])
        return part

    def mark(self) -> None:
        """Remember the present state, for one later `rewind`."""
        _ = self._seen_in  # built any later, it would miss clauses that the rewind brings back
        self._marks.append((len(self._undo), self.paid, self.last_number))

    def rewind(self) -> None:
        """Return to the latest mark, and forget it."""
        length, self.paid, self.last_number = self._marks.pop()
        while len(self._undo) > length:
            self._undo.pop()()

    def _on_rewind(self, undo: Callable[..., object], *arguments: object) -> None:
        if self._marks:
            self._undo.append(partial(undo, *arguments))

    def _put(self, number: int, members: Members, weight: Cost) -> None:
        self.members[number] = members
        self.weights[number] = weight

    def _withdraw(self, number: int) -> None:
        del self.weights[number]
        for literal in self.members.pop(number):
            self._seen_in[literal].pop()
