"""What we rely on in python-sat's extension module. A new release may break these first."""

import os
import signal
from contextlib import closing

import pytest

from tests.support import random_formula
from verifier.search.cadical import Cadical


@pytest.fixture
def solver():
    with closing(Cadical()) as opened:
        yield opened


def add_random_clauses(solver, variables, count):
    for number, clause in enumerate(random_formula(0, variables, count, (3,)).clauses, 1):
        solver.add(list(clause.literals), number)


@pytest.mark.parametrize("assumptions", [[], [3], [-1], [4, -4], [-5, -6], [7, 8]])
def test_ids_stay_in_step_after_each_kind_of_answer(solver, assumptions):
    clauses = [[1], [2, -2], [1, 3], [-1, 5, 6], [7, 9, 10], [-7, -8]]
    for number, literals in enumerate(clauses, 101):
        solver.add(literals, number)
    solver.solve(assumptions, 100, None)
    solver.add([-1, 11], 200)
    solver.read_log()
    literals, hints = solver.derivation(solver.units[11])
    assert literals == [11]
    assert [solver.numbers[hint] for hint in hints] == [101, 200]


def test_budgets_hold_for_one_call(solver):
    add_random_clauses(solver, 100, 500)
    assert solver.solve([], 5, None) is None
    assert solver.solve([], 10**6, 5) is None
    assert solver.conflicts() < 50
    assert solver.solve([], 10**6, None) == []
    solver.read_log()
    assert solver.derivation(solver.units[0])[0] == []


def test_a_signal_during_a_call_waits_for_its_end(solver):
    add_random_clauses(solver, 400, 1750)
    received = []
    previous = signal.signal(signal.SIGVTALRM, lambda number, _: received.append(number))
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.001)
        assert solver.solve([], 5000, None) is None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert received == [signal.SIGVTALRM]


def test_closing_leaves_no_file_open():
    before = len(os.listdir("/dev/fd"))
    Cadical().close()
    assert len(os.listdir("/dev/fd")) == before
