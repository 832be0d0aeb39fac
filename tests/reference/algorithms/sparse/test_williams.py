import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.algorithms.sakai.williams import PowerCode, lightest_triangle, williams
from tests.support import formula, optimum, random_formula
from verifier.clock import Clock
from verifier.formula import INFINITY
from verifier.search.run import Run


@given(
    seed=st.integers(0, 1000),
    sides=st.tuples(st.sampled_from([1, 2, 5, 70]), st.integers(1, 9), st.integers(1, 5)),
    heaviest=st.sampled_from([1, 60, 400, 2**50]),
)
def test_the_lightest_triangle_is_found(seed, sides, heaviest):
    rng = np.random.default_rng(seed)
    a, b, c = sides
    edges = [rng.integers(0, heaviest, size, endpoint=True) for size in ((a, b), (b, c), (a, c))]
    weights = edges[0][:, :, None] + edges[1][None, :, :] + edges[2][:, None, :]
    least = int(weights.min())
    run, doubles = Run(formula("")), [edge.astype(float) for edge in edges]
    for below in (INFINITY, least + 1):
        triangle = lightest_triangle(run, *doubles, below)
        assert triangle.weight == weights[triangle.corners] == least
    assert lightest_triangle(run, *doubles, least) is None


@pytest.mark.parametrize("terms", [1, 2, 3, 255, 256, 4096])
def test_a_product_shows_the_least_sum_however_many_terms_tie(terms):
    code = PowerCode(terms)
    for weight in (0, 1, code.top):
        row = code.encode(np.full((1, terms), 7.0 + weight), 7)
        assert code.decode(row @ row.T) == 2 * weight
    for outside in (6.0, 8.0 + code.top):
        row = code.encode(np.full((1, terms), outside), 7)
        assert code.decode(row @ row.T) == INFINITY


@given(seed=st.integers(0, 1000), variables=st.integers(1, 8), unit=st.sampled_from([1, 6]))
def test_only_an_optimum_under_the_bound_is_given(seed, variables, unit):
    instance = random_formula(seed, variables, 20, (1, 2, 2), (unit, 2 * unit, 90 * unit))
    least, run = optimum(instance), Run(instance)
    solution = williams(run, instance.clauses, least + 1)
    assert solution.cost == instance.cost(solution.model) == least
    assert williams(run, instance.clauses, least) is None


def test_one_product_is_polled_in_parts():
    polls = []
    instance = random_formula(1, 27, 100, widths=(2,))
    run = Run(instance, clock=Clock(show=lambda text: polls.append(text)))
    williams(run, instance.clauses, INFINITY)
    assert len({text for text in polls if "matrix product 1," in text}) > 4
