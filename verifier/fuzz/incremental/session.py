"""One solver's life: pass calls on to it, and have the judge decide each of its answers."""

import contextlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from verifier.clock import Clock
from verifier.errors import InputError, shortened
from verifier.formats.wcnf import format_wcnf
from verifier.formula import as_integer, as_literal, assignment_of
from verifier.fuzz.incremental.calls import CLOSE, OPERATIONS, SOLVE, Call, Problem
from verifier.fuzz.incremental.child import Child, Ended
from verifier.fuzz.incremental.code import soft_call
from verifier.fuzz.running.command import cannot_start
from verifier.fuzz.running.functions import crash, judge_answer
from verifier.fuzz.running.trial import Trial
from verifier.result import Result

# The optimum with a model as signed literals, or None if there is no model.
Answer: TypeAlias = tuple[int, list[int]] | None
_Reply: TypeAlias = Answer | Trial

PASSED = Trial("verified")
_METHODS = {"add-hard": "add_hard", "add-soft": "add_soft_lit", "assume": "assume"}


class Session:
    def __init__(self, send: Callable[[Call], _Reply], clock: Clock) -> None:
        self.calls: list[Call] = []
        self.trial = PASSED  # or else what went wrong, at the last of the calls
        self.answer: Answer = None
        self.answers = 0  # how many were verified
        self._problem = Problem()
        self._send, self._clock = send, clock

    def take(self, call: Call) -> None:
        """After a fault the solver's state means nothing, so it gets no more calls."""
        if self.trial is not PASSED:
            return
        self._clock.poll()
        self.calls.append(call)
        reply = self._send(call)
        if isinstance(reply, Trial):
            self.trial = reply
        elif call == SOLVE:
            trial = _judge(reply, self._problem, self._clock)
            self._clock.poll()  # a check that the end cut short says nothing
            if trial.verdict == "verified":
                self.answer, self.answers = reply, self.answers + 1
            else:
                self.trial = trial
        self._problem.take(call)


def _judge(answer: Answer, problem: Problem, clock: Clock) -> Trial:
    formula = problem.formula()
    if answer is None:
        return judge_answer(Result(formula, "unsatisfiable"), formula, clock, strict=True)
    cost, literals = answer[0], set(answer[1])
    if both := [literal for literal in literals if literal > 0 and -literal in literals]:
        message = f"the model has both {min(both)} and {-min(both)}"
        return Trial("refuted", "contradictory-model", message)
    if not 0 <= cost <= formula.soft_weight:
        message = f"its cost is {cost}, and all soft literals weigh {formula.soft_weight}"
        return Trial("refuted", "wrong-cost", message)
    # IPAMIR lets a model leave out what does not matter. Those variables get their best values.
    heaviest_first = sorted(problem.weights, key=problem.weights.__getitem__, reverse=True)
    for literal in *problem.assumptions, *(-soft for soft in heaviest_first):
        if -literal not in literals:
            literals.add(literal)
    bits = assignment_of((literal for literal in literals if literal > 0), formula.variables)
    return judge_answer(Result(formula, "optimum", cost, bits), formula, clock, strict=True)


def _reply(solver: Any, call: Call) -> _Reply:
    if call == CLOSE and not hasattr(solver, "close"):
        return None
    try:
        answer = getattr(solver, call.method)(*call.arguments)
    except NotImplementedError as reason:
        return Trial("undecided", "unsupported", f"it declines these calls: {reason}")
    except (Exception, SystemExit) as error:
        return crash(error)
    if call != SOLVE or answer is None:
        return None
    try:
        cost, model = answer
        return as_integer(cost, "the cost"), list(map(as_literal, model))
    except (TypeError, ValueError):
        found = shortened(repr(answer), 200)
        message = f"expected (cost, literals) in integers, or None, and found {found}"
        return Trial("refuted", "unreadable-output", message)


@dataclass(frozen=True)
class Subject:
    """A way to make new solvers. Each lives in a child process, unless there is no time-out."""

    new_solver: Callable[[], Any]
    timeout: float | None

    @contextlib.contextmanager
    def session(self, clock: Clock) -> Iterator[Session]:
        if self.timeout is None:
            yield Session(self._start(), clock)
            return
        with contextlib.closing(Child(self._start, self.timeout, clock.poll)) as child:

            def send(call: Call) -> _Reply:
                try:
                    return child.ask(call)
                except Ended as end:
                    return end.trial

            yield Session(send, clock)

    def run(self, calls: Sequence[Call], clock: Clock) -> Session:
        with self.session(clock) as session:
            for call in calls:
                session.take(call)
        return session

    def operations(self) -> Collection[str]:
        """Those that a solver declares, or else all for which it has the method."""
        if self.timeout is None:
            return _operations(self._new())

        def start() -> Callable[[None], Collection[str]]:
            operations = _operations(self._new())
            return lambda _: operations

        with contextlib.closing(Child(start, max(self.timeout, 10), Clock().poll)) as child:
            return child.ask(None)

    def _start(self) -> Callable[[Call], _Reply]:
        return partial(_reply, self._new())

    def _new(self) -> Any:
        try:
            return self.new_solver()
        except InputError:
            raise
        except Exception as error:
            raise cannot_start(shortened(f"it raised {error!r}", 200)) from error


def _operations(solver: Any) -> list[str]:
    if not hasattr(solver, "solve"):
        raise cannot_start(f"a {type(solver).__name__} has no method solve")
    missing = [name for name, method in _METHODS.items() if not hasattr(solver, method)]
    return [name for name in getattr(solver, "operations", OPERATIONS) if name not in missing]


class Checked:
    """Stands in for a solver in a test, and raises `AssertionError` at the first wrong answer."""

    def __init__(self, solver: Any) -> None:
        self._session = Session(partial(_reply, solver), Clock())

    def add_hard(self, literals: Iterable[int]) -> None:
        self._take(Call("add_hard", tuple(map(as_literal, literals))))

    def add_soft_lit(self, literal: int, weight: int) -> None:
        self._take(soft_call(literal, weight))

    def assume(self, literal: int) -> None:
        self._take(Call("assume", (as_literal(literal),)))

    def solve(self) -> Answer:
        self._take(SOLVE)
        return self._session.answer

    def close(self) -> None:
        self._take(CLOSE)

    def _take(self, call: Call) -> None:
        self._session.take(call)
        if (trial := self._session.trial) is not PASSED:
            question = format_wcnf(Problem(self._session.calls[:-1]).formula())
            raise AssertionError(f"{trial.kind}: {trial.message}\n{question}{trial.errors}")
