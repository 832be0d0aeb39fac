"""The above-matching paper's own rules, apart from those on expansion.

As in the paper, the positive literal of a variable is the one that occurs at least as often.
"""

from functools import partial

from reference.engine.declaration import Paper, Weights, global_rule, local_rule
from reference.engine.steps import RepairedRelax, branching, clause, replacing, setting
from reference.engine.working import WorkingFormula
from verifier.certificate import Assign, Autarky, Split, Step
from verifier.formula import Model, make_true, satisfies


def positive_literals(formula: WorkingFormula) -> list[int]:
    return [v if formula.degree(v) >= formula.degree(-v) else -v for v in formula.variables()]


@local_rule({Paper.ABOVE_MATCHING: "Reduction rule 4"}, Weights.ANY)
def contradictory_units(formula: WorkingFormula, x: int) -> Step | None:
    """If (x) and (not x) are both hard, answer no: to set x = 1 leaves an empty hard clause."""
    return Assign((x,)) if formula.has_hard_unit(x) and formula.has_hard_unit(-x) else None


@local_rule({Paper.ABOVE_MATCHING: "Branching rule 1"}, Weights.ANY)
def frequent_variable(formula: WorkingFormula, x: int) -> Step | None:
    """If x and not x each occur at least twice, branch on x = 1 and x = 0."""
    return Split(x) if min(formula.degrees(x)) >= 2 else None


@local_rule({Paper.ABOVE_MATCHING: "Branching rule 2"}, Weights.ANY)
def two_negative_literals(formula: WorkingFormula, x: int) -> Step | None:
    """If not x and not y occur once each, and in the same clause, branch on x = 1 and y = 1."""
    if formula.degree(-x) != 1:
        return None
    [c] = formula.holding(-x)
    y = next((-other for other in c.literals if other != -x and formula.degree(other) == 1), None)
    return None if y is None else branching([x, y], [], setting(x), setting(y))


@global_rule({Paper.ABOVE_MATCHING: "Reduction rule 10"}, Weights.ANY)
def cycle(formula: WorkingFormula) -> Step | None:
    """Draw an arc from x to y if the one clause of not x holds y. Set every cycle's literals to 1.

    Only positive literals take part, so that those on cycles cannot contradict each other.
    """
    import rustworkx

    literals = [x for x in positive_literals(formula) if formula.degree(-x) == 1]
    node = {x: index for index, x in enumerate(literals)}
    arcs: rustworkx.PyDiGraph[int, None] = rustworkx.PyDiGraph()
    arcs.add_nodes_from(literals)
    for x in literals:
        [c] = formula.holding(-x)
        arcs.add_edges_from_no_data([(node[x], node[y]) for y in c.literals if y in node])
    components = rustworkx.strongly_connected_components(arcs)
    on_cycles = sorted(literals[index] for part in components if len(part) > 1 for index in part)
    return Autarky(tuple(on_cycles)) if on_cycles else None


@global_rule({Paper.ABOVE_MATCHING: "Lemma 3"}, Weights.UNIT_OR_HARD)
def soften_hard_clauses(formula: WorkingFormula) -> Step | None:
    """If no negative literal occurs twice and each hard clause has a positive one, make them soft.

    To repair a model, set a positive literal of each false hard clause: that gains a clause,
    and loses at most one.
    """
    positive = set(positive_literals(formula))
    hard = [c for c in formula if c.hard]
    if not hard or any(formula.degree(-x) > 1 for x in positive):
        return None
    if any(positive.isdisjoint(c.literals) for c in hard):
        return None
    repair = partial(_satisfy_all, [tuple(c.literals) for c in hard], positive)
    return RepairedRelax(tuple(c.number for c in hard), weight=1, repair=repair)


def _satisfy_all(hard: list[tuple[int, ...]], positive: set[int], model: Model) -> None:
    endangered_by = {-x: c for c in hard for x in c if x not in positive}
    queue = list(hard)
    for c in queue:  # grows as it is read, at most once for each positive literal
        if not satisfies(model, c):
            x = next(x for x in c if x in positive)
            make_true(model, [x])
            if x in endangered_by:
                queue.append(endangered_by[x])


@local_rule({Paper.ABOVE_MATCHING: "Reduction rule 11"}, Weights.ANY)
def isolate_negation(formula: WorkingFormula, x: int) -> Step | None:
    """If (not x D) is the one clause of not x, replace it by (not x), and each (x C) by (x C D)."""
    if formula.degree(-x) != 1 or formula.unit_count(-x) == 1:
        return None
    [negative] = formula.holding(-x)
    d = negative.without(-x)
    lengthened = [clause(c.literals | d, c.weight) for c in formula.holding(x)]
    return replacing(
        [x], [*formula.holding(x), negative], [*lengthened, clause([-x], negative.weight)]
    )
