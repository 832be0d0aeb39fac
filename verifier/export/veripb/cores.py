"""The steps of core-guided search. Each function proves one, and applies it."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from verifier.certificate import Core, Lemma, Select
from verifier.export.veripb.branch import Branch
from verifier.export.veripb.facts import TRIVIAL, Fact, clause_fact, either_way
from verifier.export.veripb.writer import Sum, Threshold
from verifier.formula import HARD, Clause
from verifier.kernel import cores as kernel


def lemma(branch: Branch, step: Lemma) -> None:
    # Lazily, since the kernel does not read the hints that follow its conflict.
    reasons = map(branch.facts.__getitem__, step.hints)
    fact = branch.writer.propagate(map(branch.image, step.literals), reasons)
    branch.store.add(Clause(step.literals, HARD))
    branch.set_fact(branch.store.last_number, fact)
    if not step.literals:
        branch.empty_clause = fact


def select(branch: Branch, step: Select) -> None:
    """The selector's image is the clause's blocker, or the disjunction of several."""
    store, writer = branch.store, branch.writer
    new_number = count(store.last_number + 1)
    for number, variable in zip(step.clauses, step.variables, strict=True):
        fact, blocked = branch.facts[number], writer.gate(branch.blockers(number))
        if len(blocked.inputs) > 1:
            literals = [*map(branch.image, store.members[number]), blocked.output]
            fact = writer.propagate(literals, [blocked, fact])
            branch.budget.append((int(store.weights[number]), blocked.some_input.id))
        branch.set_image(variable, blocked.output)
        branch.set_fact(next(new_number), fact)
        branch.set_fact(next(new_number), either_way(blocked.output))
    kernel.select(store, step)


class _Counter(NamedTuple):
    """Whether so many of the inputs in `span` are true. An input counts itself."""

    span: range
    definition: Threshold


def core(branch: Branch, step: Core) -> None:
    """Trade the units' blockers for their negations, and those for the payment and counters."""
    store = branch.store
    violations = [-branch.image(x) for number in step.softs for x in store.members[number]]
    branch.spend((step.weight, branch.facts[number]) for number in step.softs)
    facts, totals = _totalizer(branch, violations, step)
    some = branch.sum_of([(1, branch.facts[step.clause])])
    if step.levels > 1:
        some = [(1, _count_violations(branch, some, totals))]
    branch.budget += [(step.weight * multiplier, id) for multiplier, id in some]

    facts += [either_way(total.output) for total in totals[1:]]
    for number, fact in enumerate(facts, store.last_number + 1):
        branch.set_fact(number, fact)
    kernel.core(store, step)


def _totalizer(
    branch: Branch, inputs: Sequence[int], step: Core
) -> tuple[list[Fact], list[Threshold]]:
    """Define the counters. Gives the facts of their clauses, and the counters of all inputs."""
    size = len(inputs)
    if size < 2 or not step.levels:
        return [], []
    # The kernel's totalizer over stand-ins: the inputs are 1 to `size`, and the counters follow.
    shape, stand_ins = kernel.Totalizer(range(1, size + 1)), count(size + 1)
    counters = {
        place + 1: _Counter(range(place, place + 1), Threshold(x, 1, 1, TRIVIAL, TRIVIAL))
        for place, x in enumerate(inputs)
    }
    facts = []
    for level in range(1, step.levels + 1):
        ways: defaultdict[int, list[list[int]]] = defaultdict(list)
        for *halves, stand_in in shape.grow(stand_ins):
            ways[stand_in].append([-half for half in halves])
        for stand_in, names in ways.items():
            branch.poll()
            splits = [[counters[name] for name in way] for way in names]
            spans = [half.span for halves in splits for half in halves]
            span = range(min(s.start for s in spans), max(s.stop for s in spans))
            definition = branch.writer.threshold([(1, inputs[i]) for i in span], level)
            counters[stand_in] = whole = _Counter(span, definition)
            branch.set_image(step.counters[stand_in - size - 1], definition.output)
            facts += [_counter_clause(branch, inputs, halves, whole) for halves in splits]
    return facts, [counters[shape.at_least(j)].definition for j in range(1, step.levels + 1)]


def _counter_clause(
    branch: Branch, inputs: Sequence[int], halves: list[_Counter], whole: _Counter
) -> Fact:
    """If the halves reach their levels, the whole reaches its own: add the definitions."""
    parts = [(1, whole.definition.missed), *((1, half.definition.reached) for half in halves)]
    uncounted = (
        [inputs[i] for i in whole.span if i not in halves[0].span] if len(halves) == 1 else []
    )
    # A divisor above every number in the sum leaves a clause.
    id = branch.writer.add(parts, 4 * len(whole.span), uncounted)
    return clause_fact(id, [*(-half.definition.output for half in halves), whole.definition.output])


def _count_violations(branch: Branch, some: Sum, totals: Sequence[Threshold]) -> int:
    """The number of violations is at least 1, plus the counters from level 2 on."""
    writer, first = branch.writer, totals[0]
    unit = writer.contradict([first.output], [*some, (1, first.missed)])
    so_far = writer.add([(1, first.reached), (1, unit.id)])
    for level, total in enumerate(totals[1:], 2):
        earlier, so_far = so_far, writer.add([(level - 1, so_far), (1, total.reached)], level)
        writer.delete([earlier])
    return so_far
