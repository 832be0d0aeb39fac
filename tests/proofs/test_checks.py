"""The parts of the framework, against independent answers, and each check saying no."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from math import log

import pytest
from hypothesis import given

from proofs import framework as f
from proofs.catalogue import all_rows
from proofs.numbers.misprints import STEP_12_VECTOR
from proofs.numbers.printed import Numbers, better, logarithm_bounds, tau
from proofs.report import passed, run_row
from reference.algorithms.above_matching import cover_leaf, hard_clauses
from reference.algorithms.above_matching.set_cover import SetCover
from reference.engine.declaration import Paper, Weights
from reference.graphs.gallai_edmonds import _Tree
from tests.support import formula, formulas, optimum
from verifier.formula import HARD, is_tautology
from verifier.kernel import cores, cover, direct, linear, replay, rewrite
from verifier.kernel.store import Store


def canonical(clauses, variables):
    def renamed(order, signs):
        image = {s * (v + 1): s * order[v] * signs[v] for v in range(variables) for s in (1, -1)}
        return sorted((sorted(map(image.get, literals)), weight) for literals, weight in clauses)

    orders = permutations(range(1, variables + 1))
    return str(min(renamed(*pair) for pair in product(orders, product((1, -1), repeat=variables))))


@pytest.mark.parametrize("size", [f.Size(3, 2), f.Size(2, 3, (1, HARD)), f.Size(2, 2, (1,), True)])
def test_each_class_of_formulas_comes_exactly_once(size):
    literals = [s * v for v in range(1, size.variables + 1) for s in (1, -1)]
    bodies = [
        [x for x, held in zip(literals, mask, strict=True) if held]
        for mask in product((0, 1), repeat=len(literals))
    ]
    bodies = [body for body in bodies if size.degenerate or (body and not is_tautology(body))]
    expected = {
        canonical(chosen, size.variables)
        for count in range(size.clauses + 1)
        for chosen in combinations_with_replacement(product(bodies, size.weights), count)
    }
    listed = [canonical(each.clauses, size.variables) for each in f.all_formulas(size)]
    assert sorted(listed) == sorted(expected)


def test_fitted_formulas_are_repeatable_and_within_what_rules_assume():
    drawn = list(f.fitted_formulas(["x y, x C*, -x D"], Weights.UNIT_OR_HARD, 100))
    assert drawn == list(f.fitted_formulas(["x y, x C*, -x D"], Weights.UNIT_OR_HARD, 100))
    clauses = [clause for each in drawn for clause in each.clauses]
    assert {clause.weight for clause in clauses} == {1, HARD}
    assert all(clause.literals and not is_tautology(clause.literals) for clause in clauses)


@given(formulas(weights=(0, 1, 3, HARD)))
def test_optima_agree_with_brute_force_and_z3(instance):
    confirmations = f.Confirmations()
    assert confirmations.add(f.Costs(instance.clauses, instance.variables)) == optimum(instance)
    confirmations.confirm()
    assert f.parse(f.show(instance)) == instance


@pytest.mark.parametrize("text", ["1 2, 2: -1, 3: -2", "h: 1 2, -1, -2"])
def test_z3_refuses_an_optimum_that_is_too_high(text):
    costs = f.Costs(formula(text).clauses, 2)
    costs.table[costs.table == costs.optimum] += 100  # hide the best assignments
    costs.best = int(costs.table.argmin())
    costs.optimum = costs.at(costs.best)
    confirmations = f.Confirmations()
    confirmations.add(costs)
    with pytest.raises(f.Failure, match="Z3 does not confirm"):
        confirmations.confirm()


def test_a_check_without_cases_fails():
    with pytest.raises(f.Failure, match="no case"):
        f.Check(lambda deep: []).run(deep=False)


SQUARING = f.Erratum(
    name="squaring",
    paper=Paper.OURS,
    place="",
    says="",
    flaw="",
    repair="",
    question="What is its square?",
    example=1,
    printed=lambda n: n + n,
    repaired=lambda n: n * n,
    truth=lambda n: n**2,
    smaller=lambda: [0],
    smallest="No smaller number fails.",
    others=lambda deep: range(9),
)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"example": 2}, "holds on the example"),
        ({"example": 3, "smaller": lambda: range(3)}, "1 is smaller and fails"),
        ({"repaired": lambda n: n}, "repair fails on 2"),
        ({"smaller": tuple}, "go together"),
    ],
)
def test_a_wrong_erratum_fails(change, message):
    assert SQUARING.run(deep=False).cases == 11
    with pytest.raises(f.Failure, match=message):
        replace(SQUARING, **change).run(deep=False)


def test_a_statement_must_fail_as_printed_and_hold_as_repaired():
    stated = replace(SQUARING, truth=None, printed=lambda n: n + n == n**2, repaired=lambda n: True)
    assert "As printed: no. As repaired: yes." in stated.run(deep=False).details[0]
    with pytest.raises(f.Failure, match="holds on the example"):
        replace(stated, example=2).run(deep=False)
    with pytest.raises(f.Failure, match="repair fails on 8"):
        replace(stated, repaired=lambda n: n < 8).run(deep=False)


def test_the_misprinted_vector_is_judged_by_a_run():
    with pytest.raises(f.Failure, match="repair fails"):
        replace(STEP_12_VECTOR, example="Lemma 6").run(deep=False)


def test_branching_numbers_are_rounded_up_and_exact_at_a_rational_root():
    assert f.branching_number((1, 2), 10) == Decimal("1.6180339888")
    assert [f.branching_number(v) for v in [(1, 1), (2, 2, 2, 2), (3,)]] == [2, 2, 1]
    with pytest.raises(ValueError, match="no branching vector"):
        f.branching_number((0, 1))


@pytest.mark.parametrize(
    "entry", [tau("", (1, 5), "1.3247"), tau("", (1, 5), "1.3249"), better("", (1, 5), (2, 3))]
)
def test_a_wrong_number_fails(entry):
    with pytest.raises(f.Failure, match="this is wrong"):
        Numbers(lambda: [entry]).run(deep=False)


def test_logarithms_are_enclosed():
    low, high = logarithm_bounds(Fraction(5, 2), terms=3)
    assert low < log(2.5) < high < low + Fraction(1, 100)


def nothing(*arguments):
    return None


FAULTS = {
    "kernel-assign": (direct, "assign", lambda store, step: store.assign(set(step.literals))),
    "kernel-autarky": (direct, "require", nothing),
    "kernel-relax": (direct, "require", nothing),
    "kernel-harden": (direct, "require", nothing),
    "kernel-split": (Store, "rewind", nothing),
    "kernel-part": (Store, "remove", nothing),
    "kernel-lemma": (cores, "lemma", lambda store, step: store.add((step.literals, HARD))),
    "kernel-select": (cores, "_require_fresh", nothing),
    "kernel-core": (cores, "_require_fresh", nothing),
    "kernel-rewrite": (rewrite, "_holds", lambda shape, poll: True),
    "kernel-linear": (linear, "require", nothing),
    "kernel-paid": (replay, "require", nothing),
    "kernel-cover-blocks": (cover, "require", nothing),
    "kernel-cover-order": (cover, "_require_cover_shape", lambda s, e: s.require_present(e)),
    "satisfy-hard-clauses": (hard_clauses, "_two_sat", lambda clauses, last_number: set()),
    "reach-matching": (hard_clauses, "reach_matching", lambda formula, model: model),
    "cover-shape": (cover_leaf.CoverShape, "model", lambda shape, cover: set()),
    "set-cover": (SetCover, "disjoint_blocks", lambda problem: (99, [])),
    "gallai-edmonds": (_Tree, "augment", lambda tree, graph, spent: False),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_row_fails_when_its_code_is_broken(monkeypatch, name):
    monkeypatch.setattr(*FAULTS[name])
    assert not passed(run_row(name, deep=False))


def test_each_row_of_the_kernel_has_a_fault_above():
    assert {row.name for row in all_rows().values() if row.kind is f.Kind.KERNEL} <= set(FAULTS)
