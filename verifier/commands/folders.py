"""Check whole folders: find the files, group them by instance, and share the groups out."""

import contextlib
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from verifier.clock import Clock, NestedClock, Stopped
from verifier.commands import console
from verifier.commands.checking import (
    UNMATCHED,
    Checker,
    Group,
    Options,
    Outcome,
    Runner,
    unchecked,
)
from verifier.commands.matching import Instances, is_instance
from verifier.commands.stopping import run_in_worker
from verifier.errors import InputError

_Value = TypeVar("_Value")


@dataclass
class Batch:
    groups: list[Group] = field(default_factory=list)
    refused: list[Outcome] = field(default_factory=list)  # files that cannot be checked
    solver_folders: dict[str, str] = field(default_factory=dict)  # for every file
    inputs: list[str] = field(default_factory=list)  # all that must not be overwritten


def gather(paths: Sequence[str], instance: str | None, folder: str | None) -> Batch:
    """The files at these paths, with the one `instance`, or each with its own from `folder`."""
    batch = Batch(inputs=list(filter(None, [instance])))
    instances = None if folder is None else _instances_in(folder, batch)
    by_instance: defaultdict[str | None, list[str]] = defaultdict(list)
    for file, root in _files(paths, batch):
        found, solver = instances.matches(file, root) if instances else ([], os.path.dirname(file))
        batch.solver_folders[file] = solver or os.curdir
        batch.inputs.append(file)
        if len(found) == 1 or instances is None or (not found and file.endswith(".json")):
            by_instance[found[0] if found else instance].append(file)
        else:
            cause = f"no instance in {folder} has a name that is part of this one"
            if found:
                cause = f"its name fits {len(found)} instances equally: {', '.join(found[:5])}"
            batch.refused.append(unchecked(file, None, InputError(file, None, cause), UNMATCHED))
    if not batch.solver_folders:
        raise InputError(", ".join(paths), None, "there is no file to check")
    batch.groups += [Group(None, [file]) for file in by_instance.pop(None, [])]
    batch.groups += [Group(*group) for group in by_instance.items()]
    return batch


def _instances_in(folder: str, batch: Batch) -> Instances:
    def fail(error: OSError) -> None:
        """An instance that we cannot see might be the better match for a log."""
        raise _cannot_be_read(error)

    paths = list(filter(is_instance, _walk(folder, fail)))
    if not paths:
        raise InputError(folder, None, "has no .wcnf, .cnf or .dimacs file, packed or not")
    batch.inputs += paths
    return Instances(folder, paths)


def _files(paths: Sequence[str], batch: Batch) -> list[tuple[str, str]]:
    """Each file once, with the folder in which it was looked for."""

    def note(error: OSError) -> None:
        batch.refused.append(unchecked(error.filename, None, _cannot_be_read(error)))
        batch.solver_folders[error.filename] = error.filename

    roots: dict[str, str] = {}
    formulas = set(map(os.path.realpath, batch.inputs))
    skipped = []  # logs, perhaps, that were given the very names of their instances
    for path in paths:
        if path == "-" or not os.path.isdir(path):
            roots.setdefault(path, os.path.dirname(path))
            continue
        root = path.rstrip(os.sep) or path
        for file in _walk(root, note):
            if not is_instance(file) and not file.endswith(".csv"):
                roots.setdefault(file, root)
            elif is_instance(file) and os.path.realpath(file) not in formulas:
                skipped.append(file)
    if skipped := [file for file in skipped if file not in roots]:
        more = f", and {len(skipped) - 1} more like it" if skipped[1:] else ""
        console.warn([f"{skipped[0]}: not checked, as it is named like a formula{more}"])
    return list(roots.items())


def _walk(root: str, on_error: Callable[[OSError], None]) -> Iterator[str]:
    """All but hidden files, pipes and devices. Links are followed, unless they lead in a circle."""
    above: dict[str, set[str]] = {root: set()}  # the real folders on the way to each
    for folder, subfolders, names in os.walk(root, onerror=on_error, followlinks=True):
        way = above.pop(folder) | {os.path.realpath(folder)}
        subfolders[:] = [
            name
            for name in sorted(subfolders)
            if name[0] != "." and os.path.realpath(os.path.join(folder, name)) not in way
        ]
        above |= {os.path.join(folder, name): way for name in subfolders}
        for path in (os.path.join(folder, name) for name in sorted(names) if name[0] != "."):
            if os.path.isfile(path) or not os.path.exists(path):
                yield path


def _cannot_be_read(error: OSError) -> InputError:
    return InputError(error.filename, None, f"cannot be read: {error.strerror}")


class BatchRun:
    """Ctrl-C, SIGTERM or the loss of a worker ends `outcomes` early, after whole ones only."""

    def __init__(self, batch: Batch, options: Options, jobs: int, cluster: str | None) -> None:
        self.cause = ""  # of an early end that was no signal
        self._batch, self._options, self._cluster = batch, options, cluster
        self._jobs = min(jobs, max(1, len(batch.groups)))
        self._interruptible = console.Interruptible()
        self._progress = console.Progress() if sys.stderr.isatty() else None
        self._done = len(batch.refused)

    def outcomes(self) -> Generator[Outcome, None, None]:
        yield from self._batch.refused
        local = self._jobs == 1 and self._cluster is None
        try:
            with contextlib.closing(self._here() if local else self._on_workers()) as groups:
                for outcomes in groups:
                    self._done += len(outcomes)
                    if self._progress and sys.stdout.isatty():  # make room for the lines
                        self._progress.close()
                        self._progress = console.Progress()
                    yield from outcomes
        except Stopped as stop:
            self.cause = str(stop)
        finally:
            if self._progress:
                self._progress.close()

    def _show(self, activity: str = "") -> None:
        if self._progress:
            total = len(self._batch.solver_folders)
            self._progress.show(f"{self._done} of {total} files  {activity}")

    def _here(self) -> Generator[list[Outcome], None, None]:
        def run(work: Callable[[Clock], _Value], limit: float | None) -> _Value | None:
            def shown(clock: Clock) -> _Value:
                clock.show = self._show if self._progress else None
                self._show()
                return work(clock)

            value = self._interruptible.run(shown, limit)
            if self._interruptible.signalled:
                raise Stopped
            return value

        for group in self._batch.groups:
            if self._interruptible.signalled:
                return
            yield _check_group(group, self._options, run)

    def _on_workers(self) -> Generator[list[Outcome], None, None]:
        from verifier.fuzz.running import pool

        def poll() -> None:
            if self._interruptible.signalled:
                raise Stopped
            self._show()

        options = replace(self._options, folder="" if self._cluster is None else os.getcwd())
        check = partial(_check_on_worker, options)
        with (
            pool.start(check, NestedClock(None, poll), self._jobs, self._cluster) as workers,
            contextlib.closing(workers.results(self._batch.groups, 2, ordered=False)) as results,
        ):
            yield from (outcomes for _, outcomes in results)


def _check_on_worker(options: Options, group: Group, clock: Clock) -> list[Outcome]:
    def run(work: Callable[[Clock], _Value], limit: float | None) -> _Value | None:
        clock.poll()
        return run_in_worker(clock, work, limit)

    return _check_group(group, options, run)


def _check_group(group: Group, options: Options, run: Runner) -> list[Outcome]:
    """The outcomes, or those so far if `run` raises `Stopped`. All show the final bounds."""
    outcomes: list[Outcome] = []
    try:
        with contextlib.suppress(Stopped):
            for outcome in Checker(group.instance, options, run).outcomes(group.files):
                outcomes.append(outcome)
    except InputError as reason:
        cause = f"its instance cannot be read: {reason}"
        return [unchecked(f, group.instance, InputError(f, None, cause)) for f in group.files]
    _share_bounds(outcomes)
    return outcomes


def _share_bounds(outcomes: Sequence[Outcome]) -> None:
    fields: list[dict[str, Any]] = [outcome.fields for outcome in outcomes]
    known = [
        each["established"]
        for each in fields
        if "established" in each and each["fault"] != "different-instance"
    ]
    for side, best in ("lower_bound", max), ("upper_bound", min):
        bound = best((each[side] for each in known if each[side] is not None), default=None)
        for each in known:
            each[side] = bound
