"""The leaves that prove more than was paid. Each function refutes its branch."""

from collections import Counter
from collections.abc import Iterable, Sequence

from verifier.certificate import CoverBlocks, CoverOrder, Linear
from verifier.export.veripb.branch import Branch
from verifier.export.veripb.facts import TRIVIAL, Fact
from verifier.formula import HARD
from verifier.kernel.outcome import within_limit

MAX_COVER_MOVES = 10_000_000
MAX_COVER_MEMORY = 2**30


def linear(branch: Branch, step: Linear) -> None:
    facts = (branch.facts[number] for number in step.clauses)
    parts = branch.sum_of(zip(step.multipliers, facts, strict=True))
    if any(branch.store.weights[number] != HARD for number in step.clauses):
        parts += [(step.scale * multiplier, id) for multiplier, id in branch.budget]
    branch.close(parts)


def cover_blocks(branch: Branch, step: CoverBlocks) -> None:
    """Add each block's clauses, and divide by the most that one literal covers."""
    facts = _elements(branch, [number for block in step.blocks for number in block])
    for block in step.blocks:
        widest = max(Counter(x for n in block for x in branch.store.members[n]).values())
        parts = [(1, facts[number].id) for number in block]
        branch.budget += parts if widest == 1 else [(1, branch.writer.add(parts, widest))]
    branch.close(branch.budget)


def cover_order(branch: Branch, step: CoverOrder) -> None:
    """For each state: the literals and blockers of its uncovered elements add up to its value.

    Take the constraints of the k states that can follow, and the first uncovered element. What
    covers that element is missing from one of the k, so no coefficient of the sum is above k.
    Divide by k: the degree is rounded up to 1 more than the least value among them.
    """
    writer, facts = branch.writer, _elements(branch, step.order)
    later = {0: TRIVIAL}
    for element, (states, choices) in zip(
        reversed(step.order), reversed(_programme(branch, step.order)), strict=True
    ):
        ids = {}
        for covered in states:
            branch.poll()
            if covered & 1:
                ids[covered] = later[covered >> 1]
            else:
                following = {(covered | choice) >> 1 for choice in choices}
                parts = [(1, later[state]) for state in following]
                ids[covered] = writer.add([*parts, (1, facts[element].id)], len(following))
        writer.delete(set(later.values()).difference(ids.values()))
        later = ids
    branch.close([*branch.budget, (1, later[0])])


def _programme(branch: Branch, order: Sequence[int]) -> list[tuple[set[int], list[int]]]:
    """For each element, the states at its turn and the sets that can cover it.

    As in the kernel, bit i stands for the i-th element from there.
    """
    places: dict[int, list[int]] = {}
    for place, element in enumerate(order):
        for literal in branch.store.members[element]:
            places.setdefault(literal, []).append(place)
    turns = []
    states, moves, memory = {0}, 0, 0
    for here, element in enumerate(order):
        choices = _maximal(
            branch,
            (
                sum(1 << (place - here) for place in places[literal] if place >= here)
                for literal in branch.store.members[element]
            ),
        )
        turns.append((states, choices))
        moves += sum(1 if covered & 1 else len(choices) for covered in states)
        memory += sum(100 + covered.bit_length() // 8 for covered in states)
        within_limit(moves, MAX_COVER_MOVES, "exported moves of the dynamic programme")
        within_limit(memory, MAX_COVER_MEMORY, "bytes of exported cover states")
        states = {(c | choice) >> 1 for c in states for choice in ([0] if c & 1 else choices)}
    return turns


def _maximal(branch: Branch, sets: Iterable[int]) -> list[int]:
    """A set inside another needs no move: after the larger one, it covers nothing new."""
    kept: list[int] = []
    for members in sorted(set(sets), key=int.bit_count, reverse=True):
        branch.poll()
        if all(members & ~larger for larger in kept):
            kept.append(members)
    return kept


def _elements(branch: Branch, numbers: Sequence[int]) -> dict[int, Fact]:
    """The elements' facts, after the budget is made to count each set and each blocker once.

    Opposite literals would cancel before a division, so one of each such pair gets a copy.
    """
    store, writer = branch.store, branch.writer
    sets = set().union(*(store.members[number] for number in numbers))
    prices = {
        next(iter(store.members[number])): number
        for number in store.meeting({-literal for literal in sets})
        if len(store.members[number]) == 1 and store.weights[number]
    }
    branch.spend((1, branch.facts[number]) for number in prices.values())

    counted = Counter(map(branch.image, sets))
    for number in numbers:
        counted.update(branch.blockers(number))
    copies = {x: writer.new_gate((x,)) for x in counted if x < 0 and -x in counted}
    branch.budget += [(counted[x], copy.some_input.id) for x, copy in copies.items()]

    facts = {}
    for number in numbers:
        fact = branch.facts[number]
        literals = [x for x in fact.literals if x not in writer.refuting]
        gates = [copies[x] for x in literals if x in copies]
        if gates or len(literals) < len(fact.literals):
            claim = [copies[x].output if x in copies else x for x in literals]
            fact = writer.propagate(claim, [*gates, fact])
        facts[number] = fact
    return facts
