"""Reduction rule 1 and Lemma 1: what to do when k <= 0."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import WorkingFormula
from reference.rules.expansion import matching, satisfying_literal
from verifier.certificate import Lemma, Step
from verifier.formula import Model, make_true, satisfies
from verifier.search.run import Run


@construction({Paper.ABOVE_MATCHING: "Reduction rule 1"}, Weights.ANY)
def satisfy_hard_clauses(formula: WorkingFormula, run: Run) -> Model | list[Step]:
    """Find a model of the hard clauses, or lemmas that end in the empty clause.

    Clauses of length at most 2 take polynomial time. Longer ones take a SAT solver, which has
    no proved bound, where the paper uses an algorithm that runs in 1.2226^h.
    """
    hard = {c.number: c.literals for c in formula if c.hard}
    if all(len(literals) <= 2 for literals in hard.values()):
        return _two_sat(hard, formula.last_number)
    from verifier.search import solve_hard

    run.statistics["SAT calls"] += 1
    return solve_hard(hard, formula.last_number, run.poll)


def _two_sat(clauses: Mapping[int, Collection[int]], last_number: int) -> Model | list[Step]:
    """Unsatisfiable exactly if a literal and its negation imply each other."""
    if not clauses:
        return set()
    import rustworkx

    implied: defaultdict[int, dict[int, int]] = defaultdict(dict)  # x -> y -> the clause
    for number, literals in clauses.items():
        a, b = min(literals), max(literals)
        implied[-a][b] = implied[-b][a] = number
    variables = sorted(set(map(abs, implied)))
    graph: rustworkx.PyDiGraph[int, None] = rustworkx.PyDiGraph()
    node = {x: graph.add_node(x) for variable in variables for x in (variable, -variable)}
    graph.add_edges_from_no_data([(node[x], node[y]) for x in implied for y in implied[x]])
    # The components come in reverse topological order: consequences first.
    components = rustworkx.strongly_connected_components(graph)
    rank = {graph[index]: place for place, part in enumerate(components) for index in part}
    for x in variables:
        if rank[x] == rank[-x]:
            return [
                Lemma((-x,), _path(implied, x, -x), rule="two-sat"),
                Lemma((), (last_number + 1, *_path(implied, -x, x)), rule="two-sat"),
            ]
    return {x for x in variables if rank[x] < rank[-x]}


def _path(implied: Mapping[int, Mapping[int, int]], start: int, end: int) -> tuple[int, ...]:
    """The clauses along a shortest chain of implications."""
    before = {start: start}
    queue = [start]
    for x in queue:  # grows as it is read
        for y in implied.get(x, ()):
            if y not in before:
                before[y] = x
                queue.append(y)
    path = []
    while end != start:
        path.append(implied[before[end]][end])
        end = before[end]
    return tuple(reversed(path))


@construction({Paper.ABOVE_MATCHING: "Lemma 1"}, Weights.UNIT_OR_HARD)
def reach_matching(formula: WorkingFormula, hard_model: Model) -> Model:
    """From a model of the hard clauses, make one that also satisfies nu clauses in all.

    Give matched variables the value that their clause wants, while all hard clauses hold. In the
    end each satisfies its own clause, or is the only true literal of a hard one.
    """
    model = set(hard_model)
    matched = formula.derived(matching).items()
    wanted = [satisfying_literal(v, formula.clauses[number]) for v, number in matched]
    missing = {x for x in wanted if not satisfies(model, [x])}
    true_in = {c: {x for x in c.literals if satisfies(model, [x])} for c in formula if c.hard}
    for x in wanted:  # grows as it is read
        weakened = [true_in[c] for c in formula.holding(-x) if c.hard]
        if x not in missing or any(len(true) == 1 for true in weakened):
            continue
        missing.remove(x)
        make_true(model, [x])
        for true in weakened:
            true.remove(-x)
        for true in (true_in[c] for c in formula.holding(x) if c.hard):
            if len(true) == 1:  # its one true literal is now free to change
                wanted += [-y for y in true if -y in missing]
            true.add(x)
    return model
