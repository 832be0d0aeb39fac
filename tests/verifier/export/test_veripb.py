import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

from reference import solve
from reference.families import above_matching_family
from tests import cake_pb
from tests.cake_pb import built_results, export, fault, lower_bound, solved_results, tangled_results
from tests.support import command, formula, formulas, models, optimum
from verifier import check
from verifier.certificate import (
    KINDS,
    Assign,
    Autarky,
    Child,
    Core,
    CoverBlocks,
    CoverOrder,
    Harden,
    Lemma,
    Linear,
    Paid,
    Part,
    Relax,
    Rewrite,
    Select,
    Split,
)
from verifier.clock import Clock, Stopped
from verifier.export.veripb import files, leaves, proof
from verifier.formats.result_file import write_result
from verifier.formula import HARD, INFINITY, MAX_WEIGHT, Clause, Formula
from verifier.kernel import Undecided
from verifier.result import Result

needs_cake_pb = pytest.mark.skipif(not cake_pb.CAKE_PB, reason="CAKE_PB does not name CakePB")

STORED = Path(__file__).parent / "stored_veripb"
TRIANGLE = "-1, -2, -3, 1 2, 2 3, 1 3"


def proved(text, bound, *steps):
    return lower_bound(formula(text), bound, steps)


def refutation(*numbers):
    return Lemma((), numbers), Paid()


# Their proofs are in STORED. After a change, store a new proof only once CakePB accepts it.
HELD = {
    "blocks": replace(
        proved(TRIANGLE, 2, CoverBlocks(((4, 5, 6),))), status="optimum", cost=2, assignment="110"
    ),
    "order": proved(TRIANGLE, 2, CoverOrder((4, 5, 6))),
    "linear": proved(TRIANGLE, 2, Linear((1, 2, 3, 4, 5, 6), (2, 2, 2, 1, 1, 1), 2)),
    "unsatisfiable": proved("h: 1 2, h: -1, h: -2, 5: 3", HARD, *refutation(2, 3, 1)),
    "part": proved(
        "3: 1, 3: -1 2, h: -2, 1:, 4",
        3,
        Autarky((4,)),
        Relax((1,), 2),
        Part((1, 2, 3), 2),
        Harden((1, 2)),
        *refutation(1, 2, 3),
        Paid(),
    ),
    "core": proved(
        "h: -1, h: -3, 1 2, 3, h: -2",
        2,
        Select((3,), (4,)),
        Lemma((4,), (1, 5, 6)),
        Core(8, (7, 4), 1, 2, (5, 6)),
        Lemma((6,), (2, 8, 11)),
        Core(13, (12,), 1),
        Paid(),
    ),
    "witness": proved("-1, -2, 1 2", 1, Assign((-1,), (2,)), Split(2), Paid(), Paid()),
    "rewrite": proved(
        "1 2, -1 3, h: -2, h: -3",
        1,
        Rewrite((1,), (1, 2), (Child((Clause((2, 3)),)),)),
        Assign((-2, -3)),
        Paid(),
    ),
}

# Where the proof's literals meet in ways that the certificate's do not show.
CORNERS = {
    "no clause": Result(formula(""), "optimum", 0, ""),
    "upper bound alone": Result(formula("2: 1, 3: -1, 1 2"), "bounds", 3, "00"),
    "a weaker bound than is proved": proved(TRIANGLE, 1, CoverOrder((4, 5, 6))),
    "empty hard clause": proved("1, h:", HARD, Split(1), Paid(), Paid()),
    "opposite units in a core": proved(
        "1, -1, h: -1 2, h: -2",
        1,
        Lemma((-1,), (4, 3)),
        Core(5, (1, 2), 1, 2, (3, 4)),
        Paid(),
    ),
    "a witness with both signs": proved(
        "2: -1, 2: -2, 1 3, 2 -3, 4, -4", 1, Assign((-1, -2), (3, -3)), Split(4), Paid(), Paid()
    ),
    "one variable split twice": proved(
        "1, -1 2, -2", 1, Split(1), Split(1), *[Split(2), Paid(), Paid()] * 2, Paid()
    ),
    "a selector that was a variable": proved(
        "h: 1, 2, -2",
        1,
        Assign((1,)),
        Select((2,), (1,)),
        Lemma((1, 2), (4,)),
        Harden((3, 5)),
        *refutation(3, 5, 6),
    ),
}


def text_of(result, name="proof.pbp"):
    return "".join(files(result, Clock())[name])


def opb_optimum(text):
    """Read the OPB file with none of the exporter's code, and try every assignment."""

    def value(line, true):
        terms = re.findall(r"(\d+) (~?)([xb]\d+)", line)
        return sum(int(weight) for weight, sign, name in terms if (name in true) != bool(sign))

    objective, *constraints = text.splitlines()
    assert all(line.endswith(">= 1 ;") for line in constraints)
    everything = models(sorted(set(re.findall(r"[xb]\d+", text))))
    feasible = (true for true in everything if all(value(line, true) for line in constraints))
    return min((value(objective, true) for true in feasible), default=INFINITY)


@settings(max_examples=150)
@given(formulas((0, 1, 5, MAX_WEIGHT, HARD), variables=3, clauses=6, width=3))
def test_the_encoding_has_the_formulas_optimum(instance):
    assert opb_optimum(text_of(Result(instance, "bounds"), "instance.opb")) == optimum(instance)


def test_the_encoding_is_the_manuals():
    result = Result(formula("h: 1 2, 4: -1, 2: -1 3, 5:"), "bounds")
    assert text_of(result, "instance.opb").splitlines() == [
        "min: 4 x1 2 b3 5 b4 ;",
        "1 x1 1 x2 >= 1 ;",
        "1 ~x1 1 x3 1 b3 >= 1 ;",
        "1 b4 >= 1 ;",
    ]


@pytest.mark.parametrize("name", HELD)
def test_writes_the_proofs_that_cake_pb_accepted(name):
    assert check(HELD[name])
    assert text_of(HELD[name]) == (STORED / f"{name}.pbp").read_text()


def test_the_held_proofs_have_every_kind_of_step():
    assert {type(step) for r in HELD.values() for step in r.certificate.steps} == set(KINDS)


@needs_cake_pb
@pytest.mark.parametrize("name", [*HELD, *CORNERS])
def test_cake_pb_accepts(name, tmp_path):
    result = {**HELD, **CORNERS}[name]
    assert check(result)
    assert fault(result, tmp_path) is None


@needs_cake_pb
@pytest.mark.parametrize("results", [solved_results, built_results, tangled_results])
def test_cake_pb_accepts_generated_results(results, tmp_path):
    assert [why for result in results(1, 40) if (why := fault(result, tmp_path))] == []


@needs_cake_pb
def test_cake_pb_refuses_a_raised_bound(tmp_path):
    export(HELD["order"], tmp_path)
    cake_pb.raise_bound(tmp_path)
    assert "[lower bound check] F" in cake_pb.verdict(tmp_path)
    export(replace(HELD["order"], lower_bound=3), tmp_path)
    assert "Checking failed" in cake_pb.verdict(tmp_path)


def deep(n):
    """Each first child splits again."""
    instance = Formula.of([*(([v], 1) for v in range(1, n + 1)), ([-n], 1)])
    return lower_bound(instance, 1, [*map(Split, range(1, n + 1)), *[Paid()] * (n + 1)])


def long_clause(n):
    """One step for each literal of a clause."""
    instance = Formula.of([*(([-v], HARD) for v in range(1, n + 1)), (range(1, n + 1), HARD)])
    return lower_bound(instance, HARD, [*(Assign((-v,)) for v in range(1, n + 1)), Paid()])


def one_witness(n):
    """It stands in for all other variables, each in a clause of its own."""
    others = range(2, n + 1)
    instance = Formula.of([*(([-v], 1) for v in range(1, n + 1)), *(([1, v], 1) for v in others)])
    step = Assign(tuple(-v for v in others), (1,) * len(others))
    return lower_bound(instance, 1, [step, Split(1), Paid(), Paid()])


def hardened(n):
    instance = Formula.of([*(([v], 1) for v in range(1, n + 1)), (range(-n, 0), 1)])
    numbers = tuple(range(1, n + 2))
    return lower_bound(instance, 1, [Harden(numbers), *refutation(*numbers)])


LARGE = [deep, long_clause, one_witness, hardened]


@pytest.mark.parametrize("family", LARGE)
def test_size_grows_in_step_and_nothing_recurses(family):
    assert check(family(200))
    assert len(text_of(family(2000))) < 13 * len(text_of(family(200)))


@needs_cake_pb
@pytest.mark.parametrize("family", LARGE)
def test_cake_pb_accepts_large_steps(family, tmp_path):
    assert fault(family(1100 if family is deep else 4200), tmp_path) is None


@pytest.mark.parametrize(
    ("module", "limit"),
    [(leaves, "MAX_COVER_MOVES"), (leaves, "MAX_COVER_MEMORY"), (proof, "MAX_PROOF_BYTES")],
)
def test_refuses_past_a_limit(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(Undecided, match="past the limit of 2 "):
        text_of(HELD["order"])


def test_a_lower_bound_needs_its_proof():
    with pytest.raises(ValueError, match="without its certificate"):
        text_of(replace(HELD["order"], certificate=None))
    with pytest.raises(ValueError, match="does not prove"):
        text_of(proved(TRIANGLE, 1, Paid()))


def test_stops_at_the_time_limit():
    clock = Clock()
    clock.deadline = 0
    with pytest.raises(Stopped):
        list(files(HELD["order"], clock)["proof.pbp"])


@needs_cake_pb
def test_from_the_command(tmp_path):
    result = solve(above_matching_family(3, 6, 30, seed=2))
    write_result(result, tmp_path / "result.json")
    folder = tmp_path / "proof"
    run = command("verifier", "export", tmp_path / "result.json", "--to", "veripb", "-o", folder)
    assert run.returncode == 0
    assert cake_pb.verdict(folder) == cake_pb.expected(result)
