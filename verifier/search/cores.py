"""What is done with a core once a solver has found it: minimise, pay, count and exhaust."""

from copy import copy
from typing import Final

from verifier.search.objective import Objective
from verifier.search.oracle import Oracle
from verifier.search.run import Run

# What a SAT call may spend when we can do without its answer.
TRIAL_CONFLICTS: Final = 1_000
_TRIAL_DECISIONS: Final = 200
# The assumptions in all the calls that minimise one core.
_MINIMISING_ASSUMPTIONS: Final = 100_000
_SHORT: Final = 8  # a longer core is always minimised
_PATIENCE: Final = 50
_RETRY_EVERY: Final = 10


class _Habit:
    """An optional effort. After many failures in a row it is made only now and then."""

    def __init__(self) -> None:
        self._since_success = 0

    def due(self) -> bool:
        self._since_success += 1
        return self._since_success <= _PATIENCE or self._since_success % _RETRY_EVERY == 0

    def succeeded(self) -> None:
        self._since_success = 0


class Cores:
    """Works with a solver for the whole formula, or for a part of it."""

    def __init__(self, run: Run, objective: Objective, oracle: Oracle) -> None:
        self._statistics = run.statistics
        self._objective = objective
        self._oracle = oracle
        self._minimising = _Habit()
        self._exhausting = _Habit()

    def within(self, oracle: Oracle) -> "Cores":
        """The same habits, with another solver."""
        other = copy(self)
        other._oracle = oracle
        return other

    def pay(self, core: list[int]) -> None:
        """Pay for the core, made small. Its counter waits, so that the next cores are disjoint."""
        one_suffices = False
        if len(core) > _SHORT or (len(core) > 1 and self._minimising.due()):
            core, one_suffices = self._minimise(core)
        self._pay(core, "core")
        if len(core) > 1 and not one_suffices:
            self._objective.waiting[-1].exhaustible = True

    def extend_counters(self) -> list[int]:
        """Bring in the levels that are due, and give their literals.

        A counter is exhausted on the way: each level that fails even on its own is paid for.
        """
        literals = []
        while self._objective.waiting:
            counter = self._objective.waiting.pop()
            literal = self._objective.extend(counter, self._oracle)
            trying = counter.exhaustible and self._exhausting.due()
            if trying and isinstance(self._try([literal]), list):
                self._exhausting.succeeded()
                self._statistics["exhausted levels"] += 1
                self._pay([literal], "core exhaustion")
            else:
                counter.exhaustible = False
                literals.append(literal)
        return literals

    def _pay(self, core: list[int], rule: str) -> None:
        clause = self._oracle.refute(core)
        self._objective.pay(core, clause, rule)
        self._objective.share(clause, [-literal for literal in core], self._oracle)

    def _try(self, assumptions: list[int]) -> bool | list[int] | None:
        return self._oracle.attempt(assumptions, TRIAL_CONFLICTS, _TRIAL_DECISIONS)

    def _minimise(self, core: list[int]) -> tuple[list[int], bool]:
        """Drop what the core is quickly seen not to need, lightest first.

        Also tell whether some model was seen to falsify only one of its literals.
        """
        untried = sorted(core, key=lambda literal: -self._objective.softs[literal].weight)
        needed: list[int] = []
        one_suffices = False
        budget = _MINIMISING_ASSUMPTIONS
        while untried and budget > 0 and len(needed) + len(untried) > 1:
            literal = untried.pop()
            budget -= len(needed) + len(untried)
            answer = self._try(needed + untried)
            if isinstance(answer, list):
                kept = set(answer)
                needed = [lit for lit in needed if lit in kept]
                untried = [lit for lit in untried if lit in kept]
            else:
                needed.append(literal)
                one_suffices |= answer is True
        kept = {*needed, *untried}
        if len(kept) < len(core):
            self._minimising.succeeded()
        self._statistics["literals dropped from cores"] += len(core) - len(kept)
        return [literal for literal in core if literal in kept], one_suffices
