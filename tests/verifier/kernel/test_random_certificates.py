"""Whatever the kernel accepts, of steps guessed at random, is true by brute force."""

import random
from collections import Counter
from dataclasses import fields

import pytest

from tests.random_certificates import Builder, cases, least_cost, small_formula
from verifier.certificate import KINDS, child_count
from verifier.formula import HARD
from verifier.kernel import Rejected
from verifier.kernel.replay import Replay


def depth_of_branching(proof):
    deepest, waiting = 0, [0]
    for step in proof:
        children = child_count(step)
        depth = waiting.pop() + (children > 1)
        waiting += [depth] * children
        deepest = max(deepest, depth)
    return deepest


def test_accepted_proofs_are_true_and_have_long_lists_of_every_kind():
    outcomes, kinds, long, depth = Counter(), set(), Counter(), 0
    for formula, bound, proof, accepted in cases(seed=1, count=600):
        true = least_cost(formula.clauses) >= bound
        assert true or not accepted, (formula, bound, proof)
        outcomes[true, accepted] += 1
        if accepted:
            kinds.update(map(type, proof))
            depth = max(depth, depth_of_branching(proof))
            for step, field in ((s, field) for s in proof for field in fields(s)):
                if isinstance(value := getattr(step, field.name), tuple):
                    long[KINDS[type(step)], field.name] += len(value) >= 3
    assert kinds == set(KINDS)
    assert min(long.values()) >= 3, long
    assert depth >= 6
    assert len(outcomes) == 3
    assert min(outcomes.values()) > 50


def test_no_guesses_prove_one_more_than_the_optimum():
    rng, taken = random.Random(1), 0
    for _ in range(400):
        formula = small_formula(rng)
        if (optimum := least_cost(formula.clauses)) != HARD:
            builder = Builder(formula, optimum + 1, rng, careful=False)
            assert not builder.finish(), (formula, builder.steps)
            taken += len(builder.steps)
    assert taken > 1500


@pytest.mark.parametrize(
    ("guess", "tries"),
    {"assign": 60, "autarky": 5, "lemma": 10, "harden": 5, "core": 2, "select": 2}.items(),
)
def test_no_step_raises_the_least_cost(guess, tries):
    rng, outcomes = random.Random(2), Counter()
    for _ in range(300):
        formula = small_formula(rng)
        optimum = least_cost(formula.clauses)
        builder = Builder(formula, optimum + 1, rng, careful=False)
        for step in filter(None, (getattr(builder, guess)() for _ in range(tries))):
            replay = Replay(formula, optimum + 1, lambda: None)
            try:
                replay.take(step)
            except Rejected:
                outcomes["rejected"] += 1
                continue
            outcomes["taken"] += 1
            store = replay.goal.store
            after = store.paid + least_cost(list(map(store.clause, store.literals)))
            assert after <= optimum, (formula, step)
    assert min(outcomes["taken"], outcomes["rejected"]) > 20, outcomes
