"""The dynamic programme of Theorem 8: some set must cover v, the first uncovered element.

The paper's cell dp(X, Y) holds the fewest sets that cover the elements X and Y. At v's turn all
earlier elements are covered, so a cell is named by those that are covered from v on. With the
order a b c d e, at the turn of b, the cell for {a, b, d} is `_cell([0, 2])`: b and d are 0 and 2
places from b.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

_Cell: TypeAlias = int  # a set of distances, as bits: a frozenset takes twice the time


def _cell(distances: Iterable[int]) -> _Cell:
    return sum(1 << distance for distance in distances)


def _has_v(cell: _Cell) -> bool:
    return bool(cell & 1)


def _after_v(cell: _Cell) -> _Cell:
    """The same elements without v, as they are named at the next turn."""
    return cell >> 1


class _Cover(NamedTuple):
    """What a cell holds: the fewest sets that reach it, as the last one and those before."""

    size: int
    last: int
    before: "_Cover | None"


def fill_table(
    order: Sequence[int],
    sets: Mapping[int, Iterable[int]],
    sets_with: Mapping[int, Iterable[int]],
    poll: Callable[[], None],
) -> tuple[list[int], int]:
    """The names of the sets in a smallest cover, and how many cells were filled."""
    place = {element: index for index, element in enumerate(order)}
    dp = {_cell([]): _Cover(0, 0, None)}
    filled = 1
    for turn, v in enumerate(order):
        # What each set with v covers after v. Sets that agree there lead to the same cells.
        choices = {
            _after_v(_cell(place[e] - turn for e in sets[name] if place[e] >= turn)): name
            for name in sets_with[v]
        }
        dp = _next_turn(dp, choices, poll)
        filled += len(dp)

    names = []
    cover = dp[_cell([])]
    while cover.before:
        names.append(cover.last)
        cover = cover.before
    return names, filled


def _next_turn(
    dp: Mapping[_Cell, _Cover], choices: Mapping[_Cell, int], poll: Callable[[], None]
) -> dict[_Cell, _Cover]:
    """A cell with v passes on as it is. Any other takes one more set, in each possible way."""
    following: dict[_Cell, _Cover] = {}
    for cell, cover in dp.items():
        poll()
        covered = _after_v(cell)
        if _has_v(cell):
            if covered not in following or cover.size < following[covered].size:
                following[covered] = cover
            continue
        size = cover.size + 1
        for more, name in choices.items():
            union = covered | more
            if union not in following or size < following[union].size:
                following[union] = _Cover(size, name, cover)
    return following
