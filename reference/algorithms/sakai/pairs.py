"""The paper's own instances, with two weights for each clause, and their conversion to WCNF."""

import math
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Final, NamedTuple, TypeAlias

from reference.engine.declaration import Paper, Weights, construction
from verifier.formula import HARD, MAX_WEIGHT, Clause, Formula, satisfies

# An exact integer, or minus infinity.
Value: TypeAlias = int | float
MINUS_INFINITY: Final = -math.inf


class PairClause(NamedTuple):
    """A clause that is worth w(0) when it is false, and w(1) when it is true."""

    literals: tuple[int, ...]
    if_false: Value
    if_true: Value


@dataclass(frozen=True)
class PairFormula:
    """A multiset of clauses with pairs of weights, whose total value is to be maximised."""

    clauses: tuple[PairClause, ...]
    variables: int

    @classmethod
    def of(
        cls, clauses: Iterable[tuple[Iterable[int], Value, Value]], variables: int = 0
    ) -> "PairFormula":
        """Build an instance from (literals, w(0), w(1)) triples.

        >>> PairFormula.of([([1, 2], MINUS_INFINITY, 0), ([1], 2, -3)]).value({2})
        2
        """
        given = list(clauses)
        plain = Formula.of(((literals, 0) for literals, _, _ in given), variables)
        built = []
        for (literals, _), (_, *weights) in zip(plain.clauses, given, strict=True):
            for weight in weights:
                finite = type(weight) is int and abs(weight) <= MAX_WEIGHT
                if not finite and weight != MINUS_INFINITY:
                    raise ValueError(
                        f"weight {weight!r} is not MINUS_INFINITY or an integer of size below 2^63"
                    )
            built.append(PairClause(literals, *weights))
        return cls(tuple(built), plain.variables)

    def value(self, model: Container[int]) -> Value:
        """The paper's Val, for the assignment whose true variables are given."""
        return sum(
            if_true if satisfies(model, literals) else if_false
            for literals, if_false, if_true in self.clauses
        )

    def to_formula(self) -> tuple[Formula, int]:
        """A formula and an offset: every assignment's value is the offset less its cost."""
        converted = [pair_to_costs(clause) for clause in self.clauses]
        formula = Formula.of((c for clauses, _ in converted for c in clauses), self.variables)
        return formula, sum(offset for _, offset in converted)


@construction({Paper.SAKAI: "Section 2; proof of Lemma 5"}, Weights.ANY)
def pair_to_costs(clause: PairClause) -> tuple[list[Clause], int]:
    """A clause with two weights is worth the larger one, less their difference when it takes the
    worse value. If true is worse, one clause for each literal charges for the first true literal.
    """
    literals, if_false, if_true = clause
    better, worse = max(if_false, if_true), min(if_false, if_true)
    if better == MINUS_INFINITY:
        return [Clause((), HARD)], 0
    if if_true >= if_false:
        charged = [literals]
    else:
        charged = [(*literals[:i], -literal) for i, literal in enumerate(literals)]
    loss = better - worse
    # A difference can be twice the largest weight that WCNF allows.
    parts = [MAX_WEIGHT, loss - MAX_WEIGHT] if MAX_WEIGHT < loss < HARD else [loss]
    return [Clause(part, weight) for part in charged for weight in parts if weight], int(better)
