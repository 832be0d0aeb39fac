"""The benchmarks count a time only if its answer is right, and rewrite only their own part."""

import shutil

import pytest

from benchmarks import exports, processes
from benchmarks.__main__ import EXPERIMENTS, PAGE, replaced
from benchmarks.processes import Timing
from tests.support import ROOT, command
from verifier import read_wcnf

TRIANGLE = ROOT / "examples/triangle.wcnf"


def peer(name, limit=60):
    return processes.peer(name, TRIANGLE, read_wcnf(TRIANGLE), 2, limit)


@pytest.mark.parametrize(
    ("output", "outcome"),
    [
        ("o 3\ns OPTIMUM FOUND\nv 111", "wrong"),
        ("o 2\ns OPTIMUM FOUND\nv 111", "wrong"),
        ("o 2\ns OPTIMUM FOUND", "wrong"),
        ("s UNSATISFIABLE", "wrong"),
        ("", "no answer"),
    ],
)
def test_a_wrong_answer_has_no_time(monkeypatch, output, outcome):
    monkeypatch.setitem(processes.PEERS, "peer", ["-c", f"print({output!r})"])
    assert peer("peer") == outcome


def test_a_right_answer_has_a_time_and_a_hung_peer_has_none(monkeypatch):
    assert isinstance(peer("RC2 -axm"), Timing)
    assert isinstance(peer("HiGHS"), Timing)
    monkeypatch.setitem(processes.PEERS, "peer", ["-c", "import time; time.sleep(600)"])
    assert peer("peer", 0.2) == "over 0.2"


def test_a_checker_passes_only_with_the_expected_line():
    expected = "s VERIFIED BOUNDS 6 <= obj <= 6"
    right, empty = (Timing(1, 1, 0, f"{line}\n") for line in (expected, "s VERIFIED NO CONCLUSION"))
    assert exports.passed(right, expected, 9) == right
    assert exports.passed(empty, expected, 9) == "refused"


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_experiment_has_its_own_part(name):
    page = PAGE.read_text()
    changed = replaced(page, name, "NEW")
    assert f"<!-- {name} -->\nNEW\n<!-- end {name} -->" in changed
    assert changed.count("<!--") == page.count("<!--")


def test_a_folder_is_held_to_its_answers(tmp_path):
    shutil.copy(TRIANGLE, tmp_path)
    (tmp_path / "ANSWERS.tsv").write_text("file\tcost\ntriangle.wcnf\t3\n")
    before, output = PAGE.read_text(), tmp_path / "output"
    options = "--small", "--repeats", 1, "--instances", tmp_path, "--output", output
    assert command("benchmarks", "real", *options).returncode == 0
    assert "| 0 of 1 | all | **no** |" in (output / PAGE.name).read_text()
    assert (output / "real.tsv").read_text().splitlines()[1].startswith("triangle.wcnf\t3\t2\t")
    assert PAGE.read_text() == before
