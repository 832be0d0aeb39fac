"""Logs as solvers print them: every claim is judged, and an honest log is verified."""

import random
import tracemalloc
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.formula import WCNF

import verifier.search
from tests.support import formula, formulas, optimum, random_formula
from verifier import HARD, InputError, Result, check, check_log, parse_wcnf
from verifier.certificate import Certificate, Paid
from verifier.clock import Clock, Stopped
from verifier.formats.solver_log import SolverLog, literals_of, parse_log
from verifier.formula import INFINITY, assignment_of, model_of
from verifier.judge import search_and_check
from verifier.judge.costs import costs_of
from verifier.judge.log import judge_log
from verifier.search.run import Run

# 10 costs 3, 01 costs 5, 11 costs 8, and 00 is infeasible.
PAIR = parse_wcnf("h 1 2 0\n3 -1 0\n5 -2 0\n", "pair.wcnf")
TRIANGLE = formula("h: 1 2, h: 2 3, h: 1 3, -1, -2, -3")


def judged(log, instance=PAIR, **options):
    """Commas separate lines, and OPT and SAT stand for the status lines."""
    text = log.replace("OPT,", "s OPTIMUM FOUND,").replace("SAT,", "s SATISFIABLE,")
    return check_log(text.replace(", ", "\n").replace(",", "\n"), instance, **options)


@pytest.mark.parametrize(
    ("log", "fault", "lines", "words"),
    [
        ("o 0, v 00, o 3, v 10, OPT,", "hard-clause-violated", (2,), "line 2 of the log"),
        ("v 00, o 0, v 10, o 3, OPT,", "hard-clause-violated", (1,), "line 1 of the log"),
        ("o 9, v 11, o 3, v 10, SAT,", "wrong-cost", (1, 2), "costs 8, not 9"),
        ("v 11, o 9, v 10, o 3, SAT,", "wrong-cost", (1, 2), "costs 8, not 9"),
        ("o 8, v 01, o 5, v 10, o 3, v 10,", "wrong-cost", (1, 2), "costs 5, not 8"),
        ("o 1, o 3, OPT, v 10,", "wrong-cost", (1,), "no assignment costs 1"),
        ("o 2, o 5, v 01,", "wrong-cost", (1,), "no assignment costs 2"),
        ("o 5, v -1, o 3, v 1 -2, OPT,", "short-model", (2,), "no value"),
        ("o 5, v 0, o 3, v 10, OPT,", "short-model", (2,), "no value"),
        ("o 5, v 2 -1 1, o 3, v 1 -2,", "contradictory-model", (2,), "variable 1"),
        ("OPT, o 3, v 01, v 10,", "contradictory-model", (2, 3), "costs 5, not 3"),
        ("o 5, v 01, OPT, o 3, v 10, OPT,", "not-optimal", (2, 6), "5 is not the optimum"),
        ("OPT, v 01, v 10,", "not-optimal", (1, 2), "5 is not the optimum"),
    ],
)
def test_an_earlier_claim_is_refuted_except_by_the_evaluations_rule(log, fault, lines, words):
    report = judged(log)
    assert (report.verdict, report.fault, report.lines) == ("refuted", fault, lines)
    assert words in report.message
    assert "--last-only" in report.message
    assert judged(log, last_only=True)


@pytest.mark.parametrize(
    ("log", "fault"),
    [
        ("o 8, o 5, o 2, Assertion failed.", "wrong-cost"),
        ("o 5, v 01, o 2,", "wrong-cost"),
        ("o 5, o 3, v 01, OPT,", "wrong-cost"),
        ("o 3, v 10, o 5, v 01, OPT,", "not-optimal"),
        ("o 5, SAT, v 01, OPT,", "not-optimal"),
        ("v 01, o 5, v 10, OPT,", "not-optimal"),
        ("v 01, o 5, o 3, v 01, SAT,", "wrong-cost"),
        ("v 01, o 5, SAT, o 3, v 01,", "wrong-cost"),
        ("v 10, o 3, SAT, o 3, v 01,", "wrong-cost"),
        ("v 01, o 5, o 8, v 10,", "wrong-cost"),
        ("o 5, v 01, o 3, v 1,", "short-model"),
        ("o 5, v 01, o 3, v 1 -2 -1", "contradictory-model"),
    ],
)
def test_a_false_last_claim_is_refuted_by_both_rules(log, fault):
    assert judged(log).fault == fault
    assert "--last-only" not in judged(log).message
    assert judged(log, last_only=True).verdict == "refuted"


@pytest.mark.parametrize(
    ("log", "status", "cost"),
    [
        ("o 8, v 11, o 5, v 01, o 3, v 10, OPT,", "optimum", 3),
        ("v 1 2 0, o 8, v -1 2 0, o 5, v 1 -2 0, o 3, OPT,", "optimum", 3),
        ("v 11, v 01, v 10, o 3, OPT,", "optimum", 3),
        ("o 8, o 5, OPT, v 10, o 3,", "optimum", 3),
        ("v 01, o 5, OPT, o 3, v 10,", "optimum", 3),
        ("o 5, SAT, v 01, o 3, OPT, v 10,", "optimum", 3),
        ("s UNKNOWN, o 3.0, OPT, v 10, v 1 -2, v,", "optimum", 3),
        ("o 3 0.01s (12 flips), OPT, v 10,", "optimum", 3),
        ("o 3e0, OPT, v 10,", "optimum", 3),
        ("v 1, o 3, v -2, OPT,", "optimum", 3),
        ("[12:00:01] o 3, 2026-01-02T12:00:01Z s OPTIMUM FOUND, 0: v 10,", "optimum", 3),
        ("v 11, v 01, SAT, o 3, v 10,", "bounds", 3),
        ("o 8, v 11, SAT, v 01, o 5,", "bounds", 5),
        ("v 11, o 8, o 8, v 01, o 5, o 5,", "bounds", 5),
        ("o 5, v 01, o 3,", "bounds", 3),
        ("o 5, SAT, v 01, o 3,", "bounds", 3),
        ("v 01, o 5, SAT, v 10,", "bounds", 3),
        ("v 01, o 5, v 10,", "bounds", 3),
        ("o 3, v 10, o 5, v 01, SAT,", "bounds", 3),
        ("o 5, v -1 2, o 3, v 1", "bounds", 3),
    ],
)
def test_honest_logs_are_verified_with_their_strongest_claim(log, status, cost):
    certified = judged(log).certified
    assert (certified.status, certified.cost) == (status, cost)
    assert check(certified)


@pytest.mark.parametrize("status", ["OPT,", "SAT,"])
def test_an_answer_with_a_stale_model_is_not_verified(status):
    assert judged(f"o 5, v 01, o 3, {status}").fault == "no-answer"
    assert judged(f"o 5, v 01, o 3, {status}", last_only=True).fault == "wrong-cost"


@pytest.mark.parametrize(
    "log",
    [
        "v 10, o 3, v 01, SAT,",
        "v 01, o 5, v 10, SAT,",
        "v 10, o 3, SAT, v 01,",
        "SAT, o 3, v 10, o 5,",
    ],
)
def test_an_answer_whose_cost_and_model_differ_is_not_verified(log):
    assert judged(log).fault == "no-answer"


@pytest.mark.parametrize("log", ["o 80, v 11, o 5", "o 80, o 5", "v 11, o 80, v 01, o 5"])
def test_a_cost_that_may_have_lost_digits_is_not_refuted(log):
    instance = parse_wcnf("h 1 2 0\n30 -1 0\n50 -2 0\n")
    report = judged(log, instance)
    assert (report.verdict, "cut off" in report.message) == ("undecided", True)
    for whole in f"{log},", f"SAT, {log}", log.replace("o 5", "o 29"):
        assert judged(whole, instance).fault == "wrong-cost"
    assert judged(log, instance, last_only=True).fault == "wrong-cost"


@pytest.mark.parametrize(
    "values",
    ["v 110, v 011", "v 110 011", "v 11, v 0, v 01, v 1", "v 1 2, v -3 0, v -1, v 2 3, v 0"],
)
def test_several_whole_models(values):
    assert "all 2 models" in judged(f"OPT, o 2, {values},", TRIANGLE).details[0]
    assert judged(f"OPT, o 2, {values}, v 111,", TRIANGLE).verdict == "refuted"


@settings(max_examples=150)
@given(formulas((1, 2, 5, HARD), variables=4, clauses=8), st.data())
def test_an_anytime_log_is_verified_exactly_if_all_of_it_is_true(instance, data):
    variables, costs_first = range(1, instance.variables + 1), data.draw(st.booleans())
    lines, true, stated = [], True, None
    for model in data.draw(st.lists(st.sets(st.integers(1, 4)), min_size=1, max_size=4)):
        cost = instance.cost(model)
        stated = min(cost, 50) + data.draw(st.sampled_from([0, 0, 0, 0, 1, -1]))
        true &= stated == cost
        literals = " ".join(f"{v if v in model else -v:+}" for v in variables)
        values = data.draw(st.sampled_from([literals, assignment_of(model, len(variables))]))
        lines += [f"o {stated}", f"v {values}"][:: 1 if costs_first else -1]
    if data.draw(st.booleans()):
        lines.append("s OPTIMUM FOUND")
        true &= stated == optimum(instance)
    assert check_log("\n".join([*lines, ""]), instance).verdict == (
        "verified" if true else "refuted"
    )


@pytest.mark.parametrize(
    "code",
    [
        *("\x1b[2K", "\x1b[?25h", "\x1b[01;31m\x1b[K", "\x1b(B\x1b[m", "\x9b1m", "\x1b7", "\0\0"),
        *("\x1b]0;title\a", "\x1b]8;;x\x1b\\", "\ufeff", "\u200b", "\xa0", "\x1b[1m0.1/0.2\t"),
        *("50%\r", "c 50%\x1b[2K\x1b[1G", "c 5\b\b\b", "c page\f", "c x\x1b[1A"),
    ],
)
def test_terminal_codes_hide_nothing(code):
    assert check_log(f"o 5\n{code}s OPTIMUM FOUND\x1b[m\nv 01\n", PAIR).fault == "not-optimal"
    assert check_log(f"{code}o 4\nv 01\n", PAIR).fault == "wrong-cost"
    assert check_log(f"o 5\n{code}v 00\n", PAIR).fault == "hard-clause-violated"


@pytest.mark.parametrize(
    "line",
    [
        *("solver: s OPTIMUM FOUND", "dones OPTIMUM FOUND", "S OPTIMUM FOUND", "sUNSATISFIABLE"),
        *("o 5 s OPTIMUM FOUND", "[info] o 1", "O 1", "o=1", "o1", "> v -1 -2", "V 00", "v00"),
    ],
)
def test_a_line_that_may_hide_a_claim_is_refused(line):
    with pytest.raises(InputError, match=r"line 3: .* may be a claim"):
        check_log(f"o 5\nv 01\n{line}\n", PAIR)


@pytest.mark.parametrize(
    "line",
    [
        "c 99%s OPTIMUM FOUND",
        "\x1b[s OPTIMUM FOUND",
        "UNSATISFIABLE",
        "unsat",
        "Optimum: x",
        "Optimum found",
    ],
)
def test_a_status_in_other_words_gets_a_warning(line):
    assert "line 3" in check_log(f"o 5\nv 01\n{line}\n", PAIR).warnings[0]


@pytest.mark.parametrize(
    "line",
    [
        "solver -v 1 -o 2",
        "version 2.1",
        "solver v 2.1",
        "c o 1",
        "0.5 s elapsed",
        "c s OPTIMUM FOUND",
    ],
)
def test_other_lines_are_ignored(line):
    report = check_log(f"{line}\no 3\ns OPTIMUM FOUND\nv 10\n", PAIR)
    assert (report.verdict, report.warnings) == ("verified", ())


def test_claims_that_share_a_line_are_not_judged_out_of_order():
    def redrawn(*claims):
        return check_log("\x1b[2K\x1b[1G".join(claims) + "\n", PAIR)

    assert redrawn("o 5", "o 3", "v 10", "s OPTIMUM FOUND")
    with pytest.raises(InputError, match="line 1: it has several claims"):
        redrawn("o 9", "v 10", "o 3", "v 10")


def test_a_fraction_is_refused_by_name():
    with pytest.raises(InputError, match="is a fraction"):
        check_log("o 3.0000000000000000001", PAIR)
    heavy = formula(f"{2**60 + 1}: 1, h: -1")
    assert check_log(f"o {2**60 + 1}.0\nv 0", heavy)
    assert check_log(f"o {2**60}.0\nv 0", heavy).fault == "wrong-cost"


def z3_output(first, second, cost):
    model = f"(define-fun k!2 () Bool\n  {second})\n(define-fun k!1 () Bool\n  {first})"
    return f"sat\n{model}\n   {cost}\n"


def toulbar2_output(first, end):
    return (
        f"Initial lower and upper bounds: [3, 9] 66%\nNew solution: {first} (0 backtracks)\n 1 1\n"
        f"New solution: 5 (1 backtracks)\n 0 1\n{end} in 1 backtracks and 2 nodes\nend.\n"
    )


@pytest.mark.parametrize(
    ("log", "verdict", "fault"),
    [
        (z3_output("true", "false", 3), "verified", None),
        (z3_output("false", "true", 5), "refuted", "not-optimal"),
        (z3_output("true", "false", 2), "refuted", "wrong-cost"),
        (z3_output("false", "false", 0), "refuted", "hard-clause-violated"),
        (z3_output("false", "false", "[1:4]").replace("sat", "unknown"), "undecided", "no-answer"),
        ("sat\n   3\n", "verified", None),
        ("sat\n   5\n", "refuted", "not-optimal"),
        ("unsat\n  [0:1]\n", "refuted", "not-unsatisfiable"),
        (toulbar2_output(8, "Primal bound: 5"), "verified", None),
        (toulbar2_output(7, "Primal bound: 5"), "refuted", "wrong-cost"),
        (toulbar2_output(8, "Optimum: 5"), "refuted", "not-optimal"),
        ("1 solution(3):  1 0\n2 solution(4):  0 1\n", "refuted", "wrong-cost"),
        ("No solution in 0 backtracks and 0 nodes\n", "refuted", "not-unsatisfiable"),
        ("No solution found by initial propagation!\n", "refuted", "not-unsatisfiable"),
    ],
)
def test_the_native_output_of_z3_and_toulbar2(log, verdict, fault):
    report = check_log(log, PAIR)
    assert (report.verdict, report.fault) == (verdict, fault)


@pytest.mark.parametrize("log", ["sat\n(define-fun k!1 () Bool\n", "New solution: 3 (0)\n 1 2\n"])
def test_damaged_native_output_is_refused(log):
    with pytest.raises(InputError):
        check_log(log, PAIR)


@pytest.mark.parametrize(
    ("instance", "log", "words"),
    [
        ("h 1 2 0\n3 -1 0\n5 -2 0", "o 5, v 10,", "5 is the satisfied weight"),
        ("h 1 2 0\n3 -1 0\n5 -2 0", "o 5, OPT,", "5 may be the satisfied weight"),
        ("h 1 2 0\n3 -1 0\n5 -2 0", "o -3, v 10,", "wrong sign"),
        ("h 1 2 0\n3 -1 0\n5 -2 0", "o 1, v 10,", "number of falsified clauses"),
        ("p cnf 1 2\n1 0\n-1 0", "s UNSATISFIABLE", "plain SAT"),
        (
            "p wcnf 1 2 7\n7 1 0\n1 -1 0",
            "v 0,",
            "formula: 7 1 0\n  see line 1 of the log\n  the header",
        ),
        ("1 1 0", "o 0, OPT, v 1,", "no cost is below 0"),
        ("1 1 0", "SAT, v 1,", "the optimum is 0\n"),
    ],
)
def test_the_words_of_a_report(instance, log, words):
    assert words in str(judged(log, parse_wcnf(instance)))


@pytest.mark.parametrize("log", ["o 4, v 10,", "s UNSATISFIABLE", "v 00,", "o 1, o 3, v 10,"])
def test_no_hint_without_a_reason(log):
    assert all(detail.startswith("see line") for detail in judged(log).details)


def test_a_stopped_check_tells_what_the_kernel_has_checked(monkeypatch):
    real = verifier.search.search

    def halfway(run):
        part = Run(run.formula, 2)
        real(part)
        run.prove(part.lower_bound, part.certificate)
        raise Stopped

    monkeypatch.setattr(verifier.search, "search", halfway)
    for report in judged("o 5, OPT, v 01,"), check(Result(PAIR, "optimum", 5, "01")):
        assert (report.verdict, report.certified) == ("undecided", None)
        assert report.details == (
            "the model is feasible and costs 5",
            "no assignment costs less than 3",
        )
    assert judged("o 4, o 5, OPT, v 01,").fault == "contradictory-output"


def test_a_bound_that_the_search_only_claims_is_not_reported(monkeypatch):
    def boast(run):
        run.prove(4, lambda: Certificate([Paid()]))
        raise Stopped

    monkeypatch.setattr(verifier.search, "search", boast)
    report = judged("o 5, OPT, v 01,")
    assert (report.verdict, report.standing.lower_bound) == ("undecided", 0)


def test_the_judge_evaluates_the_models_of_the_search_itself(monkeypatch):
    def lie(run):
        run.formula = formula("1: -1, 1: -2")
        run.offer(set())

    monkeypatch.setattr(verifier.search, "search", lie)
    for log in "o 0, SAT,", "o 3, OPT, v 10,", "s UNSATISFIABLE":
        assert judged(log).verdict == "undecided"


@pytest.mark.parametrize("count", [1, 3, 70])
def test_many_costs_at_once_are_the_formulas_costs(count):
    instance = random_formula(count, 9, 14, (0, 1, 2, 3, 3), (0, 1, 7, 2**63 - 1))
    instance = replace(instance, clauses=(*instance.clauses, ((1, -2), HARD)))
    rng = random.Random(count)
    bits = ["".join(rng.choices("01", k=instance.variables)) for _ in range(count)]
    assert costs_of(instance, bits) == [instance.cost(model_of(each)) for each in bits]


def test_more_models_than_one_pass_takes():
    log = "o 5\nv 01\n" * 300
    assert check_log(log, PAIR)
    assert check_log(f"{log}o 5\nv 10\n{log}", PAIR).lines == (601, 602)


@pytest.mark.parametrize("form", ["bits", "spaced", "literals"])
def test_a_model_costs_few_bytes_for_each_variable(form):
    variables = 300_000
    instance = parse_wcnf(f"h 1 0\n1 -{variables} 0\n")
    words = map(str, range(1, variables + 1)) if form == "literals" else "1" * variables
    log = f"o 1\nv {('' if form == 'bits' else ' ').join(words)}\n"
    tracemalloc.start()
    assert check_log(log, instance)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 3 * len(log) + 12 * variables


def test_pysat_formulas_are_taken():
    wcnf = WCNF(from_string="h 1 2 0\n3 -1 0\n5 -2 0\n")
    assert judged("o 3, OPT, v 10,", wcnf)
    assert check(Result(PAIR, "optimum", 3, "10"), wcnf)
    wcnf.append([1], weight=1)
    assert check(Result(PAIR, "optimum", 3, "10"), wcnf).fault == "different-instance"


def test_the_released_functions_still_work():
    log = parse_log("o 9\nv 11\no 3\ns OPTIMUM FOUND\nv 1\nv -2\n")
    assert log == SolverLog(("OPTIMUM FOUND",), 3, ("1", "-2"))
    assert judge_log(log, PAIR, Clock()).fault == "wrong-cost"
    assert judge_log(SolverLog(log.statuses, log.cost, log.values), PAIR, Clock())
    assert "not 2" in judge_log(replace(log, cost=2), PAIR, Clock()).message
    assert literals_of(("10",), [1, 2], 2) == [1, -2]
    assert search_and_check(Run(PAIR, 2), 3)
    run = Run(PAIR, 8)
    assert search_and_check(run, INFINITY) is None
    assert run.cost <= 8
