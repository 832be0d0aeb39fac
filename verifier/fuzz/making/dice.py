"""The choices behind an instance. Hypothesis can make them, or a seed alone."""

import hashlib
from collections.abc import Callable, Sequence
from itertools import count
from typing import TypeVar

_Item = TypeVar("_Item")


class Dice:
    """All choices come from `below(n)`, a number from 0 to n - 1. Lower ones give simpler items."""

    def __init__(self, below: Callable[[int], int]) -> None:
        self.below = below

    @classmethod
    def seeded(cls, seed: str) -> "Dice":
        """Dice that fall the same way in every version of Python and of its libraries."""
        throws = count()

        def below(n: int) -> int:
            return int.from_bytes(hashlib.sha256(f"{seed}/{next(throws)}".encode()).digest()) % n

        return cls(below)

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def one_in(self, n: int) -> bool:
        return self.below(n) == n - 1

    def pick(self, items: Sequence[_Item]) -> _Item:
        return items[self.below(len(items))]

    def sample(self, items: Sequence[_Item], most: int) -> list[_Item]:
        """That many of the items, or all if there are fewer, in any order."""
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(min(most, len(left)))]

    def signed(self, variable: int) -> int:
        return -variable if self.one_in(2) else variable

    def literals(self, variables: int, width: int) -> tuple[int, ...]:
        """Literals of distinct variables from 1 to `variables`."""
        return tuple(map(self.signed, self.sample(range(1, variables + 1), width)))
