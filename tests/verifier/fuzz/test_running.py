"""One run of a program: what is a fault, what is undecided, and what passes."""

import shlex

import pytest

from tests.support import command
from tests.verifier.fuzz.solvers import eventually, is_gone, shell
from verifier import InputError
from verifier.clock import Clock
from verifier.fuzz import Command
from verifier.fuzz.running import trial

TEXT = "h 1 2 0\n1 -1 0\n2 -2 0\n"
RIGHT = "echo s OPTIMUM FOUND; echo o 1; echo v 10"


def outcome(line, **options):
    result = Command(line, **options)(TEXT, Clock())
    return result.verdict, result.kind


@pytest.mark.parametrize(
    ("script", "verdict", "kind"),
    [
        *((f"{RIGHT}; exit {code}", "verified", "") for code in (0, 10, 20, 30)),
        (f"printf 'c \\377\\376\\n'; {RIGHT}; echo noise >&2", "verified", ""),
        (f"{RIGHT}; exit 1", "refuted", "crash-exit-1"),
        (f"{RIGHT}; kill -SEGV $$", "refuted", "crash-sigsegv"),
        ("echo s OPTIMUM FOUND; echo o 2; echo v 01", "refuted", "not-optimal"),
        ("echo s OPTIMUM FOUND; echo o 0", "refuted", "wrong-cost"),
        ("echo s SATISFIABLE; echo o 0; echo v 00", "refuted", "hard-clause-violated"),
        ("echo s OPTIMUM FOUND; echo o 1.5", "refuted", "unreadable-output"),
        ("yes", "refuted", "endless-output"),
        ("yes >&2", "refuted", "endless-output"),
        ("echo s SATISFIABLE; echo o 2; echo v 01", "verified", "no-optimum"),
        ("echo s OPTIMUM FOUND; echo o 1", "verified", "no-model"),
        ("echo s UNKNOWN", "undecided", "no-answer"),
        ("true", "undecided", "no-answer"),
    ],
)
def test_outcomes(script, verdict, kind):
    assert outcome(shell(script)) == (verdict, kind)
    assert outcome(shell(script), strict=True) == ("refuted" if kind else "verified", kind)


def test_a_check_that_runs_out_of_time_is_no_fault_and_no_pass(monkeypatch):
    monkeypatch.setattr(trial, "CHECK_SECONDS", 0)
    assert outcome(shell(RIGHT), strict=True) == ("undecided", "unchecked")


def test_earlier_costs_are_judged_unless_only_the_last_counts():
    line = shell(f"echo o 0; {RIGHT}")
    assert outcome(line) == ("refuted", "wrong-cost")
    assert outcome(line, last_only=True) == ("verified", "")
    words = Command(line, last_only=True).options()
    assert command("verifier", "fuzz", *words, "--replay", "-", input=TEXT).returncode == 0


def test_exit_codes_can_be_chosen():
    assert outcome(shell(f"{RIGHT}; exit 1"), exit_codes=[1]) == ("verified", "")


def test_ways_to_pass_the_instance(tmp_path):
    program = tmp_path / "my solver"
    program.write_text(f'#!/bin/sh\ngrep -q "h 1 2 0" "${{1#--file=}}" && {{ {RIGHT}; }}\n')
    program.chmod(0o755)
    quoted = shlex.quote(str(program))
    for line in quoted, f"{quoted} {{}}", f"{quoted} --file={{}}":
        assert outcome(line) == ("verified", "")
    assert outcome(f"{quoted} -", stdin=True) == ("verified", "")
    assert outcome(f"{quoted} - {{}}") == ("refuted", "crash-exit-1")
    with pytest.raises(InputError, match="put quotes around"):
        outcome(f"{program} {{}}")


@pytest.mark.parametrize("line", ["", "'open", "cat {} | solver", "solver < {}", "/no/solver {}"])
def test_commands_that_cannot_start(line):
    with pytest.raises(InputError, match="cannot be started"):
        outcome(line)


@pytest.mark.parametrize("wrapper", ["", "timeout 100", "setsid"])
def test_a_hung_solver_is_killed_with_its_children(tmp_path, wrapper):
    child = shlex.quote(f"trap '' TERM; echo $$ > {tmp_path}/pid; exec sleep 100")
    assert outcome(shell(f"{wrapper} sh -c {child} & wait"), timeout=1) == ("refuted", "timeout")
    assert eventually(lambda: is_gone((tmp_path / "pid").read_text()))


def test_a_child_that_outlives_the_solver_is_killed_and_is_no_time_out(tmp_path):
    assert outcome(shell(f"sleep 100 & echo $! > {tmp_path}/pid; {RIGHT}")) == ("verified", "")
    assert eventually(lambda: is_gone((tmp_path / "pid").read_text()))


def test_an_anytime_solver_answers_on_sigterm():
    script = shell("trap 'echo s SATISFIABLE; echo o 2; echo v 01; exit 10' TERM; sleep 100 & wait")
    assert outcome(script, timeout=1, anytime=True) == ("verified", "no-optimum")
    assert outcome(script, timeout=0.1) == ("refuted", "timeout")
