"""The steps that assign variables or harden clauses. Each function proves one, and applies it."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from verifier.certificate import Assign, Harden
from verifier.export.veripb.branch import Branch
from verifier.export.veripb.disjunction import Disjunction
from verifier.export.veripb.facts import Fact, Gate
from verifier.formula import HARD


def make_true(branch: Branch, true: set[int]) -> None:
    """Assign literals in the store. Each negation is known to be false, or is now a blocker."""
    store, false = branch.store, {-literal for literal in true}
    shrinking = [n for n in store.meeting(false) if true.isdisjoint(store.members[n])]
    for number in shrinking:
        if false.issuperset(store.members[number]):
            branch.pay(store.weights[number], branch.facts[number])
    store.assign(true)
    # A false literal costs a hint at each use of its clause. Drop them once they are the most.
    for number in shrinking:
        fact, literals = branch.facts[number], store.members.get(number, ())
        if store.weights.get(number) == HARD and len(fact.literals) > 2 * len(literals) + 2:
            branch.set_fact(number, branch.writer.propagate(map(branch.image, literals), [fact]))


def assign(branch: Branch, step: Assign) -> None:
    """A literal with a hard unit is true already. Another's units pay for it to be a blocker."""
    store, true = branch.store, set(step.literals)
    units = [n for n in store.meeting(true) if len(store.members[n]) == 1]
    for number in units:
        if store.weights[number] == HARD:
            [image] = map(branch.image, store.members[number])
            if -image not in branch.writer.refuting:
                branch.learn(branch.writer.propagate([image], [branch.facts[number]]))
    branch.spend((int(w), branch.facts[n]) for n in units if (w := store.weights[n]) != HARD)
    witness_of = {
        -literal: witness
        for literal, witness in zip(step.literals, step.witnesses, strict=False)
        if witness and branch.image(-literal) not in branch.writer.refuting
    }
    if witness_of:
        _move_witnesses(branch, witness_of, true)
    make_true(branch, true)


def _move_witnesses(branch: Branch, witness_of: Mapping[int, int], true: set[int]) -> None:
    """Make each witness true if it is *called*: if a literal that it stands in for was true.

    Its clauses then hold without those literals. Those of its negation get the call as a blocker.
    """
    store, writer = branch.store, branch.writer
    replaced = defaultdict(list)
    for literal, witness in witness_of.items():
        replaced[witness].append(branch.image(literal))
    called = {witness: Disjunction(writer, images) for witness, images in replaced.items()}
    moved = {literal for witness in called for literal in (witness, -witness)}
    touched = [n for n in store.meeting(moved) if true.isdisjoint(store.members[n])]
    blockers = {number: branch.blockers(number) for number in touched}

    gates: defaultdict[int, list[Gate]] = defaultdict(list)  # a variable may have two: last first
    for witness, call in called.items():
        gate = writer.gate([branch.image(witness), call.output])
        gates[abs(witness)].insert(0, gate)
        branch.set_image(witness, gate.output)

    loss: Counter[int] = Counter()
    for number in touched:
        branch.poll()
        clause, claim = store.literals[number], blockers[number]
        saved = defaultdict(list)
        for literal in clause:
            image = branch.image(literal)
            if witness_of.get(literal) in clause:
                saved[witness_of[literal]].append(image)
            elif image not in writer.refuting:
                claim.append(image)
        reasons: list[Fact | Gate] = []
        for literal in clause & moved:
            if -literal in called:
                claim.append(called[-literal].output)
                loss[-literal] += int(store.weights[number])
            reasons += gates[abs(literal)]
            if literal in saved:
                reasons += called[literal].down_to(saved[literal])
        branch.set_fact(number, writer.propagate(claim, [*reasons, branch.facts[number]]))
    for witness, weight in loss.items():
        branch.budget += called[witness].at_most_members(weight)


def harden(branch: Branch, step: Harden) -> None:
    """The budget has no room for any of the clauses' blockers."""
    if blockers := [x for number in step.clauses for x in branch.blockers(number)]:
        any_of = Disjunction(branch.writer, blockers)
        room = branch.bound - int(branch.store.paid)
        branch.add_up_budget()
        parts = branch.budget + any_of.at_most_members(room)
        branch.learn(branch.writer.contradict([-any_of.output], parts))
        branch.learn_none_of(any_of, blockers)
    for number in step.clauses:
        branch.store.reweigh(number, HARD)
