"""Replay a certificate, step by step."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias, assert_never

from verifier import certificate as steps
from verifier.certificate import KINDS, Step
from verifier.formula import HARD, Cost, Formula, as_weight
from verifier.kernel import cores, cover, direct, linear
from verifier.kernel.outcome import Rejected, Undecided, require, require_amount
from verifier.kernel.rewrite import check_rewrite
from verifier.kernel.store import Store

# How many steps were checked, by (label, kind of step).
Tally: TypeAlias = Counter[tuple[str, str]]


class Goal(NamedTuple):
    """What is to be proved: the value of the store is at least the bound."""

    store: Store
    bound: Cost


class Replay:
    """The goal that the next step acts on, and the branches that wait behind it.

    Invariant: if all of these goals hold, so does the first. So a proof is whole when none is left.
    """

    def __init__(self, formula: Formula, bound: Cost, poll: Callable[[], None]) -> None:
        self.goal: Goal | None = Goal(Store.of(formula), as_weight(bound, "the bound"))
        self._waiting: list[tuple[Goal, steps.Rewrite | steps.Split | steps.Part, int]] = []
        self._poll = poll
        self._taken = 0

    def take(self, step: Step) -> None:
        """Check the step against the goal, and move on to the next goal."""
        self._poll()
        self._taken += 1
        try:
            self._check(step)
        except (Rejected, Undecided) as failure:
            label = KINDS[type(step)] + (f", {step.rule[:60]!r}" if step.rule else "")
            raise type(failure)(f"step {self._taken} ({label}): {failure}") from None

    def finish(self) -> None:
        require(self.goal is None, "the steps end before every branch has its leaf")

    def _check(self, step: Step) -> None:
        if self.goal is None:
            raise Rejected("it comes after the end of the proof")
        store, bound = self.goal
        match step:
            case steps.Lemma():
                cores.lemma(store, step)
            case steps.Select():
                cores.select(store, step)
            case steps.Core():
                cores.core(store, step)
            case steps.Assign():
                direct.assign(store, step)
            case steps.Autarky():
                direct.autarky(store, step)
            case steps.Relax():
                direct.relax(store, step)
            case steps.Harden():
                direct.harden(store, step, bound)
            case steps.Rewrite():
                check_rewrite(store, step, self._poll)
                self._enter(self.goal, step, 0)
            case steps.Split():
                require(step.literal != 0, "0 is no literal")
                self._enter(self.goal, step, 0)
            case steps.Part():
                store.require_present(step.clauses)
                require_amount(step.cost, "cost")
                self._enter(self.goal, step, 0)
            case steps.Paid():
                self._close(store.paid, bound)
            case steps.CoverBlocks():
                self._close(store.paid + cover.blocks_bound(store, step), bound)
            case steps.CoverOrder():
                self._close(store.paid + cover.order_bound(store, step, self._poll), bound)
            case steps.Linear():
                self._close(store.paid + linear.linear_bound(store, step), bound)
            case _:
                assert_never(step)

    def _enter(
        self, goal: Goal, step: steps.Rewrite | steps.Split | steps.Part, child: int
    ) -> None:
        """Make one child of the step the goal, and let the next child wait."""
        self.goal = goal
        store = goal.store
        if child + 1 < steps.child_count(step):
            if not isinstance(step, steps.Part):  # whose first child has a store of its own
                store.mark()
            self._waiting.append((goal, step, child + 1))
        if isinstance(step, steps.Split):
            store.assign({step.literal if child == 0 else -step.literal})
        elif isinstance(step, steps.Rewrite):
            for number in step.remove:
                store.remove(number)
            for clause in step.children[child].add:
                store.add(clause)
            store.paid += step.children[child].pay
        elif child == 0:
            self.goal = Goal(store.part(step.clauses), step.cost)
        else:
            for number in step.clauses:
                if store.weights[number] != HARD:
                    store.remove(number)
            store.paid += step.cost

    def _close(self, proved: Cost, bound: Cost) -> None:
        needed = "that the hard clauses fail" if bound == HARD else f"a cost of {bound}"
        require(proved >= bound, f"it proves a cost of {proved}, and not {needed}")
        self.goal = None
        if self._waiting:
            goal, step, child = self._waiting.pop()
            if not isinstance(step, steps.Part):
                goal.store.rewind()
            self._enter(goal, step, child)


def verify_lower_bound(
    formula: Formula,
    bound: Cost,
    certificate: Iterable[Step],
    poll: Callable[[], None] = lambda: None,
) -> Tally:
    """Return only if no assignment costs less than `bound`; infinity means unsatisfiable.

    Raises `Rejected` or `Undecided` otherwise. `poll` is called often, and may raise to stop.
    """
    try:
        exact = steps.exact_steps(certificate)
    except ValueError as error:
        raise Rejected(str(error)) from None
    replay = Replay(formula, bound, poll)
    for step in exact:
        replay.take(step)
    replay.finish()
    return Counter((step.rule, KINDS[type(step)]) for step in exact)
