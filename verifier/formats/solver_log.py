"""Read a solver's output: the `s`, `o` and `v` lines of the MaxSAT Evaluation."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from verifier.errors import InputError, located, quoted
from verifier.formats.log_lines import (
    OPTIMUM,
    SATISFIABLE,
    STATUSES,
    UNKNOWN,
    UNSATISFIABLE,
    CostLine,
    Line,
    StatusLine,
    ValuesLine,
    cost_line,
    shown_lines,
    status_line,
    values_line,
)
from verifier.formats.log_models import literals_of
from verifier.formats.native_logs import native_lines

__all__ = [
    "OPTIMUM",
    "SATISFIABLE",
    "STATUSES",
    "UNKNOWN",
    "UNSATISFIABLE",
    "Log",
    "SolverLog",
    "literals_of",
    "parse_log",
    "read_log",
]

_CLAIM = re.compile(r"([sov])(?:\s+|$)")
_COMMENT = re.compile(r"c(?:\s|$)")
# A claim behind other text, as where two programs write to one file, or a misspelled one.
_STRAY_CLAIM = re.compile(
    r"(?:\bs\W{0,9}|[^a-z]s\s|^S\W{0,9})(?:OPTIMUM|UNSATISFIABLE|SATISFIABLE)"
    r"|s OPTIMUM FOUND|s (?:UN)?SATISFIABLE$|^S\s(?i:optimum|unsat|sat)"
    r"|(?:^[oO][\s:=]*|(?<![-/A-Za-z_])o\s+)-?[0-9][0-9.]*(?:\s|$)"
    r"|(?:^[vV][\s:=]*|(?<![-/A-Za-z_])v\s+)(?:-?[0-9]+\s+-?[0-9]|[01][01]+$)"
)
_STATUS_WORDS = re.compile(r"(?i:OPTIMUM.FOUND)|UNSATISFIABLE")
_STATUS_ENDING = re.compile(r"s (OPTIMUM FOUND|UNSATISFIABLE|SATISFIABLE)$")


class Log(NamedTuple):
    """What the lines say, in order. Whether that makes sense is for the judge."""

    lines: tuple[Line, ...]
    warnings: tuple[str, ...] = ()
    unfinished_line: int | None = None  # the last one, if no line end follows it


def read_log(text: str, name: str = "log") -> Log:
    """Raises `InputError` for a line that is a malformed claim, or that may hide one."""
    lines: list[Line] = []
    others: list[tuple[int, str]] = []
    number, shown = 0, ""
    for number, shown in shown_lines(text):
        claim = _CLAIM.match(shown)
        if claim is None:
            others.append((number, shown))
        elif claim[1] == "s":
            lines.append(status_line(shown[claim.end() :], name, number))
        elif claim[1] == "v":
            lines.append(values_line(shown[claim.end() :], name, number))
        else:
            word, *remark = shown[claim.end() :].split(None, 1) or [""]
            lines.append(cost_line(word, name, number))
            others += [(number, rest) for rest in remark]
    _require_order(lines, name)

    warnings: list[str] = []
    if not lines:
        lines = native_lines(others, name, warnings)
    elif (native := _first_native(others, name)) is not None:
        cause = "the words of z3 or toulbar2 are not judged in a log with 's', 'o' or 'v' lines"
        warnings.append(located(name, native, cause))
    warnings += _stray_claims(others, _statuses(lines), name)
    return Log(tuple(lines), tuple(warnings), number if shown else None)


def _require_order(lines: list[Line], name: str) -> None:
    """Terminal codes may part several claims in one line. The judge takes those as o, v, s."""
    rank = [CostLine, ValuesLine, StatusLine].index
    for first, second in pairwise(lines):
        if first.number == second.number and rank(type(first)) > rank(type(second)):
            cause = "it has several claims between terminal codes; give each a line of its own"
            raise InputError(name, first.number, cause)


def _first_native(others: list[tuple[int, str]], name: str) -> int | None:
    try:
        return next((line.number for line in native_lines(others, name, [])), None)
    except InputError as reason:
        return reason.line


def _stray_claims(others: list[tuple[int, str]], said: Iterable[str], name: str) -> list[str]:
    """Refuse a line that looks like a claim, and warn of the first that only names a status."""
    warnings = []
    for number, text in others:
        comment = _COMMENT.match(text)
        if not comment and _STRAY_CLAIM.search(text):
            advice = "start the line with 's', 'o' or 'v' if it is one, and with 'c' if not"
            raise InputError(name, number, f"{quoted(text)} may be a claim: {advice}")
        named = (_STATUS_ENDING if comment else _STATUS_WORDS).search(text)
        if named and named[0].removeprefix("s ").upper() not in said:
            warnings.append(located(name, number, f"{quoted(text)} is no 's' line: not judged"))
    return warnings[:1]


def _statuses(lines: Iterable[Line]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(line.status for line in lines if isinstance(line, StatusLine)))


@dataclass(frozen=True)
class SolverLog:
    """The last things that a log says. One from `parse_log` also keeps all the others."""

    statuses: tuple[str, ...]  # the distinct `s` lines
    cost: int | None  # from the last `o` line
    values: tuple[str, ...] | None  # the words of the last `v` lines
    _whole: Log | None = field(default=None, init=False, compare=False, repr=False)

    def whole(self) -> Log:
        if self._whole is not None:
            return self._whole
        text = [] if self.cost is None else [f"o {self.cost}"]
        text += [f"s {status}" for status in self.statuses]
        text += [] if self.values is None else [" ".join(["v", *self.values])]
        return read_log("".join(f"{line}\n" for line in text))


def parse_log(text: str, name: str = "log") -> SolverLog:
    """As `read_log`, with the last model split into words."""
    log = read_log(text, name)
    last: list[str] = []
    cost, new_model = None, True
    for line in log.lines:
        if isinstance(line, CostLine):
            cost, new_model = line.cost, True
        elif isinstance(line, ValuesLine):
            if new_model:
                last, new_model = [], False
            last.append(line.text)
    summary = SolverLog(_statuses(log.lines), cost, tuple(" ".join(last).split()) if last else None)
    vars(summary).update(_whole=log)
    return summary
