"""The benchmarks count a peer's time only if its answer is right."""

import pytest

from benchmarks import processes
from tests.support import ROOT

TRIANGLE = ROOT / "examples/triangle.wcnf"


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
    assert processes.peer("peer", TRIANGLE, 2, 60, 1) == outcome


def test_a_right_answer_has_a_time_and_a_hung_peer_has_none(monkeypatch):
    assert isinstance(processes.peer("RC2 -axm", TRIANGLE, 2, 60, 1), float)
    monkeypatch.setitem(processes.PEERS, "peer", ["-c", "import time; time.sleep(600)"])
    assert processes.peer("peer", TRIANGLE, 2, 0.2, 1) == "over 0.2"
