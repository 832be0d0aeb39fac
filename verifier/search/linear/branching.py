"""Which column to branch on: by the gains seen so far, and by trial where none has been seen."""

from typing import Final

import numpy as np

from verifier.search.linear.program import Floats, Integers, Program, Truth, literal_values
from verifier.search.linear.relaxation import Relaxation

_TRIALS: Final = 6  # columns, at one node
_TRIAL_ITERATIONS: Final = 40
_LEAST_GAIN: Final = 1e-6


class Branching:
    """Keeps, for each literal, the mean rise of the relaxation per unit that it was moved."""

    def __init__(self, program: Program, relaxation: Relaxation) -> None:
        self._program = program
        self._relaxation = relaxation
        self._gains = np.zeros(2 * program.columns)
        self._counts = np.zeros(2 * program.columns)
        self._weights = np.array(program.weights, np.float64)
        self._degrees = np.bincount(program.matrix.literals >> 1, minlength=program.columns)
        self._trial_work = 0

    def observe(self, literal: int, distance: float, gain: float) -> None:
        self._gains[literal] += max(0.0, gain) / distance
        self._counts[literal] += 1

    def heaviest(self, columns: Integers) -> int:
        """For a node at which the relaxation tells nothing."""
        return int(columns[np.lexsort((self._degrees[columns], self._weights[columns]))[-1]])

    def choose(
        self, columns: Integers, truth: Truth, point: Floats, value: float, limit: float
    ) -> int:
        """One of the fractional columns. Trials get at most half of the relaxation's work."""
        distances = 1 - literal_values(point)
        ranked = self._ranked(columns, distances)
        untried = ranked[(self._counts[2 * ranked] == 0) | (self._counts[2 * ranked + 1] == 0)]
        before = self._relaxation.work
        if len(ranked) > 1 and len(untried) and 2 * self._trial_work <= before:
            literals = [2 * j + side for j in untried[:_TRIALS].tolist() for side in (0, 1)]
            truths = [truth.copy() for _ in literals]
            for literal, child in zip(literals, truths, strict=True):
                self._program.propagate(child, [literal])
            estimates = self._relaxation.estimates(truths, _TRIAL_ITERATIONS)
            for literal, estimate in zip(literals, estimates, strict=True):
                gain = min(estimate, limit, 2 * value + 1) - value
                self.observe(literal, distances[literal], gain)
            self._trial_work += self._relaxation.work - before
            ranked = self._ranked(columns, distances)
        return int(ranked[0])

    def _ranked(self, columns: Integers, distances: Floats) -> Integers:
        score = np.ones(len(columns))
        for side in 0, 1:
            literals = 2 * columns + side
            seen = self._counts[side::2] > 0
            means = self._gains[side::2] / self._counts[side::2].clip(1)
            usual = means[seen].mean() if seen.any() else 1.0
            rate = np.where(seen[columns], means[columns], usual)
            score *= (rate * distances[literals]).clip(_LEAST_GAIN)
        return columns[np.lexsort((-self._degrees[columns], -score.astype(np.float32)))]
