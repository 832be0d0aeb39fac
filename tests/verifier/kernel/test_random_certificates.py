"""Whatever the kernel accepts, of steps guessed at random, is true by brute force."""

import random
from collections import Counter
from dataclasses import fields

from tests.random_certificates import Builder, cases, least_cost, small_formula
from verifier.certificate import KINDS, child_count
from verifier.formula import HARD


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
    for _ in range(800):
        formula = small_formula(rng)
        if (optimum := least_cost(formula.clauses)) != HARD:
            builder = Builder(formula, optimum + 1, rng, careful=False)
            assert not builder.finish(), (formula, builder.steps)
            taken += len(builder.steps)
    assert taken > 3000
