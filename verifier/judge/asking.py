"""The one place where trusted code calls the search. What comes back is checked before it counts.

The imports are late, so that a result with a certificate is checked without the search.
"""

from typing import TYPE_CHECKING

from verifier.clock import Clock
from verifier.formula import Formula

if TYPE_CHECKING:
    from verifier.search.run import Run


def new_run(formula: Formula, max_cost: int | None, clock: Clock) -> "Run":
    from verifier.search.run import Run

    return Run(formula, max_cost, clock)


def search(run: "Run") -> None:
    from verifier import search

    search.search(run)
