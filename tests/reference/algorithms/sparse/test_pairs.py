import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.algorithms.sakai import MINUS_INFINITY, PairFormula, solve_pairs
from reference.options import Options, OutsideDomain
from tests.support import models
from verifier.formats.wcnf import format_wcnf, parse_wcnf
from verifier.formula import MAX_WEIGHT
from verifier.kernel import verify_lower_bound

VARIABLES = [1, 2, 3, 4, 5]


def instances(*extremes):
    weight = st.sampled_from([*range(-4, 5), MINUS_INFINITY, *extremes])
    literals = st.lists(st.sampled_from(VARIABLES + [-v for v in VARIABLES]), max_size=4)
    return st.lists(st.tuples(literals, weight, weight), max_size=8).map(PairFormula.of)


@given(instances(MAX_WEIGHT, -MAX_WEIGHT))
def test_every_value_is_the_offset_less_the_cost(instance):
    converted, offset = instance.to_formula()
    assert type(offset) is int
    for model in models(VARIABLES):
        assert instance.value(model) == offset - converted.cost(model)


@pytest.mark.parametrize("algorithm", ["sakai-poly", "sakai-exp"])
@given(instance=instances(), width=st.none() | st.integers(1, 3))
def test_solutions_are_optimal_and_certified(algorithm, instance, width):
    solution = solve_pairs(instance, algorithm, Options(width=width))
    assert solution.value == max(map(instance.value, models(VARIABLES)))
    assert (solution.model is None) == (solution.value == MINUS_INFINITY)
    result = solution.result
    assert result.claimed_bound == solution.offset - solution.value
    written = parse_wcnf(format_wcnf(result.formula))
    verify_lower_bound(written, result.claimed_bound, result.certificate.steps)


def test_the_widest_pair_of_weights():
    instance = PairFormula.of([([1], MAX_WEIGHT, -MAX_WEIGHT), ([1], MINUS_INFINITY, 1)])
    assert solve_pairs(instance).value == 1 - MAX_WEIGHT


@pytest.mark.parametrize("weight", [1.5, 2.0, math.inf, math.nan, True, "1", None, 2**63, -(2**63)])
def test_bad_weights_are_refused(weight):
    for clause in (([1], weight, 0), ([1], 0, weight)):
        with pytest.raises(ValueError, match="weight"):
            PairFormula.of([clause])


def test_bad_literals_and_algorithms_are_refused():
    with pytest.raises(ValueError, match="literal"):
        PairFormula.of([([0], 0, 1)])
    with pytest.raises(OutsideDomain, match="sakai-poly"):
        solve_pairs(PairFormula.of([]), "xiao")
