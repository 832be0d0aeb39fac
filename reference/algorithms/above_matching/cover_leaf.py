"""The reduction from MaxSAT to set cover."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from reference.algorithms.above_matching.set_cover import SetCover
from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import LiveClause
from reference.graphs.subsets import sets_of_clauses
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
        return {abs(x) for x in self.positive if (x > 0) == (x in chosen)}


@construction({Paper.ABOVE_MATCHING: "the reduction to set cover"}, Weights.UNIT_OR_HARD)
def cover_shape(clauses: Mapping[int, Clause | LiveClause]) -> CoverShape | None:
    """If each negative literal occurs once, in a soft unit, the optimum is a smallest set cover.

    The positive clauses are the elements, and each variable is the set of its positive clauses.
    """
    if not all(c.literals and c.weight for c in clauses.values()):
        return None
    unit_of = {
        n: x for n, c in clauses.items() if len(c.literals) == 1 == c.weight for x in c.literals
    }
    elements: dict[int, Collection[int]] = {
        number: c.literals for number, c in clauses.items() if number not in unit_of
    }
    positive: set[int] = set().union(*elements.values())
    units = Counter(unit_of.values())
    for x, count in units.items():
        if count == 1 and x not in positive:
            positive.add(-x)
    if any(-x in positive or units.get(-x) != 1 for x in positive):
        return None
    for number, x in unit_of.items():
        if x in positive:
            elements[number] = (x,)
        elif -x not in positive:
            return None
    return CoverShape(positive, elements)


def close_by_set_cover(
    shape: CoverShape, run: Run, options: Options, paid: Cost, offer: Callable[[Model], object]
) -> list[Step]:
    """Offer the best cover that matters, and give the steps which show that none is better."""
    problem = SetCover(shape.sets(), run.poll)
    if paid + len(problem.first_cover) < run.limit:
        offer(shape.model(problem.first_cover))
    if paid >= run.limit:
        return [Paid()]
    if options.pruning:
        bound, blocks = problem.disjoint_blocks()
        if paid + bound >= run.limit:
            return [CoverBlocks(tuple(map(tuple, blocks)), rule="set-cover")]
    cover, states = problem.smallest_cover()
    run.statistics["set-cover states"] += states
    if paid + len(cover) < run.limit:
        offer(shape.model(cover))
    leaf = CoverOrder(tuple(problem.order), rule="set-cover")
    if not problem.redundant:
        return [leaf]
    literals, witnesses = tuple(-x for x in problem.redundant), tuple(problem.redundant.values())
    return [Assign(literals, witnesses, rule="dominated-singletons"), leaf]
