"""Our additions to the branching algorithms: two bounds, and components. `Options.pruning`."""

from reference.engine.working import LiveClause, WorkingFormula
from verifier.certificate import Harden, Lemma, Paid, Part, Step
from verifier.formula import Cost, Model, make_true

_LABEL = "disjoint-conflicts"


def disjoint_conflicts(formula: WorkingFormula, needed: Cost) -> list[Step] | None:
    """Steps that close the branch, if unit propagation finds conflicts that weigh `needed`."""
    units = [c for c in formula if len(c.literals) == 1]
    if sum(c.weight for c in units) < needed:
        return None
    steps: list[Step] = []
    used: set[LiveClause] = set()
    while needed > 0:
        conflict = _conflict(formula, units, used)
        soft = [c for c in conflict if not c.hard]
        if not soft:
            return None
        numbers = tuple(c.number for c in conflict)
        cost = int(min(c.weight for c in soft))
        steps += [
            Part(numbers, cost, rule=_LABEL),
            Harden(tuple(c.number for c in soft), rule=_LABEL),
            Lemma((), numbers, rule=_LABEL),
            Paid(),
        ]
        used.update(soft)
        needed -= cost
    return [*steps, Paid()]


def _conflict(
    formula: WorkingFormula, units: list[LiveClause], used: set[LiveClause]
) -> list[LiveClause]:
    """Unused clauses that propagate, in order, to a conflict; none if there is no conflict."""
    reason_false: dict[int, LiveClause] = {}
    for unit in units:
        queue = [unit]
        for clause in queue:  # grows as it is read
            if clause in used or len(clause.literals) > len(reason_false) + 1:
                continue
            remaining = clause.literals.difference(reason_false)
            if not remaining:
                return _causes(clause, reason_false)
            if len(remaining) == 1 and -(literal := remaining.pop()) not in reason_false:
                reason_false[-literal] = clause
                queue += formula.holding(-literal)
    return []


def _causes(conflict: LiveClause, reason_false: dict[int, LiveClause]) -> list[LiveClause]:
    causes = [conflict]
    relevant = set(conflict.literals)
    for literal, reason in reversed(reason_false.items()):
        if literal in relevant:
            causes.append(reason)
            relevant |= reason.literals
    return causes[::-1]


def majority_model(formula: WorkingFormula) -> Model:
    """Falsify at most half of the clauses: each variable saves at least as many as it loses."""
    model: Model = set()
    rest = formula.part(formula.clauses)
    for variable in formula.variables():
        literal = max(variable, -variable, key=lambda x: (rest.unit_count(x), rest.degree(x)))
        rest.assign(literal)
        make_true(model, [literal])
    return model


def components(formula: WorkingFormula) -> list[list[int]]:
    """The clause numbers of each part that shares no variable with the rest, smallest first."""
    seen: set[int] = set()
    visited_variables: set[int] = set()
    parts = []
    for start in formula.clauses:
        if start in seen:
            continue
        seen.add(start)
        part = [start]
        for number in part:  # grows as it is read
            for variable in set(map(abs, formula.clauses[number].literals)) - visited_variables:
                visited_variables.add(variable)
                for literal in variable, -variable:
                    part += [n for n in formula.numbers_holding(literal) if n not in seen]
                    seen.update(formula.numbers_holding(literal))
        parts.append(part)
    return sorted(parts, key=len)
