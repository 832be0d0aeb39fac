"""Stopped runs. The formulas here take hours, so a run that ends was stopped."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
from itertools import combinations

import pytest

from reference import solve
from tests.support import ROOT, command, random_formula
from verifier import HARD, Clause, Formula, Result, check, read_result, write_result, write_wcnf
from verifier.certificate import Certificate, Child, Paid, Rewrite


def pigeons(holes, weight):
    rows = [range(p * holes + 1, (p + 1) * holes + 1) for p in range(holes + 1)]
    apart = [([-a[h], -b[h]], HARD) for a, b in combinations(rows, 2) for h in range(holes)]
    return Formula.of([(row, weight) for row in rows] + apart)


DENSE = random_formula(1, 150, 3000, (3,))


def until_progress(*arguments):
    """Start a command with a terminal as its stderr, and wait until it shows bounds there."""
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=terminal,
        cwd=ROOT,
        text=True,
        start_new_session=True,
    )
    os.close(terminal)
    shown = b""
    while b"<= cost <=" not in shown:
        if not select.select([screen], [], [], 60)[0]:
            process.kill()
        shown += os.read(screen, 1000)  # raises once the process is gone
    return process, screen


def stop(process, screen, number):
    process.send_signal(number)
    output, _ = process.communicate(timeout=60)
    os.close(screen)
    with pytest.raises(ProcessLookupError):  # nothing is left in its process group
        os.killpg(process.pid, 0)
    return output


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(
    ("instance", "algorithm"),
    [(pigeons(13, HARD), "core-guided"), (DENSE, "core-guided"), (DENSE, "above-matching")],
)
def test_a_signal_leaves_bounds_that_verify(instance, algorithm, number, tmp_path):
    write_wcnf(instance, tmp_path / "f")
    flags = ["--algorithm", algorithm, "-o", tmp_path / "r.json"]
    process, screen = until_progress("reference", "solve", tmp_path / "f", *flags)
    assert "c stopped early" in stop(process, screen, number)
    assert process.returncode == 3
    result = read_result(tmp_path / "r.json")
    assert result.status == "bounds"
    assert (result.assignment is not None) == (instance is DENSE)
    assert check(result)


def test_a_signal_leaves_check_undecided(tmp_path):
    write_result(Result(pigeons(13, HARD), "unsatisfiable"), tmp_path / "r.json")
    process, screen = until_progress("verifier", "check", tmp_path / "r.json", "--json")
    assert json.loads(stop(process, screen, signal.SIGTERM))["verdict"] == "undecided"
    assert process.returncode == 3
    assert command("verifier", "check", tmp_path / "r.json", "--time-limit", 0.2).returncode == 3


def test_the_time_limit_holds_inside_z3():
    instance = pigeons(13, HARD)
    everything = tuple(range(1, len(instance.clauses) + 1))
    steps = [Rewrite((), everything, (Child((Clause((), HARD),)),)), Paid()]
    result = Result(instance, "unsatisfiable", certificate=Certificate(steps))
    assert "ran out of time" in check(result, time_limit=0.5).message


def test_no_file_is_judged_if_reading_the_instance_was_stopped(tmp_path):
    write_result(solve(Formula.of([])), tmp_path / "r.json")
    os.mkfifo(tmp_path / "pipe")
    arguments = ["verifier", "check", tmp_path / "r.json", "--instance", tmp_path / "pipe"]
    with subprocess.Popen([sys.executable, "-m", *arguments], cwd=ROOT) as process:
        writer = os.open(tmp_path / "pipe", os.O_WRONLY)  # returns once `check` is reading
        process.send_signal(signal.SIGALRM)
        os.close(writer)
    assert process.returncode == 3


def test_the_time_limit_of_the_command(tmp_path):
    write_wcnf(DENSE, tmp_path / "f")
    done = command("reference", "solve", tmp_path / "f", "--time-limit", 1, "-o", tmp_path / "r")
    assert (done.returncode, done.stderr) == (3, "")
    assert check(read_result(tmp_path / "r"))


@pytest.mark.parametrize(
    "algorithm", ["core-guided", "above-matching", "xiao", "bliznets-golovnev", "sakai-poly"]
)
def test_the_time_limit_of_the_function(algorithm):
    result = solve(DENSE, algorithm, time_limit=0.2)
    assert result.status == "bounds"
    assert check(result)
