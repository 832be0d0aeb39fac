"""Find the sets of a family that lie inside others."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

# With fewer literals than this in the average clause, numpy takes longer than it saves.
_LONG = 10_000


def sets_of_clauses(clauses: Mapping[int, Iterable[int]]) -> dict[int, tuple[int, ...]]:
    """For each literal, the numbers of the clauses that hold it, in increasing order."""
    numbers_of = defaultdict(list)
    for number in sorted(clauses):
        for literal in clauses[number]:
            numbers_of[literal].append(number)
    return {literal: tuple(numbers) for literal, numbers in numbers_of.items()}


def distinct_sets(clauses: Mapping[int, Collection[int]]) -> dict[int, tuple[int, ...]]:
    """As `sets_of_clauses`, but of equal sets all but the first may be left out.

    No variable may occur with both signs.
    """
    if sum(map(len, clauses.values())) <= _LONG * len(clauses):
        return sets_of_clauses(clauses)
    return sets_of_clauses(_without_twins(clauses))


def _without_twins(clauses: Mapping[int, Collection[int]]) -> dict[int, list[int]]:
    """Of the literals that are in just the same clauses, keep the one that occurs first."""
    import numpy as np

    rows = {n: np.fromiter(clauses[n], np.int64, len(clauses[n])) for n in sorted(clauses)}
    variables = [np.abs(row) for row in rows.values()]
    occurrences = np.concatenate(variables)
    places = np.arange(1, len(occurrences) + 1)
    # Each clause splits each class of variables in two. The part inside the clause gets a new
    # name: the place of one of its occurrences there.
    class_of = np.zeros(occurrences.max() + 1, np.int64)
    renamed = np.zeros(len(places) + 1, np.int64)
    start = 0
    for inside in variables:
        old = class_of[inside]
        renamed[old] = places[start : start + len(inside)]
        class_of[inside] = renamed[old]
        start += len(inside)

    first = np.full(len(places) + 1, len(places))
    classes = class_of[occurrences]
    np.minimum.at(first, classes, places)
    kept = np.zeros(len(class_of), bool)
    kept[occurrences[first[classes] == places]] = True
    return {number: row[kept[np.abs(row)]].tolist() for number, row in rows.items()}


def supersets(sets: Mapping[int, tuple[int, ...]]) -> dict[int, int]:
    """Map the name of each redundant set to that of a maximal set which contains it.

    The sets are non-empty, sorted tuples. Of equal sets, the first is kept.

    >>> supersets({1: (7,), 2: (7, 8), 3: (7, 8)})
    {1: 2, 3: 2}
    """
    holder: dict[tuple[int, ...], int] = {}
    for name, members in sets.items():
        holder.setdefault(members, name)
    maximal_with: defaultdict[int, set[int]] = defaultdict(set)
    for members in sorted(holder, key=len, reverse=True):
        if around := set.intersection(*sorted((maximal_with[e] for e in members), key=len)):
            holder[members] = min(around)
        else:
            name = holder[members]  # once, since each look-up hashes the whole tuple
            for element in members:
                maximal_with[element].add(name)
    return {name: kept for name, members in sets.items() if (kept := holder[members]) != name}
