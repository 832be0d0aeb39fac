"""What is remembered of a written constraint, and which hints lead from some to a conflict."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from verifier.formula import is_tautology

TRIVIAL = 0  # the id of a constraint that holds by its form, and so is never written


class Fact(NamedTuple):
    """A clause that holds in the present branch. Its constraint may also have false guards."""

    id: int
    literals: tuple[int, ...]


def either_way(literal: int) -> Fact:
    return Fact(TRIVIAL, (literal, -literal))


def clause_fact(id: int, literals: Iterable[int]) -> Fact:
    """A tautology is kept as one opposite pair, since the checker cancels those."""
    distinct = dict.fromkeys(literals)
    if is_tautology(distinct):
        return either_way(next(x for x in distinct if -x in distinct))
    return Fact(id, tuple(distinct))


class Gate(NamedTuple):
    """The output is true exactly if one of the inputs is."""

    output: int
    inputs: tuple[int, ...]
    some_input: Fact  # if the output is true
    no_input: int  # the id of: if the output is false, so are all inputs


class _Conflict(Exception):
    pass


class _Propagation:
    def __init__(self, false: set[int], refuting: Mapping[int, Fact]) -> None:
        self.false = false
        self.refuting = refuting
        self.used: list[int] = []

    def check_known(self, falsified: Iterable[int]) -> None:
        for literal in falsified:
            if -literal in self.refuting:
                self.used.append(self.refuting[-literal].id)
                raise _Conflict

    def clause(self, fact: Fact) -> None:
        false, rest = self.false, []
        for literal in fact.literals:
            if literal in false:
                continue
            if literal not in self.refuting:
                rest.append(literal)
                continue
            self.used.append(self.refuting[literal].id)
            if -literal in false:
                raise _Conflict
            false.add(literal)
        if not rest:
            self.used.append(fact.id)
            raise _Conflict
        if len(rest) == 1 and -rest[0] not in false:
            self.used.append(fact.id)
            false.add(-rest[0])

    def gate(self, gate: Gate) -> None:
        false = self.false
        if gate.no_input == TRIVIAL:
            return
        if gate.output in false:
            self.used.append(gate.no_input)
            false.update(gate.inputs)
            if any(-literal in false for literal in gate.inputs):
                raise _Conflict
            self.check_known(gate.inputs)
        elif not any(-literal in false for literal in gate.inputs):
            self.clause(gate.some_input)
        elif -gate.output not in false:
            self.used.append(gate.no_input)
            false.add(-gate.output)


def hints_for(
    claim: Sequence[int], reasons: Iterable[Fact | Gate], refuting: Mapping[int, Fact]
) -> list[int]:
    """With the claim's literals false, the ids that propagate, up to the first conflict.

    CakePB looks for the conflict in the last hint alone. It can come sooner than the kernel's,
    where one literal stands for two. `refuting` has a unit for each literal known to be false.
    """
    propagation = _Propagation(set(claim), refuting)
    try:
        propagation.check_known(claim)
        for reason in reasons:
            if isinstance(reason, Fact):
                propagation.clause(reason)
            else:
                propagation.gate(reason)
    except _Conflict:
        return propagation.used
    raise AssertionError("the reasons for a clause end without a conflict")
