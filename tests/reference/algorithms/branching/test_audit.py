"""The audit can fail, and the docs show what it measures."""

from itertools import combinations
from random import Random

import pytest

from proofs.audit.measuring import MAX_VARIABLES, best_cut, factor, large, measure
from proofs.audit.rows import LARGE, Audit, table_line, witnesses
from proofs.audit.shapes import lifted_formula
from proofs.audit.subjects import ALGORITHM_1, ALGORITHM_2, SUBJECTS, XIAO_PRINTED
from proofs.audit.witnesses import WITNESSES
from proofs.framework import Failure, branching_number, parse
from reference.branching.lookahead import Branch, within
from reference.engine.working import WorkingFormula
from reference.rules.low_degree import binary_clause
from tests.support import ROOT


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.name)
def test_the_docs_list_each_witness(subject):
    page = (ROOT / "docs" / "papers" / "rules.md").read_text()
    assert "\n".join(table_line(subject, found) for found in witnesses(subject)) in page


@pytest.mark.parametrize("vector", [(1, 5), (2, 4), (5, 5, 6, 6), (1, 5, 10)])
def test_factors_agree_with_exact_arithmetic(vector):
    assert 0 <= float(branching_number(vector, 8)) - factor(vector) < 1e-8


def test_a_tree_is_cut_where_that_is_best():
    good, bad = (Branch(3), Branch(3)), (Branch(1), Branch(1))
    assert not within([Branch(2), Branch(3)], 1.2886)
    assert within([Branch(2, "", good), Branch(3, "", good)], 1.2886)
    assert within([Branch(3, "", bad), Branch(3)], 1.2886)
    assert best_cut([Branch(2, "", good), Branch(3, "", bad)]) == (3, 5, 5)


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.name)
def test_each_algorithm_is_measured_on_large_formulas(subject):
    assert any(found.formula.variables >= 100 for found in large(subject, seed=0, tries=LARGE))


def test_large_formulas_have_few_short_cycles():
    """No two variables share two clauses, though each is in five."""
    for seed in range(5):
        instance = lifted_formula(Random(seed), [(3, 2)])
        pairs = [p for c in instance.clauses for p in combinations(sorted(map(abs, c.literals)), 2)]
        assert len(set(pairs)) == len(pairs) >= 120


def test_a_fault_that_only_large_formulas_show_fails():
    def choose(formula):
        chosen = ALGORITHM_1.choose(formula)
        is_large = len(formula.variables()) > MAX_VARIABLES
        return chosen._replace(case="unheard of") if chosen and is_large else chosen

    with pytest.raises(Failure, match="unheard of"):
        Audit(ALGORITHM_1._replace(choose=choose)).run(deep=False)


def test_looking_ahead_leaves_the_formula_as_it_was():
    working = WorkingFormula(parse(WITNESSES["xiao-printed"]["Step 6.4"]).clauses)

    def state():
        return {c.number: set(c.literals) for c in working}, working.paid, working.last_number

    before = state()
    assert XIAO_PRINTED.lookahead.branches(working, XIAO_PRINTED.choose(working), levels=3)
    assert state() == before


def test_an_unlisted_shortfall_fails():
    with pytest.raises(Failure, match="fall short"):
        Audit(XIAO_PRINTED._replace(short=XIAO_PRINTED.short[1:])).run(deep=False)


def test_a_case_that_only_the_search_meets_fails():
    subject = ALGORITHM_2._replace(claims={"line 3": (1, 5)})
    with pytest.raises(Failure, match=" gives "):
        Audit(subject).run(deep=False)


def test_a_witness_that_is_not_reduced_fails(monkeypatch):
    monkeypatch.setitem(WITNESSES[ALGORITHM_1.name], "line 8", "1 2, -1 2")
    with pytest.raises(Failure, match="not reduced"):
        Audit(ALGORITHM_1).run(deep=False)


def test_case_1_2_needs_simplification_rule_5():
    """The drops are real: without a rule, the same formula measures worse."""
    rules = [rule for rule in ALGORITHM_2.lookahead.rules if rule is not binary_clause]
    weakened = ALGORITHM_2._replace(lookahead=ALGORITHM_2.lookahead._replace(rules=rules))
    instance = parse(WITNESSES["bliznets-golovnev"]["Lemma 11, Case 1.2"])
    assert measure(weakened, instance).factor > measure(ALGORITHM_2, instance).factor
