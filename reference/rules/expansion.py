"""Reduction rules 7 to 9 of the above-matching paper, which make a formula 2-expanding.

A formula is t-expanding if each non-empty set S of variables occurs in at least |S| + t clauses.
"""

from collections import defaultdict
from typing import NamedTuple

from reference.engine.declaration import Paper, Weights, global_rule
from reference.engine.steps import clause, replacing
from reference.engine.working import LiveClause, WorkingFormula
from reference.graphs.bipartite import match_variables
from verifier.certificate import Autarky, Step


def matching(formula: WorkingFormula) -> dict[int, int]:
    """A maximum matching of the variable-clause graph, from variable to clause number."""
    return match_variables({c.number: c.literals for c in formula})


def satisfying_literal(variable: int, c: LiveClause) -> int:
    return variable if variable in c.literals else -variable


@global_rule({Paper.ABOVE_MATCHING: "Reduction rule 7"}, Weights.ANY)
def matched_autarky(formula: WorkingFormula) -> Step | None:
    """If a matching gives each clause of some variables one of them, satisfy those clauses so.

    We take all the paper's minimal sets at once: the variables that no alternating path from
    an unmatched clause reaches.
    """
    clause_of = formula.derived(matching)
    unreached = dict(clause_of)
    queue = list(formula.clauses.keys() - clause_of.values())
    for number in queue:  # grows as it is read
        variables = map(abs, formula.clauses[number].literals)
        queue += [unreached.pop(variable) for variable in variables if variable in unreached]
    literals = [satisfying_literal(v, formula.clauses[number]) for v, number in unreached.items()]
    return Autarky(tuple(literals)) if literals else None


class TightSet(NamedTuple):
    """Variables S that occur in just |S| + 1 clauses."""

    variables: set[int]
    clauses: list[LiveClause]
    solution: list[int] | None  # literals of S that satisfy those clauses, if any do


def tight_sets(formula: WorkingFormula) -> list[TightSet]:
    """Disjoint tight sets of a 1-expanding formula; none exactly if it is 2-expanding.

    Without one clause c, the search of Rule 7 misses the variables that it reaches only
    through c. So one dominator tree of that search gives the sets for every c.
    """
    import rustworkx

    if matched_autarky(formula):
        return []
    clause_of = formula.derived(matching)
    clauses = list(formula)
    node = {c.number: index for index, c in enumerate(clauses)}
    root = len(clauses)
    search: rustworkx.PyDiGraph[None, None] = rustworkx.PyDiGraph()
    search.add_nodes_from([None] * (root + 1))
    search.add_edges_from_no_data([(root, node[n]) for n in node.keys() - clause_of.values()])
    search.add_edges_from_no_data(
        [(node[c.number], node[clause_of[abs(x)]]) for c in clauses for x in c.literals]
    )
    below = defaultdict(list)
    for index, dominator in sorted(rustworkx.immediate_dominators(search, root).items()):
        if index != root:
            below[dominator].append(index)

    variable_of = {node[number]: variable for variable, number in clause_of.items()}
    found = []
    for top in filter(below.get, below[root]):
        group = [top]
        for index in group:  # grows as it is read
            group += below.get(index, ())
        variables = {variable_of[index] for index in group[1:]}
        members = [clauses[index] for index in group]
        found.append(TightSet(variables, members, _solve_tight(variables, members)))
    return found


def _solve_tight(variables: set[int], clauses: list[LiveClause]) -> list[int] | None:
    """Theorem 1: if F_S is satisfiable, some literal leaves clauses that a matching covers."""
    restricted = {c.number: {x for x in c.literals if abs(x) in variables} for c in clauses}
    for variable in sorted(variables):
        for literal in variable, -variable:
            left = {n: rest - {-literal} for n, rest in restricted.items() if literal not in rest}
            clause_of = match_variables(left)
            if len(clause_of) == len(left):
                return [literal, *(v if v in left[n] else -v for v, n in clause_of.items())]
    return None


@global_rule({Paper.ABOVE_MATCHING: "Reduction rule 8"}, Weights.ANY)
def satisfiable_tight_set(formula: WorkingFormula) -> Step | None:
    """If variables S occur in |S| + 1 clauses and can satisfy them all, let them."""
    literals = [x for tight in formula.derived(tight_sets) for x in tight.solution or ()]
    return Autarky(tuple(literals)) if literals else None


@global_rule({Paper.ABOVE_MATCHING: "Reduction rule 9"}, Weights.ANY)
def unsatisfiable_tight_set(formula: WorkingFormula) -> Step | None:
    """If variables S cannot satisfy their |S| + 1 clauses, merge those into one without S.

    The formula is 1-expanding, so S can satisfy all of them but any one: the lightest.
    """
    for variables, clauses, solution in formula.derived(tight_sets):
        if solution is None:
            rest = (x for c in clauses for x in c.literals if abs(x) not in variables)
            return replacing(variables, clauses, [clause(rest, min(c.weight for c in clauses))])
    return None
