"""The search against brute force, with the kernel checking every certificate."""

import itertools
import os
import random
import signal
import subprocess
import sys
from collections import Counter
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import ROOT, Countdown, formula, formulas, optimum, random_formula
from verifier.certificate import Core, Harden, Lemma, Paid, Rewrite, Select
from verifier.clock import Stopped
from verifier.formula import HARD, INFINITY, MAX_VARIABLE, MAX_WEIGHT, Formula
from verifier.kernel import Rejected, verify_lower_bound
from verifier.search import cadical, cores, local_search, objective, parts, solve_hard
from verifier.search.ledger import Ledger
from verifier.search.oll import search
from verifier.search.oracle import counted_oracle
from verifier.search.run import Run

WEIGHTS = [(1,), (1, HARD), (0, 1, 2, 3, 10, HARD), (1, 2**62, MAX_WEIGHT, HARD)]
any_formula = st.one_of([formulas(weights, clauses=24) for weights in WEIGHTS])


def verify(run):
    return verify_lower_bound(run.formula, run.lower_bound, run.certificate().steps)


def solved(instance, max_cost=None):
    run = Run(instance, max_cost)
    search(run)
    assert run.settled
    verify(run)
    return run


def pigeons(holes, weight):
    """Each pigeon wants a hole, with that weight, and there is one hole too few."""
    rows = [range(row * holes + 1, (row + 1) * holes + 1) for row in range(holes + 1)]
    apart = [
        ((-a, -b), HARD)
        for column in zip(*rows, strict=True)
        for a, b in itertools.combinations(column, 2)
    ]
    return Formula.of([(row, weight) for row in rows] + apart)


def blocks(count):
    """Linked pairs of variables, each with all four clauses. The optimum is `count`."""
    clauses = []
    for a in range(1, 2 * count, 2):
        clauses += [((s * a, t * (a + 1)), 1) for s in (1, -1) for t in (1, -1)]
        clauses.append(((a + 1, a + 2), HARD))
    random.Random(0).shuffle(clauses)
    return Formula.of(clauses)


@pytest.fixture
def eager(monkeypatch):
    """Use on small formulas what is otherwise kept for large or hard ones."""
    monkeypatch.setattr(parts, "_MANY_CORES", 1)
    monkeypatch.setattr(parts, "_SPLITTING_WORK_PER_LITERAL", 0)
    monkeypatch.setattr(parts, "_FIRST_SIZE", 12)
    monkeypatch.setattr(parts, "_GROWTH", 2)
    monkeypatch.setattr(cores, "_MINIMISING_ASSUMPTIONS", 0)
    monkeypatch.setattr(local_search, "_FIRST_WALK", 1)
    monkeypatch.setattr(local_search, "_SETUP_PER_LITERAL", 0)


def medium_formulas(count):
    for seed in range(count):
        weights = [(1,), (*range(1, 20), HARD, HARD)][seed % 2]
        yield random_formula(seed, 18, 70, widths=(1, 2, 2, 2, 3), weights=weights)


@settings(max_examples=600)
@given(any_formula)
def test_finds_the_optimum(instance):
    run = solved(instance)
    assert run.cost == run.lower_bound == optimum(instance)
    assert not any(isinstance(step, Rewrite) for step in run.certificate().steps)


@settings(max_examples=300)
@given(any_formula, st.integers(-3, 2))
def test_decides(instance, margin):
    best = optimum(instance)
    max_cost = (5 if best == INFINITY else best) + margin
    run = solved(instance, max_cost)
    assert (run.cost <= max_cost) == (best <= max_cost)
    assert run.lower_bound <= best


@given(any_formula, st.sets(st.integers(1, 6)))
def test_goes_on_from_a_model_offered_before(instance, model):
    run = Run(instance)
    run.offer(model)
    search(run)
    verify(run)
    assert run.cost == run.lower_bound == optimum(instance)


def test_another_search_may_settle_the_run_in_a_pause():
    run, other, works = Run(blocks(20)), solved(blocks(20)), []

    def pause(work):
        works.append(work)
        if len(works) == 3:
            run.offer(other.model)
            run.prove(20, other.certificate)

    search(run, pause)
    verify(run)
    assert run.settled
    assert works == sorted(works)
    assert len(works) == 3


def test_a_decision_stops_at_its_bound():
    assert solved(blocks(20), max_cost=4).lower_bound == 5


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("", 0),
        ("3:, 4:, 1", 7),
        ("h:, 1", INFINITY),
        ("h: 1, h: -1, 2", INFINITY),
        ("1, 1, 1, 2: -1, 2: -1", 3),
        ("h: 1 -1, 5: 2 -2, 0: 3, 0: -3, 0:", 0),
        (f"h: 7 {MAX_VARIABLE}, 2: -7, 3: -{MAX_VARIABLE}, -7 -{MAX_VARIABLE}", 2),
        (", ".join(f"{MAX_WEIGHT}: {lit}" for lit in (1, -1, 2, -2, 3, -3)), 3 * MAX_WEIGHT),
    ],
)
def test_corner_cases(text, cost):
    run = solved(formula(text))
    assert run.cost == run.lower_bound == cost


def test_certificates_prove_lower_bounds_too_and_no_higher_one():
    for instance in medium_formulas(60):
        run = solved(instance)
        steps = run.certificate().steps
        if 0 < run.cost < INFINITY:
            assert run.certificate().by == "verifier.search"
            assert all(step.rule for step in steps[:-1])
            verify_lower_bound(instance, run.cost - 1, steps)
            with pytest.raises(Rejected):
                verify_lower_bound(instance, run.cost + 1, steps)


def test_every_technique_at_once(eager):
    used = Counter()
    for instance in medium_formulas(80):
        run = solved(instance)
        assert run.cost == run.lower_bound
        used += run.statistics
    assert {"cores in parts", "models from local search"} <= set(used)


def test_a_level_that_always_fails_is_paid_at_once(eager):
    run = Run(formula("h: 1 2, h: 3 4, -1, -2, -3, -4"))
    ledger = Ledger(6, 4)
    with counted_oracle(run, ledger) as oracle:
        oracle.add_all({1: (1, 2), 2: (3, 4)})
        goal = objective.Objective(run, ledger, oracle, 0)
        goal.softs = {-v: objective.Soft(v + 2, 1) for v in range(1, 5)}
        payer = cores.Cores(run, goal, oracle)
        payer.pay([-1, -2, -3, -4])
        payer.extend_counters()
    verify(run)
    assert (run.lower_bound, run.statistics["exhausted levels"]) == (2, 1)


def test_cores_are_minimised_and_weights_stratified():
    used = sum((solved(instance).statistics for instance in medium_formulas(10)), Counter())
    assert {"literals dropped from cores", "strata"} <= set(used)


def test_a_weighted_group_is_paid_by_binary_cores():
    exclusions = [((-a, -b), HARD) for a, b in itertools.combinations(range(1, 7), 2)]
    run = solved(Formula.of(exclusions + [((v,), v) for v in range(1, 7)]))
    assert run.cost == 1 + 2 + 3 + 4 + 5
    assert verify(run)["at-most-one group", "core"] == run.statistics["cores"] == 5


def test_heavy_clauses_are_hardened_without_selectors():
    exclusions = [((-a, -b), 7) for a, b in itertools.combinations(range(1, 7), 2)]
    run = solved(Formula.of(exclusions + [((v,), 1) for v in range(1, 7)]))
    assert run.cost == 5
    assert set(verify(run)) == {
        ("hardening", "harden"),
        ("lemma", "lemma"),
        ("at-most-one group", "core"),
        ("", "paid"),
    }


def test_heavy_clauses_that_cannot_all_hold_stay_soft():
    assert solved(formula("9: 1 2, 9: 1 -2, 9: -1 2, 9: -1 -2, 1, 2, -2")).cost == 10


def test_what_a_known_model_settles_is_not_searched():
    run = Run(formula("h: 1 2, -1, 2: -2, h: 3 4, h: -3 5 1, 5, h: 6 -7"))
    run.offer({2, 3, 5, 6, 7})
    search(run)
    assert (run.cost, run.model) == (1, {1, 3, 5, 6, 7})


def test_hardening_is_recorded():
    run = solved(formula("h: 1 2 3, 5: -1, 5: -2, 5: -3"), max_cost=4)
    assert run.lower_bound == 5
    assert run.certificate().steps[0] == Harden((2, 3, 4), rule="hardening")


def test_many_small_cores_are_found_in_parts():
    run = solved(blocks(600))
    assert run.cost == 600
    assert run.statistics["cores in parts"] > 500


def test_minimising_that_keeps_failing_is_mostly_given_up():
    triples = [((v, v + 1, v + 2), HARD) for v in range(1, 900, 3)]
    run = solved(Formula.of(triples + [((-v,), 1) for v in range(1, 901)]))
    assert run.cost == 300
    assert run.statistics["SAT calls"] < 4 * 300  # to minimise them all takes five for each


def test_a_long_core():
    units = [((-v,), 1) for v in range(1, 5001)]
    assert solved(Formula.of([(range(1, 5001), HARD), *units])).cost == 1


def test_what_the_proof_does_not_need_is_left_out():
    steps = solved(formula("1 2, 1 -2, -1 2, -1 -2, 3 4, 5 6")).certificate().steps
    assert [step.clauses for step in steps if isinstance(step, Select)] == [(1, 2, 3, 4)]
    assert [step.levels for step in steps if isinstance(step, Core)] == [0]


def test_a_refutation_over_many_slices():
    run = solved(pigeons(7, HARD))
    assert run.lower_bound == INFINITY
    assert run.statistics["SAT calls"] > 1


def test_a_stop_at_any_poll_leaves_verified_bounds(eager):
    instance = random_formula(3, 10, 45, weights=(1, 2, 5))
    best = optimum(instance)
    bounds = set()
    for polls in itertools.count(0, 7):
        run = Run(instance, clock=Countdown(polls))
        with suppress(Stopped):
            search(run)
        verify(run)
        assert run.lower_bound <= best <= run.cost
        assert run.model is not None or run.lower_bound == 0
        bounds.add(run.lower_bound)
        if run.settled:
            break
    assert len(bounds) > 3


def test_a_stop_at_any_line_leaves_verified_bounds(eager):
    """A signal handler does not wait for a poll."""
    instance = random_formula(3, 10, 45, weights=(1, 2, 5))
    bounds = set()
    for lines in itertools.count(1, 211):
        clock, run, tracer = Countdown(lines), Run(instance), sys.gettrace()

        def trace(frame, event, argument, clock=clock):
            if f"verifier{os.sep}search" not in frame.f_code.co_filename:
                return None
            if event == "line":
                clock.poll()
            return trace

        with suppress(Stopped):
            sys.settrace(trace)
            search(run)
        sys.settrace(tracer)
        verify(run)
        bounds.add(run.lower_bound)
        if run.settled:
            break
    assert len(bounds) > 3


def python(program, **keywords):
    return subprocess.Popen(
        [sys.executable, "-c", program], cwd=ROOT, text=True, stdout=subprocess.PIPE, **keywords
    )


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_reaches_our_handler_inside_a_hard_call(number):
    program = f"""
import signal
from verifier.formula import Formula
from verifier.clock import Clock, Stopped
from verifier.search.run import Run
from verifier.search.oll import search
inf = float("inf")
def stop(*_): raise Stopped
signal.signal({int(number)}, stop)
run = Run(Formula.of({[tuple(clause) for clause in pigeons(13, 1).clauses]}))
run.clock = Clock(60, lambda _: run.model is not None and print("started", flush=True))
try: search(run)
except Stopped: print("stopped", run.lower_bound)
"""
    with python(program, stderr=subprocess.STDOUT) as child:
        for _ in range(3):
            child.stdout.readline()
        with suppress(subprocess.TimeoutExpired):
            child.wait(0.3)
        child.send_signal(number)
        assert child.communicate(timeout=30)[0].endswith("stopped 0\n")
    assert child.returncode == 0


def test_limits_stop_the_run_with_verified_bounds(monkeypatch):
    for module, limit in [(cadical, "MAX_LOG_BYTES"), (objective, "MAX_COUNTER_SIZE")]:
        run = Run(random_formula(1, 20, 100, widths=(2,)))
        with monkeypatch.context() as patch, pytest.raises(Stopped):
            patch.setattr(module, limit, 10)
            search(run)
        verify(run)
        assert run.model is not None


def test_runs_repeat_across_processes_and_import_no_heavy_library():
    program = """
import sys
from verifier.formula import Formula
from verifier.search.run import Run
from verifier.search.oll import search
run = Run(Formula.of(%r))
search(run)
print(sorted(run.model), run.statistics, run.certificate())
assert not {"z3", "numpy", "pysat.solvers"} & set(sys.modules)
"""
    clauses = [tuple(c) for c in random_formula(1, 30, 200, (3,), range(1, 9)).clauses]
    outputs = set()
    for seed in "12":
        with python(program % clauses, env={**os.environ, "PYTHONHASHSEED": seed}) as child:
            outputs.add(child.communicate()[0])
        assert child.returncode == 0
    assert len(outputs) == 1


@settings(max_examples=200)
@given(formulas((HARD, HARD, 1), variables=4, clauses=30, width=3))
def test_solve_hard_gives_a_model_or_a_refutation(drawn):
    instance = Formula.of(clause for clause in drawn.clauses if clause.literals)
    hard = {n: c.literals for n, c in enumerate(instance.clauses, 1) if c.hard}
    answer = solve_hard(hard, len(instance.clauses), lambda: None)
    if isinstance(answer, set):
        assert instance.cost(answer) < INFINITY
    else:
        assert all(isinstance(step, Lemma) for step in answer)
        assert answer[-1].literals == ()
        verify_lower_bound(instance, INFINITY, [*answer, Paid()])


def test_solve_hard_can_be_stopped():
    hard = {n: c.literals for n, c in enumerate(pigeons(13, HARD).clauses, 1)}
    with pytest.raises(Stopped):
        solve_hard(hard, len(hard), Countdown(3).poll)
