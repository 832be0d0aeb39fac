"""Reducing does not read a long clause once for each of its variables, and misses nothing there."""

import sys
from random import Random

import pytest

from proofs.audit.shapes import SINGLETON, typed_formula
from reference.algorithms.xiao.repairs import REPAIRED_RULES
from reference.engine.applying import Engine
from reference.engine.working import WorkingFormula
from reference.rules import xiao
from reference.rules.common import tautology
from reference.rules.neighbours import dominators
from verifier.formula import Clause

BESIDE_THE_LONG_CLAUSE = {
    "singletons": lambda v, n: [[-v], [v, v % n + 1]],
    "triples": lambda v, n: [[-v, -(v % n + 1), -((v + 2) % n + 1)]],
    "rules fire in between": lambda v, n: [
        [-v, -(v % n + 1), -((v + 2) % n + 1)],
        *[[-v, v + n, v + 2 * n]] * 2,
        [-v - n, v + 2 * n],
        [-v - 2 * n, v + n],
        [-v - 2 * n, -v - n],
    ],
}


def calls_to_reduce(beside, n):
    variables = range(1, n + 1)
    clauses = [variables, *(c for v in variables for c in beside(v, n))]
    engine = Engine(WorkingFormula(Clause(tuple(c), 1) for c in clauses), REPAIRED_RULES)
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        engine.reduce()
    finally:
        sys.setprofile(None)
    return calls


@pytest.mark.parametrize("shape", BESIDE_THE_LONG_CLAUSE)
def test_the_work_is_linear(shape):
    small, large = (calls_to_reduce(BESIDE_THE_LONG_CLAUSE[shape], n) for n in (50, 250))
    assert large < 6 * small


def where_rules_fire(working):
    rules = xiao.chained_negations, xiao.mutual_domination, xiao.dominated_clause
    # R-Rule 7 also takes a pure dominator, which R-Rule 3 removes first.
    literals = [
        x for x in working.literals() if all(working.degree(-y) for y in dominators(working, x))
    ]
    return {(r.name, x) for r in (*rules, xiao.common_singleton) for x in literals if r(working, x)}


def test_the_short_cuts_find_what_reading_finds(monkeypatch):
    """With every clause taken for long, through changes and their undoing."""
    fired = set()
    for seed in range(60):
        rng = Random(seed)
        types = [(2, 1), (2, 2), (2, 2), (3, SINGLETON), (3, 1)]
        working = WorkingFormula(typed_formula(rng, 9, types).clauses)
        engine = Engine(working, [tautology])
        for _ in range(8):
            engine.reduce()
            monkeypatch.setattr(xiao, "_LONG", 0)
            found = where_rules_fire(working)
            monkeypatch.undo()
            assert found == where_rules_fire(working)
            fired |= {name for name, _ in found}
            if not working:
                break
            engine.mark()
            steps = [step for rule in REPAIRED_RULES for step in rule.firings(working)]
            if steps and rng.random() < 0.7:
                engine.apply(rng.choice(steps))
            else:
                working.assign(rng.choice(sorted(working.literals())))
            if rng.random() < 0.3:
                engine.rewind()
    assert len(fired) == 4


def test_the_rare_literals_follow_each_change():
    for seed in range(40):
        rng = Random(seed)
        working = WorkingFormula(typed_formula(rng, 9, [(2, 1), (2, 2), (1, 1)]).clauses)
        while working:
            for c in working:
                once = {x for x in c.literals if working.degree(x) == 1}
                assert working.rare(c) == (once, {x for x in c.literals if working.degree(-x) == 1})
            literals = sorted(working.literals())
            working.add(Clause(tuple(rng.choices(literals, k=2)), 1))
            working.remove(rng.choice(list(working)))
            working.assign(rng.choice(literals))
