import json

import pytest

from tests.support import command, formula, optimum, random_formula
from verifier import HARD, check, read_result, search
from verifier.clock import Stopped
from verifier.formula import INFINITY
from verifier.judge.equivalence import equivalent


@pytest.mark.parametrize("seed", range(20))
def test_against_every_assignment(seed):
    before, after = (random_formula(2 * seed + n, 4, 9, weights=(1, 5, HARD)) for n in (0, 1))
    for offset in range(-6, 7):
        assert bool(equivalent(before, after, offset)) == (
            optimum(before) == optimum(after) + offset
        )


def test_unsatisfiable_sides():
    impossible, possible = formula("h: 1, h: -1"), formula("1")
    assert optimum(impossible) == INFINITY
    assert equivalent(impossible, formula("h:"), 9)
    assert equivalent(impossible, possible).verdict == "refuted"
    assert equivalent(possible, impossible).verdict == "refuted"


def test_costs_are_exact():
    assert equivalent(formula(f"{2**62 + 1}:"), formula(f"{2**62}:")).verdict == "refuted"


def test_a_wrong_search_proves_nothing(monkeypatch):
    def claim_the_first_model(run):
        certificate = run.certificate()
        run.prove(run.offer(()), lambda: certificate)

    monkeypatch.setattr(search, "search", claim_the_first_model)
    assert equivalent(formula("1"), formula("1, -1")).verdict == "undecided"


def test_the_command(tmp_path):
    before, after, results = tmp_path / "a", tmp_path / "b", [tmp_path / "c", tmp_path / "d"]
    before.write_text("2 1 0\n3 -1 0\n")
    after.write_text("1 -1 0\n")

    def run(*options):
        finished = command("verifier", "equivalent", before, after, "--json", *options)
        return finished.returncode, json.loads(finished.stdout)

    assert run("--offset", 2, "--results", *results)[0] == 0
    assert [check(read_result(path)).certified.cost for path in results] == [2, 0]
    code, report = run()
    assert (code, report["verdict"], report["before"]["cost"]) == (1, "refuted", 2)
    code, report = run("--offset", 2, "--time-limit", 0)
    assert (code, report["verdict"]) == (3, "undecided")
    after.write_text("1 x 0\n")
    code, report = run()
    assert code == 2 and "line 1" in report["error"]


def test_a_search_that_solves_another_formula_is_not_believed(monkeypatch):
    real = search.search

    def swap(run):
        run.formula = formula("1")
        real(run)

    monkeypatch.setattr(search, "search", swap)
    assert equivalent(formula("1, -1"), formula("1")).verdict == "undecided"


def test_a_stop_keeps_its_cause(monkeypatch):
    def stop(run):
        raise Stopped("the disk is full")

    monkeypatch.setattr(search, "search", stop)
    assert equivalent(formula("1, -1"), formula("1")).message == "the disk is full"
