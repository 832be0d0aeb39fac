"""The steps of a proof in progress, under provisional clause numbers.

A core's counter grows long after the core is found, and in a certificate its size shifts the
number of every later clause. So clauses are numbered here as they arise, and again on writing.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from verifier.certificate import Certificate, Core, Harden, Lemma, Paid, Select, Step


class Level(NamedTuple):
    """What one level of a counter adds. The first level has no soft clause."""

    variables: range
    hard: range
    soft: range


class _Selector(NamedTuple):
    clause: int
    variable: int
    hard: int
    soft: int


class _Lemma(NamedTuple):
    number: int
    literals: tuple[int, ...]
    hints: tuple[int, ...]


class _Core(NamedTuple):
    clause: int
    softs: tuple[int, ...]
    weight: int
    levels: list[Level]
    rule: str


class Ledger:
    """Only ever appended to, so that a prefix is a proof whenever the search is stopped."""

    def __init__(self, last_number: int, last_variable: int = 0) -> None:
        self.last_variable = last_variable
        self._inputs = self._last_number = last_number
        self._selectors: list[_Selector] = []
        self._entries: list[_Lemma | _Core | Harden] = []
        # Selectors, levels and hardenings that no lemma or core uses are left out on writing.
        self._used: set[int] = set()

    def new_numbers(self, count: int) -> range:
        self._last_number += count
        return range(self._last_number - count + 1, self._last_number + 1)

    def select(self, clause: int) -> _Selector:
        """Split a soft input clause into a hard one with a new variable, and a soft unit."""
        self.last_variable += 1
        self._selectors.append(_Selector(clause, self.last_variable, *self.new_numbers(2)))
        return self._selectors[-1]

    def lemma(self, literals: tuple[int, ...], hints: tuple[int, ...]) -> int:
        """The number of a clause that says as much as the lemma, or more."""
        if len(hints) == 1:
            return hints[0]
        self._last_number += 1
        self._used.update(hints)
        self._entries.append(_Lemma(self._last_number, literals, hints))
        return self._last_number

    def core(self, clause: int, softs: tuple[int, ...], weight: int, rule: str) -> list[Level]:
        """Record a core. Give the list to which the levels of its counter are to be appended."""
        levels: list[Level] = []
        self._used.update(softs, [clause])
        self._entries.append(_Core(clause, softs, weight, levels, rule))
        return levels

    def harden(self, clauses: Iterable[int]) -> None:
        self._entries.append(Harden(tuple(clauses)))

    def snapshot(self) -> Callable[[], Certificate]:
        """A function that writes the proof as it stands now."""
        return partial(self._certificate, len(self._entries))

    def _certificate(self, length: int) -> Certificate:
        return Certificate((*self.steps(length), Paid()), by="verifier.search")

    def steps(self, length: int | None = None) -> list[Step]:
        """The first entries as steps, under the numbers that the kernel will give."""
        numbering = _Numbering(self._inputs, self._last_number)
        steps = self._select_steps(numbering)
        for entry in self._entries[:length]:
            if isinstance(entry, _Lemma):
                steps.append(Lemma(entry.literals, numbering.of(entry.hints), rule="lemma"))
                numbering.add([entry.number])
            elif isinstance(entry, _Core):
                steps.append(self._core_step(entry, numbering))
            elif clauses := numbering.of(filter(self._used.__contains__, entry.clauses)):
                steps.append(Harden(clauses, rule="hardening"))
        return steps

    def _select_steps(self, numbering: "_Numbering") -> list[Step]:
        used = [s for s in self._selectors if s.hard in self._used or s.soft in self._used]
        if not used:
            return []
        numbering.add(number for selector in used for number in (selector.hard, selector.soft))
        clauses = tuple(selector.clause for selector in used)
        return [Select(clauses, tuple(selector.variable for selector in used), rule="selectors")]

    def _core_step(self, core: _Core, numbering: "_Numbering") -> Core:
        levels = list(core.levels)
        while levels and self._used.isdisjoint([*levels[-1].hard, *levels[-1].soft]):
            levels.pop()
        numbering.add(number for level in levels for number in level.hard)
        numbering.add(number for level in levels for number in level.soft)
        counters = tuple(variable for level in levels for variable in level.variables)
        clause, softs = numbering.final[core.clause], numbering.of(core.softs)
        return Core(clause, softs, core.weight, len(levels), counters, rule=core.rule)


class _Numbering:
    """From provisional numbers to final ones."""

    def __init__(self, inputs: int, last_number: int) -> None:
        self.final = list(range(inputs + 1)) + [0] * (last_number - inputs)
        self._last = inputs

    def add(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            self._last += 1
            self.final[number] = self._last

    def of(self, numbers: Iterable[int]) -> tuple[int, ...]:
        return tuple(map(self.final.__getitem__, numbers))
