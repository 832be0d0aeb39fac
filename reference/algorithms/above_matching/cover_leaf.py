"""The reduction from MaxSAT to set cover."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from operator import neg
from typing import NamedTuple

from reference.algorithms.above_matching.set_cover import SetCover
from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import LiveClause
from reference.graphs.subsets import distinct_sets, sets_of_clauses, supersets
from reference.options import Options
from verifier.certificate import Assign, CoverBlocks, CoverOrder, Paid, Step
from verifier.formula import Clause, Cost, Model
from verifier.search.run import Run


class CoverShape(NamedTuple):
    """A formula in which each negative literal occurs once, in a unit clause of weight 1."""

    positive: set[int]  # one literal of each variable
    elements: dict[int, Collection[int]]  # the clauses of positive literals, by number

    def sets(self) -> dict[int, tuple[int, ...]]:
        """For each positive literal that occurs, the numbers of its clauses."""
        return sets_of_clauses(self.elements)

    def model(self, cover: Collection[int]) -> Model:
        """Just the positive literals of the cover are true."""
        chosen = set(cover)
        unchosen = {-x for x in self.positive if x < 0 and x not in chosen}
        return {x for x in chosen if x > 0} | unchosen


@construction({Paper.ABOVE_MATCHING: "the reduction to set cover"}, Weights.UNIT_OR_HARD)
def cover_shape(clauses: Mapping[int, Clause | LiveClause]) -> CoverShape | None:
    """If each negative literal occurs once, in a soft unit, the optimum is a smallest set cover.

    The positive clauses are the elements, and each variable is the set of its positive clauses.
    """
    units: dict[int, int] = {}  # the literal of each unit clause of weight 1
    elements: dict[int, Collection[int]] = {}
    for number, clause in clauses.items():
        literals, weight = clause.literals, clause.weight
        if weight == 1 and len(literals) == 1:
            [units[number]] = literals
        elif weight and literals:
            elements[number] = literals
        else:
            return None

    # The other clauses show which literal of a variable is the paper's positive one.
    positive: set[int] = set().union(*elements.values())
    unexplained = {number: x for number, x in units.items() if -x not in positive}
    # A variable that is only in units takes as negative a literal that occurs once.
    for x, count in Counter(unexplained.values()).items():
        if count == 1 and x not in positive:
            positive.add(-x)
    # Positive units are elements too.
    for number, x in unexplained.items():
        if x in positive:
            elements[number] = (units.pop(number),)

    # What is left must be one unit for each positive literal, and hold its negation.
    negative = set(units.values())
    if not len(units) == len(negative) == len(positive) or not positive.isdisjoint(negative):
        return None
    return CoverShape(positive, elements) if positive.issuperset(map(neg, negative)) else None


def close_by_set_cover(
    shape: CoverShape,
    run: Run,
    options: Options,
    paid: Cost,
    offer: Callable[[Model], object],
    keep: Callable[[Cost, Step], None] = lambda bound, leaf: None,
) -> list[Step]:
    """Offer the best cover that matters, and give the steps which show that none is better.

    `keep` is given a bound and its leaf before the exponential part, for a run that is stopped.
    """

    def consider(cover: list[int]) -> None:
        if paid + len(cover) < run.limit:
            offer(shape.model(cover))

    # The paper's two early answers: the greedy phase, and the matching.
    sets = distinct_sets(shape.elements) if options.pruning else shape.sets()
    problem = SetCover(sets, run.poll, pruning=options.pruning)
    consider(problem.first_cover)
    if paid >= run.limit:
        return [Paid()]

    # Ours: disjoint blocks may show at once that no cover is better.
    bound, blocks = problem.disjoint_blocks()
    by_blocks = CoverBlocks(tuple(map(tuple, blocks)), rule="set-cover")
    if options.pruning and paid + bound >= run.limit:
        return [by_blocks]
    keep(min(paid + bound, run.limit), by_blocks)

    # The paper's dynamic programme, which the kernel runs again along the same order.
    cover, states = problem.smallest_cover()
    run.statistics["set-cover states"] += states
    consider(cover)
    by_programme = CoverOrder(tuple(problem.order), rule="set-cover")
    return [*_drop_subsets(shape), by_programme] if options.pruning else [by_programme]


def _drop_subsets(shape: CoverShape) -> list[Step]:
    """The step, if one is needed, that makes false each set which lies inside another."""
    larger = supersets(shape.sets())
    step = Assign(tuple(map(neg, larger)), tuple(larger.values()), rule="dominated-singletons")
    return [step] if larger else []
