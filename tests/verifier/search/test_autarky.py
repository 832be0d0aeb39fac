from hypothesis import given
from hypothesis import strategies as st

from tests.support import formula, formulas
from verifier.formula import satisfies
from verifier.search.autarky import unsettled_clauses


def test_a_false_clause_unsettles_those_that_rest_on_its_variables():
    clauses = formula("-1, 1 2, 2 -3, 3 4, -2 5, -5 6").clauses
    assert unsettled_clauses(clauses, {1, 3, 4}, lambda: None) == [1, 2, 3, 5, 6]
    assert unsettled_clauses(clauses, {1, 2, 3, 5, 6}, lambda: None) == [1]


@given(formulas((1,)), st.sets(st.integers(1, 6)))
def test_the_other_clauses_hold_whatever_the_unsettled_variables_are(instance, model):
    left = unsettled_clauses(instance.clauses, model, lambda: None)
    free = {abs(x) for number in left for x in instance.clauses[number - 1].literals}
    for number, (literals, _) in enumerate(instance.clauses, 1):
        assert (number in left) != satisfies(model, [x for x in literals if abs(x) not in free])
