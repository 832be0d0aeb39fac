"""Run a function on many items: in this process, on this machine's cores, or on a Dask cluster."""

import contextlib
import multiprocessing
import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Generic, TypeVar

from verifier.clock import Clock, NestedClock, Stopped
from verifier.fuzz.running.cluster import WorkersLost, connect

__all__ = ["Pool", "WorkersLost", "start"]

_POLL_SECONDS = 0.05

_Item = TypeVar("_Item")
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Pool(Generic[_Item, _Value]):
    submit: Callable[[_Item], "Future[_Value]"]
    clock: Clock
    width: int = 1  # how many items can run at once

    def results(
        self, items: Iterable[_Item], depth: int = 1, ordered: bool = True
    ) -> Generator[tuple[_Item, _Value], None, None]:
        """Runs up to `depth` items ahead for each worker. To close the generator cancels those."""
        ahead = 1 if self.width == 1 else self.width * depth
        waiting: dict[Future[_Value], _Item] = {}
        rest = iter(items)
        try:
            while True:
                self.clock.poll()
                for item in islice(rest, ahead - len(waiting)):
                    waiting[self.submit(item)] = item
                if not waiting:
                    return
                wanted = list(islice(waiting, 1 if ordered else None))
                for future in wait(wanted, _POLL_SECONDS, FIRST_COMPLETED).done:
                    self.clock.poll()  # a check that the end cut short says nothing
                    yield waiting.pop(future), future.result()
        finally:
            for future in waiting:
                future.cancel()


def start(
    function: Callable[[_Item, Clock], _Value],
    clock: Clock,
    jobs: int = 1,
    cluster: str | None = None,
) -> contextlib.AbstractContextManager[Pool[_Item, _Value]]:
    """`WorkersLost` comes out of the block if a worker is killed or the cluster goes away."""
    if jobs < 1:
        raise ValueError("the number of jobs must be at least 1")
    if cluster is not None:
        return _on_cluster(function, clock, cluster)
    if jobs > 1:
        return _on_cores(function, clock, jobs)
    return contextlib.nullcontext(Pool(partial(_run_here, function, clock), clock))


def _run_here(
    function: Callable[[_Item, Clock], _Value], clock: Clock, item: _Item
) -> "Future[_Value]":
    future: Future[_Value] = Future()
    future.set_result(function(item, clock))
    return future


@contextlib.contextmanager
def _on_cores(
    function: Callable[[_Item, Clock], _Value], clock: Clock, jobs: int
) -> Iterator[Pool[_Item, _Value]]:
    """Workers go on while a flag file exists, so that they can kill their solvers themselves."""
    descriptor, flag = tempfile.mkstemp(prefix="maxsat-")
    os.close(descriptor)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare_worker, (flag,))
    try:
        yield Pool(lambda item: pool.submit(_run_while_flagged, function, flag, item), clock, jobs)
    except BrokenExecutor:
        raise WorkersLost("a worker was killed, perhaps for lack of memory") from None
    finally:
        os.remove(flag)
        pool.shutdown(cancel_futures=True)


def _run_while_flagged(
    function: Callable[[_Item, Clock], _Value], flag: str, item: _Item
) -> _Value:
    due = 0.0

    def poll() -> None:
        nonlocal due
        if time.monotonic() >= due:  # the kernel polls at every step
            if not os.path.exists(flag):
                raise Stopped
            due = time.monotonic() + _POLL_SECONDS

    return function(item, NestedClock(None, poll))


def _prepare_worker(flag: str) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            with contextlib.suppress(FileNotFoundError):
                os.remove(flag)
            end()

    def end() -> None:
        time.sleep(1)  # for the running item to see that the flag is gone
        os._exit(1)

    def terminate(*_: object) -> None:
        """A broken pool sends SIGTERM and waits, as does a batch system that ends a job."""
        threading.Thread(target=end, daemon=True).start()

    # A handler that does nothing, because a solver would inherit SIG_IGN.
    for number in signal.SIGINT, signal.SIGHUP:
        signal.signal(number, lambda *_: None)
    signal.signal(signal.SIGTERM, terminate)
    threading.Thread(target=end_with_parent, daemon=True).start()


@contextlib.contextmanager
def _on_cluster(
    function: Callable[[_Item, Clock], _Value], clock: Clock, address: str
) -> Iterator[Pool[_Item, _Value]]:
    with connect(address) as cluster:

        def poll() -> None:
            clock.poll()
            cluster.require_alive()

        submit = partial(cluster.submit, _run_to_the_end, function)
        yield Pool(submit, NestedClock(None, poll), cluster.width)


def _run_to_the_end(function: Callable[[_Item, Clock], _Value], item: _Item) -> _Value:
    return function(item, Clock())
