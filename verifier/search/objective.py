"""The cost function as OLL rewrites it: a cost already paid, and weighted literals to satisfy."""

import itertools
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from verifier.clock import Stopped
from verifier.formula import INFINITY, Cost
from verifier.kernel.cores import MAX_COUNTER_SIZE, Totalizer
from verifier.search.groups import Implications
from verifier.search.ledger import Ledger, Level
from verifier.search.oracle import Oracle
from verifier.search.run import Run


class Settled(Exception):
    """The run's question is answered."""


def end_if_settled(run: Run) -> None:
    if run.settled:
        raise Settled


@dataclass(slots=True)
class Counter:
    """Counts the false literals of a core. Each one after the first costs `weight`."""

    violations: list[int]
    weight: int
    levels: list[Level]
    totalizer: Totalizer | None = None
    exhaustible: bool = False  # whether its next level may be false in every model


@dataclass(slots=True)
class Soft:
    """A soft unit clause."""

    number: int
    weight: int
    counter: Counter | None = None  # if it is the highest level of one


class Objective:
    """Each change here is a step in the ledger, and each new bound is reported to the run."""

    def __init__(self, run: Run, ledger: Ledger, oracle: Oracle, paid: int) -> None:
        self._run = run
        self._ledger = ledger
        self._oracle = oracle
        self.paid = paid
        self.softs: dict[int, Soft] = {}  # by literal; no two share a variable
        # Counters whose next level is due, and is not among the softs yet.
        self.waiting: list[Counter] = []
        # Hardening is valid for bounds up to this. It is never below the run's limit.
        self._ceiling: Cost = INFINITY

    def pay(self, core: Sequence[int], clause: int, rule: str) -> None:
        """Pay the least weight in the core, which the clause refutes, out of each of its softs."""
        softs = [self.softs[literal] for literal in core]
        weight = min(soft.weight for soft in softs)
        levels = self._ledger.core(clause, tuple(soft.number for soft in softs), weight, rule)
        for literal, soft in zip(core, softs, strict=True):
            soft.weight -= weight
            if not soft.weight:
                del self.softs[literal]
            if soft.counter:
                self.waiting.append(soft.counter)
                soft.counter = None
        if len(core) > 1:
            violations = [-literal for literal in core]
            self.waiting.append(Counter(violations, weight, levels))
        self.paid += weight
        self._run.statistics["cores"] += 1
        self._run.prove(min(self.paid, self._ceiling), self._ledger.snapshot())
        end_if_settled(self._run)

    def close(self) -> None:
        """Report the bound that follows once the ledger ends with the empty lemma."""
        self._run.prove(self._ceiling, self._ledger.snapshot())

    def pay_group(self, group: Sequence[int], implications: Implications) -> None:
        """Of softs that exclude each other, heaviest first, all but one are false.

        That is a chain of binary cores: each soft against the counter that says one of those before
        it holds. The solver gets only the counters that keep a weight, each with one long clause.
        """
        any_so_far = group[0]
        links: list[int] = []  # each says that its counter implies the one before, or its soft
        unshared, span = 0, [any_so_far]
        for index, literal in enumerate(group[1:], 1):
            self._run.poll()
            hints = (*implications.hints(literal, group[:index]), *links)
            clause = self._ledger.lemma((-any_so_far, -literal), hints)
            self.pay([any_so_far, literal], clause, "at-most-one group")
            any_so_far, definition = self._next_level(self.waiting.pop())
            links.append(max(definition))
            span.append(literal)
            last = index + 1 == len(group)
            if last or self.softs[group[index + 1]].weight < self.softs[any_so_far].weight:
                long = (-any_so_far, *span)
                self._oracle.prefer([any_so_far])
                self._oracle.add(self._ledger.lemma(long, tuple(links[unshared:])), long)
                unshared, span = index, [any_so_far]

    def extend(self, counter: Counter, oracle: Oracle) -> int:
        """Add the counter's next soft literal, and give it."""
        first = self._ledger.last_variable + 1
        literal, definition = self._next_level(counter)
        unreached = range(-first, -self._ledger.last_variable - 1, -1)
        for solver in dict.fromkeys([oracle, self._oracle]):
            solver.prefer(unreached)
            solver.add_all(definition)
        return literal

    def _next_level(self, counter: Counter) -> tuple[int, dict[int, tuple[int, ...]]]:
        """The counter's next soft literal, and the hard clauses that come with it, by number."""
        definition = {}
        if counter.totalizer is None:
            counter.totalizer = Totalizer(counter.violations)
            definition = self._grow(counter.totalizer, counter.levels)
        definition |= self._grow(counter.totalizer, counter.levels)
        level = counter.totalizer.levels
        literal = -counter.totalizer.at_least(level)
        successor = counter if level < len(counter.violations) else None
        number = counter.levels[-1].soft[0]
        self.softs[literal] = Soft(number, counter.weight, successor)
        return literal, definition

    def _grow(self, totalizer: Totalizer, levels: list[Level]) -> dict[int, tuple[int, ...]]:
        if (totalizer.levels + 1) * totalizer.size > MAX_COUNTER_SIZE:
            raise Stopped("a counter grew past the size that the kernel checks")
        first = self._ledger.last_variable + 1
        fresh = itertools.count(first)
        clauses = totalizer.grow(fresh)
        variables = range(first, next(fresh))
        self._ledger.last_variable += len(variables)
        hard = self._ledger.new_numbers(len(clauses))
        levels.append(Level(variables, hard, self._ledger.new_numbers(1 if levels else 0)))
        return dict(zip(hard, clauses, strict=True))

    def share(self, number: int, literals: Collection[int], oracle: Oracle) -> None:
        """Give a hard clause to this solver, and to the one for the whole formula."""
        for solver in (oracle, self._oracle):
            if number not in solver.clauses:
                solver.add(number, literals)

    def harden(self) -> None:
        """Make hard each soft that no assignment below the run's limit can falsify."""
        heavy = self.at_least(self.gap, self.softs)
        self.harden_clauses({self.softs.pop(literal).number: (literal,) for literal in heavy})

    @property
    def gap(self) -> Cost:
        """To falsify a soft clause of this weight reaches the run's limit."""
        return self._run.limit - self.paid

    def harden_clauses(self, clauses: Mapping[int, Collection[int]]) -> None:
        """Make hard these numbered soft clauses, none of them lighter than the gap."""
        if not clauses:
            return
        self._ceiling = min(self._ceiling, self._run.limit)
        self._ledger.harden(clauses)
        self._oracle.add_all(clauses)
        self._run.statistics["hardened clauses"] += len(clauses)

    def next_stratum(self, literals: Iterable[int], model: Container[int] = ()) -> int:
        """The least weight to assume next: over half that of the heaviest soft the model misses.

        It is 0 if the model misses none of the literals.
        """
        missed = [lit for lit in literals if lit in self.softs and lit not in model]
        return max((self.softs[literal].weight // 2 + 1 for literal in missed), default=0)

    def at_least(self, weight: Cost, literals: Iterable[int]) -> list[int]:
        """Those of the literals that are softs of that weight or more."""
        softs = self.softs
        return [lit for lit in literals if lit in softs and softs[lit].weight >= weight]
