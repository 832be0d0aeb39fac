"""An error or a misprint in a paper, as code."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeVar

from proofs.framework.evidence import Finding, Kind, Row, demand
from proofs.framework.formulas import show
from reference.engine.declaration import Paper
from verifier.formula import Formula

_Case = TypeVar("_Case")


class Loss(Enum):
    """What an erratum costs the paper."""

    ANSWER = "an answer"
    BOUND = "a bound"
    NOTHING = "nothing"  # a step of a proof fails, and is easily mended


def describe(case: object) -> str:
    """A case, or an answer, as text. A named tuple shows its fields."""
    if isinstance(case, Formula):
        return f"`{show(case)}`"
    if isinstance(case, tuple) and hasattr(case, "_fields"):
        fields = zip(case._fields, case, strict=True)
        return "; ".join(f"{name.replace('_', ' ')} {describe(value)}" for name, value in fields)
    if isinstance(case, bool):
        return "yes" if case else "no"
    return str(case)


@dataclass(frozen=True, kw_only=True)
class Erratum(Generic[_Case]):
    """Three functions answer one question: as printed, as repaired, and by brute force or a run.

    Without `truth`, the first two evaluate a statement, which must hold once it is repaired.
    """

    name: str
    paper: Paper
    place: str  # such as "Lemma 3". Errata of one place make one entry of the page.
    # Empty for a misprint, or for what a kind reading mends: those are not called errata.
    costs: tuple[Loss, ...] = ()
    says: str  # the printed statement, in our words
    flaw: str  # why it fails, and what that means for the paper's results
    repair: str
    question: str  # what the functions answer
    example: _Case
    printed: Callable[[_Case], object]
    repaired: Callable[[_Case], object]
    truth: Callable[[_Case], object] | None = None
    # Every case that is smaller than the example, in the sense of `smallest`. None may fail.
    smaller: Callable[[], Iterable[_Case]] = tuple
    smallest: str = ""  # such as "No formula with fewer clauses fails."
    # Further cases on which the repair must hold. The argument is `deep`.
    others: Callable[[bool], Iterable[_Case]] = lambda deep: ()

    @property
    def row(self) -> Row:
        return Row(self.name, Kind.ERRATUM if self.costs else Kind.READING, [self], self.paper)

    @property
    def summary(self) -> str:
        printed, right = describe(self.printed(self.example)), describe(self._right(self.example))
        label = "In truth, and as repaired" if self.truth else "As repaired"
        answers = f"As printed: {printed}. {label}: {right}."
        return f"{describe(self.example)}. {self.question} {answers} {self.smallest}".strip()

    def run(self, deep: bool) -> Finding:
        fails = self.printed(self.example) != self._right(self.example)
        demand(fails, "the printed statement holds on the example")
        smaller = list(self.smaller())
        demand(bool(smaller) == bool(self.smallest), "`smaller` and `smallest` go together")
        for case in smaller:
            holds = self.printed(case) == self._right(case)
            demand(holds, f"{describe(case)} is smaller and fails")
        cases = [self.example, *smaller, *self.others(deep)]
        for case in cases:
            holds = self.repaired(case) == self._right(case)
            demand(holds, f"the repair fails on {describe(case)}")
        brief = f"fails as printed; repair holds on {len(cases):,}"
        return Finding(brief, (self.summary,), len(cases))

    def _right(self, case: _Case) -> object:
        return self.truth(case) if self.truth else True
