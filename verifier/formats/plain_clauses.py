"""Read many lines of WCNF at once, if each is one whole clause, plainly spelled.

This only saves time. It reports nothing, and declines whatever is unusual: the reader then takes
those lines word by word, and a property test holds the two readings equal.
"""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain, compress, count
from operator import itemgetter
from typing import NamedTuple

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
    if block.startswith(" ") or any(space in block for space in ("\t", "  ", " \n", "\n ")):
        lines = [" ".join(line.split()) for line in lines]
    # As rows of JSON, the numbers are read in one call, and only in their one plain spelling.
    table = "[[" + "],[".join(filter(None, lines)).replace(" ", ",") + "]]"
    try:
        rows = json.loads(table.replace("h", "Infinity"))
    except ValueError:
        return None
    # Each row must end with its only 0.
    if table.count(",0]") != len(rows) or any(zero in table for zero in ("[0", ",0,", "-0")):
        return None
    literals = list(map(tuple, map(itemgetter(slice(int(weighted), -1)), rows)))
    largest = max(map(abs, chain.from_iterable(literals)), default=0)
    if largest > MAX_VARIABLE:  # as is an h among the literals
        return None
    if sum(map(len, map(set, literals))) < sum(map(len, literals)):
        literals = [tuple(dict.fromkeys(clause)) for clause in literals]
    weights = list(map(itemgetter(0), rows)) if weighted else [1] * len(rows)
    return PlainClauses(literals, weights, compress(count(first_line), lines), largest)
