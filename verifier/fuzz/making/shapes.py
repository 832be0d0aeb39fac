"""The structures that instances have. Each takes dice and a limit on the number of variables.

Soft clauses have weight 1 here. The corpus is drawn from these too: to change one of them is to
make a new edition of it.
"""

from collections.abc import Callable, Mapping
from itertools import combinations, pairwise, product

from verifier.formula import HARD, Clause
from verifier.fuzz.making.dice import Dice


def _mixed(dice: Dice, literals: tuple[int, ...], hard_one_in: int = 4) -> Clause:
    return Clause(literals, HARD if dice.one_in(hard_one_in) else 1)


def _soft_units(dice: Dice, variables: int) -> list[Clause]:
    return [Clause((dice.signed(v),)) for v in range(1, variables + 1) if not dice.one_in(5)]


def tiny(dice: Dice, most: int) -> list[Clause]:
    """Up to four clauses on up to three variables, or none at all."""
    variables = min(most, dice.between(1, 3))
    widths = [dice.between(1, 2) for _ in range(dice.below(5))]
    return [_mixed(dice, dice.literals(variables, width), 3) for width in widths]


def random_clauses(dice: Dice, most: int) -> list[Clause]:
    """Hard and soft clauses of one to four literals, with no structure."""
    variables = min(most, dice.between(2, 8))
    widths = [dice.pick((1, 2, 2, 3, 4)) for _ in range(dice.between(2, 4 * variables))]
    return [_mixed(dice, dice.literals(variables, width)) for width in widths]


def units(dice: Dice, most: int) -> list[Clause]:
    """Soft units that repeat and contradict each other, with a few binary clauses."""
    variables = min(most, dice.between(1, 4))
    clauses = [Clause(dice.literals(variables, 1)) for _ in range(dice.between(2, 9))]
    return clauses + [_mixed(dice, dice.literals(variables, 2), 2) for _ in range(dice.below(4))]


def forced(dice: Dice, most: int) -> list[Clause]:
    """Hard clauses that falsify nearly every soft one, so that the cost is near the total."""
    variables = range(1, min(most, dice.between(2, 6)) + 1)
    literals = [dice.signed(v) for v in variables]
    chain = [(literals[0],), *((-x, y) for x, y in pairwise(literals))]
    if dice.one_in(3):
        del chain[dice.below(len(chain))]
    softs = [Clause((-x,)) for x in literals]
    softs += [Clause(tuple(-x for x in dice.sample(literals, 2))) for _ in range(dice.below(3))]
    return [Clause(link, HARD) for link in chain] + softs


def unsatisfiable(dice: Dice, most: int) -> list[Clause]:
    """Hard clauses that fail by propagation or only by search; at times one of them is soft."""
    size = min(most, dice.between(1, 3))
    contradictions: list[list[tuple[int, ...]]] = [
        [(1,), *((-v, v + 1) for v in range(1, size)), (-size,)],
        list(product(*((v, -v) for v in range(1, size + 1)))),
    ]
    if most >= 6:  # three pigeons, two holes
        clashes = [(-a, -b) for a, b in combinations(range(1, 7), 2) if (a - b) % 2 == 0]
        contradictions.append([(1, 2), (3, 4), (5, 6), *clashes])
    clauses = [Clause(literals, HARD) for literals in dice.pick(contradictions)]
    if dice.one_in(3):
        clauses.append(Clause(clauses.pop(dice.below(len(clauses))).literals))
    return clauses + _soft_units(dice, min(most, dice.below(5)))


def cores(dice: Dice, most: int) -> list[Clause]:
    """Soft units, and planted cores among them that overlap."""
    variables = range(1, min(most, dice.between(3, 12)) + 1)
    planted = [dice.sample(variables, dice.between(2, 4)) for _ in range(dice.between(2, 14))]
    return [Clause(tuple(core), HARD) for core in planted] + [Clause((-v,)) for v in variables]


def gates(dice: Dice, most: int) -> list[Clause]:
    """A circuit of and, xor, equivalence and if-then-else gates, with wishes for its wires."""
    variables = min(most, dice.between(4, 10))
    hard: list[tuple[int, ...]] = []
    for wire in range(4, variables + 1):
        out, (a, b, c) = dice.signed(wire), dice.literals(wire - 1, 3)
        definitions: list[list[tuple[int, ...]]] = [
            [(-out, a), (out, -a)],
            [(-out, a), (-out, b), (out, -a, -b)],
            [(-out, a, b), (-out, -a, -b), (out, -a, b), (out, a, -b)],
            [(-out, -a, b), (-out, a, c), (out, -a, -b), (out, a, -c)],
        ]
        hard += dice.pick(definitions)
    return [Clause(literals, HARD) for literals in hard] + _soft_units(dice, variables)


def cardinality(dice: Dice, most: int) -> list[Clause]:
    """Overlapping at-most-k constraints on variables that all want to be true."""
    variables = range(1, min(most, dice.between(3, 10)) + 1)
    clauses = []
    for _ in range(dice.between(1, 3)):
        group, k = dice.sample(variables, dice.between(3, 6)), dice.pick((1, 1, 2, 3))
        clauses += [Clause(too_many, HARD) for too_many in combinations([-v for v in group], k + 1)]
        if dice.one_in(3):
            clauses.append(Clause(tuple(group), HARD))
    return clauses + [Clause((v,)) for v in variables]


def low_degree(dice: Dice, most: int) -> list[Clause]:
    """Each literal occurs at most three times, so that resolution and its relatives apply."""
    pool = []
    for variable in range(1, min(most, dice.between(2, 9)) + 1):
        x = dice.signed(variable)
        positive, negative = dice.pick(((1, 1), (2, 1), (2, 1), (3, 1), (2, 2), (3, 2), (1, 0)))
        pool += [x] * positive + [-x] * negative
    pool = dice.sample(pool, len(pool))
    hard_one_in = dice.pick((100, 4))
    clauses = []
    while pool:
        width = dice.pick((1, 2, 2, 3))
        one_per_variable = {abs(x): x for x in pool[:width]}
        clauses.append(_mixed(dice, tuple(one_per_variable.values()), hard_one_in))
        del pool[:width]
    return clauses


def large(dice: Dice, most: int) -> list[Clause]:
    """30 to 100 variables around a planted model, which misses only some of the soft clauses."""
    variables = min(most, dice.between(30, 100))
    misses, density = dice.between(1, 12), dice.between(1, 4)
    dice = Dice.seeded(str(dice.below(2**16)))  # too many choices for hypothesis to make singly
    planted = [dice.signed(v) for v in range(1, variables + 1)]

    def satisfied(width: int) -> tuple[int, ...]:
        first, *rest = dice.literals(variables, width)
        return (*rest, planted[abs(first) - 1])

    clauses = [Clause(satisfied(dice.pick((2, 3, 3, 5))), HARD) for _ in range(density * variables)]
    clauses += [Clause((-x, y), HARD) for x, y in pairwise(dice.sample(planted, dice.below(20)))]
    clauses += [Clause(satisfied(dice.pick((1, 1, 2)))) for _ in range(variables)]
    return clauses + [Clause((-x,)) for x in dice.sample(planted, misses)]


SHAPES: Mapping[str, Callable[[Dice, int], list[Clause]]] = {
    "tiny": tiny,
    "random": random_clauses,
    "units": units,
    "forced": forced,
    "unsatisfiable": unsatisfiable,
    "cores": cores,
    "gates": gates,
    "cardinality": cardinality,
    "low-degree": low_degree,
    "large": large,
}
