"""The files of the corpus, byte for byte."""

import hashlib
import json
import re
from collections.abc import Iterator
from itertools import count, islice

from verifier.clock import Clock
from verifier.features import features_of
from verifier.formats.result_file import format_result
from verifier.formats.wcnf import Form, parse_wcnf
from verifier.formula import Formula
from verifier.fuzz.corpus.edge_cases import LOOSE, STANDARD
from verifier.fuzz.corpus.prover import solve_by_splits
from verifier.fuzz.making.dice import Dice
from verifier.fuzz.making.domain import Domain, Draft
from verifier.fuzz.making.instances import instance
from verifier.fuzz.making.shapes import SHAPES
from verifier.judge.optimum import verified
from verifier.result import Result

FORMAT = "maxsat-corpus/1"
EDITION = 1  # rises whenever a byte of the corpus changes
INDEX = "index.json"

_PER_SHAPE = 15
_MAX_STEPS = 1500


def contents(clock: Clock) -> dict[str, str]:
    """The text of each file, by name, with the index last. Every result has passed `check`."""
    files = {}
    entries = []
    for group, name, text, result in _cases():
        verified(result, clock)
        stem = f"{group}-{name}"
        files[f"{stem}.wcnf"], files[f"{stem}.json"] = text, format_result(result)
        entries.append(
            {
                "instance": f"{stem}.wcnf",
                "result": f"{stem}.json",
                "group": group,
                "form": form_of(text),
                "features": features_of(as_written(result.formula)),
                "variables": result.formula.variables,
                "clauses": len(result.formula.clauses),
                "status": result.status,
                "cost": None if result.cost is None else str(result.cost),
                "sha256": hashlib.sha256(text.encode()).hexdigest(),
            }
        )
    rows = ",\n".join(f"  {json.dumps(entry)}" for entry in entries)
    files[INDEX] = f'{{"format": "{FORMAT}",\n "edition": {EDITION},\n "cases": [\n{rows}\n]}}\n'
    return files


def form_of(text: str) -> Form:
    if re.search("^p cnf", text, re.MULTILINE):
        return "cnf"
    return "old" if re.search("^p wcnf", text, re.MULTILINE) else "new"


def as_written(formula: Formula) -> Draft:
    """The clauses with the repeated literals that the reader dropped, where a line is a clause."""
    assert formula.source
    lines = formula.source.text.split("\n")
    skipped = int(form_of(formula.source.text) != "cnf")
    clauses = []
    for clause, line in zip(formula.clauses, formula.source.lines, strict=True):
        words = lines[line - 1].split()[skipped:-1]
        repeats = set(words) == set(map(str, clause.literals))
        clauses.append(clause._replace(literals=tuple(map(int, words))) if repeats else clause)
    return tuple(clauses)


def _cases() -> Iterator[tuple[str, str, str, Result]]:
    for group, texts in ("edge", STANDARD), ("loose", LOOSE):
        for name, text in texts.items():
            result = solve_by_splits(parse_wcnf(text), _MAX_STEPS)
            assert result, "edge cases are tiny"
            yield group, name, text, result
    for shape in SHAPES:
        for number, (text, result) in enumerate(islice(_drawn(shape), _PER_SHAPE), 1):
            yield shape, f"{number:02}", text, result


def _drawn(shape: str) -> Iterator[tuple[str, Result]]:
    """Distinct instances with short certificates. Every third is unweighted."""
    seen: set[str] = set()
    for attempt in count():
        domain = Domain(unweighted=len(seen) % 3 == 0)
        text = domain.text(instance(Dice.seeded(f"{shape}/{attempt}"), domain, shape))
        if text not in seen and (result := solve_by_splits(parse_wcnf(text), _MAX_STEPS)):
            seen.add(text)
            yield text, result
