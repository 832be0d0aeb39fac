"""A rule's row fails with another rule's theorem, and with code that is sound but another rule."""

from dataclasses import replace
from itertools import permutations

import pytest

from proofs.catalogue import all_rows
from proofs.framework import Failure, Kind, rule_row
from proofs.framework.instances import Instances, instances
from proofs.papers.xiao import rules
from proofs.report import run_evidence
from reference.engine.declaration import Weights
from reference.engine.steps import branching, setting
from reference.rules import low_degree, xiao
from tests.support import optimum
from verifier.formula import INFINITY, Formula

TIES = {
    row.name: piece
    for row in all_rows().values()
    for piece in row.evidence
    if isinstance(piece, Instances)
}

# The first rule does what the second does, wherever the second's theorem applies.
GENERALISES = {
    ("hard-unit", "contradictory-units"),
    ("resolve-or-falsify", "inconsistent-rests"),
    ("satisfiable-tight-set", "paired-variables"),
    ("simple-branch", "contradictory-units"),
    ("simple-branch", "frequent-variable"),
    ("simple-branch", "hard-unit"),
    ("unsatisfiable-tight-set", "resolution"),
}


def test_every_rule_is_tied_to_a_theorem():
    assert set(TIES) == {row.name for row in all_rows().values() if row.kind is Kind.RULE}
    assert all(tie.run(deep=False).cases == 20 for tie in TIES.values())


def test_to_swap_the_theorems_of_any_two_rules_fails():
    passing = {
        (code, theorem)
        for code, theorem in permutations(TIES, 2)
        if run_evidence(Instances(TIES[code].rule, TIES[theorem].theorem), deep=False).passed
    }
    assert passing <= GENERALISES
    assert not any((second, first) in passing for first, second in passing)


def test_the_row_of_r_rule_9_fails_with_the_theorem_of_r_rule_6():
    row = rule_row(xiao.common_singleton, rules.chained_negations)
    with pytest.raises(Failure, match="does not fire"):
        for piece in row.evidence:
            piece.run(deep=False)


def test_a_sound_branch_that_sets_less_than_the_theorem_fails():
    def plain(formula, x):
        return low_degree.domination(formula, x) and branching([x], [], setting(x), setting(-x))

    tie = TIES["domination"]
    with pytest.raises(Failure, match="right-hand side"):
        replace(tie, rule=replace(tie.rule, function=plain)).run(deep=False)


def test_a_theorem_that_no_formula_of_the_rule_fits_fails():
    with pytest.raises(Failure, match="too few formulas"):
        Instances(low_degree.unit_dominance, TIES["hard-unit"].theorem).run(deep=False)


@pytest.mark.parametrize("name", ["resolution", "many-units", "inconsistent-rests", "folding"])
def test_both_sides_of_an_instance_have_one_optimum(name):
    listed = instances(TIES[name].theorem, TIES[name].rule.weights, 20)
    assert len({left for left, _ in listed}) == 20
    for left, right in listed:
        optima = [optimum(Formula.of(branch)) for branch in right]
        assert optimum(left) == min(optima, default=INFINITY)


def test_instances_have_the_weights_that_the_rule_takes():
    def weights(allowed):
        listed = instances(TIES["resolution"].theorem, allowed, 20)
        return {clause.weight for left, _ in listed for clause in left.clauses}

    assert weights(Weights.UNIT) == {1}
    assert weights(Weights.ANY) > {1, 2, INFINITY}
