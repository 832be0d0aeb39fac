"""The outcomes of many files: as a table for a spreadsheet, and counted by solver."""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from verifier.commands.checking import UNMATCHED, UNREADABLE, Outcome
from verifier.errors import printable
from verifier.judge.report import EXIT_CODES


class Row(NamedTuple):
    file: str
    instance: str | None
    verdict: str
    fault: str | None
    claimed_cost: int | None
    lower_bound: int | None
    upper_bound: int | None
    model_cost: int | None
    status: str | None
    message: str


def row_of(outcome: Outcome) -> Row:
    fields: dict[str, Any] = outcome.fields
    established = fields.get("established", {})
    return Row(
        outcome.file,
        outcome.instance,
        outcome.verdict,
        fields.get("fault"),
        fields.get("claimed_cost"),
        established.get("lower_bound"),
        established.get("upper_bound"),
        established.get("model_cost"),
        fields.get("status"),
        fields.get("message", outcome.text),
    )


def as_csv(rows: Sequence[Row]) -> str:
    """Sorted by file, so that the table does not depend on which worker finished first."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Row._fields)
    writer.writerows(map(_cell, row) for row in sorted(rows, key=lambda row: row.file))
    return text.getvalue()


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula. An apostrophe keeps it text."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def counted(verdicts: Counter[str]) -> str:
    words = [*EXIT_CODES, UNREADABLE, *([UNMATCHED] if verdicts[UNMATCHED] else [])]
    total = verdicts.total()
    counts = ", ".join(f"{verdicts[word]} {word}" for word in words)
    return f"{total} file{'s' * (total != 1)}: {counts}"


def summary(rows: Sequence[Row], solver_folders: Mapping[str, str]) -> str:
    by_solver: defaultdict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_solver[solver_folders[row.file]].append(row)
    lines = [""]
    for solver, own in sorted(by_solver.items()):
        line = f"{printable(solver)}: {counted(Counter(row.verdict for row in own))}"
        faults = Counter(row.fault for row in own if row.verdict == "refuted").most_common()
        if faults:
            line += f" ({', '.join(f'{count} {fault}' for fault, count in faults)})"
        lines.append(line)
    return "\n".join([*lines, counted(Counter(row.verdict for row in rows))])
