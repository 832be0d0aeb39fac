"""One small invalid certificate for each condition that the kernel checks."""

import ast
import traceback
from pathlib import Path

import pytest

import verifier.kernel
from tests.support import formula
from verifier.certificate import (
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
from verifier.formula import HARD, INFINITY, Clause
from verifier.kernel import Rejected, Undecided, cores, cover, rewrite, verify_lower_bound
from verifier.kernel.store import Store


def child(text="", pay=0):
    return Child(formula(text).clauses, pay)


def rewriting(pivots, remove, *children):
    return Rewrite(tuple(pivots), tuple(remove), children)


EITHER = "h: 1 2, -1, -2"  # the optimum is 1
TRIANGLE = "1 2, 2 3, 1 3, -1, -2, -3"  # 2
STAR = "1 2, 1 3, -1, -2, -3"  # 1
CHANGES = "Z3 found values"

# name: (formula, bound, steps before a last Paid leaf, what the message must say)
REJECTED = {
    "linear-count": (EITHER, 1, [Linear((1, 2), (1,), 1)], "one multiplier per clause"),
    "linear-scale": (EITHER, 1, [Linear((1,), (1,), 0)], "scale is not a positive"),
    "linear-heavy": (EITHER, 2, [Linear((1, 2, 3), (2, 2, 2), 1)], "above its scaled weight"),
    "paid: too little": ("1", 1, [], "proves a cost of 0, and not a cost of 1"),
    "paid: soft as infeasible": ("5:", INFINITY, [], "not that the hard clauses fail"),
    "tree: a branch without a leaf": ("-1", 1, [Split(1)], "end before every branch"),
    "tree: a step after the end": ("", 0, [Paid()], "after the end"),
    "tree: payment of another branch": ("-1", 1, [Split(1), Paid()], "step 3"),
    "tree: clause of another branch": (
        "1 2",
        0,
        [Split(3), Lemma((4, -4), (9,))],
        "hint 9 is not a hard clause",
    ),
    "split: 0": ("1", 0, [Split(0)], "0 is no literal"),
    "clause: unknown": ("1", 0, [Relax((2,))], "clause 2 is not in the formula"),
    "clause: already gone": ("1", 0, [Assign((1,)), Relax((1,))], "clause 1 is not in"),
    "clause: twice": ("1", 0, [Relax((1, 1))], "named twice"),
    "rewrite: no child": ("1", 1, [rewriting([], [])], "no child"),
    "rewrite: negative pivot": ("1", 0, [rewriting([-1], [], child())], "not a variable"),
    "rewrite: pivot twice": ("1", 0, [rewriting([1, 1], [], child())], "pivot is named twice"),
    "rewrite: negative payment": ("1", 0, [rewriting([], [], child(":", -1))], "payment"),
    "rewrite: negative weight": (
        "1",
        1,
        [rewriting([], [], Child((Clause((), -1),), 1))],
        "weight of a clause",
    ),
    "rewrite: literal 0": ("1", 0, [rewriting([1], [], Child((Clause((1, 0)),)))], "literal 0"),
    "rewrite: pays for nothing": ("1", 1, [rewriting([1], [1], child(pay=1))], CHANGES),
    "rewrite: lowers the optimum": ("1, -1", 0, [rewriting([1], [1, 2], child())], CHANGES),
    "rewrite: wrong resolvent": ("1 2, -1 3", 0, [rewriting([1], [1, 2], child("2"))], CHANGES),
    "rewrite: hides a pivot's clause": (
        "1 2, -1 3, 1 4",
        0,
        [rewriting([1], [1, 2], child("2 3"))],
        CHANGES,
    ),
    "rewrite: no pivot named": ("1 2, -1 3", 0, [rewriting([], [1, 2], child("2 3"))], CHANGES),
    "rewrite: hard resolvent of a soft clause": (
        "h: 1 2, -1 3",
        0,
        [rewriting([1], [1, 2], child("h: 2 3"))],
        CHANGES,
    ),
    "rewrite: heavy is not hard": ("9: 1", 0, [rewriting([], [1], child("h: 1"))], CHANGES),
    "rewrite: a missing branch": (
        "1 2, -1 3",
        0,
        [rewriting([1], [], child("h: 1"), child("h: -1, h: 2, h: 3"))],
        CHANGES,
    ),
    "rewrite: opposite literals are no twins": (
        "1 2, -1 -2",
        1,
        [rewriting([], [1, 2], child(pay=1))],
        CHANGES,
    ),
    "assign: outweighed": ("1, 2: -1", 2, [Assign((1,))], "weigh less"),
    "assign: against a hard clause": ("9: 1, h: -1", INFINITY, [Assign((1,))], "weigh less"),
    "assign: long clause as a unit": ("1 2, -1", 1, [Assign((1,))], "weigh less"),
    "assign: 0": ("1", 0, [Assign((0,))], "distinct variables"),
    "assign: both signs": ("1, -1", 0, [Assign((1, -1))], "distinct variables"),
    "assign: own witness": ("-1", 1, [Assign((1,), (-1,))], "one of its witnesses"),
    "assign: each other's witness": (
        "2: 1 2, -1, -2",
        2,
        [Assign((-1, -2), (2, 1))],
        "one of its witnesses",
    ),
    "assign: losses add up": ("1 2, 1 3, 1 4, 2: -1, -2", 0, [Assign((-1,), (2,))], "weigh less"),
    "assign: witness count": ("1", 0, [Assign((1,), (2, 3))], "one witness per literal"),
    "assign: witness misses a clause": (STAR, 2, [Assign((-1,), (2,))], "weigh less"),
    "assign: costly witness": ("1 2, -1, 2: -2", 0, [Assign((-1,), (2,))], "weigh less"),
    "assign: another literal's witness": ("-1 3, -3, 2", 1, [Assign((1, 2), (4, 3))], "weigh less"),
    "cover: first and third block joined": (
        "1, 2, 1, -1, -2",
        3,
        [CoverBlocks(((1,), (2,), (3,)))],
        "joins two blocks",
    ),
    "rewrite: third child skipped": (
        "1",
        1,
        [rewriting([], [], child(pay=1), child(pay=1), child()), Paid()],
        "end before every branch",
    ),
    "linear: a hard clause among soft ones": (
        "h: 1, -1",
        INFINITY,
        [Linear((1, 2), (1, 1), 1)],
        "proves a cost of 1",
    ),
    "autarky: contradictory": ("1, -1", 0, [Autarky((1, -1))], "contradict"),
    "autarky: shortens a clause": ("1, -1 2", 0, [Autarky((1,))], "touches clause 2"),
    "relax: raises a weight": ("1, -1", 0, [Relax((1,), 2)], "raises the weight"),
    "relax: to hard": ("1, -1", 0, [Relax((1,), HARD)], "weight is not"),
    "part: negative cost": ("1", 0, [Part((1,), -1)], "cost is not"),
    "part: unproved cost": ("1", 1, [Part((1,), 1), Paid()], "step 2"),
    "part: counts the payment again": (":, 1", 2, [Part((2,), 1), Paid()], "step 2"),
    "part: uses a clause outside it": ("1, -1", 1, [Part((1,), 1), Relax((2,))], "clause 2"),
    "part: uses its clauses again": (
        "1, -1",
        2,
        [Part((1, 2), 1), Split(1), Paid(), Paid(), Split(1), Paid()],
        "step 6",
    ),
    "harden: too light": ("1, -1", 2, [Harden((1,))], "does not reach the bound"),
    "harden: for unsatisfiability": ("9: 1, h: -1", INFINITY, [Harden((1,))], "does not reach"),
    "lemma: does not follow": ("h: 1 2", 0, [Lemma((1,), (1,))], "without a conflict"),
    "lemma: hint with two open literals": ("h: 1 2", 0, [Lemma((), (1,))], "does not propagate"),
    "lemma: soft clause as hard": ("h: 1, -1", INFINITY, [Lemma((), (1, 2))], "not a hard clause"),
    "select: count": ("1 2", 0, [Select((1,), ())], "one variable per clause"),
    "select: not fresh": ("1 2, 3", 0, [Select((1,), (3,))], "3 is not a fresh"),
    "select: one variable for two": (
        "1, 2",
        0,
        [Select((1, 2), (3, 3))],
        "variable is named twice",
    ),
    "core: soft clause as hard": ("1 2, 2: -1, 2: -2", 2, [Core(1, (2, 3), 2)], "1 is not hard"),
    "core: weight above a literal's": ("h: 1 2, 2: -1, -2", 2, [Core(1, (2, 3), 2)], "above that"),
    "core: negative weight": (EITHER, 0, [Core(1, (2, 3), -1)], "weight is not"),
    "core: long soft clause": ("h: 1, -1 2", 1, [Core(1, (2,), 1)], "not a soft unit"),
    "core: hard unit as soft": ("h: 1, h: -1", 0, [Core(1, (2,), 1)], "not a soft unit"),
    "core: clause leaves a way out": ("h: 1 2, -1", 1, [Core(1, (2,), 1)], "can hold while"),
    "core: weight spent twice": (EITHER, 2, [Core(1, (2, 3), 1)] * 2, "clause 2 is not in"),
    "core: counts too far": (EITHER, 1, [Core(1, (2, 3), 1, 3, (3, 4))], "more than the size"),
    "core: counter not fresh": (EITHER, 1, [Core(1, (2, 3), 1, 2, (3, 1))], "1 is not a fresh"),
    "core: counter negated elsewhere": (
        EITHER + ", -4",
        1,
        [Core(1, (2, 3), 1, 2, (4, 5))],
        "4 is not a fresh",
    ),
    "core: negative counter": (EITHER, 1, [Core(1, (2, 3), 1, 2, (3, -3))], "-3 is not a fresh"),
    "core: too few counters": (EITHER, 1, [Core(1, (2, 3), 1, 2, (3,))], "too few"),
    "core: too many counters": (EITHER, 1, [Core(1, (2, 3), 1, 2, (3, 4, 5))], "too many"),
    "cover: free element": ("0: 1, -1", 1, [CoverOrder((1,))], "weight 0"),
    "cover: free literal": ("1 2, -1", 1, [CoverOrder((1,))], "makes 2 cost"),
    "cover: free unit": ("1, 0: -1", 1, [CoverOrder((1,))], "makes 1 cost"),
    "cover: long clause as a unit": ("1, -1 2", 1, [CoverOrder((1,))], "makes 1 cost"),
    "cover: both signs": ("1, -1", 2, [CoverBlocks(((1,), (2,)))], "hold both"),
    "cover: empty block": (STAR, 1, [CoverBlocks(((),))], "block is empty"),
    "cover: joined blocks": (STAR, 2, [CoverBlocks(((1,), (2,)))], "joins two blocks"),
    "cover: element twice": (STAR, 2, [CoverBlocks(((1, 1),))], "named twice"),
    "cover: blocks prove less": (STAR, 2, [CoverBlocks(((1, 2),))], "proves a cost of 1"),
    "cover: order proves less": (TRIANGLE, 3, [CoverOrder((1, 2, 3))], "proves a cost of 2"),
}

ACCEPTED = {
    "linear": (TRIANGLE, 2, [Linear((1, 2, 3, 4, 5, 6), (1, 1, 1, 2, 2, 2), 2)]),
    "split": ("1, -1", 1, [Split(1), Paid(), Paid()]),
    "resolution": ("1 2, -1 2, -2", 1, [rewriting([1], [1, 2], child("2")), Assign((2,)), Paid()]),
    "payment": ("1, -1", 1, [rewriting([1], [1, 2], child(pay=1)), Paid()]),
    "witness": (STAR, 1, [Assign((-2, -3), (1, 1)), Assign((1,)), Paid()]),
    "autarky": ("1 -2, -1 2, :", 1, [Autarky((1, 2)), Paid()]),
    "relax": ("h: 1, -1", 1, [Relax((1,), 1), Assign((-1,)), Paid()]),
    "part": ("1, -1", 1, [Part((1, 2), 1), Harden((1, 2)), Lemma((), (1, 2)), Paid(), Paid()]),
    "refutation": ("h: 1, h: -1", INFINITY, [Lemma((), (1, 2)), Paid()]),
    "select": (
        "h: -1, h: -2, 1 2",
        1,
        [Select((3,), (3,)), Assign((-1, -2)), Assign((3,)), Paid()],
    ),
    "counting": (
        "h: 1 2, -1, -2, h: 1, h: 2",
        2,
        [Core(1, (2, 3), 1, 2, (3, 4)), Lemma((4,), (4, 5, 8)), Core(10, (9,), 1), Paid()],
    ),
    "blocks": (TRIANGLE, 2, [CoverBlocks(((1, 2, 3),))]),
    "order": (TRIANGLE, 2, [CoverOrder((3, 1, 2))]),
}


def rejection(name):
    text, bound, steps, _ = REJECTED[name]
    with pytest.raises(Rejected) as caught:
        verify_lower_bound(formula(text), bound, [*steps, Paid()])
    return caught.value


@pytest.mark.parametrize("name", REJECTED)
def test_rejects(name):
    assert REJECTED[name][3] in str(rejection(name))


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepts_the_bound_and_no_more(name):
    text, bound, steps = ACCEPTED[name]
    assert verify_lower_bound(formula(text), bound, steps).total() == len(steps)
    if bound != INFINITY:
        with pytest.raises(Rejected):
            verify_lower_bound(formula(text), bound + 1, steps)


def test_every_condition_in_the_kernel_has_a_case():
    conditions = set()
    for path in Path(verifier.kernel.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if getattr(getattr(node, "func", None), "id", "") in ("require", "Rejected"):
                conditions.add((path.name, node.lineno))
    for name in REJECTED:
        error = rejection(name)
        for frame in traceback.extract_tb(error.__traceback__) + traceback.extract_tb(
            (error.__context__ or error).__traceback__
        ):
            conditions.discard((Path(frame.filename).name, frame.lineno))
    assert conditions == set()


@pytest.mark.parametrize("weight", [-1, 0.5, True, float("nan")])
def test_the_store_takes_only_natural_weights(weight):
    with pytest.raises(Rejected, match="no natural number"):
        Store([Clause((1,), weight)])


def test_weights_beyond_floating_point_stay_exact():
    big = 2**62
    steps = [rewriting([1], [1, 2], child(pay=big + 1)), Paid()]
    with pytest.raises(Rejected, match=CHANGES):
        verify_lower_bound(formula(f"{big}: 1, {big + 1}: -1"), big + 1, steps)


@pytest.mark.parametrize(
    ("module", "limit", "case"),
    [
        (rewrite, "MAX_PIVOTS", "resolution"),
        (rewrite, "MAX_REWRITE_TERMS", "resolution"),
        (cores, "MAX_COUNTER_SIZE", "counting"),
        (cover, "MAX_COVER_MOVES", "order"),
        (cover, "MAX_COVER_MEMORY", "order"),
    ],
)
def test_a_step_past_a_limit_is_undecided(monkeypatch, module, limit, case):
    monkeypatch.setattr(module, limit, 0)
    text, bound, steps = ACCEPTED[case]
    with pytest.raises(Undecided, match="past the limit"):
        verify_lower_bound(formula(text), bound, steps)


def test_unknown_from_z3_is_no_pass(monkeypatch):
    import z3

    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    steps = [rewriting([1], [1, 2], child(pay=4242)), Paid()]
    with pytest.raises(Undecided, match="Z3 said unknown"):
        verify_lower_bound(formula("4242: 1, 4242: -1"), 4242, steps)
