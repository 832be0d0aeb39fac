"""How much of each row's statement is proved."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum

from proofs.framework import Kind, Row
from proofs.framework.theorems import Scope, Theorem

# The other kinds state nothing of ours: they recompute a paper's numbers, or refute its text.
STATEMENTS = (Kind.KERNEL, Kind.RULE, Kind.CONSTRUCTION, Kind.LEMMA, Kind.AUDIT)


class Standing(Enum):
    FULL = "proved in full"
    PART = "proved in part"
    TESTED = "only tested"


def standing(row: Row) -> Standing:
    """A key step leaves the argument around it unproved, whatever else the row holds."""
    scopes = {piece.scope for piece in row.evidence if isinstance(piece, Theorem)}
    if not scopes:
        return Standing.TESTED
    return Standing.PART if Scope.STEP in scopes else Standing.FULL


def tally(rows: Iterable[Row]) -> dict[str, int]:
    """The number of statements of each standing."""
    counts = Counter(standing(row) for row in rows if row.kind in STATEMENTS)
    return {each.value: counts[each] for each in Standing}


def tally_text(rows: Iterable[Row]) -> str:
    full, part, tested = (f"{count} {words}" for words, count in tally(rows).items())
    return f"{full}, {part} and {tested}"
