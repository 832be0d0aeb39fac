"""Strategies, domains and assertions."""

from itertools import islice

import numpy
import pytest
from hypothesis import given, settings
from pysat.formula import CNF, WCNF

import reference
from tests.support import formula
from tests.verifier.fuzz import faulty
from verifier import Result, format_wcnf, parse_wcnf
from verifier.features import features_of
from verifier.fuzz import FEATURES, Domain, assert_answer, assert_solver, fuzz
from verifier.fuzz.corpus.contents import as_written
from verifier.fuzz.making.dice import Dice
from verifier.fuzz.making.instances import instance
from verifier.fuzz.running.drawing import cases
from verifier.fuzz.strategies import SHAPES, formulas, wcnf_texts


def drafts(domain):
    return [instance(Dice.seeded(f"{s}{n}"), domain, s) for s in SHAPES for n in range(12)]


def test_instances_have_every_feature_and_every_size():
    drawn = [*drafts(Domain()), next(cases(Domain(), 0)).draft]
    assert {feature for draft in drawn for feature in features_of(draft)} == set(FEATURES)
    weights = {clause.weight for draft in drawn for clause in draft}
    for edge in 2**31, 2**32, 2**53, 2**63 - 1:
        assert weights & set(range(edge, edge + 3))
    assert any(len({abs(x) for c in draft for x in c.literals}) >= 30 for draft in drawn)


def test_seeds_differ_and_repeat():
    first, again, other = (list(islice(cases(Domain(), seed), 5)) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_can_be_left_out(feature):
    assert not any(feature in features_of(d) for d in drafts(Domain(without=[feature])))


@pytest.mark.parametrize(
    ("domain", "lightest", "heaviest", "total"),
    [
        (Domain(), 0, 2**63 - 1, 2**64 - 2),
        (Domain(form="old"), 0, 2**63 - 2, 2**63 - 2),
        (Domain(form="cnf"), 1, 1, 1000),
        (Domain(unweighted=True), 1, 1, 1000),
        (Domain(max_weight=50, max_variables=1), 0, 50, 10**6),
        (Domain(max_total=7, max_variables=4, without=FEATURES), 1, 7, 7),
    ],
)
def test_limits_are_kept(domain, lightest, heaviest, total):
    for draft in drafts(domain):
        read = parse_wcnf(domain.text(draft))
        assert as_written(read) == draft == domain.fit(draft)
        assert all(lightest <= c.weight <= heaviest for c in read.clauses if not c.hard)
        assert read.soft_weight <= total and len(read.used_variables()) <= domain.max_variables


def test_occurrences_are_limited():
    counts = {
        sum(v in map(abs, clause.literals) for clause in draft)
        for draft in drafts(Domain(max_occurrences=3, max_variables=9))
        for v in range(1, 10)
    }
    assert counts == {0, 1, 2, 3}


def test_bad_domains_and_shapes():
    for options in {"without": ["x"]}, {"form": "x"}, {"max_weight": 0}:
        with pytest.raises(ValueError):
            Domain(**options)
    with pytest.raises(ValueError):
        formulas(shapes=["x"])


@settings(max_examples=20)
@given(formulas(shapes=["cores", "gates"]), wcnf_texts(Domain(form="old"), ["tiny"]))
def test_strategies_in_a_test_of_ones_own(instance, text):
    assert_answer(instance, faulty.solve(format_wcnf(instance)))
    assert text.startswith("p wcnf")


def test_each_form_of_answer():
    instance = formula("h: 1 2, -1, 2: -2")
    for answer in (1, [1, -2]), "s OPTIMUM FOUND\no 1\nv 10", reference.solve(instance):
        assert_answer(instance, answer)
    assert_answer(formula("h: 1, h: -1"), None)
    wrong = {
        "not-optimal": (2, [-1, 2]),
        "not-unsatisfiable": None,
        "unreadable-output": (1.0, [1, -2]),
        "short-model": (1, [1]),
        "no-answer": "s UNKNOWN",
        "no-optimum": Result(instance, "bounds", 1, "10"),
        "different-instance": reference.solve(formula("1")),
    }
    for kind, answer in wrong.items():
        with pytest.raises(AssertionError, match=kind):
            assert_answer(instance, answer)


def test_the_assertion_shows_the_smallest_instance():
    assert_solver(lambda f: faulty.solve(format_wcnf(f)), examples=20)
    with pytest.raises(AssertionError, match=r"smallest instance:\n +4294967296 0\n"):
        assert_solver(lambda f: faulty.solve(format_wcnf(f), "weights-in-32-bits"), examples=50)


def test_an_exception_is_a_crash_with_its_traceback():
    finding = fuzz(lambda f: 1 // 0, examples=2).faults["crash-ZeroDivisionError"]
    assert finding.text == "" and "1 // 0" in finding.trial.errors


def test_a_fault_that_does_not_repeat_is_marked():
    answers = iter([None])
    campaign = fuzz(lambda f: next(answers, (0, [])), examples=1)
    assert campaign.faults["not-unsatisfiable"].repeats is False


def test_the_assertion_takes_pysat_objects():
    wcnf = WCNF(from_string="h 1 2 0\n1 -1 0\n2 -2 0\n")
    for answer in [1, -2], numpy.array([1, -2]), (numpy.int64(1), [1, -2]), (1, "10"), [1, [1, -2]]:
        assert_answer(wcnf, answer)
    assert_answer(CNF(from_clauses=[[1], [-1]]), [1])
    for answer, kind in [
        ([-1, 2], "not-optimal"),
        ([-1, -2], "hard-clause-violated"),
        ([1], "short-model"),
        ([True, False], "unreadable-output"),
    ]:
        with pytest.raises(AssertionError, match=kind):
            assert_answer(wcnf, answer)
