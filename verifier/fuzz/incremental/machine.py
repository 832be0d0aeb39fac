"""The hypothesis state machine that makes up the calls."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import hypothesis
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from verifier.formula import MAX_WEIGHT
from verifier.fuzz.incremental.calls import CLOSE, SOLVE, Call, Problem
from verifier.fuzz.incremental.session import Session

_STEPS = 30

# Numbers are drawn once and for all, and then fitted to the solver's state. So what is drawn never
# depends on an answer, and a solver that does not repeat itself cannot upset hypothesis.
_NUMBER = st.integers(0, 2**16 - 1)
_WEIGHT = st.integers(0, 2**64 - 1)


def _numbers(least: int, most: int) -> st.SearchStrategy[list[int]]:
    return st.lists(_NUMBER, min_size=least, max_size=most)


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
    ) -> None:
        super().__init__()
        self._stack = contextlib.ExitStack()
        self._open_session, self._record, self._limits = open_session, record, limits
        self._session: Session | None = None
        self._problem = Problem()
        self._variables = self._heaviest = 1

    @initialize(
        variables=_NUMBER,
        heaviest=st.sampled_from([5, 1, 2, 20, 1000, MAX_WEIGHT]),
        softs=st.lists(st.tuples(_NUMBER, _WEIGHT), max_size=12),
    )
    def start(self, variables: int, heaviest: int, softs: list[tuple[int, int]]) -> None:
        self._variables = self._limits.max_variables - variables % self._limits.max_variables
        self._heaviest = min(heaviest, self._limits.max_weight)
        self._session = self._stack.enter_context(self._open_session())
        for number, weight in softs:
            self.add_soft(number, weight)

    @rule(numbers=_numbers(2, 4))
    def add_hard(self, numbers: list[int]) -> None:
        literals = {abs(literal): literal for literal in map(self._literal, numbers)}
        self._take(Call("add_hard", tuple(literals.values())))

    @rule(numbers=_numbers(0, 3), dice=_NUMBER)
    def add_any_hard(self, numbers: list[int], dice: int) -> None:
        """Nothing is left to test after the empty clause, so it is rare."""
        if numbers or dice % 8 == 7:
            self._take(Call("add_hard", tuple(map(self._literal, numbers))))

    @rule(numbers=_numbers(2, 5), size=st.integers(2, 4))
    def add_cores(self, numbers: list[int], size: int) -> None:
        """Of some soft literals, fewer than `size` may be false: cores that overlap."""
        softs = list(dict.fromkeys(map(self._soft, numbers)))
        for literals in combinations(softs, min(size, len(softs))):
            self._take(Call("add_hard", literals))

    @rule(number=_NUMBER, weight=_WEIGHT)
    def add_soft(self, number: int, weight: int) -> None:
        self._weigh(self._literal(number), 1 + weight % self._heaviest)

    @rule(number=_NUMBER, weight=_WEIGHT)
    def reweigh(self, number: int, weight: int) -> None:
        self._weigh(self._soft(number), (1 + weight) % (self._heaviest + 1))

    @rule(number=_NUMBER)
    def assume(self, number: int) -> None:
        self._take(Call("assume", (self._literal(number),)))

    @rule(numbers=_numbers(0, 3))
    def solve_under(self, numbers: list[int]) -> None:
        for number in numbers:
            self.assume(number)
        self.solve()

    @rule()
    def solve(self) -> None:
        self._take(SOLVE)

    @rule()
    def block_and_solve(self) -> None:
        """Rule out the last model, as enumeration does."""
        if self._session is not None and self._session.answer is not None:
            model = self._session.answer[1]
            if literals := tuple(-literal for literal in model if abs(literal) <= self._variables):
                self._take(Call("add_hard", literals))
        self.solve()

    def teardown(self) -> None:
        with self._stack:
            if self._session is not None:
                if self._session.calls[-1:] != [SOLVE]:
                    self.solve()
                self._take(CLOSE)
                self._record(self._session)

    def _literal(self, number: int) -> int:
        variable = 1 + number // 2 % self._variables
        return -variable if number % 2 else variable

    def _soft(self, number: int) -> int:
        softs = list(self._problem.weights)
        return softs[number % len(softs)] if softs else self._literal(number)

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
    factory = hypothesis.seed(seed)(lambda: _Machine(open_session, record, limits))
    run_state_machine_as_test(factory, settings=settings)  # type: ignore[no-untyped-call]
