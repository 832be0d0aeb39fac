"""A SAT solver that can be stopped, and that turns its refutations into lemmas."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from typing import Final

from verifier.certificate import Step
from verifier.formula import is_tautology
from verifier.search.ledger import Ledger
from verifier.search.run import Disagreement, Run

# Control comes back to Python after a slice of conflicts. Slices are counted and never timed, so
# that runs repeat. A call's first slice allows for conflicts that each visit the whole formula.
# Later ones are sized by the work that the last one took.
_FIRST_SLICE_VISITS: Final = 20_000_000
_SHORTEST_SLICE: Final = 10
_LONGEST_SLICE: Final = 2_000
_SLICE_WORK: Final = 500_000
_SLICE_WORK_PER_ASSUMPTION: Final = 12  # since each slice starts by making them all again
_BATCH: Final = 2_000  # clauses added between polls

_NO_CLAUSE: Final = -1  # the number of a tautology, which no lemma needs as a hint


class Contradiction(Exception):
    """The hard clauses have no model. The ledger now ends with the empty lemma."""


class _Renaming(dict[int, int]):
    """From our literals to the solver's, which are dense. A literal first seen starts out true."""

    def __init__(self) -> None:
        self.back: dict[int, int] = {}
        self.variables = 0

    def __missing__(self, literal: int) -> int:
        self.variables += 1
        self[-literal], self.back[self.variables] = self.variables, -literal
        self[literal], self.back[-self.variables] = -self.variables, literal
        return -self.variables


class Oracle:
    """Holds hard clauses under their numbers in the ledger, and answers questions about them."""

    def __init__(self, ledger: Ledger, poll: Callable[[], None]) -> None:
        from verifier.search.cadical import Cadical

        self._solver = Cadical()
        self._ledger = ledger
        self._poll = poll
        self._names = _Renaming()
        self.clauses: dict[int, Collection[int]] = {}
        self.size = 0  # the total length of the clauses
        self.calls = 0
        self._assumed = 0  # in all calls: to pass them takes time even if the first ones fail
        self.before_call = poll

    def close(self) -> None:
        self._solver.close()

    def conflicts(self) -> int:
        return self._solver.conflicts()

    def work(self) -> int:
        return self._solver.work() + self._assumed

    def prefer(self, literals: Iterable[int]) -> None:
        """Have the solver try these literals first. Call this before they are in any clause."""
        self._rename(literals)

    def _rename(self, literals: Iterable[int]) -> list[int]:
        return list(map(self._names.__getitem__, literals))

    def add(self, number: int, literals: Collection[int]) -> None:
        self.add_all({number: literals})

    def add_all(self, clauses: Mapping[int, Collection[int]]) -> None:
        self.clauses.update(clauses)
        self.size += sum(map(len, clauses.values()))
        name, numbers, rest = self._names.__getitem__, iter(clauses), iter(clauses.values())
        while batch := [[*map(name, literals)] for literals in islice(rest, _BATCH)]:
            self._poll()
            self._solver.add_all(batch, islice(numbers, len(batch)))

    def solve(self, assumptions: Sequence[int]) -> list[int] | None:
        """A core: some assumptions that cannot all hold. If there is none, `model` may follow."""
        core = self._decide(self._rename(assumptions))
        return None if core is None else [self._names.back[literal] for literal in core]

    def attempt(
        self, assumptions: Sequence[int], conflicts: int, decisions: int | None = None
    ) -> bool | list[int] | None:
        """Within the budgets, a core or True for satisfiable; else None.

        `decisions` is on top of the assumptions. It saves completing a model that nobody wants.
        """
        limit = None if decisions is None else len(assumptions) + decisions
        answer = self._slice(self._rename(assumptions), min(conflicts, self._first_slice()), limit)
        if isinstance(answer, list):
            return [self._names.back[literal] for literal in answer]
        return answer

    def model(self) -> set[int]:
        """The true literals."""
        back = self._names.back
        return {back[literal] for literal in self._solver.model() if literal in back}

    def _first_slice(self) -> int:
        return max(_SHORTEST_SLICE, min(_LONGEST_SLICE, _FIRST_SLICE_VISITS // (self.size + 1)))

    def _decide(self, assumptions: list[int]) -> list[int] | None:
        conflicts, before = self._first_slice(), self.work()
        allowed = _SLICE_WORK + _SLICE_WORK_PER_ASSUMPTION * len(assumptions)
        while (answer := self._slice(assumptions, conflicts, None)) is None:
            fitting = conflicts * allowed // (self.work() - before + 1)
            conflicts = max(_SHORTEST_SLICE, min(_LONGEST_SLICE, 2 * conflicts, fitting))
            before = self.work()
        return answer if isinstance(answer, list) else None

    def _slice(
        self, assumptions: list[int], conflicts: int, decisions: int | None
    ) -> bool | list[int] | None:
        self.before_call()
        self.calls += 1
        self._assumed += len(assumptions)
        answer = self._solver.solve(assumptions, conflicts, decisions)
        if answer is None:
            self._solver.read_log()
        if answer == []:
            self._solver.read_log()
            self._record(self._solver.units[0], 0, ())
            raise Contradiction
        return answer

    def refute(self, core: Sequence[int]) -> int:
        """Prove that the literals cannot all hold. Give the number of a clause that says so.

        The solver logs no derivation for a core. So a new variable, the switch, is made to imply
        each of the literals, and the solver is led to learn that the switch is off.
        """
        literals = self._rename(core)
        switch = self._names.variables = self._names.variables + 1
        self._solver.add_all([[-switch, x] for x in literals], [_NO_CLAUSE] * len(literals))
        if self._decide([switch]) is None:
            raise Disagreement("the SAT solver satisfied one of its own cores")
        self._solver.read_log()
        return self._record(self._solver.units[-switch], switch, literals)

    def _record(self, goal: int, switch: int, core: Sequence[int]) -> int:
        """Enter the learnt clause in the ledger, after those that it needs and the ledger lacks.

        The switch occurs only negated. Putting the negated core in its place keeps every
        derivation valid, and makes tautologies of the clauses that tie it to the core.
        """
        numbers, back = self._solver.numbers, self._names.back
        for identifier, (literals, hints) in self._missing(goal):
            self._poll()
            if -switch in literals:
                literals.remove(-switch)
                literals = list(dict.fromkeys([*literals, *(-literal for literal in core)]))
                if is_tautology(literals):
                    numbers[identifier] = _NO_CLAUSE
                    continue
                hints = [hint for hint in hints if numbers[hint] != _NO_CLAUSE]
            lemma = tuple(map(back.__getitem__, literals))
            numbers[identifier] = self._ledger.lemma(lemma, tuple(map(numbers.__getitem__, hints)))
        return numbers[goal]

    def _missing(self, goal: int) -> list[tuple[int, tuple[list[int], list[int]]]]:
        """The derivations that lead to the goal and have no number yet, oldest first."""
        numbers = self._solver.numbers
        found = {}
        waiting = [goal]
        while waiting:
            identifier = waiting.pop()
            if identifier not in found:
                self._poll()
                _, hints = found[identifier] = self._solver.derivation(identifier)
                waiting += [hint for hint in hints if not numbers[hint]]
        return sorted(found.items())


@contextmanager
def counted_oracle(run: Run, ledger: Ledger) -> Iterator[Oracle]:
    """A solver that is closed after use, its effort added to the run's statistics."""
    with closing(Oracle(ledger, run.poll)) as oracle:
        try:
            yield oracle
        finally:
            run.statistics["SAT calls"] += oracle.calls
            run.statistics["conflicts"] += oracle.conflicts()


def solve_hard(
    clauses: Mapping[int, Collection[int]], last_number: int, poll: Callable[[], None]
) -> set[int] | list[Step]:
    """Decide non-empty hard clauses, given by their numbers in a certificate.

    The answer is a model, or lemmas numbered on from `last_number` that end in the empty one.
    """
    ledger = Ledger(last_number)
    with closing(Oracle(ledger, poll)) as oracle:
        oracle.add_all(clauses)
        try:
            oracle.solve([])
        except Contradiction:
            return ledger.steps()
        return {literal for literal in oracle.model() if literal > 0}
