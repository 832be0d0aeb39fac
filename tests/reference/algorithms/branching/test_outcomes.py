"""A plan may answer with the named outcomes, or as the plans of release 0.1.0 do."""

from collections import Counter

import pytest

from reference import Options
from reference.algorithms.bliznets_golovnev.algorithm_2 import STRATEGY
from reference.branching import Closed, HandedOver, LookAgain, Strategy, branch_and_bound
from reference.branching.pruning import disjoint_conflicts
from tests.support import optimum, random_formula
from verifier import check
from verifier.certificate import Split
from verifier.formula import INFINITY
from verifier.search.run import Run


def run_with(instance, again, closed, handed_over, met):
    def plan(search):
        if search.budget == INFINITY:
            search.offer(set())
            met["again"] += 1
            return again()
        if steps := disjoint_conflicts(search.formula, search.budget):
            met["closed"] += 1
            return closed(steps)
        if len(search.formula.variables()) <= 5:
            assert search.hand_over(STRATEGY) == []
            met["handed over"] += 1
            return handed_over()
        return Split(search.formula.variables()[0])

    run = Run(instance)
    branch_and_bound(run, Options(pruning=False), Strategy("mine", (), plan))
    return run.result("mine")


@pytest.mark.parametrize("seed", range(3))
def test_released_answers_mean_what_the_named_ones_do(seed):
    instance, met = random_formula(seed, 9, 40, (2,)), Counter()
    result = run_with(instance, LookAgain, Closed, HandedOver, met)
    assert set(met) == {"again", "closed", "handed over"}
    assert result == run_with(instance, lambda: None, list, list, met)
    assert result.cost == optimum(instance)
    assert check(result).verdict == "verified"
