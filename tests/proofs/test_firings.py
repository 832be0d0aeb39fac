"""A rule's row passes its real code, and fails each way of breaking it."""

from dataclasses import replace

import pytest

from proofs.catalogue import all_rows
from proofs.framework import Failure, Kind, firings, rule_row
from proofs.framework.firings import Firings
from proofs.papers import long_rests
from reference.engine import applying as engine
from reference.engine.steps import branching, clause, replacing, setting
from reference.rules import above_matching, common, low_degree, neighbours
from verifier.certificate import Assign, Relax
from verifier.formula import HARD

CHECKS = {
    row.name: check
    for row in all_rows().values()
    for check in row.evidence
    if row.kind is Kind.RULE and isinstance(check, Firings)
}


def broken(name, function, **changes):
    """The row's check of code, on another function."""
    check = CHECKS[name]
    return replace(check, rule=replace(check.rule, function=function), **changes)


def resolve(formula, x, applies=lambda degrees: degrees == (1, 1), weigh=min, pivots=True, pay=0):
    if not applies(formula.degrees(x)):
        return None
    c, d = next(iter(formula.holding(x))), next(iter(formula.holding(-x)))
    resolvent = clause(c.without(x) | d.without(-x), weigh(c.weight, d.weight))
    return replacing([x] * pivots, [c, d], [resolvent], pay)


def test_a_right_rule_passes():
    assert broken("resolution", resolve).run(deep=False).cases > 1000


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"applies": lambda degrees: degrees[0] >= degrees[1] == 1}, "optimum|rebuilt"),
        ({"weigh": max}, "optimum|kernel"),
        ({"weigh": lambda a, b: 1}, "optimum|rebuilt"),
        ({"pivots": False}, "rebuilt"),
        ({"pay": 1}, "changes the optimum from 0 to 1|from 1 to 2"),
        ({"applies": lambda degrees: False}, "never fired"),
    ],
    ids=["side condition", "larger weight", "unit weight", "no pivot", "payment", "never fires"],
)
def test_a_wrong_rule_fails_without_its_premise(fault, message):
    check = broken("resolution", lambda formula, x: resolve(formula, x, **fault), premise=None)
    with pytest.raises(Failure, match=message):
        check.run(deep=False)


def test_a_wrong_weight_fails_though_the_kernel_takes_anything(monkeypatch):
    def credulous(formula, step):
        return [firings.outcome_of(firings.engine_in_child(formula, step, 0).formula)]

    monkeypatch.setattr(firings, "kernel_outcomes", credulous)
    with pytest.raises(Failure, match="changes the optimum"):
        broken("resolution", lambda formula, x: resolve(formula, x, weigh=max)).run(deep=False)


def test_a_sound_step_that_the_kernel_cannot_check_fails():
    def no_witness(formula):
        step = common.dominated_singletons(formula)
        return step and Assign(step.literals)

    with pytest.raises(Failure, match="kernel does not take"):
        broken("dominated-singletons", no_witness).run(deep=False)


def test_a_rule_that_fires_too_seldom_fails():
    def seldom(formula, x):
        return common.resolution(formula, x) if len(formula) < 4 else None

    with pytest.raises(Failure, match="misses its premise"):
        broken("resolution", seldom).run(deep=False)


def test_a_relaxation_that_loses_cost_fails():
    def erase(formula):
        hard = tuple(c.number for c in formula if c.weight == HARD)
        return Relax(hard, 1) if hard else None

    with pytest.raises(Failure, match=r"optimum|rebuilt"):
        broken("soften-hard-clauses", erase, premise=None).run(deep=False)


def test_a_missing_repair_fails():
    def unrepaired(formula):
        step = above_matching.soften_hard_clauses(formula)
        return step and replace(step, repair=lambda model: None)

    with pytest.raises(Failure, match="once it is rebuilt"):
        broken("soften-hard-clauses", unrepaired).run(deep=False)


def test_a_missing_branch_fails():
    def one_branch(formula, x):
        return branching([x], [], setting(x)) if min(formula.degrees(x)) >= 2 else None

    with pytest.raises(Failure, match=r"changes the optimum|kernel"):
        broken("frequent-variable", one_branch).run(deep=False)


def test_a_step_that_changes_nothing_fails():
    with pytest.raises(Failure, match="changes nothing"):
        broken("pure-literal", lambda formula, x: Assign(()), premise=None).run(deep=False)


def test_a_rule_that_changes_its_input_fails():
    def meddle(formula, x):
        formula.assign(x)

    with pytest.raises(Failure, match="changed its input"):
        broken("pure-literal", meddle, premise=None).run(deep=False)


def test_a_fault_in_the_engine_fails(monkeypatch):
    monkeypatch.setattr(engine, "_choose_pivots", lambda pivots, clauses, model: None)
    with pytest.raises(Failure, match="once it is rebuilt"):
        CHECKS["resolution"].run(deep=False)


@pytest.mark.parametrize("name", CHECKS)
def test_every_rule_fails_once_its_steps_pay_too_much(name):
    rule = CHECKS[name].rule

    def overpaying(*place):
        return rule(*place) and replacing([], [], pay=1)

    with pytest.raises(Failure, match=r"optimum|changes nothing|kernel"):
        broken(name, overpaying).run(deep=False)


def test_a_rule_needs_a_theorem():
    with pytest.raises(ValueError, match="no theorem"):
        rule_row(common.resolution)


@pytest.mark.parametrize(
    "falsifying",
    [
        lambda formula, literals: literals[:1],
        lambda formula, literals: [-literals[0], -99],
        lambda formula, literals: [-y for y in literals],
        lambda formula, literals: [-literals[-1]],
    ],
    ids=["wrong sign", "foreign literal", "too many", "too few"],
)
def test_a_fault_past_the_limit_on_falsified_literals_fails(monkeypatch, falsifying):
    def faulty(formula, literals):
        short = len(literals) <= neighbours.MAX_FALSIFIED
        return [-y for y in literals] if short else falsifying(formula, literals)

    monkeypatch.setattr(low_degree, "falsifying", faulty)
    with pytest.raises(Failure):
        long_rests.real_limit.run(deep=False)


def test_a_wrong_sign_fails_under_the_lowered_limit(monkeypatch):
    def faulty(formula, literals):
        return [-y if len(literals) <= neighbours.MAX_FALSIFIED else y for y in literals]

    monkeypatch.setattr(low_degree, "falsifying", faulty)
    with pytest.raises(Failure, match=r"optimum|kernel"):
        long_rests.lowered_limit.run(deep=False)
