"""Branch and bound gives the optimum, with a certificate that the kernel accepts."""

import itertools
import random
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given

from benchmarks.instances import auction, sparse_family, warehouses, weighted_cover
from tests.support import ROOT, Countdown, formula, formulas, optimum, random_formula
from verifier import HARD, Formula, check
from verifier.certificate import Linear
from verifier.clock import Stopped
from verifier.kernel import verify_lower_bound
from verifier.search import linear, oll, search, sharing
from verifier.search.linear.duals import NO_DUALS, Duals
from verifier.search.linear.relaxation import Relaxation, Solution
from verifier.search.run import BY_LINEAR, Run


def certified(instance, by=linear.search, max_cost=None):
    run = Run(instance, max_cost)
    by(run)
    assert run.settled
    verify_lower_bound(instance, run.lower_bound, run.certificate().steps)
    return run


def rules(run):
    return {step.rule for step in run.certificate().steps}


def max_cut(vertices, edges, seed):
    rng = random.Random(seed)
    chosen = rng.sample(list(itertools.combinations(range(1, vertices + 1), 2)), edges)
    weighted = [(u, v, rng.randint(1, 9)) for u, v in chosen]
    return Formula.of(([sign * u, sign * v], w) for u, v, w in weighted for sign in (1, -1))


@given(formulas(weights=(0, 1, 2, 7, 40, HARD)))
def test_small_formulas(instance):
    assert certified(instance).cost == optimum(instance)


@pytest.mark.parametrize(
    "weights",
    [(1,), (1, 20, 300, HARD), (2**63 - 1, 2**63 - 2, 2**62, HARD), (1, 3, 2**40, 2**60 + 1)],
    ids=["unit", "mixed", "close and past 2^53", "far apart"],
)
def test_random_formulas(weights):
    for seed in range(25):
        instance = random_formula(seed, 8, 10 + seed, weights=weights)
        assert certified(instance).cost == optimum(instance)


@pytest.mark.parametrize(
    ("instance", "rule"),
    [
        (auction(14, 40, 1), "clique"),
        (max_cut(12, 40, 1), "cycle"),
        (sparse_family(2, 30, 8, 1), "dominance"),
        (weighted_cover(40, 60, 6, 2), "relaxation"),
        (warehouses(5, 8, 1), "relaxation"),
    ],
)
def test_each_kind_agrees_with_the_cores(instance, rule):
    run = certified(instance)
    assert rule in rules(run)
    assert run.cost == certified(instance, oll.search).cost


def test_cliques_hold_under_branching_and_other_rows():
    for seed in range(12):
        rng = random.Random(seed)
        packing = auction(12, 24, seed)
        triples = [([-v for v in rng.sample(range(1, 25), 3)], 90) for _ in range(12)]
        instance = Formula.of([*packing.clauses, *triples])
        assert certified(instance).cost == certified(instance, oll.search).cost


def test_fixing_by_reduced_cost():
    runs = [certified(weighted_cover(120, 200, 12, seed)) for seed in range(4)]
    assert any(run.statistics["fixed by reduced cost"] for run in runs)


def test_an_infeasible_relaxation_is_refuted_by_hard_clauses_alone(monkeypatch):
    """Propagation finds these first, so it is switched off."""
    monkeypatch.setattr("verifier.search.linear.program.Program.hard_units", lambda self: [])
    run = certified(formula("h: 1, h: -1 2, h: -2 3, h: -3 -1, 5: 1"))
    assert run.lower_bound == HARD
    assert [type(step) for step in run.certificate().steps] == [Linear]


@pytest.mark.parametrize("fault", ["fails", "lies"])
def test_highs_is_not_trusted(monkeypatch, fault):
    rng = np.random.default_rng(1)

    def solve(self, truth):
        yield
        if fault == "fails":
            return Solution(NO_DUALS)
        rows, columns = len(self._program.rows), self._program.columns
        duals = Duals(np.arange(rows), 9 * rng.random(rows))
        return Solution(duals, 1e9, rng.random(columns).round(), rng.normal(0, 1e9, columns))

    monkeypatch.setattr(Relaxation, "solve", solve)
    for seed in range(10):
        instance = random_formula(seed, 5, 9, weights=(1, 5, HARD))
        assert certified(instance).cost == optimum(instance)


@pytest.mark.parametrize("clauses", [30, 90], ids=["satisfiable", "unsatisfiable"])
def test_a_sat_solver_decides_tight_hard_clauses(monkeypatch, clauses):
    monkeypatch.setattr(linear.alone, "_FIRST_MODEL_WORK", 0)
    hard = random_formula(1, 10, clauses, widths=(3,), weights=(HARD,))
    instance = Formula.of([*hard.clauses, *(([v], v) for v in range(1, 11))])
    run = certified(instance)
    assert run.cost == optimum(instance)
    assert ("lemma" in rules(run)) == (clauses == 90)


def test_decisions():
    instance = weighted_cover(40, 60, 6, 2)
    cost = certified(instance).cost
    assert certified(instance, max_cost=cost).cost == cost
    assert certified(instance, max_cost=cost - 1).lower_bound == cost


def test_a_stopped_run_has_a_certified_bound():
    instance = auction(25, 55, 3)
    whole = Run(instance, clock=Countdown(10**9))
    linear.search(whole)
    polls, bounds = 10**9 - whole.clock.polls, set()
    for left in range(max(0, polls - 40), polls, 8):
        run = Run(instance, clock=Countdown(left))
        with pytest.raises(Stopped):
            linear.search(run)
        assert check(run.result("linear"))
        bounds.add(run.lower_bound)
    assert any(0 < bound < whole.cost for bound in bounds)


def test_the_shared_search_hands_a_cover_over_and_repeats(monkeypatch):
    monkeypatch.setattr(sharing, "_LOADING", 0)
    instance = weighted_cover(120, 500, 20, 1)
    first, second = (certified(instance, search) for _ in range(2))
    assert first.certificate().by == BY_LINEAR
    assert first.result("core-guided") == second.result("core-guided")
    assert first.result("core-guided").algorithm == "linear"


def test_a_relaxation_with_too_many_rows_gets_no_turn(monkeypatch):
    monkeypatch.setattr(sharing, "_LOADING", 0)
    monkeypatch.setattr(sharing, "_LOADING_PER_CLAUSE", 0)
    instance = weighted_cover(20, 40, 5, 1)
    assert certified(instance, search).statistics["nodes"]
    monkeypatch.setattr(sharing, "_MOST_ROWS", 19)
    assert not certified(instance, search).statistics["nodes"]


def test_an_easy_formula_loads_neither_numpy_nor_highs():
    script = (
        "import sys, reference, verifier;"
        "reference.solve(verifier.read_wcnf('examples/triangle.wcnf'));"
        "sys.exit(bool({'numpy', 'highspy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0
