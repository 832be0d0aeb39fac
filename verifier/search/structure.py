"""What the shape of the clauses tells before any SAT call."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from verifier.formula import INFINITY, Cost
from verifier.search.groups import at_most_one_groups

__all__ = ["at_most_one_groups", "dominant_weight", "neighbourhoods"]


def dominant_weight(weights: Iterable[Cost]) -> Cost:
    """The greatest weight that is above the sum of all lighter ones, if there are lighter ones."""
    dominant: Cost = INFINITY
    lighter: Cost = 0
    for weight, count in sorted(Counter(weights).items()):
        if weight > lighter > 0:
            dominant = weight
        lighter += weight * count
    return dominant


def neighbourhoods(
    clauses: Mapping[int, Collection[int]], size: int, poll: Callable[[], None]
) -> Iterator[list[int]]:
    """Split the clauses' numbers into parts of about `size` literals, each grown breadth first."""
    holding: defaultdict[int, list[int]] = defaultdict(list)
    for number, literals in clauses.items():
        poll()
        for literal in literals:
            holding[abs(literal)].append(number)
    unplaced = dict(clauses)
    centres = list(holding)
    frontier: deque[int] = deque()
    part: list[int] = []
    room = size
    while unplaced:
        if not frontier:
            frontier.append(centres.pop())
        if not holding[frontier[0]]:
            frontier.popleft()
        elif (number := holding[frontier[0]].pop()) in unplaced:
            part.append(number)
            room -= len(unplaced[number])
            frontier.extend(map(abs, unplaced.pop(number)))
            if room <= 0 or not unplaced:
                yield part
                centres.extend(reversed(frontier))  # the next part starts beside this one
                frontier.clear()
                part, room = [], size
