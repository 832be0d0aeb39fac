import json
import os
import subprocess
import sys

import pytest

from reference import ALGORITHMS
from tests.support import ROOT, command

TRIANGLE = ROOT / "examples/triangle.wcnf"
SMALL = "p cnf 3 5\n1 2 0\n-1 3 0\n-2 0\n-3 0\n2 3 0\n"


def solve(*arguments, **keywords):
    return command("reference", "solve", *arguments, **keywords)


def check(*arguments, **keywords):
    return command("verifier", "check", *arguments, **keywords)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_algorithm_gives_the_same_bytes_twice_and_they_verify(algorithm, tmp_path):
    runs = [
        solve("-", "--algorithm", algorithm, "-o", "-", input=SMALL, env={"PYTHONHASHSEED": seed})
        for seed in "12"
    ]
    assert runs[0].stdout == runs[1].stdout
    checked = check("-", "--json", input=runs[0].stdout)
    assert (checked.returncode, json.loads(checked.stdout)["cost"]) == (0, 1)


def test_our_own_output_is_a_log_that_verifies(tmp_path):
    solved = solve(TRIANGLE)
    assert (solved.returncode, solved.stderr) == (0, "")
    assert "picked by auto" in solved.stdout
    saved = tmp_path / "certified.json"
    assert check("-", "--instance", TRIANGLE, "-o", saved, input=solved.stdout).returncode == 0
    assert "certificate" in json.loads(saved.read_text())
    assert check(saved, "--instance", TRIANGLE).returncode == 0
    assert check(saved, "--instance", "-", input=SMALL).returncode == 1


@pytest.mark.parametrize(
    ("text", "flags", "code", "line"),
    [
        ("1 1 0", [], 30, "s OPTIMUM FOUND"),
        ("h 0", [], 20, "s UNSATISFIABLE"),
        ("1 1 0", ["--at-least", 1], 10, "c can soft weight 1 be satisfied? yes"),
        ("1 1 0\n1 -1 0", ["--at-least", 2], 0, "c can soft weight 2 be satisfied? no"),
        ("1 1 0", ["--at-least", 7], 0, "s UNKNOWN"),
    ],
)
def test_answers_and_evaluation_exit_codes(text, flags, code, line, tmp_path):
    solved = solve("-", "--mse-exit-codes", "-o", tmp_path / "r.json", *flags, input=text)
    assert solved.returncode == code
    assert line in solved.stdout.splitlines()
    assert check(tmp_path / "r.json").returncode == 0


def test_many_files_are_summed_up(tmp_path):
    logs = {
        "good": "o 2\ns OPTIMUM FOUND\nv 110",
        "bad": "s UNSATISFIABLE",
        "none": "",
        "odd": "o x",
    }
    for name, text in logs.items():
        (tmp_path / name).write_text(text)

    def run(*names, flags=()):
        return check(*(tmp_path / name for name in names), "--instance", TRIANGLE, *flags)

    everything = run(*logs)
    assert everything.stdout.endswith("1 verified, 1 refuted, 1 undecided, 1 unreadable\n")
    assert everything.returncode == 1
    assert run("good", "none", "odd").returncode == 2
    as_json = run("good", "none", flags=["--json"])
    assert as_json.returncode == 3
    verdicts = [json.loads(line)["verdict"] for line in as_json.stdout.splitlines()]
    assert verdicts == ["verified", "undecided"]


def test_a_refuted_claim_is_not_saved(tmp_path):
    checked = check("-", "--instance", TRIANGLE, "-o", tmp_path / "r", input="s UNSATISFIABLE")
    assert checked.returncode == 1
    assert not (tmp_path / "r").exists()


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (["reference", "solve", "missing.wcnf"], "", "missing.wcnf: cannot be read"),
        (["reference", "solve", "-"], "1 1 0\n1.5 2 0", "line 2: decimal weight"),
        (["reference", "solve", "-", "--algorithm", "above-matching"], "2 1 0", "core-guided"),
        (["reference", "solve", "-", "-o", "no/such/folder"], "", "folder does not exist"),
        (["reference", "solve", TRIANGLE, "-o", TRIANGLE], "", "it is the input file"),
        (["reference", "solve", "-", "--time-limit", "nan"], "", "invalid seconds"),
        (["reference", "generate", "edge-cover", "--vertices", "99999"], "", "past the limit"),
        (["reference", "explain", "-"], "{", "invalid JSON"),
        (["verifier", "check", "-"], "s UNKNOWN", "needs --instance"),
        (["verifier", "check", "-", "--instance", "-"], "", "only once"),
        (["verifier", "check", "a", "b", "-o", "c"], "", "one input"),
        (["verifier", "check", "examples"], "", "cannot be read"),
    ],
)
def test_bad_input_exits_2_without_a_traceback(arguments, text, message):
    done = command(*arguments, input=text)
    assert done.returncode == 2
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_generate_is_seeded():
    flags = ["reference", "generate", "above-matching", "--a", 2, "--b", 9, "--k", 3, "--seed"]
    first, again, other = (command(*flags, seed).stdout for seed in (1, 1, 2))
    assert first == again != other
    assert len(first.splitlines()) == 18 + 2 + 3


def test_a_closed_pipe_gives_no_traceback():
    read, write = os.pipe()
    os.close(read)
    done = solve(TRIANGLE, capture_output=False, stdout=write, stderr=subprocess.PIPE)
    os.close(write)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.parametrize("redirect", ["2>/dev/full", "2>&-", ">&-", "<&-"])
def test_broken_streams_give_no_verdict(redirect):
    line = f'"$0" -m verifier check - {redirect}'
    done = subprocess.run(
        ["sh", "-c", line, sys.executable], input=b"", capture_output=True, cwd=ROOT, check=False
    )
    assert done.returncode not in (0, 1, 3)
    assert b"Traceback" not in done.stderr


def test_small_runs_import_nothing_heavy(tmp_path):
    for arguments in (
        ["reference", "solve", TRIANGLE, "-o", tmp_path / "r.json"],
        ["verifier", "check", tmp_path / "r.json"],
    ):
        traced = [sys.executable, "-X", "importtime", "-m", *arguments]
        done = subprocess.run(traced, capture_output=True, text=True, cwd=ROOT, check=True)
        imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
        assert "verifier.formula" in imported
        assert not imported & {"hypothesis", "numpy", "tqdm", "z3"}
