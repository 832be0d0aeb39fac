"""Run rows, and lay out what they found."""

import traceback
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from proofs.catalogue import all_rows, paper_name
from proofs.framework import Evidence, Failure, Finding, Row
from proofs.standing import STATEMENTS, standing
from proofs.workers import process_pool


class Result(NamedTuple):
    """How one piece of evidence fared."""

    name: str
    passed: bool
    finding: Finding


def run_evidence(evidence: Evidence, deep: bool) -> Result:
    try:
        return Result(evidence.name, True, evidence.run(deep))
    except Failure as failure:
        return Result(evidence.name, False, Finding(str(failure)))
    except Exception as error:  # the code under test may be broken in any way
        details = tuple(traceback.format_exc().splitlines())
        return Result(evidence.name, False, Finding(f"{type(error).__name__}: {error}", details))


def run_row(name: str, deep: bool) -> list[Result]:
    results = [run_evidence(evidence, deep) for evidence in all_rows()[name].evidence]
    return results or [Result("coverage", False, Finding("the row holds no evidence"))]


def run_rows(rows: Sequence[Row], deep: bool, jobs: int) -> Iterator[tuple[Row, list[Result]]]:
    """Each row with its results, in order, as they come."""
    names = [row.name for row in rows]
    run = partial(run_row, deep=deep)
    if min(jobs, len(rows)) == 1:
        yield from zip(rows, map(run, names), strict=True)
        return
    with process_pool(jobs) as pool:
        yield from zip(rows, pool.map(run, names), strict=True)


def passed(results: Sequence[Result]) -> bool:
    return all(result.passed for result in results)


def table_line(verdict: str, name: str, kind: str, evidence: str, width: int) -> str:
    return f"{verdict:6}  {name:{width}}  {kind:12}  {evidence}".rstrip()


def table_lines(row: Row, results: Sequence[Result], width: int, verbose: bool) -> Iterator[str]:
    briefs = "; ".join(result.finding.brief for result in results if result.passed)
    yield table_line("ok" if passed(results) else "FAILED", row.name, row.kind.value, briefs, width)
    for name, holds, finding in results:
        if verbose or not holds:
            yield f"        {name}: {finding.brief}"
        if verbose:
            yield from (f"          {detail}" for detail in finding.details)


def as_json(row: Row, results: Sequence[Result]) -> dict[str, Any]:
    evidence = [
        {
            "name": name,
            "passed": holds,
            "finding": finding.brief,
            "cases": finding.cases,
            "details": finding.details,
        }
        for name, holds, finding in results
    ]
    return {
        "name": row.name,
        "kind": row.kind.value,
        "paper": paper_name(row.paper) or None,
        "passed": passed(results),
        "standing": standing(row).value if row.kind in STATEMENTS and passed(results) else None,
        "evidence": evidence,
    }
