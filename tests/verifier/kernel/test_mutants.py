"""Cases that kill mutants of the kernel which the other checks let through."""

import pytest

from tests.support import formula
from verifier.certificate import (
    Assign,
    Autarky,
    Child,
    Core,
    CoverOrder,
    Lemma,
    Paid,
    Part,
    Relax,
    Rewrite,
    Select,
    Split,
)
from verifier.kernel import Rejected, Undecided, cores, cover, rewrite, verify_lower_bound

TWICE = Rewrite((), (), (Child(), Child()))

# name: (formula, bound, steps before a last Paid leaf, what the message must say)
REJECTED = {
    "a fractional weight": ("1", 0, [Relax((1,), 0.5)], "weight is not"),
    "a selector too many": ("1", 0, [Select((1,), (2, 3))], "one variable per clause"),
    "the selector 0": ("1", 0, [Select((1,), (0,))], "0 is not a fresh"),
    "a negative level": ("h: 1, -1", 1, [Core(1, (2,), 1, -1)], "counts to more"),
    "a witness too few": ("1, 2", 0, [Assign((1, 2), (3,))], "one witness per literal"),
    "the literal 0 with a witness": ("1", 0, [Assign((0,), (2,))], "distinct variables"),
    "a clause that an autarky satisfied": ("1", 0, [Autarky((1,)), Relax((1,))], "is not in"),
    "a hint that only the first branch has": (
        "h: 1",
        0,
        [TWICE, Lemma((1, 2), (1,)), Paid(), Lemma((1, 2), (2,))],
        "hint 2 is not a hard clause",
    ),
    "the pivot 0": ("1", 0, [Rewrite((0,), (), (Child(),))], "not a variable"),
    "a clause that only the first branch dropped": (
        "-1, :, 3, 4, 5, 6",  # enough clauses for the kernel to use its index
        1,
        [TWICE, Relax((1,)), Assign((2,)), Paid(), Assign((1,))],
        "weigh less",
    ),
    "a clause that is paid for twice": (
        "-1",
        2,
        [Split(1), Split(1)],
        "step 3 .* proves a cost of 1",
    ),
    "a loss by the literal alone": ("-1 2", 0, [Assign((1,))], "weigh less"),
    "a loss by the witness alone": ("-2 3", 0, [Assign((1,), (2,))], "weigh less"),
}


@pytest.mark.parametrize("name", REJECTED)
def test_rejects(name):
    text, bound, steps, message = REJECTED[name]
    with pytest.raises(Rejected, match=message):
        verify_lower_bound(formula(text), bound, [*steps, Paid()])


def test_a_weight_may_be_relaxed_to_itself():
    assert verify_lower_bound(formula("1"), 0, [Relax((1,), 1), Paid()]).total() == 2


def test_a_part_numbers_its_new_clauses_after_the_whole():
    steps = [Part((1, 2), 0), Lemma((1,), (1,)), Lemma((), (4, 2)), Paid(), Paid()]
    assert verify_lower_bound(formula("h: 1, h: -1, 2"), 0, steps).total() == 5


def test_a_pure_literal_needs_no_unit_clause():
    assert verify_lower_bound(formula("1 2"), 0, [Assign((1,)), Paid()]).total() == 2


def test_the_first_variable_can_be_fresh():
    assert verify_lower_bound(formula("2"), 0, [Select((1,), (1,)), Paid()]).total() == 2


def test_it_polls_at_each_step_and_inside_the_dynamic_programme():
    polls = []
    steps = [Relax(()), CoverOrder((1, 2))]
    verify_lower_bound(formula("1, 2, -1, -2"), 2, steps, lambda: polls.append(None))
    assert len(polls) == 4


def test_steps_are_counted_by_label_and_named_in_a_refusal():
    steps = [Relax((), rule="a"), Relax((), rule="a"), Paid(rule="b")]
    assert verify_lower_bound(formula("1"), 0, steps) == {("a", "relax"): 2, ("b", "paid"): 1}
    with pytest.raises(Rejected, match=r"^step 3 \(paid, 'b'\)"):
        verify_lower_bound(formula("1"), 1, steps)


RESOLVE = Rewrite((1,), (1, 2), (Child(formula("2 3").clauses),))

# name: (module, formula, step, what the step measures)
LIMITS = {
    "MAX_PIVOTS": (rewrite, "1 2, -1 3", RESOLVE, 1),
    "MAX_REWRITE_TERMS": (rewrite, "1 2, -1 3, 1 -1", RESOLVE, (4 + 3) * 2),
    "MAX_COUNTER_SIZE": (cores, "h: 1, -1, -2, -3", Core(1, (2, 3, 4), 1, 1, (4, 5)), 3),
    "MAX_COVER_MOVES": (cover, "1 2, 2 3, -1, -2, -3", CoverOrder((1, 2)), 2 + 2),
    "MAX_COVER_MEMORY": (cover, "1 2, 2 3, -1, -2, -3", CoverOrder((1, 2)), 2 * 100),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_a_limit_is_passed_by_one_more_and_no_sooner(monkeypatch, limit):
    module, text, step, size = LIMITS[limit]
    steps = [step] if isinstance(step, CoverOrder) else [step, Paid()]
    monkeypatch.setattr(module, limit, size)
    assert verify_lower_bound(formula(text), 0, steps).total() == len(steps)
    monkeypatch.setattr(module, limit, size - 1)
    with pytest.raises(Undecided, match="past the limit"):
        verify_lower_bound(formula(text), 0, steps)


@pytest.mark.parametrize(
    ("text", "pivots", "remove", "added", "pay"),
    [
        ("1, h: 2", (), (1, 2), "h: 2, 1", 0),  # a finite cost just below that of a hard clause
        ("h: 1", (), (1,), "h: 1, 5: 1", 0),
        ("2: 1, 2: -1, h: 2", (1,), (1, 2, 3), "h: 2", 2),
        ("1 2 3, -1 2 3", (1,), (1, 2), "2 3", 0),
    ],
)
def test_accepts_a_rewrite_that_keeps_the_cost(text, pivots, remove, added, pay):
    step = Rewrite(pivots, remove, (Child(formula(added).clauses, pay),))
    assert verify_lower_bound(formula(text), pay, [step, Paid()]).total() == 2


@pytest.mark.parametrize(
    ("text", "added", "pay"),
    [
        ("1", "h: 1", 0),  # the dearest finite cost, against infinity
        ("h: 1", "", 7),
        ("1, -1", "h: 1, h: -1", 0),
        ("2: 1, 2: -1", "", 3),
    ],
)
def test_rejects_a_rewrite_near_the_weight_that_stands_for_infinity(text, added, pay):
    numbers = tuple(range(1, len(formula(text).clauses) + 1))
    step = Rewrite((), numbers, (Child(formula(added).clauses, pay),))
    with pytest.raises(Rejected, match="Z3 found values"):
        verify_lower_bound(formula(text), 0, [step, Paid()])
