"""Why a rewrite loses nothing, as a tree of cases that a checker can follow without Z3.

A lower bound needs one direction: for every assignment, some child with some new values of the
pivots costs no more. Each leaf names them, and shows it clause by clause. A clause after is true
there, or it is paid for by clauses before that are false whenever it is.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias

from verifier.certificate import Child, Rewrite
from verifier.formula import HARD, Clause, Cost, is_tautology
from verifier.kernel.outcome import Undecided, within_limit
from verifier.kernel.store import Store

MAX_CASES = 100_000

_Rest: TypeAlias = frozenset[int]  # the literals of a clause that a case leaves open


class Question(NamedTuple):
    """Two subtrees follow: one of the literals is true, and then all of them are false.

    In the first subtree the literals are one more payer, a hard one, at the next position.
    """

    literals: tuple[int, ...]


class Conflict(NamedTuple):
    """A leaf: the hard payer at this position is false here."""

    payer: int


class Payment(NamedTuple):
    """Each literal of the payer is false here, or is no pivot and is in the clause paid for."""

    payer: int
    amount: Cost  # a hard payer gives the whole weight, and never runs out


class Choice(NamedTuple):
    """A leaf: go to this child, and make these literals true, one for each pivot.

    `payments` has an entry for each of `clauses_after`. It is empty for a clause that weighs 0,
    has one of `pivots`, or has another literal that is true here or is there with its negation.
    """

    child: int
    pivots: tuple[int, ...]
    payments: tuple[tuple[Payment, ...], ...]


Node: TypeAlias = Question | Conflict | Choice


class Argument(NamedTuple):
    """The payers, by position from 0, are the step's `remove`, then `shared`, then questions."""

    shared: tuple[int, ...]  # the numbers of the other clauses with a pivot
    nodes: tuple[Node, ...]  # in preorder


def clauses_after(child: Child, shared: Sequence[Clause]) -> list[Clause]:
    """What a child must have paid: its payment, as an empty clause, comes first."""
    return [Clause((), child.pay), *child.add, *shared]


def argue(store: Store, step: Rewrite, poll: Callable[[], None] = lambda: None) -> Argument:
    """The argument for a step that is yet to be applied. Raises `Undecided` if none is found."""
    pivots = {x for pivot in step.pivots for x in (pivot, -pivot)}
    shared = tuple(sorted(set(store.meeting(pivots)).difference(step.remove)))
    before = [store.clause(number) for number in (*step.remove, *shared)]
    after = [clauses_after(child, before[len(step.remove) :]) for child in step.children]

    nodes: list[Node] = []
    waiting: list[tuple[_Rest, list[Clause]]] = [(frozenset(), before)]
    while waiting:
        poll()
        false, payers = waiting.pop()
        nodes.append(node := _Case(step.pivots, false, payers).node(after, poll))
        within_limit(len(nodes), MAX_CASES, "cases")
        if isinstance(node, Question):
            waiting.append((false.union(node.literals), payers))
            known = {-node.literals[0]} if len(node.literals) == 1 else set()
            waiting.append((false | known, [*payers, Clause(node.literals, HARD)]))
    return Argument(shared, tuple(nodes))


class _Attempt(NamedTuple):
    payments: tuple[tuple[Payment, ...], ...]
    unpaid: list[tuple[_Rest, Cost]]
    unspent: list[_Rest]


class _Case:
    """The assignments in which `false` are false and the hard payers hold."""

    def __init__(self, pivots: Sequence[int], false: _Rest, payers: Sequence[Clause]) -> None:
        self._pivots, self._false, self._payers = pivots, false, payers
        self._true = frozenset(-x for x in false)
        self._open: defaultdict[_Rest, list[int]] = defaultdict(list)  # the hard ones first
        for position in sorted(range(len(payers)), key=lambda p: not payers[p].hard):
            if (rest := self._rest(frozenset(payers[position].literals))) is not None:
                self._open[rest].append(position)
        self._hard = {r: at[0] for r, at in self._open.items() if payers[at[0]].hard}

    def node(self, after: Sequence[Sequence[Clause]], poll: Callable[[], None]) -> Node:
        if frozenset() in self._hard:
            return Conflict(self._hard[frozenset()])
        for rest in sorted(self._open, key=lambda rest: (rest not in self._hard, len(rest))):
            if open_pivots := [abs(x) for x in rest if abs(x) in self._pivots]:
                return Question((min(open_pivots),))

        failed = []
        for child, pivots in self._candidates(after):
            poll()
            attempt = self._pay(after[child], frozenset(pivots))
            if not attempt.unpaid:
                return Choice(child, pivots, attempt.payments)
            failed.append(attempt._replace(payments=()))
        return Question(tuple(sorted(self._question(failed), key=abs)))

    def _rest(self, literals: _Rest) -> _Rest | None:
        """None if the clause is true here."""
        if not literals.isdisjoint(self._true) or is_tautology(literals):
            return None
        return literals - self._false

    def _candidates(
        self, after: Sequence[Sequence[Clause]]
    ) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Each child's values of the pivots that its hard units allow, small changes first."""
        forced = [{c.literals[0] for c in cs if c.hard and len(c.literals) == 1} for cs in after]
        present = [v if v in self._true else -v for v in self._pivots]
        for changes in range(len(present) + 1):
            for child, units in enumerate(forced):
                start = [-x if -x in units else x for x in present]
                for changed in combinations([x for x in start if x not in units], changes):
                    yield child, tuple(-x if x in changed else x for x in start)

    def _pay(self, clauses: Sequence[Clause], pivots: _Rest) -> _Attempt:
        lost = {-x for x in pivots}
        rests = {
            index: rest
            for index, (literals, weight) in enumerate(clauses)
            if weight and pivots.isdisjoint(literals)
            if (rest := self._rest(frozenset(literals) - lost)) is not None
        }
        owed = {index: clauses[index].weight for index in rests}
        budget = [payer.weight for payer in self._payers]
        payments: list[list[Payment]] = [[] for _ in clauses]

        def draw(index: int, payer: int) -> None:
            if owed[index] and budget[payer] == HARD:
                payments[index] = [Payment(payer, clauses[index].weight)]
                owed[index] = 0
            elif owed[index] != HARD and (amount := min(owed[index], budget[payer])):
                payments[index].append(Payment(payer, amount))
                owed[index] -= amount
                budget[payer] -= amount

        # Equal clauses cancel. Then the shortest go first, as the fewest payers fit them.
        for index, rest in rests.items():
            for payer in self._open.get(rest, ()):
                draw(index, payer)
        left = [(rest, p) for rest, at in self._open.items() for p in at if budget[p]]
        left.sort(key=lambda entry: (budget[entry[1]] != HARD, -len(entry[0])))
        for index in sorted(filter(owed.get, owed), key=lambda index: len(rests[index])):
            for rest, payer in left:
                if rest <= rests[index]:
                    draw(index, payer)
        return _Attempt(
            tuple(map(tuple, payments)),
            [(rests[index], amount) for index, amount in owed.items() if amount],
            [rest for rest, payer in left if budget[payer]],
        )

    def _question(self, failed: list[_Attempt]) -> _Rest:
        """The shortest open clause that decides something for the most promising attempt."""

        def shortfall(attempt: _Attempt) -> tuple[Cost, Cost]:
            certain = sum(amount for rest, amount in attempt.unpaid if not rest)
            return certain, sum(amount for _, amount in attempt.unpaid)

        def undecided(rest: _Rest) -> bool:
            return bool(rest) and not any(hard <= rest for hard in self._hard)

        for attempt in sorted(failed, key=shortfall):
            unpaid = [rest for rest, _ in attempt.unpaid]
            rests = attempt.unspent if frozenset() in unpaid else unpaid
            if rest := min(filter(undecided, rests), key=len, default=None):
                return rest
        if rest := min(filter(undecided, self._open), key=len, default=None):
            return rest
        if self._hard:  # all costs are known, so this case must be empty
            shortest = min(self._hard, key=len)
            return frozenset([min(shortest)])
        raise Undecided("a rewrite raises the least cost, so it has no argument")
