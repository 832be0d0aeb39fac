"""Calls to an incremental solver, and the formula that they add up to."""

from collections.abc import Iterable
from typing import Final, Literal, NamedTuple

from verifier.formula import HARD, Formula

# What a solver may declare that it can do. Every solver can `solve`.
OPERATIONS: Final = (
    "add-hard",
    "add-soft",
    "assume",
    "assume-new",  # a variable that is in no clause and no soft literal yet
    "assume-soft",  # a soft literal, so that it has to be paid for
    "raise-weight",  # also to set the same weight again
    "lower-weight",
    "zero-weight",
    "late-soft",  # to add or reweigh a soft literal after a solve
    "opposite-softs",  # a literal and its negation are both soft
    "empty-clause",
    "repeated-variable",  # in one clause, or in the assumptions of one solve
)


class Call(NamedTuple):
    method: Literal["add_hard", "add_soft_lit", "assume", "solve", "close"]
    literals: tuple[int, ...] = ()
    weight: int = 0

    @property
    def arguments(self) -> tuple[int | list[int], ...]:
        if self.method == "add_hard":
            return (list(self.literals),)
        return (*self.literals, self.weight) if self.method == "add_soft_lit" else self.literals


SOLVE: Final = Call("solve")
CLOSE: Final = Call("close")


class Problem:
    """What a solver has been told. As in IPAMIR, a soft literal costs its weight if it is true."""

    def __init__(self, calls: Iterable[Call] = ()) -> None:
        self.hard: list[tuple[int, ...]] = []
        self.weights: dict[int, int] = {}
        self.assumptions: list[int] = []
        self._variables: set[int] = set()
        self._solved = False
        for call in calls:
            self.take(call)

    def take(self, call: Call) -> None:
        if call.method != "assume":
            self._variables.update(map(abs, call.literals))
        if call.method == "add_hard":
            self.hard.append(call.literals)
        elif call.method == "add_soft_lit":
            self.weights[call.literals[0]] = call.weight
        elif call.method == "assume":
            self.assumptions += call.literals
        elif call.method == "solve":
            self.assumptions, self._solved = [], True

    def formula(self) -> Formula:
        """The question that a solve would now answer."""
        hard = [*self.hard, *((literal,) for literal in self.assumptions)]
        soft = [((-literal,), weight) for literal, weight in self.weights.items()]
        return Formula.of([*((literals, HARD) for literals in hard), *soft])

    def needs(self, call: Call) -> set[str]:
        """The operations that a solver must have to take this call next."""
        needs = {}
        if call.method == "add_hard":
            needs = {"add-hard": True, "empty-clause": not call.literals}
            needs["repeated-variable"] = _repeats(call.literals)
        elif call.method == "assume":
            needs = {"assume": True, "assume-new": abs(call.literals[0]) not in self._variables}
            needs["assume-soft"] = call.literals[0] in self.weights
            needs["repeated-variable"] = _repeats((*self.assumptions, *call.literals))
        elif call.method == "add_soft_lit":
            earlier = self.weights.get(call.literals[0])
            needs = {
                "add-soft": True,
                "assume-soft": call.literals[0] in self.assumptions,
                "raise-weight": earlier is not None and call.weight >= earlier,
                "lower-weight": earlier is not None and call.weight < earlier,
                "zero-weight": call.weight == 0,
                "late-soft": self._solved,
                "opposite-softs": -call.literals[0] in self.weights,
            }
        return {operation for operation, needed in needs.items() if needed}


def operations_in(calls: Iterable[Call]) -> set[str]:
    problem, found = Problem(), set()
    for call in calls:
        found |= problem.needs(call)
        problem.take(call)
    return found


def _repeats(literals: tuple[int, ...]) -> bool:
    return len(set(map(abs, literals))) < len(literals)
