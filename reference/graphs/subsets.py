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

    rows = {n: np.fromiter(clauses[n], np.int32, len(clauses[n])) for n in sorted(clauses)}
    variables = {number: np.abs(row) for number, row in rows.items()}
    # Each clause splits each class of variables in two. The part inside the clause gets a new
    # name: the place of one of its occurrences there. Class 0 has those not yet seen.
    class_of = np.zeros(max(map(np.max, variables.values())) + 1, np.int32)
    renamed = np.zeros(sum(map(len, rows.values())) + 1, np.int32)
    newcomers, place = [], 1
    for inside in variables.values():
        old = class_of[inside]
        newcomers.append(inside[old == 0])
        renamed[old] = np.arange(place, place + len(inside), dtype=np.int32)
        class_of[inside] = renamed[old]
        place += len(inside)

    in_order = np.concatenate(newcomers)
    _, firsts = np.unique(class_of[in_order], return_index=True)
    kept = np.zeros(len(class_of), bool)
    kept[in_order[firsts]] = True
    return {number: row[kept[variables[number]]].tolist() for number, row in rows.items()}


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
