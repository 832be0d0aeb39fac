from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verifier.search
from reference import solve
from tests.support import formula, formulas, optimum
from verifier import HARD, InputError, Result, check, check_log, parse_wcnf
from verifier.certificate import Certificate, Paid
from verifier.formula import INFINITY, assignment_of, model_of

INSTANCE = parse_wcnf("c the optimum is 2, at 100\nh 1 2 0\n2 -1 0\n3 -2 0\n1 -3 0\n", "f.wcnf")
INFEASIBLE = formula("h: 1, h: -1")
BEST = Result(INSTANCE, "optimum", 2, "100")


def test_a_report_is_true_only_if_verified():
    assert check(BEST)
    assert not check(replace(BEST, cost=1))
    assert not check(Result(INSTANCE, "bounds"))


@pytest.mark.parametrize(
    ("changes", "fault", "evidence"),
    [
        ({"assignment": "000"}, "hard-clause-violated", "clause 1, on line 2 of f.wcnf: h 1 2 0"),
        ({"cost": 1}, "wrong-cost", "costs 2, not 1"),
        ({"assignment": "10"}, "short-model", "2 values for 3 variables"),
        ({"assignment": "1000"}, "long-model", "4 values for 3 variables"),
        ({"assignment": "010", "cost": 3}, "not-optimal", "v 100"),
        ({"lower_bound": 3}, "wrong-lower-bound", "v 100"),
        ({"status": "bounds", "lower_bound": 3}, "wrong-lower-bound", "3 is no lower bound"),
        ({"status": "unsatisfiable", "cost": None, "assignment": None}, "not-unsatisfiable", "v "),
        ({"certificate": Certificate([Paid()])}, "invalid-certificate", "step 1 (paid)"),
        ({"certificate": Certificate([])}, "invalid-certificate", "steps end"),
    ],
)
def test_faults_of_results(changes, fault, evidence):
    report = check(replace(BEST, **changes))
    assert (report.verdict, report.fault, report.certified) == ("refuted", fault, None)
    assert evidence in str(report)


def test_the_instance_must_be_the_same_formula():
    assert check(BEST, formula("-3, 3: -2, 2: -1, h: 2 1"))
    for other in "-3, 3: -2, 2: -1, 9: 2 1", "-3, -3, 3: -2, 2: -1, h: 2 1":
        assert check(BEST, formula(other)).fault == "different-instance"


def test_the_certified_result_needs_no_search(monkeypatch):
    certified = check(BEST).certified
    monkeypatch.delattr(verifier.search, "search")
    assert check(certified)


def test_the_search_is_not_trusted(monkeypatch):
    monkeypatch.setattr(
        verifier.search, "search", lambda run: run.prove(run.limit, lambda: Certificate([Paid()]))
    )
    assert check(Result(INSTANCE, "optimum", 3, "010")).verdict == "undecided"
    assert check_log("o 2\ns OPTIMUM FOUND", INSTANCE).verdict == "undecided"


def test_no_time_is_undecided():
    assert check(BEST, time_limit=0).verdict == "undecided"
    assert check(solve(INSTANCE), time_limit=0).verdict == "undecided"


def test_labels_from_a_file_stay_text():
    result = solve(formula("1"))
    steps = [Paid(rule="\x1b[2J\nverified")]
    report = check(replace(result, certificate=Certificate(steps, by="\x07")))
    assert all(line.isprintable() for line in str(report).split("\n"))
    assert "\\nverified" in str(report)


@settings(max_examples=300)
@given(formulas((0, 1, 2, 2**63 - 1, HARD), variables=4), st.sets(st.integers(1, 4)))
def test_a_bare_claim_is_verified_exactly_if_it_is_true(instance, model):
    cost, best = instance.cost(model), optimum(instance)
    assert bool(check(Result(instance, "unsatisfiable"))) == (best == INFINITY)
    if cost < INFINITY:
        report = check(Result(instance, "optimum", cost, assignment_of(model, instance.variables)))
        assert bool(report) == (cost == best)
        assert report or instance.cost(model_of(report.better_assignment)) < cost
        assert bool(check_log(f"s OPTIMUM FOUND\no {cost}", instance)) == (cost == best)


@pytest.mark.parametrize(
    "log",
    [
        "o 2\ns OPTIMUM FOUND\nv 1 -2 -3",
        "s OPTIMUM FOUND\no 2\nv -3 1 -2 0",
        "o 9\no 2\ns OPTIMUM FOUND\nv 1\nc between\nv -2 -3\nv 0",
        "o 2\ns OPTIMUM FOUND\nv 100",
        "o 2\ns OPTIMUM FOUND\nv 10\nv 0",
        "o 2\ns OPTIMUM FOUND\nv 1 0 0",
        "o 3\nv 010\no 2\nv 100\ns OPTIMUM FOUND",
        "0.01/0.02\to 2\n0.01/0.02\ts OPTIMUM FOUND\n0.01/0.03\tv 100\n0.01/0.03\tEOF",
        "o 2\n\x1b[1;32ms OPTIMUM FOUND\x1b[0m\nv 100",
        "starting\nversion 2\n\ts  OPTIMUM  FOUND\r\no\t2\r\nv\t100\r\n",
    ],
)
def test_every_form_of_output(log):
    report = check_log(log, INSTANCE)
    assert (report.message, report.warnings) == ("the optimum is 2", ())


@pytest.mark.parametrize(
    ("log", "verdict", "fault"),
    [
        ("o 3\ns SATISFIABLE\nv 010", "verified", None),
        ("o 2\ns SATISFIABLE", "verified", None),
        ("o 7\ns SATISFIABLE", "refuted", "wrong-cost"),
        ("o 2\ns OPTIMUM FOUND\nv 1 -2 -3\nv " + "1" * 46, "refuted", "contradictory-model"),
        ("o 2\ns OPTIMUM FOUND\nv 000", "refuted", "hard-clause-violated"),
        ("s OPTIMUM FOUND\nv 000", "refuted", "hard-clause-violated"),
        ("o 2\no 1\ns OPTIMUM FOUND\nv 100", "refuted", "wrong-cost"),
        ("o 2\ns UNKNOWN\nv 010", "refuted", "wrong-cost"),
        ("o 1\ns OPTIMUM FOUND", "refuted", "wrong-cost"),
        ("o -1\ns SATISFIABLE", "refuted", "wrong-cost"),
        ("o 2\ns OPTIMUM FOUND\nv 1 -2", "refuted", "short-model"),
        ("o 2\ns OPTIMUM FOUND\nv 10", "refuted", "short-model"),
        ("o 2\ns OPTIMUM FOUND\nv", "refuted", "short-model"),
        ("o 2\ns OPTIMUM FOUND\nv 1 -2 -3 -1", "refuted", "contradictory-model"),
        ("o 2\ns OPTIMUM FOUND\nv 100\nv 010", "refuted", "contradictory-model"),
        ("o 3\ns OPTIMUM FOUND\nv 010", "refuted", "not-optimal"),
        ("s OPTIMUM FOUND\nv 010", "refuted", "not-optimal"),
        ("o 3\ns OPTIMUM FOUND", "refuted", "not-optimal"),
        ("s UNSATISFIABLE", "refuted", "not-unsatisfiable"),
        ("s UNSATISFIABLE\no 2\ns OPTIMUM FOUND\nv 100", "refuted", "contradictory-output"),
        ("", "undecided", "no-answer"),
        ("o 2", "undecided", "no-answer"),
        ("s UNKNOWN", "undecided", "no-answer"),
        ("s OPTIMUM FOUND", "undecided", "no-answer"),
    ],
)
def test_faults_of_logs(log, verdict, fault):
    report = check_log(log, INSTANCE)
    assert (report.verdict, report.fault) == (verdict, fault)


def test_logs_on_unsatisfiable_hard_clauses():
    assert check_log("s UNSATISFIABLE", INFEASIBLE)
    assert check_log("o 0\ns UNSATISFIABLE", INFEASIBLE).fault == "contradictory-output"
    assert check_log("s SATISFIABLE", INFEASIBLE).fault == "not-satisfiable"


def test_a_cost_that_no_assignment_has_is_not_verified():
    assert check_log("o 1\ns SATISFIABLE", formula("2: 1")).verdict == "undecided"


def test_warnings_about_the_instance_are_passed_on():
    instance = parse_wcnf("p cnf 1 9\n1 0", "given.cnf")
    assert "given.cnf, line 1" in check(solve(formula("1")), instance).warnings[0]


def test_a_cost_without_a_model_says_what_was_checked():
    report = check_log("s OPTIMUM FOUND\no 2", INSTANCE)
    assert report.message == "the optimum is 2"
    assert "only its cost was checked" in report.details[0]


@pytest.mark.parametrize(
    ("text", "values", "assignment"),
    [
        ("h: 1", "1 0", "1"),
        ("h: -1", "0", "0"),
        ("h: 1, h: -2", "1 0", "10"),
        ("h: 10", "10", "0000000001"),
        ("", "", ""),
    ],
)
def test_zeros_and_ones_as_bits_or_as_literals(text, values, assignment):
    report = check_log(f"o 0\ns OPTIMUM FOUND\nv {values}", formula(text))
    assert report.certified.assignment == assignment


@pytest.mark.parametrize(
    ("log", "warning"),
    [
        ("o 2\nv 100", "no 's' line"),
        ("s OPTIMUM FOUND\nv 100", "no 'o' line"),
        ("o 2\ns OPTIMUM FOUND\nv 1 -2 -3 4", "more variables"),
    ],
)
def test_oddities_get_a_warning(log, warning):
    report = check_log(log, INSTANCE)
    assert report
    assert warning in report.warnings[0]


@pytest.mark.parametrize(
    "line",
    [
        "s MAYBE",
        "o 1.5",
        "o",
        "o " + "9" * 99,
        "v x1",
        "v 1 -",
        "v 1-2",
        "v --1",
        "v " + "2" * 41,
        "v 1 -" + "2" * 41,
    ],
)
def test_malformed_lines_are_refused(line):
    with pytest.raises(InputError, match="line 2"):
        check_log(f"c\n{line}", INSTANCE)
