"""`export --to verified` and `check --confirm`, as users run them."""

import json
import subprocess
import sys

import pytest

from tests.proved_checker import PROGRAM, needs_program
from tests.support import command

EITHER = "c one of two\np wcnf 2 3 99\n99 1 2 0\n4 -1 0\n7 -2 0\n"
CLAIMS = {
    "the optimum is 4": {"status": "optimum", "cost": 4, "assignment": "10"},
    "the optimum is at least 3 and at most 7": {"cost": 7, "assignment": "01", "lower_bound": 3},
    "the optimum is at least 0 and at most 11": {"cost": 11, "assignment": "11"},
    "no assignment costs less than 4": {"lower_bound": 4},
    "no assignment costs less than 0": {"lower_bound": -2},
    "the hard clauses are unsatisfiable": {"status": "unsatisfiable", "instance": "h 1 0 h -1 0"},
}
OPTIMUM = CLAIMS["the optimum is 4"]


@pytest.fixture
def claim(tmp_path):
    def write(**fields):
        whole = {"format": "maxsat-result/1", "instance": EITHER, "status": "bounds", **fields}
        (tmp_path / "claim.json").write_text(json.dumps(whole))
        return tmp_path / "claim.json"

    return write


@pytest.fixture
def stand_in(tmp_path):
    def write(code):
        (path := tmp_path / "checker").write_text(f"#!{sys.executable}\nimport sys, time\n{code}")
        path.chmod(0o755)
        return path

    return write


def export(result, folder):
    return command("verifier", "export", result, "--to", "verified", "-o", folder)


@needs_program
@pytest.mark.parametrize("words", CLAIMS)
def test_each_kind_of_claim_without_a_certificate(claim, tmp_path, words):
    path, folder = claim(**CLAIMS[words]), tmp_path / "out"
    assert export(path, folder).returncode == 0
    files = folder / "instance.wcnf", folder / "proof.txt"
    assert subprocess.check_output([PROGRAM, *files], text=True) == f"verified: {words}\n"
    done = command("verifier", "check", path, "--confirm", PROGRAM)
    assert done.returncode == 0
    assert f"confirmed by {PROGRAM}: {words}" in done.stdout


@pytest.mark.parametrize(
    ("text", "own"),
    [
        (EITHER, True),
        ("h 1 2 0 c ü\n4 -1 0 7\n-2 0", True),
        ("h +1 2 0\n4 -1 0\n7 -2 0\n", False),
        (EITHER + "%\n0\n", False),
    ],
)
def test_the_instance_is_the_users_text_or_it_says_so(claim, tmp_path, text, own):
    done = export(claim(**OPTIMUM, instance=text), tmp_path / "out")
    written = (tmp_path / "out/instance.wcnf").read_text(encoding="utf-8")
    assert written == (text if own else "h 1 2 0\n4 -1 0\n7 -2 0\n")
    assert ("written again" in done.stderr) != own


@pytest.mark.parametrize("target", ["verified", "veripb"])
def test_a_false_claim_is_not_exported(claim, tmp_path, target):
    path = claim(status="optimum", cost=7, assignment="01")
    done = command("verifier", "export", path, "--to", target, "-o", tmp_path / "out")
    assert (done.returncode, (tmp_path / "out").exists()) == (1, False)
    assert "not-optimal" in done.stdout


def test_both_formats_share_a_folder_only_for_one_formula(claim, tmp_path):
    folder = tmp_path / "out"
    done = command("verifier", "export", claim(**OPTIMUM), "--to", "veripb", "-o", folder)
    assert done.returncode == 0
    before = (folder / "instance.wcnf").read_text()
    done = export(claim(instance="1 1 0", lower_bound=0), folder)
    assert (done.returncode, (folder / "instance.wcnf").read_text()) == (2, before)
    assert "proof.pbp is about another formula" in done.stderr
    assert export(claim(**OPTIMUM), folder).returncode == 0


@pytest.mark.parametrize("folder", ["claim.json", "missing/out"])
def test_a_folder_that_cannot_be_written(claim, tmp_path, folder):
    done = export(claim(**OPTIMUM), tmp_path / folder)
    assert done.returncode == 2
    assert "cannot be written" in done.stderr


@pytest.mark.parametrize(
    "code",
    [
        "",
        "print('verified: the optimum is 40')",
        "print('verified: the optimum is 4'); sys.exit(1)",
        "sys.exit('refused')",
    ],
)
def test_a_disagreement_is_loud(claim, stand_in, tmp_path, code):
    saved = tmp_path / "saved.json"
    done = command("verifier", "check", claim(**OPTIMUM), "--confirm", stand_in(code), "-o", saved)
    assert (done.returncode, saved.exists()) == (3, False)
    assert "THE CHECKERS DISAGREE" in done.stdout


@pytest.mark.parametrize("code", ["sys.exit(3)", "time.sleep(600)"])
def test_a_checker_that_does_not_finish(claim, stand_in, code):
    arguments = claim(**OPTIMUM), "--confirm", stand_in(code), "--time-limit", 2
    done = command("verifier", "check", *arguments, timeout=300)
    assert done.returncode == 3
    assert "DISAGREE" not in done.stdout


def test_a_missing_checker(claim, tmp_path):
    done = command("verifier", "check", claim(**OPTIMUM), "--confirm", tmp_path / "missing")
    assert done.returncode == 2
    assert "make verified" in done.stderr


@pytest.mark.parametrize(
    ("text", "handed_over"),
    [
        ("c mine\nh 2 1 0\n4 -1 0\n7 -2 0\n", True),
        ("c mine\n4 -1 0\nh 2 1 0\n7 -2 0\n", False),
        ("h 1 2 0\n4.0 -1 0\n7 -2 0\n", False),
    ],
)
def test_confirm_hands_over_the_instance_file(claim, stand_in, tmp_path, text, handed_over):
    (tmp_path / "mine.wcnf").write_text(text)
    copy = f"open({str(tmp_path / 'seen')!r}, 'w').write(open(sys.argv[1]).read())"
    checker = stand_in(f"{copy}\nprint('verified: the optimum is 4')")
    arguments = claim(**OPTIMUM), "--instance", tmp_path / "mine.wcnf", "--confirm", checker
    done = command("verifier", "check", *arguments)
    assert done.returncode == 0
    assert (tmp_path / "seen").read_text() == (text if handed_over else EITHER)
    assert ("the result's copy" in done.stderr) != handed_over
