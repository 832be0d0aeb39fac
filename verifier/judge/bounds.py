"""What the judge has established about one formula's optimum. Logs of one formula share it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from verifier.certificate import Certificate, Paid
from verifier.clock import Clock, Stopped
from verifier.formula import INFINITY, Cost, Formula
from verifier.judge.asking import ask
from verifier.judge.costs import costs_of
from verifier.kernel import Rejected, Tally, Undecided, verify_lower_bound


class Witness(NamedTuple):
    cost: Cost
    assignment: str | None
    origin: str = ""  # the file that has it; empty if our search found it


class Proof(NamedTuple):
    bound: Cost
    certificate: Certificate
    tally: Tally


class Bounds:
    """`upper` was evaluated here and `lower` was checked by the kernel, whoever found them."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        # Each is replaced in one assignment, because `Stopped` may come between any two.
        self.upper = Witness(INFINITY, None)
        self.lower = Proof(0, Certificate((Paid(),)), Counter())  # no weight is negative
        self._given_up: dict[Cost, str] = {}  # bounds whose search was stopped, with the cause

    def evaluate(self, assignments: Sequence[str], origin: str = "") -> list[Cost]:
        costs = costs_of(self.formula, assignments)
        for cost, assignment in zip(costs, assignments, strict=True):
            if cost < self.upper.cost:
                self.upper = Witness(cost, assignment, origin)
        return costs

    def verify(self, bound: Cost, certificate: Certificate, clock: Clock) -> Proof:
        """Raises `Rejected` unless the certificate proves the bound."""
        tally = verify_lower_bound(self.formula, bound, certificate.steps, clock.poll)
        proof = Proof(bound, certificate, tally)
        if bound > self.lower.bound:
            self.lower = proof
        return proof

    def decide(self, bound: Cost, clock: Clock) -> bool:
        """True if `lower` shows that no assignment costs less, and False if `upper` does cost less.

        It searches if neither is so yet. Raises `Stopped` or `Undecided` if that settles nothing.
        """
        if self.lower.bound < bound <= self.upper.cost:
            self._search(bound, clock)
        if self.upper.cost < bound:
            return False
        if self.lower.bound >= bound:
            return True
        raise Stopped(self._given_up[bound])

    def _search(self, bound: Cost, clock: Clock) -> None:
        if bound in self._given_up:
            return
        clock.poll()
        said = ask(self.formula, bound, self.upper.assignment, clock)
        if said.assignment is not None:
            self.evaluate([said.assignment])
        if self.upper.cost < bound:
            return
        if said.stopped is not None:
            self._given_up[bound] = str(said.stopped)
            if said.lower_bound < bound:
                bound = int(said.lower_bound)
        if bound > self.lower.bound:
            clock.poll()
            try:
                self.verify(bound, said.certificate(), clock)
            except Rejected as reason:
                bug = f"our own search wrote a bad certificate, a bug: {reason}"
                raise Undecided(bug) from None
