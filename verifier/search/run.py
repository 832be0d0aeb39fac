"""The state of one solving run: the best assignment, the best proved bound, and the clock."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Final, NamedTuple

from verifier.certificate import Certificate, Paid
from verifier.clock import Clock, Stopped
from verifier.formula import INFINITY, Cost, Formula, assignment_of
from verifier.result import Result

__all__ = ["Clock", "Disagreement", "Run", "Stopped"]

BY_LINEAR: Final = "verifier.search.linear"  # the label on the branch and bound's certificates


class Disagreement(RuntimeError):
    """Two of our own answers contradict each other: a bug, never the input's fault."""


class _Best(NamedTuple):
    cost: Cost
    model: frozenset[int] | None


class _Proof(NamedTuple):
    bound: Cost
    write: Callable[[], Certificate]
    by: str = ""


class Run:
    """Algorithms report here as they go, so that a run stopped at any moment has a result.

    With `max_cost` the run is a decision: is there an assignment that costs no more than that?
    """

    def __init__(
        self, formula: Formula, max_cost: int | None = None, clock: Clock | None = None
    ) -> None:
        self.formula = formula
        self.max_cost = max_cost
        self.clock = clock or Clock()
        self.statistics: Counter[str] = Counter()
        self.bounds: dict[str, Cost] = {}  # the latest of each search that shares the run
        self.activity = ""  # shown beside the bounds
        # Each is replaced in one assignment, because `Stopped` may come between any two.
        self._best = _Best(INFINITY, None)
        self._proof = _Proof(0, lambda: Certificate((Paid(),)))

    @property
    def cost(self) -> Cost:
        return self._best.cost

    @property
    def model(self) -> frozenset[int] | None:
        return self._best.model

    @property
    def lower_bound(self) -> Cost:
        return self._proof.bound

    @property
    def limit(self) -> Cost:
        """Only assignments that cost less than this still matter."""
        if self.max_cost is None:
            return self.cost
        return 0 if self.cost <= self.max_cost else max(0, self.max_cost + 1)

    @property
    def settled(self) -> bool:
        """Whether the run's question is answered."""
        return self.lower_bound >= self.limit

    def poll(self) -> None:
        """Show the bounds, and raise `Stopped` if time is up."""
        if self.clock.show:
            self.clock.show(f"{self.lower_bound} <= cost <= {self.cost} {self.activity}")
        self.clock.poll()

    def offer(self, model: Iterable[int]) -> Cost:
        """Keep the model, given by its true variables, if it is the best so far. Give its cost."""
        candidate = frozenset(model)
        cost = self.formula.cost(candidate)
        if cost < self.cost:
            self._best = _Best(cost, candidate)
        return cost

    def prove(self, bound: Cost, write: Callable[[], Certificate], by: str = "") -> None:
        """Record a lower bound. Its certificate is written later, and only if it stays the best."""
        self.bounds[by] = bound
        if bound >= self.lower_bound:
            self._proof = _Proof(bound, write, by)

    def certificate(self) -> Certificate:
        """The proof of `lower_bound`."""
        return self._proof.write()

    def credited(self, algorithm: str) -> str:
        """The name, or `linear` if that ran beside the core-guided search and got further."""
        return "linear" if algorithm == "core-guided" and self._proof.by == BY_LINEAR else algorithm

    def result(self, algorithm: str) -> Result:
        """The strongest claim so far; for a settled decision, just the answer's evidence."""
        (cost, model), (bound, write, _) = self._best, self._proof
        if bound > cost:
            raise Disagreement(f"{algorithm} has a cost of {cost} below its bound of {bound}")
        answered = self.max_cost is not None and self.settled
        yes = answered and self.max_cost is not None and cost <= self.max_cost
        if answered and not yes:
            model = None
        optimum = model is not None and bound == cost and not answered
        return Result(
            self.formula,
            "unsatisfiable" if bound == INFINITY else "optimum" if optimum else "bounds",
            cost=None if model is None else int(cost),
            assignment=None if model is None else assignment_of(model, self.formula.variables),
            lower_bound=None if yes or optimum or bound == INFINITY else int(bound),
            algorithm=self.credited(algorithm),
            statistics=dict(sorted(self.statistics.items())),
            certificate=None if yes else write(),
        )
