"""The one place where trusted code calls the search. What comes back is checked before it counts.

The imports are late, so that a result with a certificate is checked without the search.
"""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from verifier.certificate import Certificate
from verifier.clock import Clock, NestedClock, Stopped
from verifier.formula import INFINITY, Cost, Formula, assignment_of
from verifier.judge.costs import model_in

if TYPE_CHECKING:
    from verifier.search.run import Run

# Of a time limit. The rest is for checking what the search has by then.
_SEARCH_SHARE = 0.8


class Hearsay(NamedTuple):
    """What the search says. None of it is believed."""

    assignment: str | None  # one that is said to be better than the one it was given
    lower_bound: Cost
    certificate: Callable[[], Certificate]
    stopped: Stopped | None


def ask(formula: Formula, bound: Cost, best: str | None, clock: Clock) -> Hearsay:
    """Search for a proof of the bound, or an assignment that costs less. `best` is a start."""
    run = new_run(formula, formula.soft_weight if bound == INFINITY else int(bound) - 1, clock)
    if best is not None:
        run.offer(model_in(formula, best))
    given, stopped = run.model, None
    try:
        run.clock = _share_of(clock)
        if not run.settled:
            search(run)
    except Stopped as stop:
        stopped = stop
    run.clock = clock
    found = None
    if run.model is not None and run.model is not given:
        found = assignment_of(run.model, formula.variables)
    return Hearsay(found, run.lower_bound, run.certificate, stopped)


def _share_of(clock: Clock) -> Clock:
    share = NestedClock(max(0, _SEARCH_SHARE * (clock.deadline - time.monotonic())), clock.poll)
    share.show = clock.show
    return share


def new_run(formula: Formula, max_cost: int | None, clock: Clock) -> "Run":
    from verifier.search.run import Run

    return Run(formula, max_cost, clock)


def search(run: "Run") -> None:
    from verifier import search

    search.search(run)
