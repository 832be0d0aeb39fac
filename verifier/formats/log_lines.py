"""What one line of a solver's output says, and the text that a terminal would show of it."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from verifier.errors import InputError, quoted
from verifier.formats.files import plain_lines
from verifier.formula import MAX_DIGITS

STATUSES = ("OPTIMUM FOUND", "UNSATISFIABLE", "SATISFIABLE", "UNKNOWN")
OPTIMUM, UNSATISFIABLE, SATISFIABLE, UNKNOWN = STATUSES


class StatusLine(NamedTuple):
    number: int
    status: str


class CostLine(NamedTuple):
    number: int
    cost: int


class ValuesLine(NamedTuple):
    number: int
    text: str  # bits, or signed literals. It is not split, as it may hold millions of words.


Line: TypeAlias = StatusLine | CostLine | ValuesLine

# A code that moves the cursor or wipes the line starts a new piece of text. Others show nothing.
_MOVE = re.compile(r"\x1b\[[0-9;]*[A-HJadfu`]|\x1b\[[12]K|\x1b[8DEMc]|[\b\v\f\x85\u2028\u2029]")
_UNSEEN = re.compile(
    r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]"  # colours, modes and the like
    r"|\x1b[]PX^_][^\a\x1b]*(?:\a|\x1b\\)"  # titles and links
    r"|\x1b[!-/]*[0-~]"
    r"|[\0-\b\x0e-\x1f\x7f-\x9f\u200b-\u200f\u2060\ufeff]"
)
_STAMP = re.compile(
    r"\s*(?:[0-9.]+/[0-9.]+"  # runsolver's CPU and wall time
    r"|\[ *[0-9][-+0-9.,:/TZs ]*\]"
    r"|(?:[0-9-]{10}[ T])?[0-9]{2}:[0-9]{2}:[0-9.,]+Z?"
    r"|[0-9]+:)\s"  # the number of a cluster's task
)
_NUMBER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}(\.[0-9]{{0,99}})?([eE][-+]?[0-9]{{1,2}})?")
NOT_A_BIT = re.compile(r"[^01\s]")
_NOT_A_LITERAL = [  # separate searches are faster than one
    re.compile(r"[^-+0-9\s]"),
    re.compile(r"[-+](?:(?![0-9])|(?<=\S.))"),
    re.compile(rf"[^0-9][0-9]{{{MAX_DIGITS + 1}}}"),
    re.compile(rf"\A[0-9]{{{MAX_DIGITS + 1}}}"),
]


def shown_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each piece of text with the number of its line, without terminal codes and time stamps."""
    for number, line in enumerate(plain_lines(text).split("\n"), 1):
        pieces = [line]
        if not line.isprintable():
            pieces = [_UNSEEN.sub("", piece) for piece in _MOVE.split(line)]
        for piece in pieces:
            stamp = _STAMP.match(piece)
            yield number, piece[stamp.end() if stamp else 0 :].strip()


def status_line(text: str, name: str, number: int) -> StatusLine:
    if (status := " ".join(text.split())) not in STATUSES:
        raise InputError(name, number, f"unknown status {quoted(status)}")
    return StatusLine(number, status)


def cost_line(word: str, name: str, number: int) -> CostLine:
    cost = Fraction(word) if _NUMBER.fullmatch(word) else None
    if cost is None or abs(cost) >= 10**MAX_DIGITS:
        raise InputError(name, number, _expected("an integer cost", word))
    if cost.denominator != 1:
        raise InputError(name, number, f"the cost {quoted(word)} is a fraction, not an integer")
    return CostLine(number, int(cost))


def values_line(text: str, name: str, number: int) -> ValuesLine:
    for pattern in _NOT_A_LITERAL if NOT_A_BIT.search(text) else ():
        if wrong := pattern.search(text):
            word = text[text.rfind(" ", 0, wrong.end()) + 1 :].split(None, 1)[0]
            raise InputError(name, number, _expected("a literal or bits", word))
    return ValuesLine(number, text)


def _expected(what: str, word: str) -> str:
    return f"expected {what} (a number has at most {MAX_DIGITS} digits), found {quoted(word)}"
