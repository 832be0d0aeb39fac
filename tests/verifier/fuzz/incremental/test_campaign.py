"""Campaigns against solver objects: a right one, and ones with planted faults."""

import os
from functools import partial

import pytest
from pysat.solvers import Solver

from verifier import InputError
from verifier.fuzz import incremental
from verifier.fuzz.incremental import Checked, assert_incremental, fuzz_incremental, replay
from verifier.fuzz.incremental.calls import OPERATIONS, operations_in
from verifier.fuzz.incremental.code import as_python, parse_calls


class HittingSets:
    """Keeps its cores from one solve to the next, and hits them at the least cost."""

    def __init__(self):
        self.sat, self.weights, self.assumed, self.cores = Solver(), {}, [], []

    def add_hard(self, literals):
        self.sat.add_clause(literals)

    def add_soft_lit(self, literal, weight):
        self.weights[literal] = weight

    def assume(self, literal):
        self.assumed.append(literal)

    def holds_later(self, core, assumed):
        return not assumed

    def solve(self):
        assumed, self.assumed, cores = self.assumed, [], list(self.cores)
        while all(cores):
            paid = self.cheapest(cores)
            wanted = [-soft for soft in self.weights if soft not in paid]
            if self.sat.solve(assumed + wanted):
                return sum(map(self.weights.get, paid)), self.sat.get_model()
            blamed = self.sat.get_core() or []
            cores.append({-literal for literal in blamed if literal in wanted})
            if self.holds_later(cores[-1], assumed):
                self.cores.append(cores[-1])
        return None

    def cheapest(self, cores):
        if not cores:
            return set()
        choices = (
            {soft} | self.cheapest([core for core in cores if soft not in core])
            for soft in min(cores, key=len)
        )
        return min(choices, key=lambda paid: sum(map(self.weights.get, paid)))


class StaleCores(HittingSets):
    def holds_later(self, core, assumed):
        return bool(core)


class StaleLongCores(HittingSets):
    def holds_later(self, core, assumed):
        return len(core) > 1 or not assumed


def test_a_right_solver_passes_and_meets_every_operation():
    sequences = []

    class Recording(HittingSets):
        def __init__(self):
            super().__init__()
            sequences.append([])

        def __getattribute__(self, name):
            method = super().__getattribute__(name)
            if name not in ("add_hard", "add_soft_lit", "assume", "solve"):
                return method
            return lambda *given: (sequences[-1].append(f"s.{name}{given}"), method(*given))[1]

    def operations_met():
        found = [operations_in(parse_calls("\n".join(lines), "")) for lines in sequences]
        sequences.clear()
        return set().union(*found)

    assert_incremental(Recording, examples=40, max_variables=5, timeout=None)
    assert operations_met() == set(OPERATIONS)
    Recording.operations = ["add-hard", "add-soft", "assume", "late-soft"]
    assert_incremental(Recording, examples=15, without=["assume"], timeout=None)
    assert operations_met() == {"add-hard", "add-soft", "late-soft"}


@pytest.mark.parametrize("solver", [StaleCores, StaleLongCores])
def test_a_stale_core_is_found_and_shrunk(solver):
    campaign = fuzz_incremental(solver, examples=40, max_variables=5, timeout=None)
    assert campaign.verdict == "refuted"
    for kind, finding in campaign.faults.items():
        assert finding.shrunk and finding.repeats and len(finding.calls) <= 8
        assert "    solver.solve()" in str(campaign)
        assert replay(solver, finding.code).kind == kind
        assert replay(HittingSets, finding.code).verdict == "verified"
        printed = {}
        exec(finding.code, printed)
        printed["calls"](Checked(HittingSets()))
        with pytest.raises(AssertionError, match=kind):
            printed["calls"](Checked(solver()))


def test_a_seed_repeats_in_this_process_or_in_children():
    run = partial(fuzz_incremental, StaleCores, examples=10, max_variables=5)
    assert run(timeout=None).as_json() == run().as_json() != run(seed=1, timeout=None).as_json()


CALLS = "s.add_hard([1, 2])\ns.add_soft_lit(1, 3)\ns.add_soft_lit(2, 5)\ns.assume(3)\ns.solve()"


def answering(solve):
    return type("Answering", (HittingSets,), {"solve": lambda _: solve()})


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        ((3, [1, -2, 3]), ""),
        ((3, [1, 9]), ""),
        ((5, [-1, 2, 3]), "not-optimal"),
        ((3, [-1, 2, 3]), "wrong-cost"),
        ((-3, [1, -2, 3]), "wrong-cost"),
        ((3, [1, -2, -3]), "hard-clause-violated"),
        ((0, []), "hard-clause-violated"),
        ((3, [1, -1, 3]), "contradictory-model"),
        (None, "not-unsatisfiable"),
        ((3.0, [1, -2, 3]), "unreadable-output"),
        (True, "unreadable-output"),
    ],
)
def test_each_answer_is_judged(answer, kind):
    trial = replay(answering(lambda: answer), CALLS, timeout=None)
    assert (trial.verdict, trial.kind) == ("refuted" if kind else "verified", kind)


def declining():
    raise NotImplementedError


@pytest.mark.parametrize(
    ("solve", "verdict", "kind"),
    [
        (lambda: 1 / 0, "refuted", "crash-ZeroDivisionError"),
        (os.abort, "refuted", "crash-sigabrt"),
        (partial(os._exit, 0), "refuted", "crash-exit-0"),
        (lambda: print("chatter" * 10**5) or (3, [1]), "verified", ""),
        (declining, "undecided", "unsupported"),
    ],
)
def test_what_a_child_process_survives(solve, verdict, kind):
    trial = replay(answering(solve), CALLS)
    assert (trial.verdict, trial.kind) == (verdict, kind)


def test_nothing_tested_is_no_pass():
    assert replay(HittingSets, "s.add_hard([1])").verdict == "undecided"
    assert fuzz_incremental(HittingSets, time_limit=0).verdict == "undecided"
    with pytest.raises(AssertionError, match="shortest calls"):
        assert_incremental(answering(lambda: None), examples=1)


@pytest.mark.parametrize("new_solver", [object, lambda: 1 / 0, os.abort])
def test_a_solver_that_cannot_start(new_solver):
    with pytest.raises(InputError, match="cannot be started"):
        fuzz_incremental(new_solver)


@pytest.mark.parametrize(
    "line", ["import os", "s.add_hard([0])", "s.assume(x)", "s.add_soft_lit(1, -1)", "s.solve("]
)
def test_only_calls_are_read(line):
    assert as_python(parse_calls("s.solve()", "f")) == "def calls(solver):\n    solver.solve()\n"
    with pytest.raises(InputError, match="f, line 2"):
        parse_calls(f"s.solve()\n{line}", "f")


@pytest.mark.parametrize("adapter", [incremental.RC2, incremental.RC2Stratified])
def test_the_adapters_of_rc2(adapter):
    solver = Checked(adapter(exhaust=True))
    solver.add_hard([1, 2])
    solver.add_soft_lit(1, 3)
    solver.add_soft_lit(2, 5)
    assert solver.solve() == (3, [1, -2])
    solver.add_soft_lit(1, 6)
    assert solver.solve() == (5, [-1, 2])
    solver.add_hard([-2])
    assert solver.solve() == (6, [1, -2])
    with pytest.raises(AssertionError, match="unsupported"):
        solver.add_soft_lit(1, 1)


def test_the_adapter_of_hermax():
    pytest.importorskip("hermax")
    assert replay(partial(incremental.Hermax, "CoreTrail"), CALLS).verdict == "verified"
    assert "zero-weight" in incremental.Hermax("CoreTrail").operations
    assert "zero-weight" not in incremental.Hermax("UWrMaxSAT").operations
