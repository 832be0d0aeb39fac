"""The four algorithms against brute force, across their parameters."""

from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reference.algorithms import dantsin_wolpert, sakai
from reference.algorithms.dantsin_wolpert.algorithms import maximise
from reference.algorithms.sakai.algorithms import (
    maximise_in_exponential_space,
    maximise_in_polynomial_space,
)
from reference.options import Options
from tests.support import formula, formulas, optimum, random_formula
from verifier.clock import Clock, Stopped
from verifier.formula import HARD, INFINITY, MAX_WEIGHT
from verifier.kernel import verify_lower_bound
from verifier.search.run import Run

# Each algorithm's own work, without the search that certifies it, and the weights that it takes.
OWN_WORK = {
    "a": (partial(maximise, tables=True), (1, 1, 1, 0)),
    "b": (partial(maximise, tables=False), (1, 1, 1, 0)),
    "poly": (maximise_in_polynomial_space, (1, 0, 2, 7, MAX_WEIGHT, HARD)),
    "exp": (maximise_in_exponential_space, (1, 0, 2, 7, 1000, 10**12, HARD)),
}
CERTIFIED = [
    dantsin_wolpert.algorithm_a,
    dantsin_wolpert.algorithm_b,
    sakai.polynomial_space,
    sakai.exponential_space,
]
OPTIONS = st.builds(
    Options,
    pruning=st.booleans(),
    blocks=st.none() | st.integers(2, 8),
    width=st.none() | st.integers(1, 4),
    base_variables=st.none() | st.integers(0, 8),
)


def instances(weights):
    seeds, sizes = st.integers(0, 10**6), st.integers(2, 8)
    widths, weighted = st.just((1, 2, 2, 3, 5)), st.just(weights)
    dense = st.builds(random_formula, seeds, sizes, st.integers(5, 30), widths, weighted)
    return formulas(weights) | dense


@pytest.mark.parametrize("name", OWN_WORK)
@settings(max_examples=300)
@given(data=st.data(), options=OPTIONS)
def test_optimum(name, data, options):
    work, weights = OWN_WORK[name]
    run = Run(data.draw(instances(weights)))
    work(run, options)
    assert run.cost == optimum(run.formula)


@pytest.mark.parametrize("name", OWN_WORK)
@settings(max_examples=150)
@given(data=st.data(), options=OPTIONS, slack=st.sampled_from([-1, 0, -50, 1, 50]))
def test_decision(name, data, options, slack):
    work, weights = OWN_WORK[name]
    instance = data.draw(instances(weights))
    least = optimum(instance)
    run = Run(instance, slack + (0 if least == INFINITY else least))
    work(run, options)
    assert (run.cost <= run.max_cost) == (least <= run.max_cost)


def assert_certified(run, cost):
    result = run.result("tested")
    assert (result.status, result.cost) == ("optimum", cost)
    verify_lower_bound(run.formula, cost, result.certificate.steps)


@pytest.mark.parametrize("algorithm", CERTIFIED)
@pytest.mark.parametrize(
    "text",
    [
        "",
        " , ",
        "1 -1",
        "0: 1, 0: -1",
        "1",
        "1, -1, -1",
        "7, -7, 900000 7, -900000, 900000 -900000, ",
        "1, 1, -1, -1, 1 2",  # Algorithm A as printed satisfies too many
        "1, -1, 2, -2, 3 4",  # and so does Algorithm B
        "1, 1, -1, -1, 2",  # B that only stops counting empty clauses satisfies too few
        "1 2 3, 1 2 4, -1, -2, -3, -4",  # two long clauses are cut to the same prefix
    ],
)
@pytest.mark.parametrize("options", [Options(), Options(blocks=2, width=1), Options(blocks=99)])
def test_edge_cases_are_certified(algorithm, text, options):
    run = Run(formula(text))
    algorithm(run, options)
    assert_certified(run, optimum(run.formula))


def test_sixteen_variables_and_sixty_clauses():
    instance = random_formula(1, 16, 60)
    costs = set()
    for algorithm in CERTIFIED:
        for pruning in (True, False):
            run = Run(instance)
            algorithm(run, Options(pruning=pruning))
            assert_certified(run, run.cost)
            costs.add(run.cost)
    assert len(costs) == 1


@pytest.mark.parametrize("algorithm", CERTIFIED)
def test_a_decision_stops_at_the_first_yes_and_proves_a_no(algorithm):
    instance = random_formula(2, 12, 50)
    whole = Run(instance)
    algorithm(whole, Options())
    yes, no = Run(instance, whole.cost + 5), Run(instance, whole.cost - 1)
    algorithm(yes, Options())
    algorithm(no, Options())
    assert yes.settled and yes.cost <= whole.cost + 5
    assert yes.statistics["leaves"] < whole.statistics["leaves"]
    assert no.settled and no.result("tested").lower_bound == whole.cost


@pytest.mark.parametrize("algorithm", CERTIFIED)
def test_progress_is_shown_and_a_run_can_be_stopped(algorithm):
    shown = []

    def show(text):
        shown.append(text)
        if len(shown) == 1500:
            raise Stopped

    run = Run(random_formula(3, 30, 200, widths=(3,)), clock=Clock(show=show))
    with pytest.raises(Stopped):
        algorithm(run, Options())
    assert len({text for text in shown if "%" in text}) > 2
    assert run.result("tested").status == "bounds"


@pytest.mark.parametrize("algorithm", CERTIFIED[:3])
def test_depth_is_not_limited_by_recursion(algorithm):
    run = Run(formula(", ".join(f"-{v} -{v + 1}" for v in range(1, 2400, 2)) + ", 2399"))
    algorithm(run, Options(blocks=1200))
    assert run.cost == 0
