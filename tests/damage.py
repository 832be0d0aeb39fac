"""Valid results with every kind of step, and a way to damage one field of them."""

import random

from reference import Options, solve
from tests.support import random_formula
from verifier import HARD, Formula
from verifier.certificate import KINDS

JUNK = [None, True, 0, -1, 1, 2, 3, 7, 1.5, "h", "3", "", [], {}, [[]], [0], 10**30, -(10**50)]


def solved(seed):
    rng = random.Random(seed)
    if seed % 10 == 9:
        elements = [(rng.sample(range(1, 7), 2), rng.choice((2, HARD))) for _ in range(8)]
        return solve(
            Formula.of([([-v], rng.randint(1, 3)) for v in range(1, 7)] + elements), "linear"
        )
    if seed % 3 == 0:
        instance = random_formula(seed, 5, 16, (1, 2, 2, 3), (1, 2, 3, HARD))
        return solve(instance, "core-guided")
    instance = random_formula(seed, 6, rng.randint(8, 22), (1, 2, 2, 3), (1, 1, 1, 1, HARD))
    if seed % 3 == 1:
        elements = [(rng.sample(range(1, 7), 2), rng.choice((1, HARD))) for _ in range(7)]
        instance = Formula.of([([-v], 1) for v in range(1, 7)] + elements + [([-1, 2], 1)])
    return solve(instance, "above-matching", options=Options(pruning=rng.random() < 0.5))


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


def damage(fields, rng):
    holder, key = rng.choice(list(places(fields)))
    if rng.random() < 0.2:
        del holder[key]
    elif type(holder[key]) is int and rng.random() < 0.7:
        holder[key] = rng.choice([holder[key] + 1, holder[key] - 1, -holder[key]])
    else:
        holder[key] = rng.choice([*JUNK, *KINDS.values()])
