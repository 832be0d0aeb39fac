"""Pick an algorithm from facts that take linear time to find.

Our search is best on most formulas: core-guided, with turns for branch and bound where the linear
relaxation does well. A paper's algorithm is picked only where it wins.
"""

from collections import Counter
from operator import itemgetter

from verifier.formula import HARD, Formula

# Below this many clauses, core-guided search ends before the rules would have paid off.
_LARGE = 1000
_SMALL_PARAMETER = 48
_TINY_PARAMETER = 12  # up to here, even the whole dynamic programme is quick
_FEW_VARIABLES = 12


def choose(formula: Formula) -> tuple[str, str]:
    """An algorithm's name, and the reason for it."""
    clauses = formula.clauses
    weights = set(map(itemgetter(1), clauses))
    if weights - {0, 1, HARD}:
        return "core-guided", "the formula is weighted"
    large = len(clauses) >= _LARGE
    if large and (k := parameter_bound(formula)) <= _SMALL_PARAMETER:
        if k > _TINY_PARAMETER and not _disjoint_clauses_decide(formula):
            return "core-guided", "the formula holds a set cover, which suits the linear relaxation"
        return "above-matching", f"the optimum is at most {k} above a matching"

    degrees = Counter(abs(literal) for clause in clauses for literal in clause.literals)
    degree = max(degrees.values(), default=0)
    if degree == 3 and _is_set_cover(formula):
        return "above-matching", "the formula is an edge cover, which a matching solves"
    if large and degree <= 2:
        return "above-matching", "no variable occurs more than twice"
    mostly_rare = 2 * sum(count <= 2 for count in degrees.values()) >= len(degrees)
    if large and mostly_rare and _left_by_reductions(formula) <= _FEW_VARIABLES:
        return "above-matching", "the simplest reductions leave next to nothing"
    mostly_short = 2 * sum(len(clause.literals) <= 2 for clause in clauses) >= len(clauses)
    if large and degree == 3 and mostly_short and HARD not in weights:
        return "xiao", "no variable occurs more than three times, and most clauses are short"
    return "core-guided", "no paper's algorithm has an edge on this formula"


def _is_set_cover(formula: Formula) -> bool:
    # The papers' code is imported late: to load it takes as long as to solve a small formula.
    from reference.algorithms.above_matching.cover_leaf import cover_shape

    return cover_shape(dict(enumerate(formula.clauses, 1))) is not None


def _left_by_reductions(formula: Formula) -> int:
    from reference.algorithms.above_matching.algorithm import RULES_2_TO_6
    from reference.engine.applying import Engine
    from reference.engine.working import WorkingFormula

    working = WorkingFormula(formula.clauses)
    Engine(working, RULES_2_TO_6).reduce()
    return len(working.variables())


def parameter_bound(formula: Formula) -> int:
    """An upper bound on k: the most clauses that can be satisfied, less the matching number.

    The variables of unit clauses form a matching. A longer clause whose literals all contradict
    unit clauses costs 1, and such clauses add up if they share no literal.
    """
    against_units, longer = _against_units(formula)
    matched = len(set(map(abs, against_units)))
    return len(formula.clauses) - len(_take_disjoint(longer, against_units)) - matched


def _disjoint_clauses_decide(formula: Formula) -> bool:
    """Whether a literal from each of those clauses, taken greedily, satisfies all their like."""
    against_units, longer = _against_units(formula)
    uncovered = [set(literals) for literals in longer if against_units.issuperset(literals)]
    for literals in _take_disjoint(longer, against_units):
        choices = set(literals)
        counts = Counter(literal for clause in uncovered for literal in clause & choices)
        best = max(literals, key=counts.__getitem__)
        uncovered = [clause for clause in uncovered if best not in clause]
    return not uncovered


def _against_units(formula: Formula) -> tuple[set[int], list[tuple[int, ...]]]:
    """The negations of the unit clauses, and the longer clauses from short to long."""
    against_units, longer = set(), []
    for literals in map(itemgetter(0), formula.clauses):
        if len(literals) == 1:
            against_units.add(-literals[0])
        elif literals:
            longer.append(literals)
    return against_units, sorted(longer, key=len)


def _take_disjoint(clauses: list[tuple[int, ...]], free: set[int]) -> list[tuple[int, ...]]:
    """Clauses of free literals, no two with a common one. Their literals leave `free`."""
    taken = []
    for literals in clauses:
        if free.issuperset(literals):
            free.difference_update(literals)
            taken.append(literals)
    return taken
