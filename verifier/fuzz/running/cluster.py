"""A Dask cluster, watched so that losing it ends the work with the cause, and never in silence."""

import contextlib
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from importlib import import_module
from importlib.util import find_spec
from typing import Any, TypeVar

from verifier.clock import Stopped
from verifier.errors import InputError, printable

CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 20  # time for a cluster that starts its workers on demand, or restarts them
_ASK_EVERY_SECONDS = 1

_Value = TypeVar("_Value")


class WorkersLost(Stopped):
    """The work cannot go on, for the cause in the text. What has come back so far holds."""


class Cluster:
    def __init__(self, address: str, client: Any) -> None:
        self._address, self._client = address, client
        self._executor = client.get_executor(pure=False)
        self._equipped: set[str] = set()  # the workers that are known to have this package
        self._alone_since: float | None = None
        self._ask_at = 0.0
        self.width = max(2, sum(self._workers().values()))

    def submit(self, function: Callable[..., _Value], *arguments: object) -> "Future[_Value]":
        future: Future[_Value] = self._executor.submit(function, *arguments)
        return future

    def require_alive(self) -> None:
        if self._client.status != "running":
            raise _lost(self._address)
        if time.monotonic() < self._ask_at:
            return
        workers, now = self._workers(), time.monotonic()
        self._ask_at = now + _ASK_EVERY_SECONDS
        if workers:
            self._alone_since = None
        elif self._alone_since is None:
            self._alone_since = now
            waiting = f"the Dask scheduler has no workers; waiting {WORKERLESS_SECONDS} s for one"
            logging.getLogger(__name__).warning(printable(f"warning: {self._address}: {waiting}"))
        elif now - self._alone_since > WORKERLESS_SECONDS:
            cause = f"the Dask scheduler has had no workers for {WORKERLESS_SECONDS} s"
            if not self._equipped:
                raise InputError(self._address, None, cause)
            raise WorkersLost(f"{self._address}: {cause}")

    def _workers(self) -> dict[str, int]:
        """The number of threads of each worker."""
        client = self._client
        try:
            workers: dict[str, int] = client.sync(
                client.scheduler.ncores, callback_timeout=CONNECT_SECONDS
            )
        except (OSError, AttributeError):  # a client that has lost its scheduler forgets it
            raise _lost(self._address) from None
        if new := sorted(workers.keys() - self._equipped):
            found = client.run(find_spec, "verifier", workers=new, on_error="ignore")
            if not all(found.values()):
                cause = "a worker lacks this package; install it on each"
                raise InputError(self._address, None, cause)
            self._equipped.update(found)
        return workers


@contextlib.contextmanager
def connect(address: str) -> Iterator[Cluster]:
    try:
        distributed = import_module("distributed")
    except ImportError:
        advice = "Dask is not installed; install this package with its extra [cluster]"
        raise InputError(address, None, advice) from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as reason:
        raise InputError(address, None, f"no Dask scheduler answers: {reason}") from None
    # Dask logs a traceback for each task that a lost connection fails.
    handlers = logging.getLogger("distributed").handlers
    for handler in handlers:
        handler.addFilter(_has_no_traceback)
    try:
        yield Cluster(address, client)
    except distributed.KilledWorker:
        raise WorkersLost(f"{address}: Dask's workers died, perhaps for lack of memory") from None
    except (CancelledError, distributed.comm.CommClosedError):
        raise _lost(address) from None
    except Exception:
        if client.status == "running":
            raise
        raise _lost(address) from None
    finally:
        with contextlib.suppress(OSError):
            client.close(timeout=CONNECT_SECONDS)
        for handler in handlers:
            handler.removeFilter(_has_no_traceback)


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info


def _lost(address: str) -> WorkersLost:
    return WorkersLost(f"{address}: the connection to the Dask scheduler was lost")
