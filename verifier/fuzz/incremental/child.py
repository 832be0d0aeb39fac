"""Keep a solver in a forked process, so that a crash or a hang there is only a finding."""

import contextlib
import faulthandler
import os
import signal
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe, wait
from typing import Generic, NoReturn, TypeVar

from verifier.errors import InputError, shortened
from verifier.fuzz.running.command import cannot_start, ending_of
from verifier.fuzz.running.trial import Trial

_POLL_SECONDS = 0.02
_LEAST_START_SECONDS = 10
_ORPHAN_SECONDS = 5  # past its time-out, a child whose parent was killed ends itself
_KEPT_BYTES = 2**16

_Request = TypeVar("_Request")
_Reply = TypeVar("_Reply")


class Ended(Exception):
    """The child died, or gave no reply in time."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial


class Child(Generic[_Request, _Reply]):
    """`start` runs in the child, and gives the function that answers requests there."""

    def __init__(
        self,
        start: Callable[[], Callable[[_Request], _Reply]],
        timeout: float,
        poll: Callable[[], None],
    ) -> None:
        self._timeout, self._poll = timeout, poll
        self._printed = b""
        self._code: int | None = None
        self._line, far_end = Pipe()
        self._output, far_output = os.pipe()
        start_seconds = max(timeout, _LEAST_START_SECONDS)
        self._pid = os.fork()
        if self._pid == 0:
            self._line.close()
            _serve(start, far_end, far_output, start_seconds + _ORPHAN_SECONDS)
        far_end.close()
        os.close(far_output)
        try:
            if isinstance(refusal := self._receive(start_seconds), InputError):
                raise refusal
        except BaseException as reason:
            self.close()
            if isinstance(reason, Ended):
                raise cannot_start(reason.trial.message) from None
            raise

    def ask(self, request: _Request) -> _Reply:
        with contextlib.suppress(OSError):  # a dead child is noticed below
            self._line.send(request)
        return self._receive(self._timeout)

    def close(self) -> None:
        self._kill()
        self._line.close()
        os.close(self._output)

    def _receive(self, seconds: float) -> _Reply:
        deadline = time.monotonic() + seconds
        sources: list[Connection | int] = [self._line, self._output]
        while True:
            self._poll()
            ready = wait(sources, _POLL_SECONDS)
            if self._output in ready and not self._read_output():
                sources.remove(self._output)
            if self._line in ready:
                try:
                    reply: _Reply = self._line.recv()
                except (EOFError, OSError):
                    raise self._ended(*ending_of(self._kill())) from None
                return reply
            if time.monotonic() > deadline:
                self._kill()
                raise self._ended("timeout", f"one call was still running after {seconds:g} s")

    def _read_output(self) -> bool:
        chunk = os.read(self._output, _KEPT_BYTES)
        self._printed = (self._printed + chunk)[-_KEPT_BYTES:]
        return bool(chunk)

    def _kill(self) -> int:
        """The exit code, negative for a signal. A child that is already dying keeps its own."""
        if self._code is None:
            for kill in os.kill, os.killpg:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    kill(self._pid, signal.SIGKILL)
            self._code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        return self._code

    def _ended(self, kind: str, message: str) -> Ended:
        if wait([self._output], 0):
            self._read_output()
        printed = self._printed.decode(errors="replace")
        if last_words := printed.strip().rpartition("\n")[2]:
            message += f": {shortened(last_words, 200)}"
        return Ended(Trial("refuted", kind, message, errors=printed))


def _serve(
    start: Callable[[], Callable[[_Request], _Reply]], line: Connection, output: int, limit: float
) -> NoReturn:
    try:
        os.setsid()
        faulthandler.disable()
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM:
            signal.signal(number, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(output, 1)
        os.dup2(output, 2)
        sys.stdout = sys.stderr = open(output, "w", buffering=1, errors="replace")  # noqa: SIM115
        try:
            answer = start()
        except InputError as refusal:
            line.send(refusal)
        else:
            line.send(None)
            while True:
                signal.setitimer(signal.ITIMER_REAL, 0)
                request = line.recv()
                signal.setitimer(signal.ITIMER_REAL, min(limit, 1e8))
                line.send(answer(request))
    finally:
        os._exit(1)  # and never into the parent's code
