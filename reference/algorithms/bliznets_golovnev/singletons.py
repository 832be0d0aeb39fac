"""Formulas in which every variable is a singleton: the matching of Lemma 5, and Theorem 3's MSC.

Each variable is a set that costs 1, and its clauses are the elements that it covers. The least
cost is the size of a smallest cover.
"""

from reference.algorithms.above_matching.cover_leaf import close_by_set_cover, cover_shape
from reference.branching.outcomes import Closed, Move, Outcome, move
from reference.branching.search import Search, Strategy
from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import WorkingFormula
from reference.options import Options
from reference.rules.common import dominated_singletons, pure_literal
from reference.rules.low_degree import simple_branch, unit_dominance
from reference.rules.neighbours import commoner
from reference.rules.set_cover import counting, folding, subsumed_element


def sets(formula: WorkingFormula) -> list[int]:
    """The paper's positive literals."""
    return [commoner(formula, variable) for variable in formula.variables()]


def is_edge_cover(formula: WorkingFormula) -> bool:
    """Whether every variable is a (2,1)-singleton, which is the premise of Lemma 5."""
    positive = (commoner(formula, literal) for literal in formula.literals())
    return all(formula.degree(x) == 2 and formula.is_singleton(x) for x in positive)


@construction({Paper.BLIZNETS_GOLOVNEV: "Lemma 5"}, Weights.UNIT)
def close_by_matching(search: Search) -> Closed:
    """If every variable is a (2,1)-singleton, a maximum matching gives the optimum.

    The variables are the edges, and their positive clauses are the vertices. The Tutte-Berge
    formula proves that no cover is smaller, so nothing is left to search for.
    """
    search.run.statistics["Lemma 5, matching"] += 1
    shape = cover_shape(search.formula.clauses)
    assert shape, "every variable is a singleton"
    with_tutte_berge = Options(pruning=True)
    return Closed(
        close_by_set_cover(shape, search.run, with_tutte_berge, search.formula.paid, search.offer)
    )


def cover_move(formula: WorkingFormula) -> Move | None:
    """A rule that looks beyond one set's own elements, or a branch on a largest set."""
    if step := dominated_singletons(formula):
        return move("set cover, subsets", step)
    if step := next(counting.firings(formula), None):
        return move("set cover, counting", step)
    largest = max(sets(formula), key=formula.degree)
    if formula.degree(largest) <= 2:
        return None
    return move("set cover, branch", simple_branch(formula, largest))


def _plan(search: Search) -> Outcome:
    return cover_move(search.formula) or close_by_matching(search)


# Van Rooij and Bodlaender's algorithm. Its rules keep every variable a singleton.
SET_COVER = Strategy(
    "set-cover",
    (pure_literal, unit_dominance, subsumed_element, folding),
    _plan,
    splits_components=True,
)
