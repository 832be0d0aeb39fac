"""Trials in a pool. They come back in the order of their cases, wherever they ran."""

import contextlib
from collections.abc import Generator, Iterable, Iterator
from itertools import tee

from verifier.clock import Clock
from verifier.fuzz.running import pool
from verifier.fuzz.running.drawing import Case
from verifier.fuzz.running.trial import Subject, Trial


class Workers(pool.Pool[str, Trial]):
    def trials(
        self, cases: Iterable[Case], depth: int = 1
    ) -> Generator[tuple[Case, Trial], None, None]:
        """Runs up to `depth` cases ahead for each worker. To close the generator cancels those."""
        sent, answered = tee(cases)
        with contextlib.closing(self.results((case.text for case in sent), depth)) as results:
            for _, trial in results:
                yield next(answered), trial

    def trial(self, case: Case) -> Trial:
        [(_, trial)] = self.trials([case])
        return trial


@contextlib.contextmanager
def start(
    subject: Subject, clock: Clock, jobs: int = 1, cluster: str | None = None
) -> Iterator[Workers]:
    with pool.start(subject, clock, jobs, cluster) as started:
        yield Workers(started.submit, started.clock, started.width)
