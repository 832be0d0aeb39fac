"""Run the state machine, and keep the shortest sequence of calls for each kind of fault."""

import contextlib
import os
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

from verifier.clock import Clock, NestedClock, Stopped
from verifier.formats.files import FilePath
from verifier.formats.wcnf import format_wcnf
from verifier.formula import MAX_VARIABLE, MAX_WEIGHT, as_integer
from verifier.fuzz.campaigns.findings import Campaign, Finding
from verifier.fuzz.campaigns.folder import Folder
from verifier.fuzz.incremental.calls import OPERATIONS, Call, Problem
from verifier.fuzz.incremental.code import as_c, as_python, parse_calls
from verifier.fuzz.incremental.session import PASSED, Session, Subject
from verifier.fuzz.incremental.shrinking import Shrinker
from verifier.fuzz.running.trial import Trial
from verifier.judge.optimum import certified_optimum
from verifier.kernel import Undecided

CALLS = "calls.py"
DEFAULT_EXAMPLES = 200
_TIMEOUT = 10 if hasattr(os, "fork") else None
_BATCH = 100
_EXPECTED_SECONDS = 10


class BadLimit(ValueError):
    """A campaign was asked to keep to something that makes no sense."""


@dataclass(frozen=True)
class SequenceFinding(Finding):
    """Its instance is the formula as it stood at the last call, with the assumptions as units."""

    calls: tuple[Call, ...] = ()

    @property
    def code(self) -> str:
        return as_python(self.calls)

    def example(self, most_lines: int | None) -> list[str]:
        title = "shortest calls:" if self.shrunk else "calls, not fully shrunk:"
        return [title, *(f"  {line}" for line in self.code.splitlines())]

    def more_files(self) -> dict[str, str]:
        return {CALLS: self.code, "calls.c": as_c(self.calls)}

    def as_json(self) -> dict[str, object]:
        return {**super().as_json(), "calls": self.code}


class SequenceCampaign(Campaign):
    unit = "sequences"


def fuzz_incremental(
    new_solver: Callable[[], Any],
    *,
    without: Collection[str] = (),
    max_variables: int = 10,
    max_weight: int = 2**40,
    timeout: float | None = _TIMEOUT,
    seed: int = 0,
    examples: int | None = None,
    time_limit: float | None = None,
    out: FilePath | None = None,
    watch: Callable[[Campaign, str], None] = lambda campaign, activity: None,
) -> Campaign:
    """Run a campaign against the solvers that `new_solver` makes, one for each sequence of calls.

    A solver has `add_hard(literals)`, `add_soft_lit(literal, weight)`, `assume(literal)` and
    `solve()`, which gives `(cost, literals)` or None. It may declare its `operations`, and have a
    `close()`. It lives in a child process with `timeout` seconds for each call, or with None in
    this one. `watch` is called often, and may raise `Stopped` to interrupt.
    """
    from verifier.fuzz.incremental.machine import Limits, explore

    if not 1 <= as_integer(max_variables, "max_variables") <= MAX_VARIABLE:
        raise BadLimit(f"max_variables must be from 1 to {MAX_VARIABLE}")
    if not 1 <= as_integer(max_weight, "max_weight") <= MAX_WEIGHT:
        raise BadLimit("max_weight must be from 1 to 2^63 - 1")
    if examples is None and time_limit is None:
        examples = DEFAULT_EXAMPLES
    subject = Subject(new_solver, timeout)
    operations = _known(subject.operations()) - _known(without)
    limits = Limits(operations, int(max_variables), int(max_weight))
    settings = {"seed": seed, "examples": examples, "time_limit": time_limit, "timeout": timeout}
    folder = None
    if out is not None:
        folder = Folder(out, {**settings, **vars(limits), "operations": sorted(operations)}, None)
    log = _Log(subject, operations, folder, Clock(time_limit), watch)
    campaign = log.campaign

    def record(session: Session) -> None:
        log.record(session)
        if campaign.counts.total() == examples:
            campaign.finished = True
            raise Stopped

    try:
        for batch in count() if examples != 0 else ():
            explore(partial(subject.session, log.clock), record, limits, f"{seed}/{batch}", _BATCH)
    except Stopped as stop:
        campaign.cause = str(stop)
    finally:
        log.save()
    return campaign


def assert_incremental(new_solver: Callable[[], Any], **options: Any) -> None:
    """Fail, with the shortest calls, unless every answer is proved right."""
    __tracebackhide__ = True
    if not (campaign := fuzz_incremental(new_solver, **options)):
        traces = [finding.trial.errors for finding in campaign.findings.values()]
        raise AssertionError("\n".join([str(campaign), *filter(None, traces)]))


def replay(new_solver: Callable[[], Any], code: str, *, timeout: float | None = _TIMEOUT) -> Trial:
    """Make the printed calls again, on a new solver. Give the `verdict`, `kind` and `message`."""
    return outcome(Subject(new_solver, timeout).run(parse_calls(code, "the calls"), Clock()))


def outcome(session: Session) -> Trial:
    if session.trial is PASSED and not session.answers:
        return Trial("undecided", "no-answer", "the calls never ask it to solve")
    return session.trial


def _known(operations: Collection[str]) -> frozenset[str]:
    if unknown := set(operations).difference(OPERATIONS):
        raise BadLimit(f"{min(unknown)!r} is not one of {', '.join(OPERATIONS)}")
    return frozenset(operations)


class _Log:
    """Counts the sessions, and shrinks and saves the first of each kind that fails."""

    def __init__(
        self,
        subject: Subject,
        operations: Collection[str],
        folder: Folder | None,
        budget: Clock,
        watch: Callable[[Campaign, str], None],
    ) -> None:
        self.campaign = SequenceCampaign(folder=str(folder.path) if folder else None)
        self.clock = NestedClock(None, self._poll)
        self._subject, self._operations, self._folder = subject, operations, folder
        self._budget, self._watch = budget, watch
        self._activity = ""
        self.save()

    def record(self, session: Session) -> None:
        trial = session.trial
        self.campaign.counts[trial.verdict, trial.kind] += 1
        if trial is PASSED or trial.kind in self.campaign.findings:
            return
        self._keep(session)
        if trial.kind == "unchecked":  # our own check is what failed, and slowly
            return
        self._activity = f"shrinking {trial.kind}"
        run = partial(self._subject.run, clock=self.clock)
        shrinker, shrunk, repeats = Shrinker(run, self._operations, session), False, None
        try:
            shrunk = shrinker.shrink()
            repeats = run(shrinker.best.calls).trial.kind == trial.kind
        finally:
            self._activity = ""
            self._keep(shrinker.best, shrunk, repeats)

    def save(self) -> None:
        if self._folder is not None:
            self._folder.save(self.campaign)

    def _keep(self, session: Session, shrunk: bool = False, repeats: bool | None = None) -> None:
        formula, calls = Problem(session.calls[:-1]).formula(), tuple(session.calls)
        finding = SequenceFinding(format_wcnf(formula), session.trial, None, shrunk, repeats, calls)
        if calls[-1].method == "solve":
            with contextlib.suppress(Undecided, Stopped):
                expected = certified_optimum(formula, Clock(_EXPECTED_SECONDS))
                finding = replace(finding, expected=expected)
        self.campaign.findings[session.trial.kind] = finding
        self.save()

    def _poll(self) -> None:
        self._watch(self.campaign, self._activity)
        try:
            self._budget.poll()
        except Stopped:
            self.campaign.finished = True
            raise
