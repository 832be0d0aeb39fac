"""The hypothesis state machine that makes up the calls.

Hypothesis chooses the rules, and leaves some out of each sequence. Literals and weights come from
dice that are new for each sequence: drawn by hypothesis, most sequences are near copies of others.
"""

import contextlib
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import combinations, count
from random import Random

import hypothesis
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from verifier.formula import MAX_WEIGHT
from verifier.fuzz.incremental.calls import CLOSE, SOLVE, Call, Problem
from verifier.fuzz.incremental.session import Session

_STEPS = 30
_HEAVIEST = (1, 2, 5, 5, 20, 1000, MAX_WEIGHT)


@dataclass(frozen=True)
class Limits:
    operations: frozenset[str]
    max_variables: int
    max_weight: int


class _Machine(RuleBasedStateMachine):
    def __init__(
        self,
        open_session: Callable[[], contextlib.AbstractContextManager[Session]],
        record: Callable[[Session], None],
        limits: Limits,
        dice: Random,
    ) -> None:
        super().__init__()
        self._stack = contextlib.ExitStack()
        self._open_session, self._record, self._limits = open_session, record, limits
        self._session: Session | None = None
        self._problem = Problem()
        self._dice = dice
        self._variables = max(dice.randint(1, limits.max_variables) for _ in range(2))
        self._heaviest = min(dice.choice(_HEAVIEST), limits.max_weight)
        # Little is left to test once the hard clauses fail, so most sequences keep one model.
        self._kept = dice.getrandbits(64) if dice.random() < 0.8 else None

    @initialize()
    def start(self) -> None:
        self._session = self._stack.enter_context(self._open_session())
        for _ in range(self._dice.randint(0, min(self._variables, _STEPS))):
            self.add_soft()

    @rule()
    def add_hard(self) -> None:
        literals = [self._literal() for _ in range(self._dice.choice((1, 2, 2, 2, 3, 3, 4)))]
        self._add({abs(literal): literal for literal in literals}.values())

    @rule()
    def add_odd_hard(self) -> None:
        """It may be empty, or hold a variable twice."""
        self._add([self._literal() for _ in range(self._dice.randint(0, 4))])

    @rule()
    def add_cores(self) -> None:
        """Of some soft literals, only so many may be false: cores that overlap."""
        softs = list(dict.fromkeys(self._soft() for _ in range(self._dice.randint(2, 5))))
        for literals in combinations(softs, min(self._dice.randint(2, 4), len(softs))):
            self._add(literals)

    @rule()
    def add_soft(self) -> None:
        self._weigh(self._literal(), self._dice.randint(1, self._heaviest))

    @rule()
    def reweigh(self) -> None:
        weight = self._dice.randint(1, self._heaviest)
        self._weigh(self._soft(), 0 if self._dice.random() < 0.2 else weight)

    @rule()
    def assume(self) -> None:
        self._take(Call("assume", (self._literal(),)))

    @rule()
    def solve(self) -> None:
        self._take(SOLVE)

    @rule()
    def assume_and_solve(self) -> None:
        for _ in range(self._dice.randint(1, 3)):
            self.assume()
        self.solve()

    @rule()
    def switch_on_a_core(self) -> None:
        """A core that holds only under an assumption, as that of an activation literal does."""
        switch = self._literal()
        softs = {abs(soft): soft for soft in (self._soft() for _ in range(3))}
        self._add([-switch, *(soft for soft in softs.values() if abs(soft) != abs(switch))])
        self._take(Call("assume", (switch,)))
        self.solve()

    @rule()
    def reweigh_and_solve(self) -> None:
        self.reweigh()
        self.solve()

    @rule()
    def block_and_solve(self) -> None:
        """Rule out the last model, as enumeration does."""
        if self._session is not None and self._session.answer is not None:
            model = self._session.answer[1]
            self._add([-literal for literal in model if abs(literal) <= self._variables])
        self.solve()

    def teardown(self) -> None:
        with self._stack:
            if self._session is not None:
                if self._session.calls[-1:] != [SOLVE]:
                    self.solve()
                self._take(CLOSE)
                self._record(self._session)

    def _literal(self) -> int:
        return self._dice.choice((1, -1)) * self._dice.randint(1, self._variables)

    def _soft(self) -> int:
        softs = list(self._problem.weights)
        return self._dice.choice(softs) if softs else self._literal()

    def _add(self, literals: Collection[int]) -> None:
        kept = self._kept  # the bits of that model, over and over
        if kept is None or any(kept >> abs(n) % 64 & 1 == (n > 0) for n in literals):
            self._take(Call("add_hard", tuple(literals)))

    def _weigh(self, literal: int, weight: int) -> None:
        if sum(self._problem.weights.values()) + weight <= MAX_WEIGHT:  # so that costs fit 63 bits
            self._take(Call("add_soft_lit", (literal,), weight))

    def _take(self, call: Call) -> None:
        if self._session is not None and self._problem.needs(call) <= self._limits.operations:
            self._problem.take(call)
            self._session.take(call)


def explore(
    open_session: Callable[[], contextlib.AbstractContextManager[Session]],
    record: Callable[[Session], None],
    limits: Limits,
    seed: str,
    sequences: int,
) -> None:
    """Run about that many solvers through calls of their own, and hand each session to `record`."""
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),  # whichever profile a test suite has loaded
        max_examples=sequences,
        stateful_step_count=_STEPS,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    dice = (Random(f"{seed}/{number}") for number in count())
    factory = hypothesis.seed(seed)(lambda: _Machine(open_session, record, limits, next(dice)))
    run_state_machine_as_test(factory, settings=settings)  # type: ignore[arg-type]
