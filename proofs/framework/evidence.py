"""Rows of the table, and the evidence that they hold."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple, Protocol

from reference.engine.declaration import DECLARED, Declared, Paper


class Failure(Exception):
    """A piece of evidence does not hold."""


def demand(condition: object, reason: str) -> None:
    """An assertion that `python -O` keeps."""
    if not condition:
        raise Failure(reason)


class Finding(NamedTuple):
    """What a piece of evidence found when it held."""

    brief: str  # a few words, for the table
    details: tuple[str, ...] = ()  # for --verbose and --json
    cases: int | None = None  # how many firings or other cases were checked


class Evidence(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def summary(self) -> str:
        """What is shown, for the docs. It is the same on every run."""

    def run(self, deep: bool) -> Finding:
        """Rebuild the evidence, or raise `Failure`."""


class Kind(Enum):
    KERNEL = "kernel"
    RULE = "rule"
    CONSTRUCTION = "construction"
    LEMMA = "lemma"  # a paper's statement that no one function carries out
    NUMBERS = "numbers"
    ERRATUM = "erratum"
    READING = "reading"  # a misprint, or a statement that a kind reading mends
    AUDIT = "audit"


@dataclass(frozen=True)
class Row:
    """One line of the table. A module under `proofs` adds its own by listing them in `ROWS`."""

    name: str
    kind: Kind
    evidence: Sequence[Evidence]
    paper: Paper | None = None
    declared: Declared | None = None


def first_paragraph(function: Callable[..., Any]) -> str:
    return " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())


def dashed_name(function: Callable[..., Any]) -> str:
    return function.__name__.strip("_").replace("_", "-")


@dataclass(frozen=True)
class Check:
    """Runs code on many cases. Used as a decorator, on a generator that takes `deep`.

    The generator calls `demand`, and yields once for each case. Its docstring says what it
    checks, and up to which size.
    """

    cases: Callable[[bool], Iterable[object]]

    @property
    def name(self) -> str:
        return dashed_name(self.cases)

    @property
    def summary(self) -> str:
        return f"Checked: {first_paragraph(self.cases)}"

    def run(self, deep: bool) -> Finding:
        count = sum(1 for _ in self.cases(deep))
        demand(count > 0, "it met no case")
        return Finding(f"{count:,} cases", cases=count)


def construction_row(function: Callable[..., Any], *evidence: Evidence) -> Row:
    """The row of a function declared with `@construction`. It needs a `Check` of its code."""
    declared = DECLARED[dashed_name(function)]
    if not any(isinstance(piece, Check) for piece in evidence):
        raise ValueError(f"the row of {declared.name} has no check of its code")
    return Row(declared.name, Kind.CONSTRUCTION, evidence, next(iter(declared.sources)), declared)
