"""At-most-one groups: how good they are, and that the kernel takes their proofs."""

import itertools
import random

import pytest

from tests.support import optimum
from verifier.formula import HARD, Formula
from verifier.kernel import verify_lower_bound
from verifier.search import groups
from verifier.search.oll import search
from verifier.search.run import Run


def solved(instance):
    run = Run(instance)
    search(run)
    verify_lower_bound(instance, run.cost, run.certificate().steps)
    return run


def test_planted_groups_are_found_among_other_exclusions():
    rng = random.Random(0)
    literals = rng.sample(range(1, 151), 150)
    planted = [literals[start : start + 10] for start in range(0, 150, 10)]
    pairs = [pair for group in planted for pair in itertools.combinations(group, 2)]
    pairs += [rng.sample(literals, 2) for _ in range(2500)]
    clauses = [(-a, -b) for a, b in pairs]
    found = groups.at_most_one_groups(clauses, dict.fromkeys(literals, 1), lambda: None)
    assert sorted(map(sorted, found)) == sorted(map(sorted, planted))


def test_a_group_behind_a_ladder_needs_no_conflict():
    size = 150
    clauses = [((v,), 1 + v % 7) for v in range(1, size + 1)]
    for v in range(1, size):
        rung = size + v
        clauses += [((-v, rung), HARD), ((-rung, rung + 1), HARD), ((-rung, -v - 1), HARD)]
    instance = Formula.of(clauses)
    run = solved(instance)
    assert run.cost == instance.soft_weight - 7
    assert run.statistics["at-most-one groups"] == 1
    assert run.statistics["cores"] == size - 1


@pytest.mark.parametrize("budget", [1, 3, 100])
def test_ways_that_only_one_rival_saw_or_that_cross(monkeypatch, budget):
    monkeypatch.setattr(groups, "_IMPLICATIONS", 0)
    monkeypatch.setattr(groups, "_IMPLICATIONS_PER_LITERAL", budget)
    found = 0
    for seed in range(100):
        rng = random.Random(seed)
        pairs = [rng.sample(range(1, 10), 2) for _ in range(16)]
        hard = [((-a, rng.choice((b, -b))), HARD) for a, b in pairs]
        instance = Formula.of(hard + [((v,), rng.randint(1, 3)) for v in range(1, 7)])
        run = solved(instance)
        assert run.cost == optimum(instance)
        found += run.statistics["at-most-one groups"]
    assert found > 100
