"""`python -m proofs`: rebuild the evidence, and print one table."""

import argparse
import json
import os
import sys
from collections.abc import Mapping, Sequence

from proofs import report
from proofs.catalogue import paper_name, select
from proofs.framework import Row
from proofs.framework.theorems import Theorem
from proofs.pages import pages
from proofs.standing import tally, tally_text
from verifier.commands import console
from verifier.errors import InputError
from verifier.formats.files import write_text


def _parser() -> argparse.ArgumentParser:
    parser = console.new_parser(
        "proofs",
        "Prove the theorems, check the code of the rules and the kernel, recompute the papers'\n"
        "numbers, and run their errata.\n\n"
        "Exits 0 if every row holds, 1 if one fails, and 2 on bad usage.",
        "python -m proofs resolution --verbose",
    )
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help="a row's name, kind or paper; * is a wildcard")
    add("--deep", action="store_true", help="check larger sizes, which takes far longer")
    add("-v", "--verbose", action="store_true", help="show counterexamples and other details")
    add("--json", action="store_true", help="print the results as JSON, with all details")
    jobs = min(4, os.cpu_count() or 1)
    add("--jobs", type=int, default=jobs, metavar="N", help="processes (default: up to 4)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--list", action="store_true", help="only list the rows")
    add("--smtlib", metavar="DIR", help="only write the theorems, for another prover")
    add("--write-docs", metavar="DIR", help="only write rules.md and errata.md")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    try:
        rows = select(options.rows)
    except LookupError as error:
        parser.error(str(error))
    if options.list:
        for row in rows:
            print(
                f"{row.name:{_width(rows)}}  {row.kind.value:12}  {paper_name(row.paper)}".strip()
            )
    elif options.smtlib is not None:
        _write(options.smtlib, _scripts(rows))
    elif options.write_docs is not None:
        _write(options.write_docs, pages())
    else:
        return _run_json(rows, options) if options.json else _run_table(rows, options)
    return 0


def _run_table(rows: Sequence[Row], options: argparse.Namespace) -> int:
    width, holding = _width(rows), []
    print(report.table_line("result", "row", "kind", "evidence", width), flush=True)
    for row, results in report.run_rows(rows, options.deep, options.jobs):
        if report.passed(results):
            holding.append(row)
        print("\n".join(report.table_lines(row, results, width, options.verbose)), flush=True)
    if any(tally(holding).values()):
        print(f"Statements: {tally_text(holding)}.")
    print(f"{len(holding)} of {len(rows)} rows hold.")
    return 0 if len(holding) == len(rows) else 1


def _run_json(rows: Sequence[Row], options: argparse.Namespace) -> int:
    runs = list(report.run_rows(rows, options.deep, options.jobs))
    holding = [row for row, results in runs if report.passed(results)]
    passed = len(holding) == len(rows)
    head = {"passed": passed, "deep": options.deep, "statements": tally(holding)}
    print(json.dumps({**head, "rows": [report.as_json(*run) for run in runs]}, indent=1))
    return 0 if passed else 1


def _width(rows: Sequence[Row]) -> int:
    return max(len(row.name) for row in rows)


def _scripts(rows: Sequence[Row]) -> dict[str, str]:
    return {
        f"{row.name}.{evidence.name}.smt2": evidence.smtlib()
        for row in rows
        for evidence in row.evidence
        if isinstance(evidence, Theorem)
    }


def _write(folder: str, texts: Mapping[str, str]) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(folder, None, f"cannot be made a folder: {error.strerror}") from None
    for name, text in texts.items():
        write_text(os.path.join(folder, name), text)
    print(f"Wrote {len(texts)} files to {folder}.", file=sys.stderr)
