import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.algorithms.sakai import algorithms, base_cases, exponential_space, polynomial_space
from reference.algorithms.sakai import williams as matrices
from reference.algorithms.sakai.algorithms import (
    maximise_in_exponential_space,
    maximise_in_polynomial_space,
)
from reference.algorithms.sakai.limits import most_matrix_variables
from reference.algorithms.sakai.parameters import default_base_variables, default_width
from reference.algorithms.sakai.splits import width_split
from reference.engine.working import WorkingFormula
from reference.options import Options, OutsideDomain
from tests.support import formula, optimum, random_formula
from verifier.formula import HARD, INFINITY, MAX_WEIGHT, Formula
from verifier.search.run import Run

BOTH = [maximise_in_polynomial_space, maximise_in_exponential_space]


def solved(work, instance, **options):
    run = Run(instance)
    work(run, Options(**options))
    return run


@pytest.mark.parametrize("work", BOTH)
@pytest.mark.parametrize(
    ("side", "text"), [(0, "9: 1 2 3, -1, 2: -2, 5: -3"), (1, "1 2 3, -1, -2")]
)
def test_each_side_of_width_reduction_is_needed(monkeypatch, work, side, text):
    instance = formula(text)
    run = solved(work, instance, width=2)
    assert (run.cost, run.statistics["width-split"]) == (optimum(instance), 1)

    def without_side(*arguments):
        return [branch for i, branch in enumerate(width_split(*arguments)) if i != side]

    monkeypatch.setattr(algorithms, "width_split", without_side)
    assert solved(work, instance, width=2).cost > run.cost


@pytest.mark.parametrize("work", BOTH)
def test_the_default_width_cuts_long_clauses(work):
    units = [([-v], 1) for v in range(1, 21)]
    run = solved(work, Formula.of([(range(1, 21), 2), *units]))
    assert (run.cost, run.statistics["width-split"]) == (1, 1)


@pytest.mark.parametrize("work", BOTH)
def test_base_variables_move_the_work_from_figure_1_to_lemmas_9_and_11(work):
    instance = random_formula(1, 9, 40, widths=(1, 3, 3))
    none, some, every = (solved(work, instance, base_variables=n).statistics for n in (0, 7, 9))
    assert none["greedy-split"] > 0 == none["wide-variable-split"]
    assert some["greedy-split"] == 3 and some["wide-variable-split"] > 0
    assert every["greedy-split"] == 0 < every["wide-variable-split"]


def test_pruning_only_cuts_the_tree():
    instance = random_formula(1, 12, 60)
    whole, cut = (solved(BOTH[0], instance, pruning=pruning) for pruning in (False, True))
    assert whole.statistics["leaves"] == whole.statistics["splits"] + 1
    assert cut.cost == whole.cost and cut.statistics["leaves"] < whole.statistics["leaves"]


@pytest.mark.parametrize("work", BOTH)
def test_without_pruning_figure_1_is_a_complete_tree_though_nothing_is_left_to_gain(work):
    units = Formula.of(([-v], 1) for v in range(1, 9))
    assert solved(work, units, base_variables=3, pruning=False).statistics["leaves"] == 2**5
    assert solved(work, units, base_variables=3).statistics["leaves"] == 1


@pytest.mark.parametrize("work", BOTH)
def test_without_pruning_lemmas_9_and_11_try_every_assignment_to_the_wide_variables(work):
    instance = formula("1 2 3 4, -1, -2, -3, -4, 5, -5")
    whole, cut = (solved(work, instance, base_variables=5, pruning=p) for p in (False, True))
    assert whole.cost == cut.cost == 2
    assert whole.statistics["leaves"] == 2**4 > cut.statistics["leaves"]


def test_without_pruning_lemma_5_fixes_its_independent_set_first():
    instance = formula("h: 1 2, h: -1 3, h: 3 4, h: 2 5, -1, -2, -3, -4, -5")
    run = solved(BOTH[1], instance, base_variables=5, pruning=False)
    assert (run.cost, run.statistics["leaves"]) == (optimum(instance), 3**2)


def test_without_pruning_every_variable_goes_to_the_matrices():
    instance = formula("1 2, -1, -2, " + ", ".join(f"{v}, 2: -{v}" for v in range(3, 41)))
    with pytest.raises(OutsideDomain, match="40 variables"):
        solved(BOTH[1], instance, pruning=False)
    run = solved(BOTH[1], formula("1, 2: -1, 2, 3"), base_variables=3, pruning=False)
    assert run.cost == 1 <= run.statistics["matrix products"]


def test_pruning_keeps_the_smallest_width_within_the_size_of_plain_enumeration():
    run = solved(BOTH[0], random_formula(1, 12, 60, widths=(1, 3, 4)), width=1)
    assert 0 < run.statistics["width-split"] < 2**12
    assert run.statistics["hard units"] > 0


def test_default_parameters():
    def working(clauses, width):
        cyclic = ([(i + j) % 600 + 1 for j in range(width)] for i in range(clauses))
        return WorkingFormula(Formula.of((literals, 1) for literals in cyclic).clauses)

    assert [default_width(working(m, 3)) for m in (0, 600, 2400, 9600)] == [15, 15, 15, 20]
    assert default_base_variables(working(1200, 3), 2) == 600 // (8 * 2 * 3)
    assert default_base_variables(working(3600, 3), 3) == 600 // 6  # the Max 3-SAT variant
    assert default_base_variables(working(1200, 5), 3) == 20  # 600 / 160^(2/3)


def test_max_2_sat_of_24_variables_is_solved_by_products_alone():
    run = Run(random_formula(1, 24, 100, widths=(2,)))
    exponential_space(run, Options())
    assert run.result("sakai-exp").status == "optimum" and run.cost > 0
    assert run.statistics["splits"] == 0 < run.statistics["matrix products"]


def test_the_answer_comes_from_the_products(monkeypatch):
    monkeypatch.setattr(matrices.PowerCode, "encode", lambda self, matrix, start: 0 * matrix)
    assert solved(BOTH[1], random_formula(1, 6, 20, widths=(2,))).cost == INFINITY


def test_hard_clauses_are_split_three_ways():
    instance = formula("h: 1 2, h: 3 4, h: -5, -1, -2, -3, -4, 5 6, 6 7, -7 -6")
    run = solved(BOTH[1], instance, base_variables=7, pruning=False)
    assert (run.cost, run.statistics["leaves"]) == (2, 9)


def test_the_polynomial_algorithm_is_exact_at_the_largest_weight():
    run = Run(Formula.of([([1, 2], HARD), ([-1], MAX_WEIGHT), ([-2], MAX_WEIGHT - 1)]))
    polynomial_space(run, Options())
    assert (run.result("sakai-poly").status, run.cost) == ("optimum", MAX_WEIGHT - 1)


@pytest.mark.parametrize(
    "text",
    [
        f"{2**61}: 1 2, {2**61}: -1, {2**62}: -2",  # a common divisor is taken out
        f"{2**52}: 1 2, {2**51 + 1}: -1, {2**51 - 2}: -2",  # the largest total
        f"{MAX_WEIGHT}: 1, 3: -1",  # no matrix is needed
        "1 2, -1, -2, " + ", ".join(f"-{v}" for v in range(3, 9)),
    ],
)
def test_the_exponential_algorithm_takes_large_weights_where_it_can(text):
    assert solved(BOTH[1], formula(text)).cost == optimum(formula(text))


def test_variables_with_only_unit_clauses_stay_out_of_the_matrices():
    instance = formula("1 2, -1, -2, " + ", ".join(f"{v}, 2: -{v}" for v in range(3, 103)))
    assert solved(BOTH[1], instance).cost == 101


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (random_formula(1, 37, 400, widths=(2,)), "37 variables.*memory"),
        (random_formula(1, 500, 2000), "memory"),
        (random_formula(1, 24, 100, widths=(2,), weights=(10**6, 10**6 + 1)), "weights"),
        (formula(f"{2**52}: 1 2, {2**51 + 1}: -1, {2**51 - 1}: -2"), "weights"),
    ],
)
def test_the_exponential_algorithm_refuses_before_any_work(instance, reason):
    run = Run(instance)
    with pytest.raises(OutsideDomain, match=reason):
        exponential_space(run, Options())
    assert not run.statistics


@given(st.integers(0, 1000), st.integers(1, 4), st.integers(0, 9), st.booleans())
def test_no_leaf_is_larger_than_the_refusal_foresees(seed, width, base, pruning):
    instance = random_formula(seed, 9, 10, widths=(1, 2, 2, 2, 3, 4), weights=(1, 1, 1, HARD))
    bound = most_matrix_variables(WorkingFormula(instance.clauses), pruning=pruning)
    merge = base_cases.merge_equal_clauses

    def checked(clauses):
        assert len({abs(literal) for clause in clauses for literal in clause.literals}) <= bound
        return merge(clauses)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(base_cases, "merge_equal_clauses", checked)
        solved(BOTH[1], instance, width=width, base_variables=base, pruning=pruning)


@pytest.mark.parametrize("work", BOTH)
@pytest.mark.parametrize("options", [{"width": 0}, {"width": -1}, {"base_variables": -1}])
def test_parameters_out_of_range_are_refused(work, options):
    with pytest.raises(OutsideDomain, match="at least"):
        solved(work, formula("1 2"), **options)
