"""A disjunction of any length, of which the checker can use one member without reading all."""

from collections.abc import Iterable

from verifier.export.veripb.facts import Fact, Gate
from verifier.export.veripb.writer import Sum, Writer

FAN_IN = 64


class Disjunction:
    """A tree of gates. `output` is true exactly if one of the members is."""

    def __init__(self, writer: Writer, members: Iterable[int]) -> None:
        self._place = {literal: place for place, literal in enumerate(dict.fromkeys(members))}
        self._levels: list[list[Gate]] = []  # from the members up
        inputs = list(self._place)
        while len(inputs) != 1:
            starts = range(0, len(inputs) or 1, FAN_IN)
            self._levels.append([writer.gate(inputs[i : i + FAN_IN]) for i in starts])
            inputs = [gate.output for gate in self._levels[-1]]
        [self.output] = inputs

    def down_to(self, members: Iterable[int]) -> list[Gate]:
        """The reasons why these members are false if the output is."""
        gates = []
        places = {self._place[literal] for literal in members}
        for level in self._levels:
            places = {place // FAN_IN for place in places}
            gates += [level[place] for place in sorted(places)]
        return gates[::-1]

    def upwards(self) -> list[Fact]:
        """The reasons why the output is false if all members are."""
        return [gate.some_input for level in self._levels for gate in level]

    def at_most_members(self, times: int) -> Sum:
        """The output is at most the sum of the members."""
        return [(times, fact.id) for fact in self.upwards()]
