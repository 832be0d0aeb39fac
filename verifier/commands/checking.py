"""Check files about one instance, which is read and proved once for all of them."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

from verifier.clock import Clock
from verifier.commands import console
from verifier.errors import InputError, shortened
from verifier.formats.files import name_of, read_text
from verifier.formats.result_file import parse_result
from verifier.formats.solver_log import read_log
from verifier.formats.wcnf import read_wcnf
from verifier.formula import Formula
from verifier.judge.bounds import Bounds
from verifier.judge.claims import STOPPED, judge_result
from verifier.judge.evaluated_log import EvaluatedLog, evaluate_log
from verifier.judge.log import judge_evaluated
from verifier.judge.remarks import falsified
from verifier.judge.report import Report
from verifier.result import Result

UNREADABLE, UNMATCHED = "unreadable", "unmatched"

_Value = TypeVar("_Value")


class Runner(Protocol):
    def __call__(self, work: Callable[[Clock], _Value], limit: float | None, /) -> _Value | None:
        """What the work gives, or None if it was stopped."""


class Group(NamedTuple):
    instance: str | None
    files: Sequence[str]


@dataclass(frozen=True)
class Options:
    time_limit: float | None = None  # for each file, with the reading of its instance
    last_only: bool = False
    falsified: bool = False
    confirm: str | None = None
    keep_result: bool = False
    folder: str = ""  # what paths are relative to, for a worker that started elsewhere


class Outcome(NamedTuple):
    """A file's report as it is shown. It is small, so that a worker can send it."""

    file: str
    instance: str | None
    verdict: str
    text: str
    fields: dict[str, object]  # for JSON
    warnings: tuple[str, ...] = ()
    certified: Result | None = None


def unchecked(file: str, instance: str | None, error: object, why: str = UNREADABLE) -> Outcome:
    return Outcome(file, instance, why, str(error), {"error": str(error)})


class _Waiting(NamedTuple):
    file: str
    log: EvaluatedLog
    seconds: float  # that it has used


class Checker:
    """Raises `InputError` if the instance cannot be read."""

    def __init__(self, instance: str | None, options: Options, run: Runner) -> None:
        self._instance, self._options, self._run = instance, options, run
        self.bounds: Bounds | None = None
        started = time.monotonic()
        if instance is not None:
            path = self._path(instance)
            formula = self._attempt(path, lambda _: read_wcnf(path), 0)
            self.bounds = None if formula is None else Bounds(formula)
        self._reading = time.monotonic() - started

    def outcomes(self, files: Sequence[str]) -> Iterator[Outcome]:
        """In order. All models are evaluated before any search, as one may refute another log."""
        queue: list[Outcome | _Waiting] = []
        for file in files:
            opened = self._step(file, partial(self._open, file), 0)
            if isinstance(opened, Outcome) and not queue:
                yield opened
            else:
                queue.append(opened)
        for item in queue:
            if isinstance(item, _Waiting):
                yield self._step(item.file, partial(self._judge_log, item), item.seconds)
            else:
                yield item

    def _step(self, file: str, work: Callable[[Clock], _Value], used: float) -> _Value | Outcome:
        value = None
        try:
            if self.bounds is not None or self._instance is None:  # none is judged without it
                value = self._attempt(file, work, self._reading + used)
        except InputError as reason:
            return unchecked(file, self._instance, reason)
        return self._outcome(file, STOPPED) if value is None else value

    def _attempt(self, file: str, work: Callable[[Clock], _Value], used: float) -> _Value | None:
        limit = self._options.time_limit
        try:
            return self._run(work, None if limit is None else max(0, limit - used))
        except MemoryError:
            pass  # say so below, once the traceback has let go of what filled the memory
        raise InputError(name_of(file), None, console.OUT_OF_MEMORY)

    def _open(self, file: str, clock: Clock) -> Outcome | _Waiting:
        started = time.monotonic()
        text, name = read_text(self._path(file)), name_of(file)
        if name.endswith(".json") or text.lstrip().startswith("{"):
            result = parse_result(text, name)
            del text  # it may be large
            instance = self.bounds.formula if self.bounds else None
            report = self._confirmed(judge_result(result, instance, clock), clock)
            return self._outcome(file, report, result.formula)
        if self.bounds is None:
            cause = "is not a result file, which starts with '{'; a solver's log needs --instance"
            raise InputError(name, 1, cause)
        log = read_log(text, name)
        del text
        evaluated = evaluate_log(log, self.bounds, clock, self._options.last_only, name)
        return _Waiting(file, evaluated, time.monotonic() - started)

    def _judge_log(self, waiting: _Waiting, clock: Clock) -> Outcome:
        assert self.bounds is not None
        report = self._confirmed(judge_evaluated(waiting.log, self.bounds, clock), clock)
        return self._outcome(waiting.file, report, self.bounds.formula)

    def _confirmed(self, report: Report, clock: Clock) -> Report:
        if self._options.confirm is None or not report:
            return report
        from verifier.export.confirm import confirm

        instance = self.bounds.formula if self.bounds else None
        confirmed = confirm(report, self._options.confirm, clock, instance)
        return replace(confirmed, standing=report.standing)

    def _outcome(self, file: str, report: Report, formula: Formula | None = None) -> Outcome:
        listed: dict[str, object] = {}
        if self._options.falsified:
            report, listed["falsified"] = _with_falsified(report, formula)
        certified = report.certified if self._options.keep_result else None
        fields = report.as_json() | listed
        return Outcome(
            file, self._instance, report.verdict, str(report), fields, report.warnings, certified
        )

    def _path(self, file: str) -> str:
        return os.path.join(self._options.folder, file)


def _with_falsified(report: Report, formula: Formula | None) -> tuple[Report, object]:
    """The soft clauses that the file's model falsifies, in the report's words and for JSON."""
    assignment = report.standing.assignment
    if formula is None or assignment is None:
        return replace(report, details=(*report.details, "there is no model to list for")), None
    positions = falsified(formula, assignment)
    words, objects = [f"soft clauses that the model falsifies: {len(positions)}"], []
    for index in positions:
        clause = formula.clauses[index]
        line = formula.source.lines[index] if formula.source else None
        words.append(f"  clause {index + 1}, on line {line}: {shortened(str(clause), 200)}")
        objects.append({"clause": index + 1, "line": line, **clause._asdict()})
    return replace(report, details=(*report.details, *words)), objects
