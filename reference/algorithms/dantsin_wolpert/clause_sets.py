"""Subformulas as sets of clause numbers, and the enumeration of assignments over them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from reference.options import OutsideDomain
from verifier.formula import is_tautology
from verifier.search.run import Run

# Bit i is set if clause i belongs. Copies of a clause have a bit each, so this is a multiset.
ClauseSet: TypeAlias = int

MAX_VARIABLES_TIMES_CLAUSES = 2**30  # a few bits are kept for each pair
_NODES_PER_POLL = 64


class Partial(NamedTuple):
    """An assignment to a list of variables, and the clauses that it satisfies."""

    variables: Sequence[int]
    values: int  # in binary, with the first variable as the highest digit
    satisfied: ClauseSet

    def true_variables(self) -> list[int]:
        return [v for digit, v in enumerate(reversed(self.variables)) if self.values >> digit & 1]


class IndexedFormula:
    """The run's formula in the paper's terms: m clauses of weight 1, none empty or always true."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.paid = 0  # for the empty clauses
        self.clauses: list[tuple[int, ...]] = []
        for literals, weight in run.formula.clauses:
            if weight == 0 or is_tautology(literals):
                continue
            if weight != 1:
                raise OutsideDomain(
                    "Dantsin and Wolpert's algorithms take no hard clause and no weight above 1"
                )
            if literals:
                self.clauses.append(literals)
            else:
                self.paid += 1
        variables = {abs(literal) for clause in self.clauses for literal in clause}
        if len(variables) * len(self.clauses) > MAX_VARIABLES_TIMES_CLAUSES:
            raise OutsideDomain(
                f"an index of {len(variables):,} variables by {len(self.clauses):,} clauses "
                "would take too much memory"
            )
        self.all: ClauseSet = (1 << len(self.clauses)) - 1
        self.holding: defaultdict[int, ClauseSet] = defaultdict(int)
        for number, clause in enumerate(self.clauses):
            run.poll()
            for literal in clause:
                self.holding[literal] |= 1 << number
        # Frequent variables come first, so that an enumeration decides clauses early.
        self.variables = sorted(variables, key=lambda v: (-self.touching([v]).bit_count(), v))

    def variables_outside(self, block: Iterable[int]) -> list[int]:
        inside = set(block)
        return [variable for variable in self.variables if variable not in inside]

    def touching(self, variables: Iterable[int]) -> ClauseSet:
        """The clauses that hold one of the variables. For a block V_j, these make up F|V_j."""
        clauses = 0
        for variable in variables:
            clauses |= self.holding[variable] | self.holding[-variable]
        return clauses

    def assignments(
        self, variables: Sequence[int], within: ClauseSet, spare: int | None = None, stage: str = ""
    ) -> Iterator[Partial]:
        """Enumerate the assignments to the variables, with what each satisfies of `within`.

        Given `spare`, leave out those that falsify more clauses than that. Given a `stage`,
        show it with the share of the assignments that is done.
        """
        decided = [] if spare is None else self._decided(variables, within)
        stack = [(0, 0, 0)]
        nodes = 0
        while stack:
            depth, values, satisfied = stack.pop()
            nodes += 1
            if nodes % _NODES_PER_POLL == 0:
                if stage:
                    self.run.activity = f"{stage}, {values / 2**depth:.1%}"
                self.run.poll()
            if spare is not None and (decided[depth] & ~satisfied).bit_count() > spare:
                continue
            if depth == len(variables):
                yield Partial(variables, values, satisfied & within)
                continue
            self.run.statistics["splits"] += 1
            variable = variables[depth]
            stack.append((depth + 1, 2 * values + 1, satisfied | self.holding[variable]))
            stack.append((depth + 1, 2 * values, satisfied | self.holding[-variable]))

    def _decided(self, variables: Sequence[int], within: ClauseSet) -> list[ClauseSet]:
        """For each i, the clauses that hold no variable beyond the first i of the list."""
        decided = [within & ~self.touching(self.variables_outside(variables))]
        for variable in reversed(variables):
            decided.append(decided[-1] & ~self.touching([variable]))
        return decided[::-1]
