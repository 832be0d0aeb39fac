"""A rewrite, by its tree of cases.

The pivots' new images are defined by the cases. A child *fits* if under those its hard clauses
hold, and it costs no more than the clauses before. Each case shows that its child fits.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verifier.certificate import Rewrite
from verifier.export.cases import Choice, Conflict, Node, Question, argue, clauses_after
from verifier.export.veripb.branch import Branch
from verifier.export.veripb.disjunction import Disjunction
from verifier.export.veripb.facts import Fact, Gate
from verifier.export.veripb.writer import TRUE, Sum, Threshold
from verifier.formula import Clause


class _Child(NamedTuple):
    clauses: list[Clause]
    holds: list[Gate]  # for each clause
    cheap: Threshold | None  # the child costs no more; None if it costs nothing
    faults: list[int]  # what is true if it is not cheap, or if a hard clause fails
    unfit: Disjunction  # of the faults


class _Payer(NamedTuple):
    fact: Fact
    blockers: list[int]


def rewrite(branch: Branch, step: Rewrite) -> Iterator[bool]:
    """Enter each child in turn. Yields False for a child that no case needs."""
    store, writer = branch.store, branch.writer
    shared, nodes = argue(store, step, branch.poll)
    cases = _Cases(branch, step, shared, nodes)
    some_fit = cases.prove()
    if not cases.children:
        branch.empty_clause = some_fit
    last = max(cases.children, default=None)
    for index, outcome in enumerate(step.children):
        if (child := cases.children.get(index)) is None:
            yield False
            continue
        fits = -child.unfit.output
        if index == last:
            branch.learn(writer.propagate([fits], [some_fit]))
        else:
            store.mark()
            branch.enter(fits)
        branch.learn_none_of(child.unfit, child.faults)
        if child.cheap:
            branch.pay_threshold(child.cheap)

        for number in step.remove:
            store.remove(number)
        store.paid += outcome.pay
        numbers = [0]  # the payment is an empty clause, with no number
        for clause in outcome.add:
            store.add(clause)
            numbers.append(store.last_number)
        for number, clause, holds in zip(
            [*numbers, *shared], child.clauses, child.holds, strict=True
        ):
            if clause.literals:
                branch.set_fact(number, holds.some_input)
            else:
                branch.pay(clause.weight, holds.some_input)
        yield True
        if index != last:
            branch.leave()
            store.rewind()


class _Cases:
    """On construction, defines all that the argument speaks of, and moves the pivots' images."""

    def __init__(
        self, branch: Branch, step: Rewrite, shared: Sequence[int], nodes: Sequence[Node]
    ) -> None:
        self._branch, self._writer, self._nodes = branch, branch.writer, nodes
        before = (*step.remove, *shared)
        self._payers = [_Payer(branch.facts[n], branch.blockers(n)) for n in before]
        cost_before = branch.cost_terms(before)
        self._answers = {
            place: self._writer.gate(map(branch.image, node.literals))
            for place, node in enumerate(nodes)
            if isinstance(node, Question)
        }

        kept = [branch.store.clause(number) for number in shared]
        chosen = sorted({node.child for node in nodes if isinstance(node, Choice)})
        after = {index: clauses_after(step.children[index], kept) for index in chosen}
        used = {abs(x) for clauses in after.values() for c in clauses for x in c.literals}
        self._switches = {pivot: self._move(pivot) for pivot in step.pivots if pivot in used}
        self.children = {i: self._child(clauses, cost_before) for i, clauses in after.items()}

    def _move(self, pivot: int) -> dict[int, list[Gate]]:
        """Define the pivot's new image. Gives the gates by which each question picks a value."""
        switches: dict[int, list[Gate]] = {}
        values: list[int | None] = []  # of subtrees; None where all cases are impossible
        for place, node in reversed(list(enumerate(self._nodes))):
            if isinstance(node, Question):
                yes, no = values.pop(), values.pop()
                if yes is None or no is None or yes == no:
                    values.append(yes or no)
                else:
                    value, switches[place] = self._switch(self._answers[place].output, yes, no)
                    values.append(value)
            elif isinstance(node, Choice):
                values.append(TRUE if pivot in node.pivots else -TRUE)
            else:
                values.append(None)
        self._branch.set_image(pivot, values.pop() or TRUE)
        return switches

    def _switch(self, answer: int, yes: int, no: int) -> tuple[int, list[Gate]]:
        """A literal with the value of `yes` if the answer is true, and otherwise that of `no`."""
        gate = self._writer.gate
        if abs(yes) == abs(no) == TRUE:
            return answer if yes == TRUE else -answer, []
        if abs(no) == TRUE:
            answer, yes, no = -answer, no, yes
        if abs(yes) == TRUE:
            sign = yes // TRUE
            either = gate([answer, sign * no])
            return sign * either.output, [either]
        not_yes, not_no = gate([-answer, -yes]), gate([answer, -no])
        either = gate([-not_yes.output, -not_no.output])
        return either.output, [not_yes, not_no, either]

    def _child(self, clauses: list[Clause], cost_before: list[tuple[int, int]]) -> _Child:
        holds = [self._writer.gate(map(self._branch.image, c.literals)) for c in clauses]
        pairs = list(zip(clauses, holds, strict=True))
        faults = [-gate.output for c, gate in pairs if c.hard]
        saved = [(int(c.weight), gate.output) for c, gate in pairs if c.weight and not c.hard]
        cheap = None
        if saved:
            cheap = self._writer.threshold(cost_before + saved, sum(w for w, _ in saved))
            faults.append(-cheap.output)
        return _Child(clauses, holds, cheap, faults, Disjunction(self._writer, faults))

    def prove(self) -> Fact:
        """The clause that says that some child fits."""
        path: list[tuple[int, int]] = []  # the place of each open question, and its answer
        proved: list[tuple[Fact, set[int]]] = []  # for its first subtree: which children fit
        for place, node in enumerate(self._nodes):
            self._branch.poll()
            if isinstance(node, Question):
                path.append((place, self._answers[place].output))
                continue
            fact, fitting = self._case(node, path)
            while path and not self._said_yes(*path[-1]):
                path.pop()
                first, others = proved.pop()
                fitting |= others
                claim = [*fitting, *(-answer for _, answer in path)]
                fact = self._writer.propagate(claim, [first, fact])
            if path:
                proved.append((fact, fitting))
                path[-1] = (path[-1][0], -path[-1][1])
        return fact

    def _said_yes(self, place: int, answer: int) -> bool:
        return answer == self._answers[place].output

    def _case(self, leaf: Choice | Conflict, path: list[tuple[int, int]]) -> tuple[Fact, set[int]]:
        """The clause: this is not the case, or its child fits. Also the literal for the latter."""
        writer = self._writer
        elsewhere = [-answer for _, answer in path]
        denied = [self._answers[place] for place, x in path if not self._said_yes(place, x)]
        affirmed = [self._answers[place] for place, x in path if self._said_yes(place, x)]
        payers = self._payers + [_Payer(gate.some_input, []) for gate in affirmed]
        if isinstance(leaf, Conflict):
            return writer.propagate(elsewhere, [*denied, payers[leaf.payer].fact]), set()

        child = self.children[leaf.child]
        sound: list[Fact] = []  # each says that one fault is false
        paid: Sum = []
        for clause, holds, payments in zip(child.clauses, child.holds, leaf.payments, strict=True):
            claim, reasons = [holds.output, *elsewhere], [holds, *denied]
            shares = []
            for payer, amount in payments:
                fact, blockers = payers[payer]
                shares.append((amount, writer.propagate(claim + blockers, [*reasons, fact])))
            if clause.weight and not payments:
                if pivot := next((abs(x) for x in leaf.pivots if x in clause.literals), None):
                    switches = self._switches[pivot]
                    reasons += [g for place, _ in reversed(path) for g in switches.get(place, ())]
                shares.append((clause.weight, writer.propagate(claim, reasons)))
            if clause.hard:
                sound += [fact for _, fact in shares]
            else:
                paid += [(int(amount), fact.id) for amount, fact in shares]
        if child.cheap:
            claim = [child.cheap.output, *elsewhere]
            sound.append(writer.contradict(claim, [*paid, (1, child.cheap.missed)]))
        fits = -child.unfit.output
        if child.faults == [-fits] and sound:
            return sound[0], {fits}
        return writer.propagate([fits, *elsewhere], sound + child.unfit.upwards()), {fits}
