"""The four algorithms as users meet them: right answers, and certificates that verify."""

import sys
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs.audit.shapes import SINGLETON, typed_formula
from reference import Options, OutsideDomain, solve
from reference.families import edge_cover_family
from tests.support import check_alone, formula, formulas, optimum, random_formula
from verifier import Formula, check

GENERAL = ["bliznets-golovnev", "xiao"]
MOST_OCCURRENCES = {"bliznets-golovnev-n3": 3, "bounded-occurrence": 4}
ALL = [*GENERAL, *MOST_OCCURRENCES]
TYPES = [(2, 1), (2, SINGLETON), (2, 2), (3, 1), (3, SINGLETON), (3, 2), (4, SINGLETON), (3, 3)]


def within_domain(algorithm, instance):
    """Drop each occurrence of a variable beyond those that the algorithm takes."""
    most, seen, clauses = MOST_OCCURRENCES.get(algorithm, 99), [], []
    for literals, weight in instance.clauses:
        clauses.append(([x for x in literals if seen.count(abs(x)) < most], weight))
        seen += set(map(abs, literals))
    return Formula.of(clauses)


def low_degree(algorithm, seed, variables):
    """Reductions solve most random formulas. These ones reach the branching cases."""
    rng = Random(seed)
    most = MOST_OCCURRENCES.get(algorithm, 99)
    types = [(i, j) for i, j in TYPES if i + abs(j) <= most]
    return typed_formula(rng, variables, rng.sample(types, 2))


def solved(instance, algorithm, pruning=True, **keywords):
    result = solve(instance, algorithm, options=Options(pruning=pruning), **keywords)
    assert check(result).verdict == "verified"
    return result


@pytest.mark.parametrize("algorithm", ALL)
@settings(max_examples=100)
@given(instance=formulas(weights=(1, 1, 1, 0)), pruning=st.booleans())
def test_agrees_with_brute_force(algorithm, instance, pruning):
    instance = within_domain(algorithm, instance)
    assert solved(instance, algorithm, pruning).cost == optimum(instance)


@pytest.mark.parametrize("algorithm", ALL)
@settings(max_examples=60)
@given(seed=st.integers(0, 10**6), variables=st.integers(4, 9), pruning=st.booleans())
def test_decides_and_optimises_at_low_degree(algorithm, seed, variables, pruning):
    instance = low_degree(algorithm, seed, variables)
    least = optimum(instance)
    assert solved(instance, algorithm, pruning).cost == least
    most = len(instance.clauses) - least
    for k in 1, variables, most - 1, most, most + 1:
        result = solved(instance, algorithm, pruning, at_least=k)
        assert (result.cost is not None) == (k <= most)


@pytest.mark.parametrize("algorithm", ALL)
@pytest.mark.parametrize("variables", [40, 50, 60])
def test_agrees_with_core_guided_search(algorithm, variables):
    instances = [low_degree(algorithm, seed, variables) for seed in range(3)]
    if algorithm in GENERAL:
        instances.append(random_formula(variables, variables, 4 * variables, (2, 2, 3)))
    for instance in instances:
        assert solved(instance, algorithm).cost == solve(instance, "core-guided").cost


@pytest.mark.parametrize("algorithm", ALL)
@pytest.mark.parametrize("vertices", [21, 41])
def test_edge_cover_is_a_matching(algorithm, vertices):
    result = solved(edge_cover_family(vertices), algorithm)
    assert result.cost == (vertices + 1) // 2
    assert result.statistics["leaves"] == 1


@pytest.mark.parametrize("algorithm", ["xiao", "bliznets-golovnev-n3"])
def test_two_thousand_variables_with_three_occurrences(algorithm):
    rng = Random(1)
    pile = [sign * v for v in range(1, 2001) for sign in (1, 1, -1)]
    rng.shuffle(pile)
    clauses = []
    while pile:
        length = rng.randint(1, 3)
        clauses.append((pile[-length:], 1))
        del pile[-length:]
    assert solved(Formula.of(clauses), algorithm).status == "optimum"


def test_no_sat_solver_to_solve_and_no_rule_to_check(monkeypatch, tmp_path):
    for module in [name for name in sys.modules if name.startswith(("pysat", "verifier.search"))]:
        monkeypatch.delitem(sys.modules, module)
    for module in "pysat", "pysolvers", "verifier.search":
        monkeypatch.setitem(sys.modules, module, None)
    results = [solve(low_degree(name, seed, 25), name) for name in ALL for seed in range(3)]
    assert [result.certificate.by for result in results[::3]] == ALL
    assert check_alone(results, tmp_path).returncode == 0


@pytest.mark.parametrize("algorithm", ALL)
@pytest.mark.parametrize(("text", "reason"), [("h: 1", "is hard"), ("1, 2: -1", "has weight 2")])
def test_refuses_weights(algorithm, text, reason):
    with pytest.raises(OutsideDomain, match=reason):
        solve(formula(text), algorithm)


@pytest.mark.parametrize(("algorithm", "most"), MOST_OCCURRENCES.items())
def test_refuses_a_frequent_variable(algorithm, most):
    text = ", ".join(["7"] * most)
    assert solve(formula(f"{text}, 0: -7"), algorithm).cost == 0
    with pytest.raises(OutsideDomain, match=f"variable 7 is in {most + 1}"):
        solve(formula(f"{text}, -7"), algorithm)


@pytest.mark.parametrize("algorithm", ALL)
def test_a_stopped_run_claims_only_what_it_proved(algorithm, monkeypatch):
    instance = low_degree(algorithm, 0, 30)
    clock = iter(range(10**9))
    monkeypatch.setattr("verifier.clock.time.monotonic", lambda: next(clock))
    results = [solve(instance, algorithm, time_limit=polls) for polls in (1, 4, 16, 64, 10**6)]
    monkeypatch.undo()
    assert (results[0].status, results[-1].status) == ("bounds", "optimum")
    assert all(check(result).verdict == "verified" for result in results)


@pytest.mark.parametrize("algorithm", ALL)
def test_runs_repeat(algorithm):
    first, second = (solve(low_degree(algorithm, 5, 30), algorithm) for _ in range(2))
    assert first == second
