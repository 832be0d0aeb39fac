"""The steps of a certificate: a proof that no assignment costs less than some bound.

A certificate is a tree of steps, listed in preorder. Each step acts on the current clauses and
on the cost paid so far. The input's clauses are numbered from 1, in order. A clause that a step
adds takes the next number on the path from the root, and a clause keeps its number as it
shrinks. An empty clause is paid for at once, and leaves the formula.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple, TypeAlias

from verifier.errors import shown
from verifier.formula import Clause, as_integer, as_weight


@dataclass(frozen=True, slots=True)
class _Labelled:
    # A label for people. The kernel counts steps by it and gives it no meaning.
    rule: str = field(default="", kw_only=True)


class Child(NamedTuple):
    """One outcome of a rewrite."""

    add: tuple[Clause, ...] = ()
    pay: int = 0


@dataclass(frozen=True, slots=True)
class Rewrite(_Labelled):
    """Replace clauses, in one or more ways, keeping the least cost over the pivot variables."""

    pivots: tuple[int, ...]
    remove: tuple[int, ...]
    children: tuple[Child, ...]


@dataclass(frozen=True, slots=True)
class Assign(_Labelled):
    """Make literals true, where the unit clauses of each outweigh what it could falsify.

    This covers hard units, pure literals and unit dominance. With `witnesses`, each literal
    has a second one, which may be made true to save the clauses that hold it.
    """

    literals: tuple[int, ...]
    witnesses: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Autarky(_Labelled):
    """Make literals true that together satisfy every clause with one of their variables."""

    literals: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Split(_Labelled):
    """Two children: the literal true, then the literal false."""

    literal: int


@dataclass(frozen=True, slots=True)
class Relax(_Labelled):
    """Lower the weight of clauses to `weight`; 0 drops them. Sound for a lower bound only."""

    clauses: tuple[int, ...]
    weight: int = 0


@dataclass(frozen=True, slots=True)
class Part(_Labelled):
    """Two children. The first proves that these clauses alone cost at least `cost`.

    The second pays that cost and goes on without the soft ones among them.
    """

    clauses: tuple[int, ...]
    cost: int


@dataclass(frozen=True, slots=True)
class Harden(_Labelled):
    """Make clauses hard, each so heavy that to falsify it reaches the bound."""

    clauses: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Lemma(_Labelled):
    """Add a hard clause. With its literals false, the hard clauses `hints` propagate in turn.

    Each hint has at most one literal that is not yet false, and one of them has none.
    """

    literals: tuple[int, ...]
    hints: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Select(_Labelled):
    """Replace each soft clause C by a hard (C or b), then a soft (not b), for a fresh b."""

    clauses: tuple[int, ...]
    variables: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Core(_Labelled):
    """Pay `weight` for soft unit clauses that the hard clause `clause` forbids to all hold.

    Each of `softs` loses that weight. The step then adds the hard clauses of a totalizer that
    counts the falsified ones up to `levels`, on the fresh variables `counters`. Last it adds,
    for j from 2 to `levels`, a soft unit of that weight which says that fewer than j are false.
    """

    clause: int
    softs: tuple[int, ...]
    weight: int
    levels: int = 0
    counters: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Paid(_Labelled):
    """A leaf: the cost paid reaches the bound. An empty hard clause pays infinity."""


@dataclass(frozen=True, slots=True)
class CoverBlocks(_Labelled):
    """A leaf: disjoint blocks of clauses, no two with a common literal, need that many sets."""

    blocks: tuple[tuple[int, ...], ...]


@dataclass(frozen=True, slots=True)
class CoverOrder(_Labelled):
    """A leaf: the dynamic programme along this order of clauses finds no smaller cover."""

    order: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Linear(_Labelled):
    """A leaf: these clauses, each taken multiplier / scale times, add up to the bound."""

    clauses: tuple[int, ...]
    multipliers: tuple[int, ...]
    scale: int


Step: TypeAlias = (
    Rewrite
    | Assign
    | Autarky
    | Split
    | Relax
    | Part
    | Harden
    | Lemma
    | Select
    | Core
    | Paid
    | CoverBlocks
    | CoverOrder
    | Linear
)

KINDS: dict[type[Step], str] = {
    Rewrite: "rewrite",
    Assign: "assign",
    Autarky: "autarky",
    Split: "split",
    Relax: "relax",
    Part: "part",
    Harden: "harden",
    Lemma: "lemma",
    Select: "select",
    Core: "core",
    Paid: "paid",
    CoverBlocks: "cover-blocks",
    CoverOrder: "cover-order",
    Linear: "linear",
}


def child_count(step: Step) -> int:
    """How many subtrees follow the step."""
    if isinstance(step, Rewrite):
        return len(step.children)
    if isinstance(step, Split | Part):
        return 2
    return 0 if isinstance(step, Paid | CoverBlocks | CoverOrder | Linear) else 1


class Steps(tuple[Step, ...]):
    """Steps whose types have been checked, so that it is done only once."""

    __slots__ = ()

    def __new__(cls, items: Iterable[object]) -> Any:
        return tuple(items)  # unchecked: `asdict` and `pickle` call this, with any items


def exact_steps(steps: Iterable[Step]) -> Steps:
    """Steps that hold only what a file can: ints, in tuples. Anything else is a `ValueError`.

    What the numbers mean is the kernel's business. It needs them exact: numpy's wrap around.
    """
    if type(steps) is Steps:
        return steps
    return tuple.__new__(Steps, (_exact(step, index) for index, step in enumerate(steps, 1)))


@dataclass(frozen=True)
class Certificate:
    """Steps in preorder, and a label that says what wrote them."""

    steps: Sequence[Step]
    by: str = ""

    def __post_init__(self) -> None:
        vars(self).update(steps=exact_steps(self.steps), by=_label(self.by, "the label"))


def _exact(step: Step, index: int) -> Step:
    if type(step) not in KINDS:
        raise ValueError(f"step {index}: {shown(step)} is not a kind of step")
    try:
        for name, convert, role in _CONVERSIONS[type(step)]:
            given = getattr(step, name)
            if (exact := convert(given, role)) is not given:
                step = replace(step, **{name: exact})
    except (TypeError, ValueError) as error:
        raise ValueError(f"step {index} ({KINDS[type(step)]}): {error}") from None
    return step


def _label(value: object, role: str) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{role} is not a string: {shown(value)}")
    return value


def _integers(values: Iterable[object], role: str) -> tuple[int, ...]:
    if type(values) is tuple and {int}.issuperset(map(type, values)):
        return values
    return tuple(as_integer(value, f"one of {role}") for value in values)


def _blocks(blocks: Iterable[Iterable[object]], role: str) -> tuple[tuple[int, ...], ...]:
    return tuple(_integers(block, role) for block in blocks)


def _children(children: Iterable[Child], role: str) -> tuple[Child, ...]:
    return tuple(
        Child(
            tuple(Clause(_integers(literals, role), as_weight(weight)) for literals, weight in add),
            as_integer(pay, "the payment"),
        )
        for add, pay in children
    )


_BY_TYPE: dict[object, Callable[[Any, str], Any]] = {
    str: _label,
    int: as_integer,
    tuple[int, ...]: _integers,
    tuple[tuple[int, ...], ...]: _blocks,
    tuple[Child, ...]: _children,
}
_CONVERSIONS = {
    kind: [(f.name, _BY_TYPE[f.type], f"the {f.name}") for f in fields(kind)] for kind in KINDS
}
