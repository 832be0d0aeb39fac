"""The generated pages of the docs. They hold nothing that depends on a run of Z3 or on time."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from proofs.catalogue import all_rows
from proofs.framework import Erratum, Kind, Row
from reference.engine.declaration import Paper

_GENERATED = "<!-- Written by `python -m proofs --write-docs docs/papers`. Do not edit. -->"


def pages() -> dict[str, str]:
    """The text of each page, by file name."""
    rows = list(all_rows().values())
    parts = {"rules.md": _rules(rows), "errata.md": _errata(rows)}
    return {name: "\n\n".join([_GENERATED, *blocks]) + "\n" for name, blocks in parts.items()}


def _rules(rows: Sequence[Row]) -> Iterator[str]:
    yield "# Rules"
    yield (
        "Each rule, construction and fact of the kernel, with the evidence that\n"
        "`python -m proofs NAME` rebuilds for it. [Proofs](proofs.md) says what each kind of\n"
        "evidence shows. A rule that papers share stands under the first of them."
    )
    listed = [row for row in rows if row.kind not in (Kind.ERRATUM, Kind.AUDIT)]
    for paper, group in groupby(listed, lambda row: row.paper):
        yield f"## {_capitalised(paper.value) if paper else 'The kernel'}"
        for row in group:
            yield from _rule(row)


def _rule(row: Row) -> Iterator[str]:
    yield f"### {row.name}"
    facts = []
    if declared := row.declared:
        yield declared.statement
        sources = [f"{paper.value}, {place}" for paper, place in declared.sources.items()]
        path = declared.function.__module__.replace(".", "/") + ".py"
        facts.append(f"Source: {'; '.join(sources)}.")
        facts.append(f"Valid for: {declared.weights.value}.")
        facts.append(f"Code: [`{declared.function.__name__}`](../../{path}).")
    facts += [evidence.summary for evidence in row.evidence]
    yield "\n".join(f"- {fact}" for fact in facts)


def _errata(rows: Sequence[Row]) -> Iterator[str]:
    yield "# Errata"
    yield (
        "Statements of the papers that fail as printed. `python -m proofs erratum` runs each on\n"
        "its counterexample, and checks the repair. Damage in a scanned copy, and details that a\n"
        "paper leaves to the reader, are not listed. A model found these, and the papers' authors\n"
        "have not reviewed them."
    )
    yield (
        "In a formula, commas separate clauses, `()` is the empty clause, and `h:` or `3:` marks\n"
        "a clause as hard or gives its weight."
    )
    errata = [piece for row in rows for piece in row.evidence if isinstance(piece, Erratum)]
    papers = {row.paper for row in rows if row.kind is Kind.NUMBERS}
    clean = papers - {erratum.paper for erratum in errata}
    if clean:
        yield f"None is known for {'; '.join(paper.value for paper in Paper if paper in clean)}."
    for paper, group in groupby(errata, lambda erratum: erratum.paper):
        yield f"## {paper.value}"
        for erratum in group:
            yield f"### {erratum.place}"
            facts = [
                f"As printed: {erratum.says}",
                f"The flaw: {erratum.flaw}",
                f"Counterexample: {erratum.summary}",
                f"Repair: {erratum.repair}",
                f"Run: `python -m proofs {erratum.name}`",
            ]
            yield "\n".join(f"- {fact}" for fact in facts)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
