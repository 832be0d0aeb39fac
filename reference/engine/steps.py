"""Short ways for rules to state their steps."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from reference.engine.working import LiveClause
from verifier.certificate import Child, Relax, Rewrite
from verifier.formula import HARD, Clause, Cost, Model


@dataclass(frozen=True, slots=True, kw_only=True)
class RepairedRelax(Relax):
    """A relaxation that loses nothing: `repair` changes a model so that it costs no more before."""

    repair: Callable[[Model], None]


def clause(literals: Iterable[int], weight: Cost = 1) -> Clause:
    return Clause(tuple(sorted(set(literals), key=abs)), weight)


def setting(*literals: int) -> Child:
    """The branch in which these literals are true."""
    return Child(tuple(Clause((literal,), HARD) for literal in literals))


def branching(pivots: Iterable[int], remove: Iterable[LiveClause], *children: Child) -> Rewrite:
    """Branch. The pivots are the literals that may have to change to rebuild an assignment."""
    return Rewrite(
        tuple(sorted(set(map(abs, pivots)))), tuple(old.number for old in remove), children
    )


def replacing(
    pivots: Iterable[int], remove: Iterable[LiveClause], add: Iterable[Clause] = (), pay: int = 0
) -> Rewrite:
    """Replace some clauses by others."""
    return branching(pivots, remove, Child(tuple(add), pay))
