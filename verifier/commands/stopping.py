"""Stop a command's work on Ctrl-C, SIGTERM or its time limit, at a point where that is safe.

A library that is broken into, above all while it is imported, may turn `Stopped` into an error of
its own. So a signal only ends the clock, and the work stops at its next poll. There are two
exceptions, both for our own code alone. A reader keeps nothing, so it is broken into at once. So
is work that lets a quarter of a second pass without a poll.
"""

import contextlib
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from types import FrameType
from typing import TypeVar

from verifier.clock import Clock, NestedClock, Stopped
from verifier.commands.progress import Progress

_PATIENCE_SECONDS = 0.25
_RETRY_SECONDS = 0.01
_READERS = "verifier.formats."
# Our packages, and the parts of the standard library that our long loops run through.
_BREAKABLE = {"verifier", "reference", "collections", "dataclasses", "functools", "json"}
_BREAKABLE |= {"gzip", "_compression", "compression"}
_CLEANING_UP = {"__del__", "__exit__", "close"}

_Value = TypeVar("_Value")


class Interruptible:
    """Between pieces of work a signal is only noted, so that results are written whole."""

    def __init__(self, signals: Iterable[str] = ("SIGINT", "SIGTERM", "SIGALRM")) -> None:
        self.signalled = False
        self.cause = ""  # of the last stop, if it was neither a signal nor the time limit
        self._clock: Clock | None = None
        self._patience = self._break_in_at = math.inf
        for name in signals:
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), self._stop)

    def run(
        self, work: Callable[[Clock], _Value], time_limit: float | None, break_in: bool = True
    ) -> _Value | None:
        """What the work gives, or None if it was stopped. Progress goes to a terminal only.

        Without `break_in`, work that has got past its reading is stopped only by its polls.
        """
        progress = Progress()
        clock = Clock(time_limit, progress.show if sys.stderr.isatty() else None)
        try:
            return self.run_on(clock, work, break_in)
        finally:
            progress.close()

    def run_on(
        self, clock: Clock, work: Callable[[Clock], _Value], break_in: bool = True
    ) -> _Value | None:
        self.cause, self._break_in_at = "", math.inf
        self._patience = _PATIENCE_SECONDS if break_in else math.inf
        try:
            self._clock = clock
            if clock.deadline < math.inf:
                _set_alarm(max(clock.deadline - time.monotonic(), 1e-6))
            return None if self.signalled else _enter(work, clock)
        except Stopped as stop:
            self.cause = str(stop)
            return None
        finally:
            self._clock = None
            _set_alarm(0)

    def _stop(self, number: int, frame: FrameType | None) -> None:
        self.signalled |= number in (signal.SIGINT, signal.SIGTERM)
        clock = self._clock
        if clock is None or clock.noticed:
            return
        clock.deadline = -math.inf
        self._break_in_at = min(self._break_in_at, time.monotonic() + self._patience)
        if _may_break_in(frame, overdue=time.monotonic() >= self._break_in_at):
            clock.noticed = True
            raise Stopped
        _set_alarm(_RETRY_SECONDS)


def run_in_worker(
    outer: Clock, work: Callable[[Clock], _Value], time_limit: float | None
) -> _Value | None:
    """As `Interruptible.run`, where Ctrl-C and SIGTERM are another's business: `outer` tells."""
    clock = NestedClock(time_limit, outer.poll)
    if threading.current_thread() is threading.main_thread():
        return Interruptible(["SIGALRM"]).run_on(clock, work)
    try:  # signals never reach a thread, such as those of Dask
        return work(clock)
    except Stopped:
        return None


@contextlib.contextmanager
def ctrl_c_as_a_stop() -> Iterator[None]:
    """For work without a clock: after Ctrl-C, whatever error a library makes of it is a stop."""
    pressed = False

    def press(*_: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if usual and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, press)
    try:
        yield
    except Exception:
        if pressed:
            raise Stopped from None
        raise


def _enter(work: Callable[[Clock], _Value], clock: Clock) -> _Value:
    """This call's frame marks where the work begins on the stack."""
    return work(clock)


def _may_break_in(frame: FrameType | None, overdue: bool) -> bool:
    if sys.exception() is not None:  # something is being cleaned up
        return False
    reading = False
    for caller in _stack(frame):
        if caller.f_code is _enter.__code__:
            return reading or overdue
        module = caller.f_globals.get("__name__", "")
        if module.partition(".")[0] not in _BREAKABLE or caller.f_code.co_name in _CLEANING_UP:
            return False
        reading |= module.startswith(_READERS)
    return False


def _stack(frame: FrameType | None) -> Iterator[FrameType]:
    while frame is not None:
        yield frame
        frame = frame.f_back


def _set_alarm(delay: float) -> None:
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, min(delay, 1e8))
