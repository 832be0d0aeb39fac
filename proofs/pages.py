"""The generated pages of the docs. They hold nothing that depends on a run of Z3 or on time."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from proofs.audit.rows import Audit
from proofs.catalogue import all_rows
from proofs.framework import Erratum, Kind, Row
from proofs.standing import STATEMENTS, standing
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
        "Each rule, construction, audit and fact of the kernel, with the evidence that\n"
        "`python -m proofs NAME` rebuilds for it. [Proofs](proofs.md) says what each kind of\n"
        "evidence shows. A rule that papers share stands under the first of them."
    )
    listed = [row for row in rows if row.kind not in (Kind.ERRATUM, Kind.READING)]
    for paper, group in groupby(listed, lambda row: row.paper):
        yield f"## {_capitalised(paper.value) if paper else 'The kernel'}"
        for row in group:
            yield from _rule(row)


def _rule(row: Row) -> Iterator[str]:
    yield f"### {row.name}"
    facts = [f"Standing: {standing(row).value}."] if row.kind in STATEMENTS else []
    if declared := row.declared:
        yield declared.statement
        sources = [f"{paper.value}, {place}" for paper, place in declared.sources.items()]
        path = declared.function.__module__.replace(".", "/") + ".py"
        facts.append(f"Source: {'; '.join(sources)}.")
        facts.append(f"Valid for: {declared.weights.value}.")
        facts.append(f"Code: [`{declared.function.__name__}`](../../{path}).")
    facts += [evidence.summary for evidence in row.evidence]
    yield "\n".join(f"- {fact}" for fact in facts)
    yield from (evidence.table() for evidence in row.evidence if isinstance(evidence, Audit))


def _errata(rows: Sequence[Row]) -> Iterator[str]:
    errata, readings = _entries(rows, Kind.ERRATUM), _entries(rows, Kind.READING)
    yield "# Errata, misprints and readings"
    yield "\n".join(["| Erratum | Paper | It costs |", "|---|---|---|", *map(_cost_line, errata)])
    yield (
        "An erratum changes an answer, or breaks a proof under the kindest reading that we found.\n"
        "It costs an answer if the algorithm as printed gives a wrong one, a bound if a running\n"
        "time no longer follows, and nothing if the proof is easily mended. A model found these\n"
        "in scanned copies, and the papers' authors have not reviewed them."
    )
    papers = {row.paper for row in rows if row.kind is Kind.NUMBERS}
    if clean := papers - {entry[0].paper for entry in errata}:
        yield f"None is known for {'; '.join(paper.value for paper in Paper if paper in clean)}."
    yield (
        "`python -m proofs erratum reading` runs each entry on its example, and checks the\n"
        "repair. In a formula, commas separate clauses, `()` is the empty clause, and `h:` or\n"
        "`3:` marks a clause as hard or gives its weight."
    )
    yield "## Errata"
    yield from _section(errata, "The flaw", "Counterexample", "Repair")
    yield "## Misprints and readings"
    yield (
        "These are not errata. Each is a slip of the pen, a statement whose meaning the paper's\n"
        "own use shows, or a convention left to the reader. They matter only to someone who\n"
        "implements the text to the letter."
    )
    yield from _section(readings, "To the letter", "Example", "Our reading")
    yield "## Related work"
    yield (
        "[kisorimaD/maxsat_prover](https://github.com/kisorimaD/maxsat_prover) also checks a\n"
        "branching analysis of MaxSAT by machine. By its README, it enumerates templates for the\n"
        "case of (3,2)-literals, and a separate verifier accepts its certificate for the base\n"
        "1.2872, relative to named branching lemmas. We have not run it. Our\n"
        "[audit](running-times.md) measures concrete formulas: it can refute a vector, and cannot\n"
        "prove one."
    )


def _entries(rows: Sequence[Row], kind: Kind) -> list[list[Erratum[Any]]]:
    """The errata of this kind. Those of one place in a paper make one entry."""
    pieces = (piece for row in rows if row.kind is kind for piece in row.evidence)
    errata = (piece for piece in pieces if isinstance(piece, Erratum))
    return [list(entry) for _, entry in groupby(errata, lambda e: (e.paper, e.place))]


def _cost_line(entry: Sequence[Erratum[Any]]) -> str:
    place = entry[0].place
    anchor = re.sub(r"[^\w -]", "", place.lower()).replace(" ", "-")
    costs = " and ".join(loss.value for erratum in entry for loss in erratum.costs)
    return f"| [{place}](#{anchor}) | {entry[0].paper.value} | {_capitalised(costs)} |"


def _section(
    entries: Sequence[Sequence[Erratum[Any]]], flaw: str, example: str, repair: str
) -> Iterator[str]:
    for paper, group in groupby(entries, lambda entry: entry[0].paper):
        yield f"### {paper.value}"
        for entry in group:
            yield f"#### {entry[0].place}"
            facts = [
                f"As printed: {' '.join(erratum.says for erratum in entry)}",
                f"{flaw}: {' '.join(erratum.flaw for erratum in entry)}",
                *(f"{example}: {erratum.summary}" for erratum in entry),
                f"{repair}: {' '.join(erratum.repair for erratum in entry)}",
                f"Run: `python -m proofs {' '.join(erratum.name for erratum in entry)}`",
            ]
            yield "\n".join(f"- {fact}" for fact in facts)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
