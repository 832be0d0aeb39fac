import random
import sys
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reference import Options, OutsideDomain, solve
from reference.algorithms.above_matching import algorithm
from reference.algorithms.above_matching.hard_clauses import reach_matching
from reference.algorithms.above_matching.set_cover import SetCover
from reference.branching.search import branch_and_bound
from reference.engine.applying import Engine
from reference.engine.working import WorkingFormula
from reference.families import above_matching_family, edge_cover_family
from reference.rules import above_matching as rules
from reference.rules.common import dominated_singletons, resolution
from reference.rules.expansion import matching, tight_sets
from tests.support import check_alone, formula, formulas, models, optimum, random_formula
from verifier import HARD, Formula, check
from verifier.certificate import CoverBlocks, CoverOrder, child_count
from verifier.clock import Stopped
from verifier.formula import INFINITY, model_of, satisfies
from verifier.search.run import Run

PAPER = Options(pruning=False)


def varied(seed):
    """Random formulas, and ones with few negative literals, on which the late rules fire."""
    rng = random.Random(seed)
    n = rng.randint(3, 8)
    weights = rng.choice([(1,), (1, 1, 1, HARD), (1, HARD, HARD)])
    if seed % 2:
        return random_formula(
            seed, n, rng.randint(n, 5 * n), rng.choice([(1, 2, 3), (2, 3)]), weights
        )
    variables = range(1, n + 1)

    def some(count):
        return rng.sample(variables, count)

    negative = [
        [-v, *(u * rng.choice((1, 1, -1)) for u in some(rng.randint(0, 1)))] for v in variables
    ]
    positive = [some(rng.randint(2, 3)) for _ in range(rng.randint(1, 2 * n))]
    return Formula.of([(c, 1) for c in negative] + [(c, rng.choice(weights)) for c in positive])


def cost_of(result):
    return INFINITY if result.status == "unsatisfiable" else result.cost


def test_agrees_with_brute_force_and_verifies_without_the_solver(tmp_path):
    results = []

    @settings(max_examples=500)
    @given(formulas((0, 1, 1, 1, HARD), clauses=24) | st.integers(0).map(varied), st.booleans())
    def agrees(instance, pruning):
        result = solve(instance, "above-matching", options=Options(pruning=pruning))
        assert result.status != "bounds"
        assert cost_of(result) == optimum(instance) == cost_of(solve(instance, "brute-force"))
        results.append(result)

    agrees()
    assert check_alone(results, tmp_path).returncode == 0


@settings(max_examples=400)
@given(st.integers(0).map(varied), st.integers(-2, 2), st.booleans())
def test_decides(instance, slack, pruning):
    best = optimum(instance)
    allowed = slack + (0 if best == INFINITY else best)
    target = instance.soft_weight - allowed
    result = solve(instance, "above-matching", at_least=target, options=Options(pruning=pruning))
    assert check(result)
    if best <= allowed:
        assert instance.cost(model_of(result.assignment)) <= allowed
    else:
        assert result.assignment is None
        assert result.claimed_bound > allowed


FIRING = {
    "tautology": "1 -1",
    "pure-literal": "1 2",
    "contradictory-units": "h: 1, h: -1",
    "hard-unit": "h: 1, -1, -1",
    "resolution": "1 2, -1 3, 2 -3, -2 3, -2 -3",
    "matched-autarky": "1 2 3, 1 -2 -3, -1 2 -3, 4, 4, -4, -4",
    "satisfiable-tight-set": "1 2, 1 2, -1 -2, 3, 3, -3, -3",
    "frequent-variable": "1, 1, -1, -1",
    "two-negative-literals": "-1 -2, 1, 1, 2, 2, 3, 3, -3",
    "cycle": "-1 2, -2 1, 1, 2, 3, 3, -3",
    "soften-hard-clauses": "h: -1 2, 1, 1, 2, -2",
    "isolate-negation": "-1 2, 1, 1, 2, -2",
    "two-sat": "h: 1 2, h: 1 -2, h: -1 2, h: -1 -2",
    "set-cover": "1 2, 2 3, 1 3, -1, -2, -3",
}


@pytest.mark.parametrize("rule", FIRING)
def test_each_rule_fires(rule):
    instance = formula(FIRING[rule])
    result = solve(instance, "above-matching", options=PAPER)
    assert rule in {label for label, _ in check(result).steps}
    assert cost_of(result) == optimum(instance)


def test_rule_9_fires_only_when_rule_6_is_off():
    strategy = algorithm.STRATEGY
    without = strategy._replace(rules=[rule for rule in strategy.rules if rule is not resolution])
    fired = {strategy.rules: 0, tuple(without.rules): 0}
    for seed in range(300):
        instance = random_formula(seed, 6, 11, (1, 2, 2), (1, 1, 1, 1, HARD))
        for variant in strategy, without:
            run = Run(instance)
            branch_and_bound(run, PAPER, variant)
            report = check(run.result("variant"))
            assert report
            assert run.cost == optimum(instance)
            fired[tuple(variant.rules)] += report.steps["unsatisfiable-tight-set", "rewrite"]
    assert fired[strategy.rules] == 0 < fired[tuple(without.rules)]


def test_k_never_grows_under_a_reduction_and_drops_in_each_branch(monkeypatch):
    seen = Counter()
    enter = Engine.enter

    def k(working):  # for a fixed bound on the total cost, which cancels out
        return algorithm.parameter(working, 100 - working.paid)

    def measured(engine, step, child):
        hard = [len(c.literals) for c in engine.formula if c.hard]
        before = k(engine.formula)
        enter(engine, step, child)
        if step.rule == "two-negative-literals":  # its children set a literal by a hard unit
            engine.formula.mark()
            engine.formula.assign(step.children[child].add[0].literals[0])
            after = k(engine.formula)
            engine.formula.rewind()
            engine.formula.changed.update(engine.formula.clauses)
        else:
            after = k(engine.formula)
            left = [len(c.literals) for c in engine.formula if c.hard]
            assert len(left) <= len(hard)
            assert max(left, default=0) <= 2 or max(hard) > 2
        if engine.formula.paid < INFINITY and after < INFINITY:
            assert after <= before - (child_count(step) > 1), step
            seen[step.rule] += 1

    monkeypatch.setattr(Engine, "enter", measured)
    for instance in [*map(varied, range(500)), *map(formula, FIRING.values())]:
        solve(instance, "above-matching", options=Options(pruning=len(instance.clauses) % 4 == 0))
    assert set(seen) >= set(FIRING) - {"contradictory-units", "two-sat", "set-cover"}
    assert seen[dominated_singletons.name]


def test_leaves_keep_within_two_to_the_k():
    for instance in map(varied, range(200)):
        result = solve(instance, "above-matching", options=PAPER)
        if result.cost is not None:
            k = algorithm.parameter(WorkingFormula(instance.clauses), result.cost)
            assert result.statistics["leaves"] <= 2 ** max(k, 0)


def test_rules_7_to_9_leave_a_two_expanding_formula():
    expanding = 0
    for seed in range(300):
        working = WorkingFormula(random_formula(seed, 6, 6 + seed % 7, (2, 3)).clauses)
        surplus = min(
            sum(not chosen.isdisjoint(map(abs, c.literals)) for c in working) - len(chosen)
            for chosen in models(working.variables())
            if chosen
        )
        applies = any(rule(working) for rule in algorithm.RULES_7_TO_9)
        assert applies == (surplus < 2)
        assert all(len(t.clauses) == len(t.variables) + 1 for t in tight_sets(working))
        expanding += not applies
    assert 0 < expanding < 300


@settings(max_examples=200)
@given(st.integers(0))
def test_lemma_1_reaches_the_matching_from_every_hard_model(seed):
    instance = random_formula(seed, 6, 7, (1, 2, 3), (1, HARD, HARD))
    working = WorkingFormula(instance.clauses)
    for start in models(working.variables()):
        if instance.cost(start) < INFINITY:
            model = reach_matching(working, start)
            assert instance.cost(model) < INFINITY
            assert sum(satisfies(model, c.literals) for c in working) >= len(matching(working))


def test_lemma_3_needs_its_premises():
    for text in "h: -1 -2, 1, 1, 2, 2", "h: 1 2, 1, -1, -1", "1 2, -1, -2":
        assert rules.soften_hard_clauses(WorkingFormula(formula(text).clauses)) is None


def test_only_long_hard_clauses_need_a_sat_solver(monkeypatch):
    long = formula("h: 1 2 3, h: -1 -2 -3, 1 -2, -1 2, 3 1, -3 -1, 2 3, -2 -3")
    assert solve(long, "above-matching").statistics["SAT calls"] >= 1
    monkeypatch.setitem(sys.modules, "verifier.search", None)
    for seed in range(150):
        instance = random_formula(seed, 7, 18, (2,), (1, HARD, HARD))
        assert cost_of(solve(instance, "above-matching")) == optimum(instance)


def test_refuses_weights_and_names_an_algorithm_that_fits():
    with pytest.raises(OutsideDomain, match=r"clause 2 has weight 3.*core-guided"):
        solve(formula("1, 3: -1"), "above-matching")


def test_the_papers_family():
    result = solve(above_matching_family(20, 1000, 10, seed=1), "above-matching")
    assert result.cost == 20
    assert check(result)


@pytest.mark.parametrize("seed", range(6))
def test_the_family_where_its_bound_is_not_reached(seed):
    instance = above_matching_family(2, 5, 14, seed)
    result = solve(instance, "above-matching")
    assert result.cost == optimum(instance)
    assert check(result)


def test_without_pruning_only_the_papers_steps_run():
    result = solve(above_matching_family(4, 30, 3, seed=1), "above-matching", options=PAPER)
    labels = {step.rule for step in result.certificate.steps}
    assert "resolution" in labels
    assert "dominated-singletons" not in labels
    assert isinstance(result.certificate.steps[-1], CoverOrder)
    assert result.statistics["set-cover states"] > 0
    assert check(result)


@pytest.mark.parametrize("pruning", [True, False])
@pytest.mark.parametrize("extra", [[], [([100], 1), ([-100], 1), ([100, 101], 1)]])
def test_a_run_stopped_in_the_programme_keeps_the_blocks(monkeypatch, pruning, extra):
    def stop(problem):
        raise Stopped

    monkeypatch.setattr(SetCover, "smallest_cover", stop)
    instance = Formula.of([*above_matching_family(3, 6, 30, seed=2).clauses, *extra])
    result = solve(instance, "above-matching", options=Options(pruning=pruning))
    assert result.status == "bounds"
    assert result.lower_bound >= 2 + bool(extra)
    assert isinstance(result.certificate.steps[-1], CoverBlocks)
    assert check(result)


def test_edge_cover_is_a_matching():
    result = solve(edge_cover_family(41), "above-matching")
    assert result.cost == 21
    assert "set-cover states" not in result.statistics
    assert check(result)


def test_nothing_recurses_along_a_long_formula():
    n = 3 * sys.getrecursionlimit()
    chain = [([1], 1), *(([-v, v + 1], 1) for v in range(1, n)), ([-n], 1)]
    ring = [([v, v % n + 1], HARD) for v in range(1, n + 1)] + [([-v], 1) for v in range(1, n + 1)]
    for clauses, cost in (chain, 1), (ring, n // 2):
        result = solve(Formula.of(clauses), "above-matching")
        assert result.cost == cost
        assert check(result)
