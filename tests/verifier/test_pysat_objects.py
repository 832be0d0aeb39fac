from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from pysat.examples.lsu import LSU
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF, And, Atom, CNFPlus, WCNFPlus

from reference import solve
from tests.support import formula, formulas
from verifier import HARD, Formula, Result, check, format_wcnf, parse_wcnf
from verifier.arguments import as_formula
from verifier.judge.equivalence import equivalent

TEXT = "h 1 2 0\n3.0 -1 0\n5 -2 3 0\n"


def weighted(weight):
    wcnf = WCNF()
    wcnf.soft, wcnf.wght = [[1]], [weight]
    return wcnf


def test_a_wcnf_goes_wherever_a_formula_does():
    wcnf = WCNF(from_string=TEXT + "h -3 0\n")
    with RC2(wcnf.copy()) as solver:
        model = solver.compute()
    assert check(Result(wcnf, "optimum", 3, model), wcnf)
    assert check(Result(wcnf, "optimum", 5, [-1, 2, -3])).fault == "not-optimal"
    assert solve(wcnf).cost == 3
    assert format_wcnf(wcnf) == "h 1 2 0\nh -3 0\n3 -1 0\n5 -2 3 0\n"
    assert equivalent(wcnf, CNF(from_clauses=[[1], [-1]]), 2)


@pytest.mark.parametrize("solver", [RC2, LSU])
def test_a_wcnf_that_a_solver_has_changed_is_refused(solver):
    wcnf = WCNF(from_string=TEXT)
    solver(wcnf).delete()
    with pytest.raises(ValueError, match="add selectors"):
        solve(wcnf)


def test_objects_mean_what_their_files_do():
    assert as_formula(WCNF(from_string=TEXT)) == parse_wcnf(TEXT)
    text = "p cnf 2 2\n1 -2 0\n2 2 0\n"
    assert as_formula(CNF(from_string=text)) == parse_wcnf(text)


@pytest.mark.parametrize("weight", [3, 3.0, np.float64(3), np.uint8(3), Decimal("3.00")])
def test_whole_weights_are_taken(weight):
    assert repr(as_formula(weighted(weight))) == repr(formula("3: 1"))


@pytest.mark.parametrize("weight", [1.5, Decimal("1.5"), 2.0**53, HARD, Decimal("inf"), True, -1])
def test_other_weights_are_refused(weight):
    with pytest.raises(ValueError, match="is not"):
        as_formula(weighted(weight))


@pytest.mark.parametrize("kind", [CNFPlus, WCNFPlus])
def test_cardinality_constraints_are_refused_and_never_dropped(kind):
    plus = kind()
    plus.append([1, 2])
    assert solve(plus).cost == 0
    plus.append([[1, 2], 0], is_atmost=True)
    with pytest.raises(ValueError, match="cardinality constraints"):
        solve(plus)


def test_a_soft_clause_without_its_weight_is_refused():
    wcnf = weighted(1)
    wcnf.soft.append([2])
    with pytest.raises(ValueError, match="2 soft clauses have 1 weights"):
        as_formula(wcnf)


@pytest.mark.parametrize("other", ["f.wcnf", [[1, 2]], None, And(Atom("a"), Atom("b"))])
def test_other_things_are_no_formula(other):
    with pytest.raises(TypeError, match="expected a Formula"):
        solve(other)


@given(formulas((0, 1, 2**63 - 1, HARD)))
def test_a_formula_converts_there_and_back(instance):
    instance = Formula(instance.clauses, 9)
    back = as_formula(instance.to_pysat())
    assert back.same_clauses(instance)
    assert back.variables == 9


@pytest.mark.parametrize("model", [[1, -2, 4], (4, 1, -2, -3), np.array([1, -2, 4, 5]), {1, -2, 4}])
def test_a_model_may_be_signed_literals(model):
    assert Result(formula("1 2 4"), "optimum", 0, model).assignment == "1001"


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ([1], "no literal of variable 2"),
        ([1, -1, 2], "both 1 and -1"),
        ([1, 0], "0 is not a literal"),
        ([True, False], "not an integer"),
        ({1: False, 2: True}, "not a string of bits or a list"),
    ],
)
def test_an_unclear_model_is_refused(model, cause):
    with pytest.raises(ValueError, match=cause):
        Result(formula("1 2"), "optimum", 0, model)
