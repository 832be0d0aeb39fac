"""A call obeys the rules of a file: what a file cannot say, no value can hold."""

import copy
import pickle
from dataclasses import asdict, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from reference import Options, solve
from tests.support import formula
from verifier import HARD, Clause, Formula, Result, check, parse_wcnf
from verifier.certificate import (
    Certificate,
    Child,
    CoverBlocks,
    Lemma,
    Linear,
    Paid,
    Rewrite,
    Split,
)
from verifier.formats.result_file import format_result, parse_result
from verifier.formula import Source
from verifier.judge.equivalence import equivalent
from verifier.kernel import Rejected, verify_lower_bound

F = parse_wcnf("h 1 2 0\n4 -1 0\n7 -2 0\n")  # the optimum is 4
NOT_INTEGERS = [4.0, np.float64(4), float("nan"), True, np.True_, "4", Fraction(4), Decimal(4), [4]]
INTEGERS = [int, np.int8, np.uint8, np.int64, np.uint64, np.array]


class Agreeable(int):
    def __eq__(self, other):
        return True

    def __ne__(self, other):
        return False

    __hash__ = int.__hash__


TAKES_AN_INTEGER = {
    "literal": lambda n: Formula.of([([n], 1)]),
    "weight": lambda n: Formula((Clause((1,), n),), 1),
    "variables": lambda n: Formula((), n),
    "cost": lambda n: Result(F, "optimum", n, "10"),
    "lower bound": lambda n: Result(F, "bounds", lower_bound=n),
    "model": lambda n: Result(F, "optimum", 4, [1, -2, n]),
    "offset": lambda n: equivalent(F, formula(""), n).as_json(),
    "at_least": lambda n: solve(F, at_least=n),
    "option": lambda n: Options(width=n),
    "split": lambda n: Certificate([Split(n)]),
    "hint": lambda n: Certificate([Lemma((), (1, 2, n))]),
    "multiplier": lambda n: Certificate([Linear((1,), (n,), 1)]),
    "block": lambda n: Certificate([CoverBlocks(((1,), (2, n)))]),
    "payment": lambda n: Certificate([Rewrite((), (), (Child((), n),))]),
    "added literal": lambda n: Certificate([Rewrite((), (), (Child((Clause((n,)),)),))]),
    "added weight": lambda n: Certificate([Rewrite((), (), (Child((Clause((), n),)),))]),
}


@pytest.mark.parametrize("place", TAKES_AN_INTEGER)
def test_exact_integers_become_ints_and_all_else_is_refused(place):
    build = TAKES_AN_INTEGER[place]
    for kind in INTEGERS:
        assert repr(build(kind(4))) == repr(build(4))
    for value in NOT_INTEGERS:
        with pytest.raises(ValueError, match="is not an integer"):
            build(value)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("OPTIMUM", 7, "01"), "unknown status 'OPTIMUM'"),
        ((None, 7, "01"), "unknown status"),
        ((np.array(["bounds"]), 7, "01"), "unknown status"),
        (("optimum",), "needs both"),
        (("optimum", 4), "needs both"),
        (("optimum", None, "10"), "needs both"),
        (("bounds", 4), "needs both"),
        (("unsatisfiable", 4, "10"), "can have no cost"),
        (("optimum", 4, "1x"), "only the characters"),
        (("optimum", 4, b"10"), "not a string of bits"),
        (("optimum", 4, "10", None, 5), "algorithm is not"),
        (("optimum", 4, "10", None, None, {}, [Paid()]), "certificate is not"),
    ],
)
def test_a_result_obeys_the_rules_of_its_file(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Result(F, *arguments)


def test_a_cost_is_compared_as_a_plain_int():
    big = formula(f"{2**60 + 1}:")
    assert check(Result(big, "optimum", np.int64(2**60 + 1), ""))
    assert check(Result(big, "optimum", np.int64(2**60), "")).fault == "wrong-cost"
    assert check(Result(F, "bounds", Agreeable(1), "10")).fault == "wrong-cost"
    assert not equivalent(big, formula(""), np.int64(2**60))


def test_numpy_weights_do_not_wrap_around():
    heavy = Formula.of([([], np.int64(2**62))] * 4)
    assert check(solve(heavy)).message == f"the optimum is {2**64}"


def test_numpy_literals_in_a_step_do_not_wrap_around():
    """Negated, an unsigned 1 is 255, and both branches would falsify a clause."""
    with pytest.raises(Rejected, match="step 3"):
        verify_lower_bound(formula("-1, -255"), 1, [Split(np.uint8(1)), Paid(), Paid()])


def test_the_kernel_takes_no_float_for_a_bound():
    for bound in float("nan"), np.float64(2**60):
        with pytest.raises(ValueError, match="is not an integer"):
            verify_lower_bound(formula(f"{2**60 - 1}:"), bound, [Paid()])


def test_a_certificate_holds_only_steps():
    class Leaf(Paid):
        pass

    for step in Leaf(), "paid", Paid(rule=1), Lemma(1, ()):
        with pytest.raises(ValueError, match="step 2"):
            Certificate([Paid(), step])


def test_later_changes_to_the_arguments_change_nothing():
    literals, hints = [1, 2], [1]
    clauses, steps = [(literals, 1)], [Lemma((), hints)]
    built, certificate = Formula(clauses, 2), Certificate(steps)
    for given in literals, hints, clauses, steps:
        given.clear()
    assert built == formula("1 2")
    assert certificate.steps == (Lemma((), (1,)),)
    built.used_variables().clear()
    assert built.used_variables() == [1, 2]


def test_a_formula_is_tidied_as_a_file_is():
    assert Formula((Clause((1, 1, -3), np.inf),), 1) == parse_wcnf("p wcnf 1 1 5\n5 1 1 -3 0")


@pytest.mark.parametrize(
    ("clauses", "variables"),
    [([1, 2], 0), ([[1, 2]], 0), ([([1], -HARD)], 0), ([([1], 2**63)], 0), ([], -1), ([], 10**9)],
)
def test_a_formula_refuses_what_a_file_cannot_hold(clauses, variables):
    with pytest.raises(ValueError, match="is not"):
        Formula(clauses, variables)


@pytest.mark.parametrize(
    "changed",
    [
        replace(F, clauses=F.clauses[1:]),
        replace(F, variables=5),
        replace(F, source=parse_wcnf("h 0").source),
        replace(F, source=replace(F.source, text="h 0")),
        Formula((), 0, Source("f", "h 0", [], ())),
    ],
)
def test_a_changed_formula_is_not_saved_with_its_old_text(changed):
    assert parse_result(format_result(solve(changed))).formula == changed


def test_an_unchanged_formula_keeps_its_text():
    for same in replace(F), copy.deepcopy(F), replace(pickle.loads(pickle.dumps(F))):
        assert same.source.text == F.source.text


def test_a_subclass_cannot_change_what_a_cost_is():
    class Free(Formula):
        def cost(self, model):
            return 0

    assert check(Result(Free(F.clauses, 2), "optimum", 0, "10")).fault == "wrong-cost"


def test_statistics_from_numpy_are_written():
    result = Result(F, "bounds", lower_bound=0, statistics={"nodes": np.int64(3)})
    assert parse_result(format_result(result)).statistics == {"nodes": 3}


@pytest.mark.parametrize("limit", [float("nan"), True, "5"])
def test_a_time_limit_is_a_number(limit):
    with pytest.raises(ValueError, match="not a number of seconds"):
        solve(F, time_limit=limit)
    assert solve(F, time_limit=np.float32(60)).cost == 4


def test_a_certified_result_can_be_copied_and_taken_apart():
    certified = check(Result(F, "optimum", 4, "10")).certified
    steps = asdict(certified)["certificate"]["steps"]
    assert steps == tuple(map(asdict, certified.certificate.steps))
    for same in copy.deepcopy(certified), pickle.loads(pickle.dumps(certified)):
        assert same == certified
        assert check(same)


def test_a_subclass_cannot_skip_the_rules_of_a_result():
    class Timed(Result):
        def __post_init__(self):
            pass

    assert check(Timed(F, "optimum", 4, "10"))
    with pytest.raises(ValueError, match="unknown status"):
        check(Timed(F, "OPTIMUM", 7, "01"))


def test_a_result_has_no_number_that_its_file_could_not():
    largest = Result(F, "bounds", lower_bound=10**40 - 1)
    assert parse_result(format_result(largest)) == largest
    with pytest.raises(ValueError, match="40 digits"):
        Result(F, "bounds", lower_bound=10**40)
