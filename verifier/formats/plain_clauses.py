"""Read many lines of WCNF at once, if each is one whole clause, plainly spelled.

This only saves time. It reports nothing, and declines whatever is unusual: the reader then takes
those lines word by word, and a property test holds the two readings equal.
"""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain, compress, count
from typing import Any, NamedTuple

from verifier.formula import MAX_VARIABLE, Cost

BLOCK_CHARACTERS = 2**16
_PLAIN_CHARACTERS = re.compile(r"[-0-9h \t\n]*")


class PlainClauses(NamedTuple):
    literals: list[tuple[int, ...]]  # of each clause: distinct, and within the limit
    weights: Sequence[Cost]  # as they are written, and infinity for h
    lines: Iterator[int]
    largest_variable: int


def blocks(text: str) -> Iterator[tuple[str, bool]]:
    """The lines of the text in blocks, and for each whether it has only plain characters."""
    start = 0
    while start < len(text):
        limit = text.find("\n", start + BLOCK_CHARACTERS) + 1 or len(text)
        plain = _PLAIN_CHARACTERS.match(text, start, limit)
        end = text.rfind("\n", start, plain.end() if plain else start) + 1
        after = end or text.find("\n", start) + 1 or len(text)
        yield text[start:after], end > 0
        start = after


def plain_clauses(block: str, first_line: int, weighted: bool) -> PlainClauses | None:
    """The clauses of a block of plain characters, or None if a line is anything else."""
    lines = block.split("\n")
    rows = _rows(lines)
    if rows is None:
        lines = [" ".join(line.split()) for line in lines]
        rows = _rows(lines)
    if rows is None or min(map(len, rows)) < 1 + weighted:
        return None
    ends = list(map(list.pop, rows))
    weights = [row.pop(0) for row in rows] if weighted else [1] * len(rows)
    if any(ends) or not all(chain.from_iterable(rows)):  # each line must end with its only 0
        return None
    largest = max(map(abs, chain.from_iterable(rows)), default=0)
    if largest > MAX_VARIABLE:  # as is an h among the literals
        return None
    repeats = sum(map(len, map(set, rows))) < sum(map(len, rows))
    literals = list(map(tuple, map(dict.fromkeys, rows) if repeats else rows))
    return PlainClauses(literals, weights, compress(count(first_line), lines), largest)


def _rows(lines: list[str]) -> list[list[Any]] | None:
    """The numbers of each line that is not empty. JSON's parser reads them all in one call."""
    table = "[[" + "],[".join(filter(None, lines)) + "]]"
    try:
        rows: list[list[Any]] = json.loads(table.replace(" ", ",").replace("h", "Infinity"))
    except ValueError:
        return None
    return rows
