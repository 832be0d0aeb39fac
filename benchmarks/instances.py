"""Formulas that only the benchmarks use."""

import random
from collections.abc import Iterable, Sequence
from itertools import combinations

from verifier.formula import HARD, Clause, Cost, Formula


def disguised(formula: Formula, seed: int) -> Formula:
    """The formula with a few clauses added, variables renamed, signs flipped, and all shuffled.

    The added clauses spoil set-cover shape, so that reduction and branching rules must fire.
    """
    rng = random.Random(seed)
    a, b, c, d, e, f, g, h = rng.sample(range(1, formula.variables + 1), 8)
    x, y, z = range(formula.variables + 1, formula.variables + 4)
    added = [(-a, -b), (-c, d), (a, x), (-x, e), (y, f), (y, g), (-y, h), (-y, -f), (z, -d), (e,)]
    names = [v * rng.choice((1, -1)) for v in range(1, z + 1)]
    rng.shuffle(names)
    clauses = []
    for literals, weight in [*formula.clauses, *map(Clause, added)]:
        renamed = [names[v - 1] if v > 0 else -names[-v - 1] for v in literals]
        rng.shuffle(renamed)
        clauses.append(Clause(tuple(renamed), weight))
    rng.shuffle(clauses)
    return Formula(tuple(clauses), z)


def reducible(variables: int, seed: int) -> Formula:
    """Each variable occurs once with each sign, so resolution alone solves the formula.

    The clauses are the vertices of random trees, and each tree costs 1.
    """
    rng = random.Random(seed)
    clauses: list[list[int]] = []
    tree: list[list[int]] = []
    for variable in range(1, variables + 1):
        if not tree or rng.random() < 0.001:
            tree = [[]]
            clauses += tree
        rng.choice(tree[-5:]).append(variable)
        tree.append([-variable])
        clauses.append(tree[-1])
    rng.shuffle(clauses)
    return Formula(tuple(Clause(tuple(literals)) for literals in clauses), variables)


def _cover(rows: Iterable[Iterable[int]], prices: Sequence[int], weight: Cost) -> Formula:
    """Variable v buys a set at `prices[v - 1]`, and each row names the sets that cover it."""
    units = [([-v], price) for v, price in enumerate(prices, 1)]
    return Formula.of([*units, *((row, weight) for row in rows)])


def sparse_family(a: int, b: int, k: int, seed: int) -> Formula:
    """The paper's family, but each of the k extra clauses holds a variable with probability 0.1."""
    rng = random.Random(seed)
    variables = range(1, a * b + 1)
    rows: list[Iterable[int]] = [variables[row * b : (row + 1) * b] for row in range(a)]
    rows += [[v for v in variables if rng.random() < 0.1] for _ in range(k)]
    return _cover(rows, [1] * (a * b), 1)


def three_sets(elements: int, sets: int, seed: int) -> Formula:
    """Cover the elements by the fewest of some random sets of three."""
    rng = random.Random(seed)
    rows: list[list[int]] = [[] for _ in range(elements)]
    for variable in range(1, sets + 1):
        for row in rng.sample(rows, 3):
            row.append(variable)
    return _cover(rows, [1] * sets, 1)


def weighted_cover(elements: int, sets: int, holding: int, seed: int) -> Formula:
    """Each element is in `holding` random sets, and a set costs from 1 to 100."""
    rng = random.Random(seed)
    rows = [rng.sample(range(1, sets + 1), holding) for _ in range(elements)]
    return _cover(rows, [rng.randint(1, 100) for _ in range(sets)], HARD)


def warehouses(sites: int, customers: int, seed: int) -> Formula:
    """Open sites and serve each customer from an open one. Both have random prices."""
    rng = random.Random(seed)
    prices = [rng.randint(500, 1500) for _ in range(sites)]
    rows: list[Iterable[int]] = []
    for _ in range(customers):
        serving = range(len(prices) + 1, len(prices) + sites + 1)
        rows += [serving, *((-v, site) for site, v in enumerate(serving, 1))]
        prices += [rng.randint(10, 1000) for _ in serving]
    return _cover(rows, prices, HARD)


def auction(goods: int, bids: int, seed: int) -> Formula:
    """Each bid is for two to five goods. Accept bids that share none, and lose the least."""
    rng = random.Random(seed)
    wanted = [set(rng.sample(range(goods), rng.randint(2, 5))) for _ in range(bids)]
    offers = [([v], len(bid) * rng.randint(50, 100)) for v, bid in enumerate(wanted, 1)]
    pairs = combinations(enumerate(wanted, 1), 2)
    return Formula.of([*offers, *(([-u, -v], HARD) for (u, a), (v, b) in pairs if a & b)])


def packages(count: int, seed: int) -> Formula:
    """Install what is wished for, where each package needs others and a few conflict.

    A package has four hard clauses, each for one of 1 to 3 earlier packages. One in 20 is wished
    for, and 60 pairs of those conflict.
    """
    rng = random.Random(seed)
    clauses = [
        Clause((-v, *rng.sample(range(1, v), rng.randint(1, 3))), HARD)
        for v in range(4, count + 1)
        for _ in range(4)
    ]
    wished = rng.sample(range(1, count + 1), count // 20)
    clauses += [Clause((v,)) for v in wished]
    clauses += [Clause(tuple(-v for v in rng.sample(wished, 2)), HARD) for _ in range(60)]
    return Formula(tuple(clauses), count)
