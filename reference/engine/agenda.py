"""Which rule has yet to look at which variable, so that reducing looks only where it must."""

from collections import OrderedDict
from collections.abc import Callable, Sequence

from reference.engine.declaration import LocalRule
from reference.engine.working import LiveClause, WorkingFormula
from verifier.certificate import Step

# A longer clause that shrinks wakes its variables only when nothing else is left to do.
# Otherwise a clause that loses n literals, one by one, would cost n * n.
_SHORT = 16


class Agenda:
    """A queue of variables for each rule, in the rules' order of priority.

    A variable joins the first queue when one of its clauses changes. It moves on by one queue
    each time that a rule does not apply to it, and leaves after the last. So if a rule applies
    to a variable, the variable is in that rule's queue, in an earlier one, or has yet to be woken.
    """

    def __init__(self, formula: WorkingFormula, rules: Sequence[LocalRule]) -> None:
        self._formula = formula
        self._rules = rules
        self._queues: list[OrderedDict[int, None]] = [OrderedDict() for _ in rules]
        self._queue_of: dict[int, OrderedDict[int, None]] = {}  # for each variable that waits
        self._put_off: dict[int, LiveClause] = {}  # long clauses that have shrunk
        self._newest_seen = 0  # a clause with a higher number is new, and has not just shrunk

    def next_step(self, poll: Callable[[], None]) -> Step | None:
        """The step of the first rule that applies. If there is none, the formula is reduced."""
        if not self._rules:
            return None
        self._wake_changed_clauses(poll)
        while self._queue_of or self._put_off:
            poll()
            for rank, queue in enumerate(self._queues):
                if queue and (step := self._try_rule(rank)):
                    return step
            while self._put_off:
                _, clause = self._put_off.popitem()
                self._wake(clause)
        return None

    def clear(self) -> None:
        """Forget all work, because the formula is known to be reduced."""
        self._formula.changed.clear()
        self._newest_seen = self._formula.last_number
        self._put_off.clear()
        self._queue_of.clear()
        for queue in self._queues:
            queue.clear()

    def _try_rule(self, rank: int) -> Step | None:
        """Work through one rule's queue until the rule applies, or the queue is empty."""
        formula, rule, queue = self._formula, self._rules[rank], self._queues[rank]
        next_queue = self._queues[rank + 1] if rank + 1 < len(self._queues) else None
        step_at = rule.function  # as calling the rule does, with less overhead where it fails
        while queue:
            variable = next(iter(queue))
            if step := step_at(formula, variable) or step_at(formula, -variable):
                return rule.labelled(step)  # the variable stays: the rule may apply to it again
            del queue[variable]
            if next_queue is None:
                del self._queue_of[variable]
            else:
                next_queue[variable] = None
                self._queue_of[variable] = next_queue
        return None

    def _wake_changed_clauses(self, poll: Callable[[], None]) -> None:
        formula = self._formula
        for count, (number, clause) in enumerate(formula.changed.items(), 1):
            if count % 1024 == 0:  # at the start, every clause has changed
                poll()
            has_shrunk = number <= self._newest_seen and number in formula.clauses
            if has_shrunk and len(clause.literals) > _SHORT:
                self._put_off[number] = clause
            else:
                self._wake(clause)
        formula.changed.clear()
        self._newest_seen = formula.last_number

    def _wake(self, clause: LiveClause) -> None:
        """Send the variables to the back of the first queue, so that merged clauses grow evenly."""
        occurring, first_queue = self._formula.literals(), self._queues[0]
        for variable in map(abs, clause.literals):
            if variable in self._queue_of:
                del self._queue_of.pop(variable)[variable]
            if variable in occurring or -variable in occurring:
                first_queue[variable] = None
                self._queue_of[variable] = first_queue
