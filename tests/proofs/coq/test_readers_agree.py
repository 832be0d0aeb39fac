"""The Python reader and the specification give the same formula."""

import random
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.proved_checker import BUILD, needs_program
from verifier import HARD, InputError, parse_wcnf
from verifier.export.verified.instance import own_text

pytestmark = needs_program

ODD_WORDS = ["0", "00", "-0", "+1", "h", "c", "cnf", "p", "%", "3.0", "1.5", "-", "1-2", "é", "10"]
ODD_BLANKS = ["\t", "  ", "\n", "\r\n", "\r", " \n\n", "\x0c", "\xa0", "\x1c", "\u2028", ""]


@pytest.fixture(scope="module")
def specified(tmp_path_factory):
    """For each text, its clauses as (weight, set of literals), or None."""
    folder = tmp_path_factory.mktemp("reader")
    shutil.copy(Path(__file__).parent / "show_formula.ml", folder)
    build = ["ocamlopt", "-I", BUILD / "coq", "checker.cmx", "show_formula.ml", "-o", "show"]
    subprocess.run(build, cwd=folder, check=True)

    def clause(text):
        weight, *literals = text.split()
        return HARD if weight == "h" else int(weight), set(map(int, literals))

    def read(texts):
        for index, text in enumerate(texts):
            (folder / str(index)).write_bytes(text.encode())
        shown = subprocess.check_output(["./show", *map(str, range(len(texts)))], cwd=folder)
        return [
            None if line == "unreadable" else [clause(c) for c in line.split(",") if c]
            for line in shown.decode().splitlines()
        ]

    return read


def generated(rng, oddness):
    form = rng.choice(["new", "old", "no top", "cnf"])
    top = rng.choice([1, 5, 10, 2**63])
    header = {"old": f"p wcnf 9 4 {top}", "no top": "p wcnf 9 4", "cnf": "p cnf 9 4"}
    lines = ["c a comment: 1 2 0"] * rng.randrange(2) + [header.get(form, "")]
    for _ in range(rng.randrange(12)):
        weights = ["h", 1, 1, 2, 5, 10, 11, 100, 2**63 - 1, 0]
        weight = [] if form == "cnf" else [rng.choice(weights)]
        literals = [rng.choice([1, -1]) * rng.choice([1, 2, 3, 10, 20, 100]) for _ in range(4)]
        comment = ["c", "3", "0"] * (rng.random() < 0.1)
        lines.append(" ".join(map(str, [*weight, *literals[: rng.randrange(5)], 0, *comment])))
    text = ""
    for line in lines:
        for word in line.split():
            text += rng.choice(ODD_WORDS) if rng.random() < oddness else word
            text += rng.choice(ODD_BLANKS) if rng.random() < oddness else " "
        text = text.removesuffix(" ") + (" " if rng.random() < oddness else "\n")
    return text[: -1 if rng.random() < 0.2 else None]


@pytest.mark.parametrize("oddness", [0, 0.01, 0.05])
def test_generated_files(specified, oddness):
    rng = random.Random(oddness)
    texts = [generated(rng, oddness) for _ in range(1500)]
    compared = 0
    for text, clauses in zip(texts, specified(texts), strict=True):
        try:
            formula = parse_wcnf(text)
        except InputError:
            assert oddness, text
            continue
        if clauses is None:
            assert oddness, text
            assert own_text(formula) is None, text
        else:
            assert clauses == [(c.weight, set(c.literals)) for c in formula.clauses], text
            compared += 1
    assert compared > 300


def test_what_the_specification_says(specified):
    meanings = {
        "": [],
        "h 1 10": None,
        "h 1 10 0": [(HARD, {1, 10})],
        "c x\r0 1 0 2\n-2 0 c 3 0": [(0, {1}), (2, {-2})],
        "p wcnf 1 1 5\n4 1 0 5 1 0 6 0": [(4, {1}), (HARD, {1}), (HARD, set())],
        "p cnf 2 2\n1 -2 0\n0": [(1, {1, -2}), (1, set())],
        "p cnf 2 2\nh 1 0": None,
        "1 1 0\np cnf 1 1": None,
        "-1 1 0": None,
        "1.5 1 0": None,
    }
    assert dict(zip(meanings, specified(list(meanings)), strict=True)) == meanings
