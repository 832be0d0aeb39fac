"""Theorem 8, on set cover, and Theorem 4, the Gallai-Edmonds decomposition that it uses."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, compress, product
from random import Random

from proofs.framework import Check, Kind, Row, Sketch, construction_row, demand, key_step
from proofs.kernel.leaves import one_more_element
from proofs.kernel.soundness import subsets
from reference.algorithms.above_matching.set_cover import SetCover, set_cover
from reference.engine.declaration import Paper
from reference.graphs.gallai_edmonds import decompose

Edges = frozenset[tuple[int, int]]


@key_step
def early_answers(s: Sketch) -> None:
    """The greedy sets R cover A, a matching M covers 2|M| more, and single sets cover the rest.
    That takes at most n - k sets if |A| >= 1.5k, or if |M| >= k - |A| + |R|."""
    n, k, A, R, M = map(s.count, "nkARM")
    s.given("each greedy set covers three new elements", A >= 3 * R)
    s.given("one of the two early tests passes", (3 * k <= 2 * A) | (k - A + R <= M))
    s.claim(R + M + (n - A - 2 * M) <= n - k)


@key_step
def exponent(s: Sketch) -> None:
    """|A| + |B| + L|H| <= 1.5k + L at L = 1/2 and at L = 3/4, and so at the L = log2(phi) between
    them. The left side is the logarithm of the number of cells, up to a polynomial."""
    k, A, B, R, H = map(s.count, "kABRH")
    s.given("each greedy set covers three new elements", A >= 3 * R)
    s.given(
        "the second early test failed, which bounds each component H", 2 * (k - A + R - B) + 1 >= H
    )
    s.claim(*(4 * (A + B) + quarters * H <= 6 * k + quarters for quarters in (2, 3)))


def _families(deep: bool) -> Iterator[tuple[int, Sequence[tuple[int, ...]]]]:
    """The size of a universe, and sets of its elements."""
    for n, most in [(4, 6), (5, 4)] if deep else [(4, 3)]:
        for size in range(most + 1):
            yield from ((n, family) for family in combinations(subsets(range(n)), size))
    rng = Random(0)
    for _ in range(10_000 if deep else 300):
        n, widths = rng.randint(4, 10), rng.choice([(2,), (1, 2, 2, 2, 3), (2, 3, 4)])
        drawn = (rng.sample(range(n), rng.choice(widths)) for _ in range(rng.randint(n, 2 * n)))
        yield n, [tuple(sorted(members)) for members in drawn]


def _fewest_sets(n: int, family: Sequence[tuple[int, ...]]) -> int | None:
    masks = {sum(1 << element for element in members) for members in family}
    reached = {0}
    for count in range(n + 1):
        if 2**n - 1 in reached:
            return count
        reached = {old | mask for old in reached for mask in masks}
    return None


@Check
def set_cover_code(deep: bool) -> Iterator[None]:
    """It optimises and decides as brute force does, and fills at most (n + 1) 2^(1.5k) cells: on
    all families of up to 3 sets of 4 elements, and on 300 with up to 10 elements."""
    for n, family in _families(deep):
        fewest = _fewest_sets(n, family)
        for at_most in (None, *((fewest - 1, fewest, n) if fewest else (n,))):
            cover = set_cover(family, range(n), at_most=at_most)
            allowed = fewest if at_most is None else at_most
            if fewest is None or allowed is None or allowed < fewest:
                right = cover is None
            else:
                covered = {element for index in cover or () for element in family[index]}
                right = len(covered) == n and len(cover or ()) <= allowed
            demand(right, f"it gives {cover} for {family} with at most {at_most} sets")
        if fewest:
            problem = SetCover({name: members for name, members in enumerate(family) if members})
            k = n - len(problem.first_cover) + 1
            cover, cells = problem.smallest_cover()
            demand(len(cover) == fewest, f"the programme is wrong on {family}")
            demand(cells**2 <= (n + 1) ** 2 * 8**k, f"it fills {cells} cells on {family}")
        yield


@key_step
def small_components(s: Sketch) -> None:
    """A component H of G - B has at most 2(|M| - |B|) + 1 vertices."""
    M, B, H, inside = map(s.count, ["M", "B", "H", "edges_of_M_inside_H"])
    s.given("each vertex of B has an edge of M to itself", inside + B <= M)
    s.given("the edges inside H miss at most one of its vertices", 2 * inside + 1 >= H)
    s.claim(2 * (M - B) + 1 >= H)


@cache
def _most_edges(edges: Edges) -> int:
    """The size of a maximum matching. The recursion is as deep as the few edges here."""
    if not edges:
        return 0
    edge = min(edges)
    return max(_most_edges(edges - {edge}), 1 + _most_edges(_without(edges, *edge)))


def _without(edges: Edges, *vertices: int) -> Edges:
    return frozenset(edge for edge in edges if edge[0] not in vertices and edge[1] not in vertices)


def _graphs(deep: bool) -> Iterator[tuple[int, Edges]]:
    n = 6 if deep else 5
    pairs = list(combinations(range(n), 2))
    for present in product((False, True), repeat=len(pairs)):
        yield n, frozenset(compress(pairs, present))
    rng = Random(0)
    for _ in range(3000 if deep else 150):
        n = rng.randint(7, 11)
        yield n, frozenset(rng.sample(list(combinations(range(n), 2)), rng.randint(n - 2, n + 4)))


@Check
def decomposition_code(deep: bool) -> Iterator[None]:
    """The matching is maximum, B is as defined, and the components meet the Tutte-Berge formula:
    on all graphs of 5 vertices, and on 150 with up to 11."""
    for n, edges in _graphs(deep):
        graph = {u: [v for v in range(n) if (min(u, v), max(u, v)) in edges] for u in range(n)}
        mate, barrier, components = decompose(graph)
        size = _most_edges(edges)
        matched = all(v in graph[u] and mate[v] == u for u, v in mate.items())
        demand(matched and len(mate) == 2 * size, f"no maximum matching of {sorted(edges)}")
        missed = {v for v in graph if _most_edges(_without(edges, v)) == size}
        expected = {v for u in missed for v in graph[u]} - missed
        demand(barrier == expected, f"B is wrong for {sorted(edges)}")
        listed = sorted([*barrier, *(v for part in components for v in part)]) == list(graph)
        tight = size == len(barrier) + sum(len(part) // 2 for part in components)
        demand(listed and tight, f"the components are wrong for {sorted(edges)}")
        yield
    _most_edges.cache_clear()


ROWS = [
    construction_row(set_cover, early_answers, one_more_element, exponent, set_cover_code),
    Row("gallai-edmonds", Kind.LEMMA, [small_components, decomposition_code], Paper.ABOVE_MATCHING),
]
