"""At-most-one groups: soft literals that exclude each other by way of binary clauses."""

import random
from collections import defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice, pairwise
from operator import neg
from typing import Final, TypeAlias

# The soft literals share these implications to follow, beyond the direct ones.
_IMPLICATIONS: Final = 2_000_000
_IMPLICATIONS_PER_LITERAL: Final = 50
_SAMPLE: Final = 128  # of a group's candidates, by which they are ranked
# Regrouping ends after so many rounds without gain, or once it has visited so many rivals.
_PATIENCE: Final = 10
_REGROUPING_VISITS: Final = 5_000_000

_Rivals: TypeAlias = dict[int, set[int]]


class Implications:
    """The binary ones among numbered clauses, as a graph on literals."""

    def __init__(self, clauses: Iterable[tuple[int, Collection[int]]]) -> None:
        implied: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for number, literals in clauses:
            if len(literals) == 2:
                first, second = literals
                implied[-first][second] = implied[-second][first] = number
        self._implied = dict(implied)
        self._sources: dict[int, dict[int, int]] = {}  # `_consequences` of those with rivals

    def groups(self, weights: Mapping[int, int], poll: Callable[[], None]) -> list[list[int]]:
        """Disjoint groups of the literals, no two of a group true together; heaviest first."""
        rivals = self._rivals(weights, poll)
        groups = _improved(_first_groups(rivals, weights, poll), rivals, weights, poll)
        return [group for group in groups if len(group) > 1]

    def hints(self, literal: int, rivals: Iterable[int]) -> list[int]:
        """Clauses that propagate in turn from the literal to the negation of each of its rivals.

        They must be in one of the `groups`.
        """
        sources = self._sources.get(literal, {})
        reasons: dict[int, int] = {}  # by the literal that each makes true
        for rival in rivals:
            if -rival in sources:
                way = _way_back(-rival, sources, literal, reasons)[::-1]
            else:  # only the rival saw it: its way, backwards and negated, is ours
                way = [-x for x in _way_back(-literal, self._sources[rival], rival)]
            for source, target in pairwise(way):
                reasons.setdefault(target, self._implied[source][target])
        return list(reasons.values())

    def _consequences(self, literal: int, budget: int) -> dict[int, int]:
        """Literals that this one implies, each with the one from which it was reached."""
        implied = self._implied
        sources = dict.fromkeys(implied[literal], literal)
        waiting = list(filter(implied.__contains__, sources))
        for source in waiting:  # grows as it is read
            for target in islice(implied.get(source, ()), budget):
                budget -= 1
                if target not in sources:
                    sources[target] = source
                    waiting.append(target)
            if not budget:
                break
        return sources

    def _rivals(self, weights: Mapping[int, int], poll: Callable[[], None]) -> _Rivals:
        """For each weighted literal that excludes others, those others."""
        weighted = set(weights)
        rivals: defaultdict[int, set[int]] = defaultdict(set)
        literals = list(filter(self._implied.__contains__, weights))
        budget = _IMPLICATIONS_PER_LITERAL + _IMPLICATIONS // (len(literals) + 1)
        for literal in literals:
            poll()
            sources = self._consequences(literal, budget)
            if found := weighted.intersection(map(neg, sources)) - {literal}:
                self._sources[literal] = sources
                rivals[literal] |= found
                for rival in found.difference(map(neg, self._implied[literal])):
                    rivals[rival].add(literal)
        return dict(rivals)


def at_most_one_groups(
    clauses: Iterable[Collection[int]], weights: Mapping[int, int], poll: Callable[[], None]
) -> Iterator[list[int]]:
    """The groups of `Implications`, for clauses without numbers."""
    return iter(Implications(enumerate(clauses)).groups(weights, poll))


def _way_back(
    end: int, sources: Mapping[int, int], start: int, known: Container[int] = ()
) -> list[int]:
    """From the end back to the start, or to the first known literal."""
    way = [end]
    while way[-1] != start and way[-1] not in known:
        way.append(sources[way[-1]])
    return way


def _first_groups(
    rivals: _Rivals, weights: Mapping[int, int], poll: Callable[[], None]
) -> list[list[int]]:
    """Start from literals with few rivals, and add first those that leave many candidates."""

    def ranked(candidates: set[int]) -> list[int]:
        sample = set(islice(candidates, _SAMPLE))
        return sorted(candidates, key=lambda c: (-weights[c], -len(rivals[c] & sample), c))

    order = sorted(rivals, key=lambda literal: (-weights[literal], len(rivals[literal])))
    return _greedy(order, ranked, rivals, poll)


def _improved(
    groups: list[list[int]], rivals: _Rivals, weights: Mapping[int, int], poll: Callable[[], None]
) -> list[list[int]]:
    """Culberson's iterated greedy: to place the literals group by group never needs more groups."""

    def unpaid(groups: list[list[int]]) -> int:
        return sum(weights[group[0]] for group in groups)

    shuffle = random.Random(0).shuffle
    best, idle = groups, 0
    for turn in range(_REGROUPING_VISITS // (1 + sum(len(r) + _SAMPLE for r in rivals.values()))):
        groups = groups[::-1]
        if turn % 3 == 1:
            groups.sort(key=len, reverse=True)
        elif turn % 3 == 2:
            shuffle(groups)
        groups.sort(key=lambda group: -weights[group[0]])
        places = {literal: place for place, literal in enumerate(chain.from_iterable(groups))}
        groups = _greedy(places, partial(sorted, key=places.__getitem__), rivals, poll)
        for group in groups:
            group.sort(key=lambda literal: -weights[literal])
        best, idle = (groups, 0) if unpaid(groups) < unpaid(best) else (best, idle + 1)
        if idle == _PATIENCE:
            break
    return best


def _greedy(
    order: Iterable[int],
    ranked: Callable[[set[int]], list[int]],
    rivals: _Rivals,
    poll: Callable[[], None],
) -> list[list[int]]:
    """Each literal that is still free starts a group, which takes all the candidates that fit."""
    groups = []
    free = set(rivals)
    for first in order:
        if first in free:
            poll()
            group = [first]
            candidates = rivals[first] & free
            for literal in ranked(candidates):
                if literal in candidates:
                    group.append(literal)
                    candidates &= rivals[literal]
            free.difference_update(group)
            groups.append(group)
    return groups
