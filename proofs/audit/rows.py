"""The audit's rows: stored witnesses are measured again, and a search looks for worse ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from itertools import chain

from proofs.audit.measuring import Measured, Vector, climb, factor, large, measure, reduced
from proofs.audit.subjects import SUBJECTS, XIAO_PRINTED, XIAO_REPAIRED, Subject
from proofs.audit.witnesses import WITNESSES
from proofs.framework import Check, Failure, Finding, Kind, Row, demand, parse, show

TRIES = 250
TRIES_DEEP = 20_000
LARGE = 12
LARGE_DEEP = 500


def witnesses(subject: Subject) -> list[Measured]:
    """Each case's stored formula, which must be reduced and must reach that case."""
    found = []
    for case in subject.claims:
        formula = parse(WITNESSES[subject.name][case])
        is_reduced = reduced(subject, formula).same_clauses(formula)
        measured = measure(subject, formula) if is_reduced else None
        if measured is None or measured.case != case:
            raise Failure(f"the witness of {case} is not reduced, or does not reach that case")
        found.append(measured)
    return found


def meets_claim(subject: Subject, found: Measured) -> bool:
    """Whether the vector is no worse than its case's, or than the bound where that has none."""
    claimed = subject.claims.get(found.case)
    return found.factor <= (factor(claimed) if claimed else float(subject.bound))


def _vector(vector: Vector | None) -> str:
    if vector is None:
        return "the bound"
    return "reduces" if len(vector) < 2 else f"({', '.join(f'{drop:.4g}' for drop in vector)})"


def table_line(subject: Subject, found: Measured) -> str:
    """The case, its claim, the measured vector and its factor, which is rounded up."""
    rounded = Decimal(found.factor).quantize(Decimal("0.0001"), ROUND_CEILING)
    verdict = "" if meets_claim(subject, found) else ", short"
    claimed = _vector(subject.claims[found.case])
    return f"| {found.case} | {claimed} | {_vector(found.vector)} | {rounded}{verdict} |"


@dataclass(frozen=True)
class Audit:
    """Every case meets its claim, but for those that the subject lists as short."""

    subject: Subject
    name: str = "vectors"

    @property
    def summary(self) -> str:
        return f"Measured, for the base {self.subject.bound}: {self.subject.about}."

    def table(self) -> str:
        """The vector of each case on its stored witness, for the docs."""
        lines = (table_line(self.subject, found) for found in witnesses(self.subject))
        return "\n".join(
            ["| Case | Claimed | Worst found | Its factor |", "|---|---|---|---|", *lines]
        )

    def run(self, deep: bool) -> Finding:
        subject = self.subject
        stored = witnesses(subject)
        short = {found.case for found in stored if not meets_claim(subject, found)}
        demand(short == set(subject.short), f"the cases that fall short are {sorted(short)}")
        worst = {found.case: found for found in stored}
        count = len(stored)
        climbed = climb(subject, stored, seed=0, tries=TRIES_DEEP if deep else TRIES)
        for found in chain(climbed, large(subject, seed=0, tries=LARGE_DEEP if deep else LARGE)):
            if found.case not in worst or not (meets_claim(subject, found) or found.case in short):
                raise Failure(
                    f"{found.case} gives {_vector(found.vector)} on {show(found.formula)}"
                )
            worst[found.case] = max(worst[found.case], found, key=lambda each: each.factor)
            count += 1
        details = [
            f"{table_line(subject, found)} {show(found.formula)}" for found in worst.values()
        ]
        highest = max(found.factor for found in worst.values())
        brief = (
            f"worst {highest:.5f} against {subject.bound}; {len(short)} short; {count:,} formulas"
        )
        return Finding(brief, tuple(details), count)


@Check
def shortfalls_closed(deep: bool) -> Iterator[None]:
    """With our additions, the move on each witness of the printed algorithm meets the bound."""
    for witness in witnesses(XIAO_PRINTED):
        found = measure(XIAO_REPAIRED, reduced(XIAO_REPAIRED, witness.formula))
        if found and found.factor > float(XIAO_REPAIRED.bound):
            raise Failure(f"the witness of {witness.case} still gives {_vector(found.vector)}")
        yield


@Check
def lemmas_2_and_3(deep: bool) -> Iterator[None]:
    """With the printed rules alone, Lemma 2 with |D| = 2 gives (3,4) and not (3,5), and Lemma 3
    with |D| = 1 gives (1,6) and not (1,9). Steps 5 and 6 count on both."""
    lemma_2 = """-1 2 3, -2 -3 4, 1 3 6, 2 -5 -6, -2 5, -4 -5, -3 6, 1 2 5, 1 4 6, 4 5 -6, 3 -4"""
    lemma_3 = """1 2 3, 1 2 4, -1 3, -2 -3 -5 6, -3 -4 7, -2 3 -4, 2 5 -7, 6 -7, 4 -5, 5 -6, -6 7,
        4 5 6 7"""
    for text, expected in (lemma_2, ("Step 2", (3, 4))), (lemma_3, ("Step 3", (1, 6))):
        found = measure(XIAO_PRINTED, reduced(XIAO_PRINTED, parse(text)))
        demand(found and (found.case, found.vector) == expected, f"{text} does not give {expected}")
        yield


_FURTHER = {XIAO_PRINTED.name: [lemmas_2_and_3], XIAO_REPAIRED.name: [shortfalls_closed]}

ROWS = [
    Row(f"audit-{s.name}", Kind.AUDIT, [Audit(s), *_FURTHER.get(s.name, [])], s.paper)
    for s in SUBJECTS
]
