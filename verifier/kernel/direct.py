"""Steps that assign variables or change weights, checked in time linear in what they touch.

Each function checks one step and applies it. None raises the value of the store, up to the bound.
"""

from operator import neg

from verifier.certificate import Assign, Autarky, Harden, Relax
from verifier.formula import HARD, Cost
from verifier.kernel.outcome import Rejected, require, require_amount
from verifier.kernel.store import Store


def assign(store: Store, step: Assign) -> None:
    """Take an assignment with one of the literals false, and make it and its witness true.

    That gains the literal's unit clauses. It can lose only clauses with the literal's negation
    and without the witness, and clauses with the witness's negation. No witness is assigned, so
    to make one literal true neither lowers another's gain nor raises its loss.
    """
    witnesses = step.witnesses or (0,) * len(step.literals)  # no clause holds 0
    require(len(witnesses) == len(step.literals), "it does not have one witness per literal")
    variables = set(map(abs, step.literals)) - {0}
    require(len(variables) == len(step.literals), "its literals are not of distinct variables")
    require(variables.isdisjoint(map(abs, witnesses)), "it assigns one of its witnesses")

    witness_of = dict(zip(map(neg, step.literals), witnesses, strict=True))
    false, opposed = set(witness_of), set(map(neg, witnesses))
    gain: dict[int, Cost] = {}
    loss: dict[int, Cost] = {}  # by the literal that becomes false
    for number in store.meeting(false.union(step.literals, opposed)):
        clause, weight = store.members[number], store.weights[number]
        if len(clause) == 1:
            [unit] = clause
            gain[unit] = gain.get(unit, 0) + weight
        for x in false.intersection(clause):
            if witness_of[x] not in clause:
                loss[x] = loss.get(x, 0) + weight
        for x in opposed.intersection(clause):
            loss[x] = loss.get(x, 0) + weight
    for x, witness in witness_of.items():
        if gain.get(-x, 0) < loss.get(x, 0) + loss.get(-witness, 0):
            raise Rejected(f"the unit clauses of {-x} weigh less than what it may falsify")
    store.assign(set(step.literals))


def autarky(store: Store, step: Autarky) -> None:
    """The literals falsify nothing: each clause that loses a literal gains a true one."""
    literals = set(step.literals)
    require(all(-literal not in literals for literal in literals), "its literals contradict")
    for number in store.meeting(set(map(neg, literals))):
        if literals.isdisjoint(store.members[number]):
            raise Rejected(f"it touches clause {number} and does not satisfy it")
    store.assign(literals)


def relax(store: Store, step: Relax) -> None:
    """No assignment costs more under lower weights."""
    store.require_present(step.clauses)
    require_amount(step.weight, "weight")
    for number in step.clauses:
        require(step.weight <= store.weights[number], f"it raises the weight of clause {number}")
        store.reweigh(number, step.weight)


def harden(store: Store, step: Harden, bound: Cost) -> None:
    """No assignment that costs less than the bound falsifies one of these clauses."""
    store.require_present(step.clauses)
    for number in step.clauses:
        reached = store.paid + store.weights[number] >= bound
        require(reached, f"to falsify clause {number} does not reach the bound")
        store.reweigh(number, HARD)
