"""Where trials run: in this process, on this machine's cores, or on a Dask cluster.

Trials come back in the order of their cases, so nothing else depends on where they ran.
"""

import contextlib
import multiprocessing
import os
import signal
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import islice

from verifier.clock import Clock, Stopped
from verifier.errors import InputError
from verifier.fuzz.running.drawing import Case
from verifier.fuzz.running.trial import NestedClock, Subject, Trial

_POLL_SECONDS = 0.05
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    submit: Callable[[str], "Future[Trial]"]
    clock: Clock
    width: int = 1  # how many trials can run at once

    def trials(
        self, cases: Iterable[Case], depth: int = 1
    ) -> Generator[tuple[Case, Trial], None, None]:
        """Runs up to `depth` cases ahead for each worker. To close the generator cancels those."""
        ahead = 1 if self.width == 1 else self.width * depth
        waiting: deque[tuple[Case, Future[Trial]]] = deque()
        rest = iter(cases)
        try:
            while True:
                self.clock.poll()
                for case in islice(rest, ahead - len(waiting)):
                    waiting.append((case, self.submit(case.text)))
                if not waiting:
                    return
                if wait([waiting[0][1]], _POLL_SECONDS).done:
                    self.clock.poll()  # a check that the end cut short says nothing
                    case, future = waiting.popleft()
                    yield case, future.result()
        finally:
            for _, future in waiting:
                future.cancel()

    def trial(self, case: Case) -> Trial:
        [(_, trial)] = self.trials([case])
        return trial


def start(
    subject: Subject, clock: Clock, jobs: int = 1, cluster: str | None = None
) -> contextlib.AbstractContextManager[Workers]:
    if jobs < 1:
        raise ValueError("the number of jobs must be at least 1")
    if cluster is not None:
        return _on_cluster(subject, clock, cluster)
    if jobs > 1:
        return _on_cores(subject, clock, jobs)
    return contextlib.nullcontext(Workers(partial(_run_here, subject, clock), clock))


def _run_here(subject: Subject, clock: Clock, text: str) -> "Future[Trial]":
    future: Future[Trial] = Future()
    future.set_result(subject(text, clock))
    return future


@contextlib.contextmanager
def _on_cores(subject: Subject, clock: Clock, jobs: int) -> Iterator[Workers]:
    """Workers go on while a flag file exists, so that they can kill their solvers themselves."""
    descriptor, flag = tempfile.mkstemp(prefix="maxsat-")
    os.close(descriptor)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare_worker, (flag,))
    try:
        yield Workers(
            lambda text: pool.submit(_run_while_flagged, subject, flag, text), clock, jobs
        )
    finally:
        os.remove(flag)
        pool.shutdown(cancel_futures=True)


def _run_while_flagged(subject: Subject, flag: str, text: str) -> Trial:
    def poll() -> None:
        if not os.path.exists(flag):
            raise Stopped

    return subject(text, NestedClock(None, poll))


def _prepare_worker(flag: str) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            with contextlib.suppress(FileNotFoundError):
                os.remove(flag)
            time.sleep(1)  # for the running trial to see that
            os._exit(1)

    # A handler that does nothing, because a solver would inherit SIG_IGN.
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, lambda *_: None)
    threading.Thread(target=end_with_parent, daemon=True).start()


@contextlib.contextmanager
def _on_cluster(subject: Subject, clock: Clock, address: str) -> Iterator[Workers]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        advice = "Dask is not installed; install this package with its extra [cluster]"
        raise InputError(address, None, advice) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as reason:
        raise InputError(address, None, f"no Dask scheduler answers: {reason}") from None
    with client:
        if not all(client.run(find_spec, "verifier").values()):
            raise InputError(address, None, "a worker lacks this package; install it on each")
        pool = client.get_executor(pure=False)
        width = max(2, sum(client.nthreads().values()))
        try:
            yield Workers(partial(pool.submit, _run_to_the_end, subject), clock, width)
        finally:
            pool.shutdown(wait=False)


def _run_to_the_end(subject: Subject, text: str) -> Trial:
    return subject(text, Clock())
