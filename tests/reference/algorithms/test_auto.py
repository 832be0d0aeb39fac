import pytest
from hypothesis import given

from benchmarks.instances import disguised, reducible, sparse_family
from reference import solve
from reference.algorithms.auto import parameter_bound
from reference.engine.working import WorkingFormula
from reference.families import above_matching_family, edge_cover_family, occurrences_family
from reference.rules.expansion import matching
from tests.support import formula, formulas, optimum, random_formula
from verifier import check

PICKS = {
    "weighted": (formula("2: 1, 3: -1"), "core-guided"),
    "dense": (random_formula(1, 12, 50), "core-guided"),
    "the paper's family": (above_matching_family(20, 100, 10), "above-matching"),
    "in disguise": (disguised(above_matching_family(20, 100, 10), 1), "above-matching"),
    "more extra clauses": (above_matching_family(20, 100, 30), "above-matching"),
    "sparse extra clauses": (sparse_family(3, 400, 22, 1), "linear"),
    "edge cover": (edge_cover_family(21), "above-matching"),
    "trees": (reducible(2000, 1), "above-matching"),
    "star": (
        formula(",".join(f"{v % 2 * 2 - 1} {v}, -{v}" for v in range(2, 900))),
        "above-matching",
    ),
    "three occurrences": (occurrences_family(2000, 3, 3), "xiao"),
}


@pytest.mark.parametrize("name", PICKS)
def test_picks_and_certifies(name):
    instance, algorithm = PICKS[name]
    result = solve(instance)
    assert (result.algorithm, result.status) == (algorithm, "optimum")
    assert result.certificate
    assert check(result)


@given(formulas(width=2, variables=4))
def test_the_bound_on_the_parameter_holds(instance):
    matched = len(matching(WorkingFormula(instance.clauses)))
    assert len(instance.clauses) - optimum(instance) - matched <= parameter_bound(instance)
