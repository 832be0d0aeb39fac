"""Random formulas with given types of variable, and small changes to them."""

from collections.abc import Sequence
from itertools import combinations, permutations
from random import Random
from typing import TypeAlias

from verifier.formula import Formula

SINGLETON = -1  # as j: not x is in one clause, and that is a unit clause
Degrees: TypeAlias = tuple[int, int]  # (i, j), for an (i,j)-literal

_LENGTHS = [(2,), (2, 2, 2, 3), (2, 3), (3,), (2, 3, 4), (1, 2, 2, 2, 2, 3, 3, 3)]
_COPY = {permutation: number for number, permutation in enumerate(permutations(range(5)))}


def typed_formula(rng: Random, variables: int, degrees: Sequence[Degrees]) -> Formula:
    """Give each variable one of the types, and deal its occurrences out to clauses."""
    positive, negative, clauses = _occurrences(rng, variables, degrees)
    lengths = rng.choice(_LENGTHS)
    # Some cases need clauses that do not mix signs.
    for pile in [positive, negative] if rng.random() < 0.25 else [positive + negative]:
        rng.shuffle(pile)
        while pile:
            clauses.append(_deal(pile, rng.choice(lengths)))
    return Formula.of((literals, 1) for literals in clauses)


def _occurrences(
    rng: Random, variables: int, degrees: Sequence[Degrees]
) -> tuple[list[int], list[int], list[list[int]]]:
    """The positive and the negative literals to deal out, and the singletons' unit clauses."""
    positive: list[int] = []
    negative: list[int] = []
    units = []
    for x in range(1, variables + 1):
        i, j = rng.choice(degrees)
        positive += [x] * i
        if j == SINGLETON:
            units.append([-x])
        else:
            negative += [-x] * j
    return positive, negative, units


def _deal(pile: list[int], length: int) -> list[int]:
    """Take literals of distinct variables from the top of the pile."""
    taken: list[int] = []
    for index in reversed(range(len(pile))):
        if pile[index] not in taken and -pile[index] not in taken:
            taken.append(pile.pop(index))
            if len(taken) == length:
                break
    return taken


def lifted_formula(rng: Random, degrees: Sequence[Degrees]) -> Formula:
    """A large formula with few short cycles, that looks the same from each copy of a variable.

    In a small formula the branches fall apart, and in a random one some variable is lucky.
    Here no two variables share two clauses.
    """
    pattern = _pattern(rng, degrees)
    while True:
        clauses = [copy for literals in pattern for copy in _copies(rng, literals)]
        pairs = [pair for c in clauses for pair in combinations(sorted(map(abs, c)), 2)]
        if len(set(pairs)) == len(pairs):
            return Formula.of((literals, 1) for literals in clauses)


def _copies(rng: Random, literals: list[int]) -> list[list[int]]:
    """One copy for each permutation. Each literal moves to another copy by one of its own."""
    shifts = rng.sample(list(_COPY), len(literals))

    def moved(x: int, permutation: tuple[int, ...]) -> int:
        variable = (abs(x) - 1) * len(_COPY) + _COPY[permutation] + 1
        return variable if x > 0 else -variable

    return [
        [moved(x, tuple(copy[i] for i in shift)) for x, shift in zip(literals, shifts, strict=True)]
        for copy in _COPY
    ]


def _pattern(rng: Random, degrees: Sequence[Degrees]) -> list[list[int]]:
    """Clauses on one to three variables, which may repeat within a clause."""
    positive, negative, clauses = _occurrences(rng, rng.randint(1, 3), degrees)
    pile = positive + negative
    rng.shuffle(pile)
    lengths = rng.choice(_LENGTHS)
    while pile:
        length = rng.choice(lengths)
        if len(pile) == length + 1:  # a unit clause left over would set off the reductions
            length += 1
        clauses.append(pile[-length:])
        del pile[-length:]
    return clauses


def changed(rng: Random, formula: Formula, degrees: Sequence[Degrees]) -> Formula:
    """The formula after one to three changes, most of which keep the variables' degrees."""
    clauses = [list(c.literals) for c in formula.clauses]
    for _ in range(rng.choice((1, 1, 2, 3))):
        change = rng.choice(_CHANGES)
        change(rng, clauses, degrees)
        clauses = [literals for literals in clauses if literals] or [[1]]
    return Formula.of((literals, 1) for literals in clauses)


_Clauses: TypeAlias = list[list[int]]


def _take(rng: Random, literals: list[int]) -> int:
    return literals.pop(rng.randrange(len(literals)))


def _swap(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    first, second = rng.choices([c for c in clauses if len(c) > 1] or clauses, k=2)
    second.append(_take(rng, first))
    first.append(second.pop(rng.randrange(max(1, len(second) - 1))))


def _move(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    rng.choice(clauses).append(_take(rng, max(rng.choices(clauses, k=2), key=len)))


def _regroup(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    """Make a new clause of literals from two long ones."""
    sources = sorted(rng.sample(clauses, min(5, len(clauses))), key=len)[-2:]
    clauses.append([_take(rng, literals) for literals in sources])


def _add_or_drop_literal(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    if rng.random() < 0.5:
        _take(rng, rng.choice(clauses))
    else:
        rng.choice(clauses).append(rng.choice((1, -1)) * rng.choice(rng.choice(clauses)))


def _add_variable(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    x = 1 + max(abs(literal) for literals in clauses for literal in literals)
    i, j = rng.choice(degrees)
    hosts = [c for c in clauses if len(c) > 1] or clauses
    for literal in [x] * i + [-x] * j:
        rng.choice(hosts).append(literal)
    if j == SINGLETON:
        clauses.append([-x])


def _drop_variable(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    x = abs(rng.choice(rng.choice(clauses)))
    clauses[:] = [[y for y in literals if abs(y) != x] for literals in clauses]


def _rename(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    """Exchange two variables, which changes what the algorithm chooses first."""
    x, y = (abs(rng.choice(rng.choice(clauses))) for _ in range(2))
    image = {x: y, y: x, -x: -y, -y: -x}
    clauses[:] = [[image.get(z, z) for z in literals] for literals in clauses]


def _graft(rng: Random, clauses: _Clauses, degrees: Sequence[Degrees]) -> None:
    """Attach a new formula: a small one collapses in each branch, and so hides the worst case."""
    last = max(abs(literal) for literals in clauses for literal in literals)
    added = typed_formula(rng, rng.randint(5, 10), [rng.choice(degrees)]).clauses
    graft = [[x + last if x > 0 else x - last for x in c.literals] for c in added]
    for literals in rng.sample(graft, 2):
        host = rng.choice(clauses)
        literals.append(_take(rng, host) if len(host) > 1 else host[0])
    clauses += graft


_CHANGES = (
    *[_swap] * 6,
    *[_move] * 3,
    _regroup,
    _add_or_drop_literal,
    _add_variable,
    _drop_variable,
    _rename,
    _graft,
)
