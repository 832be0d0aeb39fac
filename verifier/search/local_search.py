"""Local search for good models, since core-guided search finds few before its last."""

import random
from collections import defaultdict
from collections.abc import Collection
from typing import Final

from verifier.formula import Clause
from verifier.search.run import Run

# Effort is in the SAT solver's units of work. A walk counts one for each literal that it visits.
_FIRST_WALK: Final = 200_000
_SETUP_PER_LITERAL: Final = 6
_SHARE_AFTER_SUCCESS: Final = 10  # a walk gets the solver's work since the last, divided by this
_SHARE_AFTER_FAILURE: Final = 40
_SAMPLES: Final = 12
_HARD_STEP: Final = 1_000
_SOFT_STEP: Final = 3_000  # for a clause of average weight
_BASE_STEPS: Final = 4  # a penalty starts at this many steps, and never falls below
_RAISES_PER_DECAY: Final = 3


class LocalSearch:
    """Takes a share of the effort, in walks from the best model so far."""

    def __init__(
        self, run: Run, hard: Collection[tuple[int, ...]], soft: Collection[Clause]
    ) -> None:
        self._run = run
        self._hard = hard
        self._soft = soft
        size = sum(map(len, hard)) + sum(len(clause.literals) for clause in soft)
        self._setup = size * _SETUP_PER_LITERAL
        self._due = max(_FIRST_WALK, self._setup * _SHARE_AFTER_SUCCESS)
        self._walk: _Walk | None = None
        self._share = _SHARE_AFTER_SUCCESS

    def keep_pace(self, work: int) -> None:
        """Walk each time that the SAT solver's work has doubled."""
        if work < self._due:
            return
        self._due = 2 * work
        before = self._run.cost
        effort = work // 2 // self._share
        if self._walk is None or effort > self._setup:  # else starting afresh is too dear
            self._walk = _Walk(self._run, self._hard, self._soft, seed=work)
        self._walk.go(effort)
        self._share = _SHARE_AFTER_FAILURE
        if self._run.cost < before:
            self._share = _SHARE_AFTER_SUCCESS
            self._run.statistics["models from local search"] += 1


class _Bag:
    """A set to draw from at random."""

    def __init__(self) -> None:
        self.items: list[int] = []
        self._positions: dict[int, int] = {}

    def add(self, item: int) -> None:
        if item not in self._positions:
            self._positions[item] = len(self.items)
            self.items.append(item)

    def discard(self, item: int) -> None:
        if item in self._positions:
            last = self.items.pop()
            self._positions[last] = position = self._positions[item]
            del self._positions[item]
            if last != item:
                self.items[position] = last


class _Walk:
    """Flips variables to lower the penalty of false clauses, and raises penalties when stuck."""

    def __init__(
        self, run: Run, hard: Collection[tuple[int, ...]], soft: Collection[Clause], seed: int
    ) -> None:
        self.run = run
        self.random = random.Random(seed)
        self.model = set(run.model or ())
        self.cost = run.cost
        self.clauses = [*hard, *(clause.literals for clause in soft)]
        self.weights = [0] * len(hard) + [int(clause.weight) for clause in soft]
        total = sum(self.weights)
        self.steps = [
            1 + _SOFT_STEP * weight * len(soft) // total if weight else _HARD_STEP
            for weight in self.weights
        ]
        self.penalties = [_BASE_STEPS * step for step in self.steps]
        self.raised = _Bag()
        self.holding: defaultdict[int, list[int]] = defaultdict(list)
        self.true_counts: list[int] = []
        self.true_sums: list[int] = []  # of variables: it names the true one, if there is only one
        self.gains: defaultdict[int, int] = defaultdict(int)  # the penalty that a flip would save
        self.gainful = _Bag()
        self.false_hard = _Bag()
        self.false_soft = _Bag()
        self.flipped_at: defaultdict[int, int] = defaultdict(int)
        self.flips = self.raises = self.effort_left = 0
        for index, literals in enumerate(self.clauses):
            run.poll()
            self._enter(index, literals)

    def _enter(self, index: int, literals: tuple[int, ...]) -> None:
        for literal in literals:
            self.holding[literal].append(index)
        true = [abs(lit) for lit in literals if (abs(lit) in self.model) == (lit > 0)]
        self.true_counts.append(len(true))
        self.true_sums.append(sum(true))
        if not true:
            self.false_soft.add(index)  # the walk starts from a model of the hard clauses
            self._credit_all(index, self.penalties[index])
        elif len(true) == 1:
            self._credit(true[0], -self.penalties[index])

    def go(self, effort: int) -> None:
        """Offer the best model met within the effort, even if the run is stopped meanwhile."""
        self.effort_left = effort
        best, best_cost = set(self.model), self.run.cost
        changed: set[int] = set()  # since the best: copying it each time would be too slow
        try:
            while self.effort_left > 0 and best_cost > self.run.lower_bound:
                self.run.poll()
                if not (self.false_hard.items or self.false_soft.items):
                    break  # what is left of the cost lies in clauses that the walk was not given
                variable = self._choose()
                self._flip(variable)
                changed ^= {variable}
                if self.cost < best_cost and not self.false_hard.items:
                    best ^= changed
                    best_cost, changed = self.cost, set()
        finally:
            if best_cost < self.run.cost:
                self.run.offer(best)

    def _choose(self) -> int:
        self.effort_left -= _SAMPLES
        if self.gainful.items:
            candidates = self.gainful.items
            if len(candidates) > _SAMPLES:
                candidates = self.random.choices(candidates, k=_SAMPLES)
        else:
            false = self.false_hard.items or self.false_soft.items
            self._raise_penalties(false)
            candidates = [abs(literal) for literal in self.clauses[self.random.choice(false)]]
        return max(candidates, key=lambda v: (self.gains[v], -self.flipped_at[v]))

    def _raise_penalties(self, false: list[int]) -> None:
        """Raise those of the false clauses. Now and then, at a model, lower the raised ones."""
        if not self.false_hard.items:
            self.raises += 1
        if self.raises == _RAISES_PER_DECAY:
            self.raises = 0
            for index in list(self.raised.items):
                self._change_penalty(index, -self.steps[index])
        for index in false:
            self._change_penalty(index, self.steps[index])

    def _change_penalty(self, index: int, amount: int) -> None:
        self.effort_left -= 2
        self.penalties[index] += amount
        if self.penalties[index] > _BASE_STEPS * self.steps[index]:
            self.raised.add(index)
        else:
            self.raised.discard(index)
        if self.true_counts[index] == 0:
            self._credit_all(index, amount)
        elif self.true_counts[index] == 1:
            self._credit(self.true_sums[index], -amount)

    def _flip(self, variable: int) -> None:
        made_true = -variable if variable in self.model else variable
        self.model ^= {variable}
        self.flipped_at[variable] = self.flips = self.flips + 1
        self.effort_left -= len(self.holding[variable]) + len(self.holding[-variable])
        for index in self.holding[made_true]:
            penalty = self.penalties[index]
            if self.true_counts[index] == 0:
                self._false_like(index).discard(index)
                self.cost -= self.weights[index]
                self._credit_all(index, -penalty)
                self._credit(variable, -penalty)
            elif self.true_counts[index] == 1:
                self._credit(self.true_sums[index], penalty)
            self.true_counts[index] += 1
            self.true_sums[index] += variable
        for index in self.holding[-made_true]:
            penalty = self.penalties[index]
            self.true_counts[index] -= 1
            self.true_sums[index] -= variable
            if self.true_counts[index] == 0:
                self._false_like(index).add(index)
                self.cost += self.weights[index]
                self._credit_all(index, penalty)
                self._credit(variable, penalty)
            elif self.true_counts[index] == 1:
                self._credit(self.true_sums[index], -penalty)

    def _false_like(self, index: int) -> _Bag:
        return self.false_soft if self.weights[index] else self.false_hard

    def _credit_all(self, index: int, amount: int) -> None:
        self.effort_left -= len(self.clauses[index])
        for literal in self.clauses[index]:
            self._credit(abs(literal), amount)

    def _credit(self, variable: int, amount: int) -> None:
        before = self.gains[variable]
        self.gains[variable] = after = before + amount
        if after > 0 >= before:
            self.gainful.add(variable)
        elif before > 0 >= after:
            self.gainful.discard(variable)
