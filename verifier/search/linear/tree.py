"""The search tree, and its certificate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Final

from verifier.certificate import Assign, Certificate, Core, Lemma, Linear, Paid, Select, Split, Step
from verifier.formula import Cost
from verifier.search.linear.duals import NO_DUALS, SCALES, Duals, Evaluator
from verifier.search.linear.program import Program, Truth
from verifier.search.run import BY_LINEAR

# A `core` step on two softs with two levels adds three hard clauses, then a soft one.
_CLAUSES_PER_CORE: Final = 4


@dataclass(slots=True, eq=False)
class Node:
    """Each field is replaced in one assignment, so a stopped search leaves a whole tree."""

    parent: "Node | None"
    literal: int  # that the parent's branching makes true
    proof: tuple[Cost, Duals]  # a bound, and what gives it. At first it is the parent's.
    children: "tuple[Node, Node] | None" = None

    @property
    def bound(self) -> Cost:
        return self.proof[0]

    def decisions(self) -> list[int]:
        literals, node = [], self
        while node.parent:
            literals.append(node.literal)
            node = node.parent
        return literals


class Tree:
    """A root, and above it the literals that are ruled out by their reduced costs."""

    def __init__(
        self, program: Program, evaluator: Evaluator, edges: Mapping[tuple[int, int], int]
    ) -> None:
        self._program = program
        self._evaluator = evaluator
        self._edges = edges
        self.root = Node(None, -1, (program.paid, NO_DUALS))
        self.ruled_out: list[tuple[int, Duals]] = []

    def certificate(self, bound: Cost) -> Certificate:
        """A proof of a bound that every leaf reaches. A node that reaches it loses its subtree."""
        root = self.root
        if root.bound < bound:
            for literal, duals in reversed(self.ruled_out):
                closed = Node(None, literal, (bound, duals))
                rest = Node(None, literal ^ 1, root.proof, root.children)
                root = Node(None, -1, (-1, NO_DUALS), (closed, rest))
        program = self._program
        steps: list[Step] = []
        if program.dominated:
            literals = tuple(-literal for literal in program.dominated)
            steps.append(Assign(literals, tuple(program.dominated.values()), rule="dominance"))
        if program.selected:
            selectors = tuple(program.names[2 * program.variables :: 2])
            steps.append(Select(tuple(program.selected), selectors, rule="selectors"))
        numbers = dict(enumerate(program.numbers))
        for last, row in enumerate(self._cuts_used(root, bound), program.last_number + 1):
            hints = tuple(numbers[hint] for hint in program.hints[row])
            steps.append(Lemma(self._names(program.rows[row]), hints, rule="cycle"))
            numbers[row] = last
        steps += self._branches(root, bound, numbers)
        return Certificate(tuple(steps), by=BY_LINEAR)

    def _names(self, literals: tuple[int, ...] | list[int]) -> tuple[int, ...]:
        return tuple(map(self._program.names.__getitem__, literals))

    def _cuts_used(self, root: Node, bound: Cost) -> list[int]:
        used: set[int] = set()
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if node.bound < bound and node.children:
                waiting += node.children
            else:
                rows = node.proof[1].rows
                used.update(rows[rows >= len(self._program.numbers)].tolist())
        return sorted(used)

    def _branches(self, root: Node, bound: Cost, numbers: dict[int, int]) -> Iterator[Step]:
        program = self._program
        units = program.hard_units()
        waiting = [(root, bytearray(2 * program.columns), units, 0)]
        while waiting:
            node, truth, literals, decided = waiting.pop()
            waves, consistent = program.propagate(truth, literals)
            for wave in waves[decided:]:
                yield Assign(self._names(wave), rule="hard units")
            while node.bound < bound and node.children:
                # Literals that were ruled out after the branching may have decided it.
                taken = [child for child in node.children if truth[child.literal]]
                if not taken:
                    break
                [node] = taken
            if not consistent:
                yield Paid(rule="conflict")
            elif node.bound < bound and node.children:
                first, second = node.children
                yield Split(program.names[first.literal], rule="branching")
                waiting.append((second, truth, [second.literal], 1))
                waiting.append((first, truth.copy(), [first.literal], 1))
            else:
                yield from self._leaf(node.proof[1], truth, bound, numbers)

    def _leaf(
        self, duals: Duals, truth: Truth, bound: Cost, numbers: dict[int, int]
    ) -> Iterator[Step]:
        program = self._program
        if self._evaluator.bound(NO_DUALS, truth).value >= bound:
            yield Paid(rule="fixed columns")
            return
        for scale in SCALES:
            found = self._evaluator.bound(duals, truth, scale)
            if found.value >= bound:
                break
        last_number = program.last_number + len(numbers) - len(program.numbers)
        yield from self._clique_steps(found.shares, last_number)
        clauses = [numbers[row] for row in found.rows.tolist()]
        clauses += map(program.units.__getitem__, found.columns.tolist())
        multipliers = (*found.of_rows.tolist(), *found.of_columns.tolist())
        if clauses:
            yield Linear(tuple(clauses), multipliers, scale, rule="relaxation")
        else:
            yield Paid(rule="cliques")

    def _clique_steps(self, cliques: list[list[tuple[int, int]]], last: int) -> Iterator[Step]:
        """Pay for each clique by a chain of cores: the next column, and "all before it are 1"."""
        program = self._program
        variable = program.last_variable
        for shares in cliques:
            soft = program.units[shares[0][0]]
            definitions: list[int] = []
            for place, (column, share) in enumerate(shares[1:], 1):
                edges = [program.numbers[self._edges[column, j]] for j, _ in shares[:place]]
                clause = edges[0]
                if definitions:
                    literals = variable, program.names[2 * column]
                    yield Lemma(literals, (*edges, *definitions), rule="clique")
                    clause = last = last + 1
                softs = soft, program.units[column]
                if place == len(shares) - 1:
                    yield Core(clause, softs, share, rule="clique")
                else:
                    variable += 2
                    yield Core(clause, softs, share, 2, (variable - 1, variable), rule="clique")
                    soft = last = last + _CLAUSES_PER_CORE
                    definitions.append(last - 1)
