"""Theorem 8: can n - k sets cover n elements? In time 2^(1.5 k), times a polynomial."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping

from reference.algorithms.above_matching.programme import fill_table
from reference.engine.declaration import Paper, Weights, construction
from reference.graphs.gallai_edmonds import decompose
from reference.graphs.subsets import supersets


@construction({Paper.ABOVE_MATCHING: "Theorem 8"}, Weights.UNIT)
def set_cover(
    sets: Iterable[Iterable[Hashable]],
    universe: Iterable[Hashable] | None = None,
    *,
    at_most: int | None = None,
) -> list[int] | None:
    """Find the fewest sets that cover the universe, and give their positions.

    The universe defaults to the union of the sets. With `at_most`, any cover that small will do.
    Gives None if there is no cover.

    >>> set_cover([{"a", "b"}, {"b", "c"}, {"c", "d"}])
    [0, 2]
    """
    family = [list(members) for members in sets]
    if universe is None:
        universe = (element for members in family for element in members)
    number = {element: index for index, element in enumerate(dict.fromkeys(universe))}
    numbered = (sorted({number[e] for e in members if e in number}) for members in family)
    problem = SetCover({name: tuple(members) for name, members in enumerate(numbered) if members})
    if len(problem.order) < len(number):
        return None
    cover = problem.first_cover
    bound, _ = problem.disjoint_blocks()
    # Only covers with fewer sets than this would change the answer.
    limit = len(cover) if at_most is None else at_most + 1 if len(cover) > at_most else 0
    if bound < limit:
        cover, _ = problem.smallest_cover()
    return sorted(cover) if at_most is None or len(cover) <= at_most else None


class SetCover:
    """The polynomial phases of the algorithm, done on construction.

    If `first_cover` has n - k + 1 sets, the paper's two early answers have failed for this k,
    and that bounds the cells which `smallest_cover` fills by (n + 1) * 2^(1.5 k).
    """

    def __init__(
        self,
        sets: Mapping[int, tuple[int, ...]],
        poll: Callable[[], None] = lambda: None,
        *,
        pruning: bool = True,
    ) -> None:
        """The sets are non-empty, sorted tuples, by name. Their union is the universe.

        With `pruning`, which is ours, the sets that lie inside others are dropped first.
        """
        self._poll = poll
        self.redundant = supersets(sets) if pruning else {}
        self._sets = {name: sets[name] for name in sets if name not in self.redundant}
        self._sets_with: defaultdict[int, list[int]] = defaultdict(list)
        for name, members in self._sets.items():
            for element in members:
                self._sets_with[element].append(name)

        greedy, covered = self._greedy_phase()
        # Each set now has at most two elements outside A. Those with two are the edges of G.
        graph: dict[int, dict[int, int]] = {e: {} for e in self._sets_with if e not in covered}
        for name, members in self._sets.items():
            outside = [element for element in members if element not in covered]
            if len(outside) == 2:
                u, v = outside
                graph[u][v] = graph[v][u] = name
        mate, barrier, self._components = decompose(graph, poll)

        matched = [graph[u][v] for u, v in mate.items() if u < v]
        single = [self._sets_with[element][0] for element in graph if element not in mate]
        self.first_cover = greedy + matched + single
        # The paper's order of V' takes G - B component by component. Last comes A' = A + B.
        self.order = [e for part in self._components for e in part] + sorted(covered | barrier)

    def _greedy_phase(self) -> tuple[list[int], set[int]]:
        """R and A: take each set that covers three or more new elements."""
        chosen = []
        covered: set[int] = set()
        for name in sorted(self._sets, key=lambda name: -len(self._sets[name])):
            if sum(element not in covered for element in self._sets[name]) >= 3:
                chosen.append(name)
                covered.update(self._sets[name])
        return chosen, covered

    def smallest_cover(self) -> tuple[list[int], int]:
        """A smallest cover, and how many cells the dynamic programme filled to find it."""
        return fill_table(self.order, self._sets, self._sets_with, self._poll)

    def disjoint_blocks(self) -> tuple[int, list[list[int]]]:
        """Ours: a lower bound, from blocks of elements that no set joins.

        The components of G - B each need half their size, rounded up: for sets of size 2 that
        is the Tutte-Berge formula, and exact. Single elements, rare ones first, can do better.
        """
        apart = []
        used: set[int] = set()
        for element in sorted(self._sets_with, key=lambda element: len(self._sets_with[element])):
            if used.isdisjoint(self._sets_with[element]):
                apart.append([element])
                used.update(self._sets_with[element])
        halves = sum((len(part) + 1) // 2 for part in self._components)
        return (halves, self._components) if halves > len(apart) else (len(apart), apart)
