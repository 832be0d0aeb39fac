"""An instance is a shape, with weights and oddities added, and then fitted to the domain."""

from collections.abc import Callable
from itertools import accumulate

from verifier.formula import HARD, Clause
from verifier.fuzz.making.dice import Dice
from verifier.fuzz.making.domain import Domain, Draft, renamed, variables_of
from verifier.fuzz.making.shapes import SHAPES

# Where machine integers and floating-point numbers stop being exact.
BOUNDARIES = (2**31, 2**32, 2**53, 2**63)


def instance(dice: Dice, domain: Domain, shape: str) -> Draft:
    clauses = SHAPES[shape](dice, domain.max_variables)
    if dice.one_in(3):
        clauses.reverse()
    for _ in range(dice.pick((0, 0, 1, 1, 2, 3))):
        clauses.insert(dice.below(len(clauses) + 1), _oddity(dice, clauses))
    weigh = _weights(dice, domain, sum(not clause.hard for clause in clauses))
    clauses = [Clause(c.literals, weigh()) if c.weight == 1 else c for c in clauses]
    if dice.one_in(6):
        variables = variables_of(clauses)
        numbers = accumulate(dice.pick((1, 2, 1, 3, 1, 40)) for _ in variables)
        return domain.fit(renamed(clauses, dict(zip(variables, numbers, strict=True))))
    return domain.fit(clauses)


def _oddity(dice: Dice, clauses: list[Clause]) -> Clause:
    """A clause of a kind that parsers and preprocessors tend to forget."""
    literals = dice.pick(clauses).literals if clauses else ()
    x = dice.pick(literals or (1,))
    oddities = [
        Clause(literals),
        Clause((-x,)),
        Clause(literals, 0),
        Clause((-x,), 0),
        Clause((*(literals or (x,)), -x), dice.pick((1, HARD))),
        Clause((x, *literals), dice.pick((1, HARD))),
        Clause((x, x)),
        Clause((), dice.pick((1, 1, 1, 0))),
        Clause((), dice.pick((1, HARD))),
    ]
    return dice.pick(oddities)


def _weights(dice: Dice, domain: Domain, count: int) -> Callable[[], int]:
    """A source of weights that belong together."""
    edges = sorted({min(edge, domain.total + 1) for edge in (*BOUNDARIES, 2**64)})
    edge = dice.pick([edge for edge in edges if edge <= 4 * domain.heaviest] or [domain.heaviest])
    share = edge // dice.between(2, max(2, count))
    equal = dice.pick((2, 7, 1000, edge))

    def near(weight: int) -> int:
        return max(1, weight + dice.pick((0, -1, 1, -2, 2)))

    sources: list[Callable[[], int]] = [
        lambda: 1,
        lambda: dice.between(1, 3),
        lambda: dice.between(1, 9),
        lambda: dice.between(1, 200),
        lambda: equal,
        lambda: near(10 ** dice.below(7)),  # strata
        lambda: near(edge),
        lambda: near(edge) if dice.one_in(3) else dice.between(1, 3),
        lambda: near(share),  # the sum of several is at the edge
        lambda: near(edge // 2),
        lambda: near(dice.between(1, 16) * edge // 32),
    ]
    return dice.pick(sources)
