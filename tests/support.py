"""Helpers that tests share."""

import itertools
import random
import subprocess
import sys
from pathlib import Path

from hypothesis import strategies as st

from verifier.clock import Clock, Stopped
from verifier.formats.result_file import write_result
from verifier.formula import HARD, Formula

ROOT = Path(__file__).parent.parent


def formula(text):
    """Commas separate clauses; a clause may start with 'h:' or a weight and a colon."""
    clauses = []
    for part in text.split(",") if text else []:
        weight, _, literals = (piece.strip() for piece in part.rpartition(":"))
        clauses.append((map(int, literals.split()), HARD if weight == "h" else int(weight or 1)))
    return Formula.of(clauses)


def models(variables):
    for values in itertools.product([False, True], repeat=len(variables)):
        yield set(itertools.compress(variables, values))


def optimum(instance):
    """The least cost, by trying every assignment. Infinite if the hard clauses fail."""
    return min(map(instance.cost, models(instance.used_variables())))


def formulas(weights=(1,), variables=6, clauses=16, width=4):
    """Small formulas, with empty, duplicate and tautological clauses among them."""
    literal = st.sampled_from([sign * v for v in range(1, variables + 1) for sign in (1, -1)])
    clause = st.tuples(st.lists(literal, max_size=width), st.sampled_from(weights))
    return st.lists(clause, max_size=clauses).map(Formula.of)


def random_formula(seed, variables, clauses, widths=(1, 2, 3), weights=(1,)):
    rng = random.Random(seed)

    def clause():
        chosen = rng.sample(range(1, variables + 1), min(variables, rng.choice(widths)))
        return [rng.choice((v, -v)) for v in chosen], rng.choice(weights)

    return Formula.of(clause() for _ in range(clauses))


def command(*arguments, **keywords):
    """Run `python -m ...` as a user would."""
    keywords = {"capture_output": True, "text": True, "cwd": ROOT, **keywords}
    return subprocess.run([sys.executable, "-m", *map(str, arguments)], check=False, **keywords)


def check_alone(results, folder):
    """Run `check` on the results, in a process that cannot import `reference` or python-sat."""
    paths = [folder / f"{index}.json" for index in range(len(results))]
    for result, path in zip(results, paths, strict=True):
        write_result(result, path)
    script = (
        "import runpy, sys;"
        "sys.modules.update(reference=None, pysat=None, pysolvers=None);"
        "runpy.run_module('verifier', run_name='__main__')"
    )
    return subprocess.run(
        [sys.executable, "-c", script, "check", *paths], capture_output=True, cwd=ROOT, check=False
    )


class Countdown(Clock):
    """Stops a run after so many polls."""

    def __init__(self, polls):
        super().__init__()
        self.polls = polls

    def poll(self):
        self.polls -= 1
        if self.polls < 0:
            raise Stopped
