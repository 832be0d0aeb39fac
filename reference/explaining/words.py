"""A result in words."""

from collections import Counter
from collections.abc import Iterator

from reference.catalogue import all_declared
from reference.explaining.walk import Visit, clause_text, walk
from verifier.certificate import child_count
from verifier.errors import printable, shortened
from verifier.formula import INFINITY, model_of, satisfies
from verifier.judge.claims import summary
from verifier.result import Result

_DEEPEST_INDENT = 12


def in_words(result: Result, limit: int) -> Iterator[str]:
    """The lines of the explanation. Each list in it stops after `limit` entries."""
    formula = result.formula
    hard = sum(clause.hard for clause in formula.clauses)
    yield f"Formula: {formula.variables} variables, {len(formula.clauses)} clauses, {hard} hard."
    yield f"Claim of {printable(shortened(result.algorithm or 'the result'))}: {summary(result)}."
    if result.statistics:
        counts = ", ".join(f"{name} {count}" for name, count in result.statistics.items())
        yield f"Statistics: {printable(shortened(counts, 1000))}."
    if result.assignment is not None:
        yield from _falsified(result, result.assignment, limit)
    if result.certificate is None:
        yield "\nThere is no certificate, and so no run to retell."
    else:
        yield from _run(result, limit)


def _falsified(result: Result, assignment: str, limit: int) -> Iterator[str]:
    formula, model = result.formula, model_of(assignment)
    false = [i for i, c in enumerate(formula.clauses) if not satisfies(model, c.literals)]
    yield f"\nClauses that the assignment falsifies: {len(false)}"
    for index in false[:limit]:
        place = f"line {formula.source.lines[index]}" if formula.source else f"clause {index + 1}"
        yield f"  {place}: {clause_text(formula.clauses[index])}"
    yield from _left_out(len(false), limit)


def _run(result: Result, limit: int) -> Iterator[str]:
    writer = printable(shortened(result.certificate.by if result.certificate else ""))
    yield f"\nThe steps of the certificate from {writer or 'an unnamed program'}:"
    uses: Counter[str] = Counter()
    for visit in walk(result, limit):
        uses[visit.label] += 1
        if visit.number <= limit:
            yield from _step(visit)
    yield from _left_out(uses.total(), limit)

    known = [
        (all_declared()[label], n) for label, n in uses.most_common() if label in all_declared()
    ]
    if known:
        yield "\nThe rules used:"
    for rule, count in known:
        yield f"  {rule.name} ({count}): {rule.statement}"
        for paper, place in rule.sources.items():
            yield f"    {paper.value}, {place}"


def _step(visit: Visit) -> Iterator[str]:
    indent = "  " * min(visit.depth, _DEEPEST_INDENT)
    if visit.branch:
        yield f"{'':7}{indent[2:]}if {visit.branch}:"
    cost = f"; pay {visit.pays}" if 0 < visit.pays < INFINITY else ""
    if child_count(visit.step) == 0 and visit.paid < INFINITY:
        cost = f" (paid: {visit.paid})"
    yield f"{visit.number:5}  {indent}{visit.label}: {visit.action}{cost}"


def _left_out(count: int, limit: int) -> Iterator[str]:
    if count > limit:
        yield f"  ... and {count - limit:,} more; raise --limit to see them"
