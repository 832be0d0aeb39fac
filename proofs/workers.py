"""Processes that never outlive the one that started them."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

from verifier.clock import Stopped


@contextlib.contextmanager
def process_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """Leaving the block ends the workers at once, whatever they are doing."""
    context = multiprocessing.get_context("spawn")
    others = set(context.active_children())
    pool = ProcessPoolExecutor(jobs, context, _end_with_parent)
    try:
        yield pool
    except BrokenExecutor:
        raise Stopped("a worker was killed, perhaps for lack of memory") from None
    finally:
        for worker in set(context.active_children()) - others:
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _end_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent reports Ctrl-C
    threading.Thread(target=watch, daemon=True).start()
