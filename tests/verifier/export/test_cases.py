"""The search for a rewrite's argument. The checkers that follow the argument are tested apart."""

import pytest

from tests.support import formula
from verifier.certificate import Child, Rewrite
from verifier.export import cases
from verifier.kernel import Undecided
from verifier.kernel.store import Store


def resolution(length, pay=0):
    left, right = (" ".join(map(str, range(n, n + length))) for n in (2, 2 + length))
    step = Rewrite((1,), (1, 2), (Child(formula(f"{left} {right}").clauses, pay),))
    return Store(formula(f"1 {left}, -1 {right}").clauses), step


def test_a_long_clause_adds_no_cases():
    assert len(cases.argue(*resolution(500)).nodes) == len(cases.argue(*resolution(1)).nodes) == 3


def test_a_rewrite_that_raises_the_cost_has_no_argument():
    with pytest.raises(Undecided, match="raises the least cost"):
        cases.argue(*resolution(2, pay=1))


def test_too_many_cases_are_undecided(monkeypatch):
    monkeypatch.setattr(cases, "MAX_CASES", 2)
    with pytest.raises(Undecided, match="past the limit of 2 cases"):
        cases.argue(*resolution(1))
