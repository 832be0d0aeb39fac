"""Reading in blocks may save time, and may change nothing."""

import random
import re

import pytest

from tests.support import ROOT
from verifier import InputError, parse_wcnf
from verifier.formats import plain_clauses, wcnf

HEADERS = ["", "", "p wcnf 9 4 10\n", "p wcnf 9 4\n", "p cnf 9 4\n", "p wcnf 1 1 0\n"]
WEIGHTS = ["h", "h", "1", "3", "10", "11", "20", str(2**63 - 1)]
LITERALS = ["1", "-1", "2", "-3", "10", "-20", "100", "100000000"]
ODD = ["0", "-0", "00", "01", "+1", "-", "h", "-h", "hh", "1h", "1-2", "c", "%", "3.0", "1e3", ""]
ODD += ["100000001", "-100000001", str(2**63), "9" * 41, "9" * 5000, "\n", "\t", "\x0b", "],["]


def random_text(rng):
    header = rng.choice(HEADERS)
    lines = []
    for _ in range(rng.randint(1, 6)):
        words = [rng.choice(WEIGHTS)] * ("p cnf" not in header)
        words += [*rng.choices(LITERALS, k=rng.randint(0, 4)), "0"]
        if rng.random() < 0.15:
            place = rng.randint(0, len(words))
            words[place : place + rng.randint(0, 1)] = [rng.choice(ODD)] * rng.randint(0, 1)
        space = rng.choice([" "] * 9 + ["  ", "\t", " \t"])
        lines.append(space.join(words) + rng.choice(["\n"] * 20 + [" \n", "\n ", "\n\n", " ", ""]))
    return header + "".join(lines)


def outcome(text):
    try:
        read = parse_wcnf(text)
    except InputError as error:
        return str(error)
    return repr(read), read.largest_variable, list(read.source.lines), read.warnings


@pytest.mark.parametrize("size", [1, 20, plain_clauses.BLOCK_CHARACTERS])
def test_blocks_and_words_give_the_same_formula_lines_warnings_and_errors(monkeypatch, size):
    rng = random.Random(size)
    texts = [random_text(rng) for _ in range(4000)]
    monkeypatch.setattr(plain_clauses, "BLOCK_CHARACTERS", size)
    taken, plain_block = [], wcnf._Reader._plain_block
    monkeypatch.setattr(
        wcnf._Reader, "_plain_block", lambda *given: taken.append(plain_block(*given)) or taken[-1]
    )
    in_blocks = list(map(outcome, texts))
    assert min(taken.count(True), taken.count(False)) > 500

    monkeypatch.setattr(wcnf, "blocks", lambda text: [(text, False)])
    for text, read in zip(texts, in_blocks, strict=True):
        assert outcome(text) == read, text


def test_a_literal_that_ends_in_0_does_not_end_the_clause():
    assert parse_wcnf("h 1 10\n0\nh -1 0\n").clauses[0].literals == (1, 10)
    with pytest.raises(InputError, match="may be cut off"):
        parse_wcnf("h -1 0\nh 1 10\n")


def test_no_pattern_is_possessive_or_atomic():
    """Python 3.11.2, which Debian 12 has, matches those wrongly."""
    for path in (ROOT / "verifier").rglob("*.py"):
        for pattern in re.findall(r'\b(?:r[bf]?|[bf]r)"[^"\n]*"', path.read_text()):
            bare = re.sub(r"\[[^\]]*\]", "x", re.sub(r"\\.", "x", pattern))
            assert not re.search(r"[*+?]\+|\{[0-9,]+\}\+|\(\?>", bare), path
