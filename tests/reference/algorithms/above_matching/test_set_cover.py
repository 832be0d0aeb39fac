import random
from functools import cache
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from reference import set_cover
from reference.algorithms.above_matching.set_cover import SetCover
from reference.graphs.bipartite import match_variables
from reference.graphs.gallai_edmonds import decompose
from reference.graphs.subsets import _without_twins, sets_of_clauses, supersets

families = st.lists(st.sets(st.integers(0, 9), max_size=5), max_size=9)


def smallest(sets):
    universe = set().union(*sets)
    return next(
        size
        for size in range(len(sets) + 1)
        if any(set().union(*chosen) == universe for chosen in combinations(sets, size))
    )


@settings(max_examples=400)
@given(families, st.integers(-1, 1))
def test_finds_a_smallest_cover_and_decides(sets, slack):
    best = smallest(sets)
    cover = set_cover(sets)
    assert len(cover) == best
    assert set().union(*(sets[i] for i in cover)) == set().union(*sets)
    decided = set_cover(sets, at_most=best + slack)
    assert (decided is None) == (slack < 0)
    assert decided is None or len(decided) <= best + slack


def test_a_given_universe():
    assert set_cover([{1, 2}, {3}], universe={1, 2, 3, 4}) is None
    assert set_cover([{1, 2}, {3}], universe={3}) == [1]
    assert set_cover([], universe=[]) == []


def test_the_dynamic_programme_keeps_within_the_state_bound():
    improved = 0
    for seed in range(400):
        rng = random.Random(seed)
        n = rng.randint(4, 16)
        sizes = rng.choice([(2,), (1, 2, 2, 3), (2, 3, 4)])
        drawn = (rng.sample(range(n), rng.choice(sizes)) for _ in range(rng.randint(2, 3 * n)))
        problem = SetCover({name: tuple(sorted(members)) for name, members in enumerate(drawn)})
        cover, states = problem.smallest_cover()
        elements = len(problem.order)
        k = elements - len(problem.first_cover) + 1
        assert states**2 <= (elements + 1) ** 2 * 2 ** (3 * k)
        assert problem.disjoint_blocks()[0] <= len(cover) <= len(problem.first_cover)
        improved += len(cover) < len(problem.first_cover)
    assert improved > 20


def test_the_decomposition_keeps_a_large_universe_cheap():
    """Two hubs meet 300 leaves. Taken leaf by leaf with the hubs last, there are few states."""
    pairs = [(hub, leaf) for hub in (0, 1) for leaf in range(2, 302)]
    problem = SetCover(dict(enumerate(pairs)))
    cover, states = problem.smallest_cover()
    assert problem.order[-2:] == [0, 1]
    assert len(cover) == 300
    assert states <= 4 * 303


def matching_number(edges):
    @cache
    def best(rest):
        if not rest:
            return 0
        apart = tuple(edge for edge in rest[1:] if not set(edge) & set(rest[0]))
        return max(best(rest[1:]), 1 + best(apart))

    return best(tuple(edges))


def test_gallai_edmonds_against_its_definition():
    for seed in range(600):
        rng = random.Random(seed)
        vertices = rng.sample(range(12), rng.randint(1, 12))
        edges = [edge for edge in combinations(vertices, 2) if rng.random() < 2.6 / len(vertices)]
        graph = {v: [sum(edge) - v for edge in edges if v in edge] for v in vertices}
        mate, barrier, components = decompose(graph)
        size = matching_number(edges)
        assert len(mate) == 2 * size
        assert all(mate[mate[v]] == v and mate[v] in graph[v] for v in mate)
        missed = {v for v in vertices if matching_number([e for e in edges if v not in e]) == size}
        assert barrier == {u for v in missed for u in graph[v]} - missed
        assert size == len(barrier) + sum(len(part) // 2 for part in components)


@settings(max_examples=300)
@given(st.lists(st.sets(st.integers(1, 7), max_size=3), max_size=8))
def test_bipartite_matching_is_maximum(clauses):
    matched = match_variables(dict(enumerate(clauses)))
    assert all(variable in clauses[number] for variable, number in matched.items())
    edges = [(-1 - number, v) for number, clause in enumerate(clauses) for v in clause]
    assert len(set(matched.values())) == len(matched) == matching_number(edges)


@given(families)
def test_supersets_keeps_one_of_each_maximal_set(sets):
    sets = [members for members in sets if members]
    inside = supersets({name: tuple(sorted(members)) for name, members in enumerate(sets)})
    assert all(sets[name] <= sets[kept] and kept not in inside for name, kept in inside.items())
    kept = [members for name, members in enumerate(sets) if name not in inside]
    assert not any(a <= b or b <= a for a, b in combinations(kept, 2))


def test_without_pruning_no_set_is_dropped():
    sets = {1: (1,), 2: (1, 2), 3: (1, 2), 4: (2, 3)}
    assert SetCover(sets).redundant == {1: 2, 3: 2}
    assert SetCover(sets, pruning=False).redundant == {}


@given(
    st.lists(st.lists(st.sampled_from([1, -2, 3, 4, -5, 9]), min_size=1, unique=True), min_size=1)
)
def test_the_first_of_equal_sets_is_kept(rows):
    clauses = dict(enumerate(rows))
    first = {}
    for literal, members in sets_of_clauses(clauses).items():
        first.setdefault(members, literal)
    kept = sets_of_clauses(_without_twins(clauses))
    assert list(kept.items()) == [(literal, members) for members, literal in first.items()]
