"""Formulas to run code on: all small ones, and larger ones made to fit a rule."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import permutations, product
from random import Random
from typing import NamedTuple, TypeAlias

from reference.engine.declaration import Weights
from verifier.formula import HARD, Clause, Cost, Formula, is_tautology


def parse(text: str) -> Formula:
    """Commas separate clauses. A clause may start with a weight or h, and a colon.

    >>> show(parse("1 -2, h: 2, 3: -1, ()"))
    '1 -2, h: 2, 3: -1, ()'
    """
    clauses = _split(text)
    return Formula.of(
        (map(int, words), 1 if weight is None else weight) for words, weight in clauses
    )


def show(formula: Formula) -> str:
    """The inverse of `parse`."""
    texts = []
    for literals, weight in formula.clauses:
        prefix = "h: " if weight == HARD else "" if weight == 1 else f"{weight}: "
        texts.append(prefix + (" ".join(map(str, literals)) or "()"))
    return ", ".join(texts)


def _split(text: str) -> Iterator[tuple[list[str], Cost | None]]:
    for part in text.split(",") if text else ():
        weight, _, words = (piece.strip() for piece in part.rpartition(":"))
        stated = HARD if weight == "h" else int(weight) if weight else None
        yield words.replace("()", "").split(), stated


class Size(NamedTuple):
    """All formulas with at most so many variables and clauses, and these weights."""

    variables: int
    clauses: int
    weights: tuple[Cost, ...] = (1,)
    degenerate: bool = False  # with tautologies and empty clauses too

    def __str__(self) -> str:
        weights = ", ".join("hard" if weight == HARD else str(weight) for weight in self.weights)
        odd = "; tautologies and empty clauses too" if self.degenerate else ""
        return f"{self.variables} variables and {self.clauses} clauses (weights {weights}{odd})"


@cache
def all_formulas(size: Size) -> tuple[Formula, ...]:
    """One formula from each class under renaming and negating variables, fewest clauses first."""
    variables = range(1, size.variables + 1)
    choices = [[(), (v,), (-v,), *([(v, -v)] if size.degenerate else [])] for v in variables]
    bodies = sorted((sum(choice, ()) for choice in product(*choices)), key=len)
    kept = bodies if size.degenerate else bodies[1:]
    clauses = [Clause(body, weight) for body in kept for weight in size.weights]
    renamings = list(_renamings(clauses, size.variables))

    # A class is listed as its least sorted sequence of positions. A prefix of that is least too.
    level: list[list[int]] = [[]]
    found = list(level)
    for _ in range(size.clauses):
        longer = ([*old, new] for old in level for new in range(max(old, default=0), len(clauses)))
        level = [
            chosen
            for chosen in longer
            if all(sorted([renaming[i] for i in chosen]) >= chosen for renaming in renamings)
        ]
        found += level
    return tuple(Formula(tuple(clauses[i] for i in chosen), size.variables) for chosen in found)


def _renamings(clauses: Sequence[Clause], variables: int) -> Iterator[list[int]]:
    """For each signed permutation of the variables, where it sends each clause."""
    position = {(frozenset(literals), weight): i for i, (literals, weight) in enumerate(clauses)}
    for order in permutations(range(1, variables + 1)):
        for images in product(*((v, -v) for v in order)):
            image = {sign * v: sign * new for v, new in enumerate(images, 1) for sign in (1, -1)}
            yield [position[frozenset(map(image.__getitem__, body)), w] for body, w in clauses]


def sizes(weights: Weights, deep: bool) -> list[Size]:
    """The sizes up to which code that is valid for these weights is checked."""
    listed = [Size(3, 6), Size(4, 4)] if deep else [Size(3, 4)]
    if weights is not Weights.UNIT:
        listed.append(Size(3, 4, (1, HARD)) if deep else Size(2, 3, (1, HARD)))
    if weights is Weights.ANY:
        listed[-1] = Size(3, 4, (1, 2, HARD)) if deep else Size(2, 3, (1, 2, HARD))
    return listed


def small_formulas(weights: Weights, deep: bool) -> list[Formula]:
    """Every formula of `sizes`, with no empty clause and no tautology."""
    return list(dict.fromkeys(f for size in sizes(weights, deep) for f in all_formulas(size)))


# A template, or a function that draws one formula.
Shape: TypeAlias = str | Callable[[Random], Formula]

DRAWN_WEIGHTS: dict[Weights, tuple[Cost, ...]] = {
    Weights.UNIT: (1,),
    Weights.UNIT_OR_HARD: (1, 1, HARD),
    Weights.ANY: (1, 1, 2, 3, 5, HARD),
}


def fitted_formulas(shapes: Sequence[Shape], weights: Weights, count: int) -> Iterator[Formula]:
    """Seeded formulas of the shapes. Every other one is changed a little, to just miss them.

    A template reads like `x y, x C, -x D`. A word in lower case is a variable, and one in upper
    case is a rest of up to two literals on other variables. A clause that ends in `*` comes up
    to three times, with new rests. Weights that it does not state are drawn, and a few clauses
    on the other variables are added.
    """
    rng = Random(0)
    for index in range(count if shapes else 0):
        shape = shapes[index // 2 % len(shapes)]
        drawn = DRAWN_WEIGHTS[weights if rng.random() < 0.7 else Weights.UNIT]
        formula = _fill(shape, drawn, rng) if isinstance(shape, str) else shape(rng)
        clauses = _near_miss(formula, drawn, rng) if index % 2 else list(formula.clauses)
        yield _shuffled(clauses, formula.variables, rng)


def _fill(template: str, weights: Sequence[Cost], rng: Random) -> Formula:
    parts = list(_split(template.replace("*", " *")))
    names = sorted({word.lstrip("-") for words, _ in parts for word in words if word.islower()})
    literal_of = {name: variable for variable, name in enumerate(names, 1)}
    literal_of |= {f"-{name}": -variable for name, variable in literal_of.items()}
    others = range(len(names) + 1, len(names) + 1 + rng.randint(2, 4))

    def rest() -> list[int]:
        return [rng.choice((v, -v)) for v in rng.sample(others, rng.choice((0, 1, 1, 2)))]

    rests: dict[str, list[int]] = {}
    clauses = []
    for words, weight in parts:
        for _ in range(rng.randint(0, 3) if "*" in words else 1):
            known = {} if "*" in words else rests
            literals = [literal_of[word] for word in words if word in literal_of]
            for word in filter(str.isupper, words):
                literals += known.setdefault(word, rest())
            clauses.append((literals, weight or rng.choice(weights)))
    clauses += [(rest(), rng.choice(weights)) for _ in range(rng.randint(0, 5))]
    return Formula.of(clauses, others[-1])


def _near_miss(formula: Formula, weights: Sequence[Cost], rng: Random) -> list[Clause]:
    """Add or drop a clause, or add, drop or negate a literal."""
    clauses = list(formula.clauses) or [Clause(())]
    literals, weight = clauses.pop(rng.randrange(len(clauses)))
    some = [rng.choice((1, -1)) * rng.randint(1, max(1, formula.variables)) for _ in range(2)]
    kept = rng.sample(literals, len(literals))
    negated = [-literal for literal in kept[:1]]
    changes: list[list[list[int]]] = [
        [],
        [kept[1:]],
        [kept + some[:1]],
        [negated + kept[1:]],
        [kept, some],
        [kept, kept[:1] + some[:1]],
        [kept, negated],
    ]
    for index, changed in enumerate(rng.choice(changes)):
        clauses.append(Clause(tuple(changed), rng.choice(weights) if index else weight))
    return clauses


def _shuffled(clauses: Iterable[Clause], variables: int, rng: Random) -> Formula:
    """Rename and reorder at random, and leave out empty clauses and tautologies."""
    order = rng.sample(range(1, max(1, variables) + 1), max(1, variables))
    image = {v: rng.choice((new, -new)) for v, new in enumerate(order, 1)}
    image |= {-v: -new for v, new in image.items()}
    kept = [
        ([image[literal] for literal in literals], weight)
        for literals, weight in clauses
        if literals and not is_tautology(set(literals))
    ]
    rng.shuffle(kept)
    return Formula.of(kept, variables)
