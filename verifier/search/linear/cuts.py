"""Inequalities that a fractional point breaks, and that a certificate can derive."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Final

import numpy as np

from verifier.search.linear.duals import Clique
from verifier.search.linear.program import Floats, Integers, Program, Row, literal_values

_VIOLATION: Final = 0.02
_FRACTION: Final = 0.01
_HOP: Final = 0.001  # added to the length of each implication, so that paths are short
_PATH_VISITS: Final = 300_000  # in one round
_LONGEST_ROW: Final = 6  # that is read as an implication
# A clique's multiplier is rounded to a whole weight, which loses too much of a lighter column.
_LIGHTEST: Final = 16


class Cliques:
    """Columns of which no two may be 0 together: all but one of them pay their weight.

    A column takes part only if no row gains from its being 0. Then the `core` steps that pay for
    cliques lose nothing against the relaxation, but by rounding.
    """

    def __init__(self, program: Program) -> None:
        self.work = 0
        self.edges: dict[tuple[int, int], int] = {}  # their rows, under both orders
        self._rivals: defaultdict[int, set[int]] = defaultdict(set)
        fit = np.zeros(2 * program.columns, np.bool_)
        fit[0::2] = [weight >= _LIGHTEST for weight in program.weights]
        fit[program.matrix.literals ^ 1] = False
        binary = np.flatnonzero((program.matrix.lengths == 2) & (program.matrix.sums(fit) == 2))
        pairs = [(program.rows[row][0] >> 1, program.rows[row][1] >> 1) for row in binary]
        for row, (a, b) in zip(binary.tolist(), pairs, strict=True):
            self.edges[a, b] = self.edges[b, a] = row
            self._rivals[a].add(b)
            self._rivals[b].add(a)
        in_triangle = [not self._rivals[a].isdisjoint(self._rivals[b]) for a, b in pairs]
        # The relaxation does without these rows, since a larger clique says more.
        self.covered: Integers = binary[np.array(in_triangle, np.bool_)]

    def violated(self, point: Floats) -> list[Clique]:
        """Maximal cliques, each grown greedily from a column that is not 1."""
        if not len(self.covered):
            return []
        lack = (1 - point).tolist()
        found: dict[Clique, None] = {}
        for first in [column for column in self._rivals if lack[column] > _FRACTION]:
            clique, candidates = [first], self._rivals[first]
            self.work += 5 + len(candidates) // 2
            for column in sorted(candidates, key=lack.__getitem__, reverse=True):
                if column in candidates:
                    clique.append(column)
                    candidates = candidates & self._rivals[column]
            if sum(map(lack.__getitem__, clique)) > 1 + _VIOLATION:
                found[tuple(sorted(clique))] = None
        return list(found)


class Cycles:
    """Clauses from chains of implications that lead from a literal to its negation.

    A row implies one of its literals from the negation of another, if its rest is false. So the
    first literal of such a chain is false, or one of the rests holds. The sum of the rows has
    that literal twice, and the clause has it once. In Max-Cut these are the odd cycles.
    """

    def __init__(self, program: Program) -> None:
        self.work = 0
        self._program = program
        lengths = program.matrix.lengths
        self._rows = np.flatnonzero((lengths >= 2) & (lengths <= _LONGEST_ROW))
        self._matrix = program.matrix.take(self._rows)
        self._known: dict[Row, int] = {}
        self._turn = 0

    def violated(self, point: Floats) -> list[int]:
        """Rows of the program, which are derived here if they are new."""
        values = literal_values(point)
        implied = self._implications(values)
        sources = [literal for literal in implied if literal ^ 1 in implied]
        value_of: list[float] = values.tolist()
        lemmas: dict[Row, Sequence[int]] = {}
        enough = self.work + _PATH_VISITS
        for _ in sources:
            self._turn += 1
            source = sources[self._turn % len(sources)]
            if path := self._path(source, value_of[source] - _VIOLATION, implied):
                lemmas.update(self._lemma(source, path))
            if self.work > enough:
                break
        new = {row: hints for row, hints in lemmas.items() if row not in self._known}
        if new:
            self._known.update(zip(new, self._program.derive(new), strict=True))
        return [self._known[row] for row in lemmas]

    def _implications(self, values: Floats) -> dict[int, list[tuple[int, float, int]]]:
        """By literal: what it implies, the value of the rest, and the row. Selectors are rest."""
        open_ = (values > _FRACTION) & (values < 1 - _FRACTION)
        open_[2 * self._program.variables :] = False
        totals = self._matrix.sums(values)
        useful = (self._matrix.sums(open_) >= 2) & (totals < 2 - _VIOLATION)
        value_of, rank = values.tolist(), (values * open_).tolist()
        implied = defaultdict(list)
        for row, total in zip(self._rows[useful].tolist(), totals[useful].tolist(), strict=True):
            *_, a, b = sorted(self._program.rows[row], key=rank.__getitem__)
            length = max(0.0, total - value_of[a] - value_of[b]) + _HOP
            implied[a ^ 1].append((b, length, row))
            implied[b ^ 1].append((a, length, row))
        self.work += 100 + len(self._rows) // 20 + 2 * int(useful.sum())
        return dict(implied)

    def _path(
        self, source: int, most: float, implied: dict[int, list[tuple[int, float, int]]]
    ) -> list[tuple[int, int, int]]:
        """The shortest chain to the negation, if below `most`, as (premise, consequence, row)."""
        distance = {source: 0.0}
        step: dict[int, tuple[int, int, int]] = {}
        heap = [(0.0, source)]
        while heap:
            reached, literal = heapq.heappop(heap)
            if literal == source ^ 1:
                path = [step[literal]]
                while path[-1][0] != source:
                    path.append(step[path[-1][0]])
                return path[::-1]
            if reached == distance[literal]:
                arcs = implied.get(literal, ())
                self.work += 1 + len(arcs) // 6
                for target, length, row in arcs:
                    if reached + length < distance.get(target, most):
                        distance[target] = reached + length
                        step[target] = literal, target, row
                        heapq.heappush(heap, (reached + length, target))
        return []

    def _lemma(
        self, source: int, path: list[tuple[int, int, int]]
    ) -> Iterator[tuple[Row, list[int]]]:
        """The chain's clause and hints, unless its literals clash so that it does not propagate."""
        rows = self._program.rows
        false = {source ^ 1}
        for premise, consequence, row in path:
            false.update(lit for lit in rows[row] if lit not in (premise ^ 1, consequence))
        clause = tuple(sorted(false))
        if any(literal ^ 1 in false for literal in clause):
            return
        hints = []
        for _, consequence, row in path:
            hints.append(row)
            if consequence in false:
                yield clause, hints
                return
            false.add(consequence ^ 1)
