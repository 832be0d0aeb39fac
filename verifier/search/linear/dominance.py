"""Columns that an optimum can do without, as in set cover: another holds their rows for no more."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Final

_MOST_WITNESSES: Final = 20_000  # this bounds the time for each literal of a clause


def dominated(
    prices: Mapping[int, int], clauses: Iterable[Iterable[int]], poll: Callable[[], None]
) -> dict[int, int]:
    """Literals that may be false, each with the witness that an `assign` step needs for it.

    A literal costs its price if it is true. It takes part only if no clause holds its negation.
    """
    holding: defaultdict[int, list[int]] = defaultdict(list)
    for index, literals in enumerate(clauses):
        poll()
        for literal in literals:
            holding[literal].append(index)
    pure = [literal for literal in prices if -literal not in holding]
    witnesses: list[int] = []
    held_by: defaultdict[int, int] = defaultdict(int)  # by clause: a bit for each of its witnesses
    found = {}
    for literal in sorted(pure, key=lambda literal: (prices[literal], -len(holding[literal]))):
        poll()
        candidates = -1
        for index in holding[literal]:
            if not (candidates := candidates & held_by[index]):
                break
        if candidates:
            found[literal] = witnesses[candidates.bit_length() - 1] if holding[literal] else 0
        elif len(witnesses) < _MOST_WITNESSES:
            for index in holding[literal]:
                held_by[index] |= 1 << len(witnesses)
            witnesses.append(literal)
    return found
