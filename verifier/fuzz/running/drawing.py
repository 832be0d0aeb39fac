"""Have hypothesis draw a campaign's instances, in batches that can be drawn again to shrink one."""

import contextlib
import hashlib
from collections.abc import Callable, Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from verifier.fuzz.making.domain import Domain, Draft

_BATCH = 50


class Case(NamedTuple):
    text: str
    draft: Draft = ()
    batch: str | None = None  # the seed of its batch, if hypothesis drew it


class _Enough(BaseException):
    """Passes through hypothesis, which would take an `Exception` for a failing example."""


def cases(domain: Domain, seed: int) -> Iterator[Case]:
    """Distinct instances, until a whole batch brings no new one."""
    seen: set[bytes] = set()
    for number in count():
        batch, known = f"{seed}/{number}", len(seen)
        for draft in _batch(domain, batch):
            text = domain.text(draft)
            if (digest := hashlib.sha256(text.encode()).digest()) not in seen:
                seen.add(digest)
                yield Case(text, draft, batch)
        if len(seen) == known:
            return


def shrink_choices(domain: Domain, case: Case, fails: Callable[[Draft], bool], calls: int) -> None:
    """Let hypothesis simplify the choices that made the case, asking `fails` at most that often."""
    answers: dict[Draft, bool] = {}

    def condition(draft: Draft) -> bool:
        if not answers and draft != case.draft:
            return False  # the batch has yet to reach the case
        if draft not in answers:
            if len(answers) > calls:
                raise _Enough
            answers[draft] = draft == case.draft or fails(draft)
        return answers[draft]

    if case.batch is not None:
        _find(domain, case.batch, condition)


def _batch(domain: Domain, batch: str) -> list[Draft]:
    drawn = []

    def keep(draft: Draft) -> bool:
        drawn.append(draft)
        return False

    _find(domain, batch, keep)
    return drawn


def _find(domain: Domain, batch: str, condition: Callable[[Draft], bool]) -> None:
    import hypothesis

    from verifier.fuzz.strategies import drafts

    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),  # whichever profile a test suite has loaded
        max_examples=_BATCH,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        verbosity=hypothesis.Verbosity.quiet,
    )
    with contextlib.suppress(hypothesis.errors.NoSuchExample, _Enough):
        hypothesis.find(drafts(domain), condition, settings=settings, random=Random(batch))
