"""Fuzz an incremental solver of python-sat or hermax, or replay saved calls on it.

python fuzz_incremental.py SOLVER [OPTIONS]

SOLVER is RC2, RC2Stratified, or a class of hermax.incremental. With --heuristics, RC2 and
RC2Stratified look for at-most-one groups, and exhaust, minimise and trim their cores.
"""

import argparse
import sys
from functools import partial
from importlib import import_module
from pathlib import Path

from verifier.fuzz.incremental import RC2, Hermax, RC2Stratified, fuzz_incremental, replay

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("solver")
parser.add_argument("--heuristics", action="store_true")
parser.add_argument("--without", type=lambda text: text.split(","), default=[])
parser.add_argument("--examples", type=int)
parser.add_argument("--timeout", type=float, default=10)
parser.add_argument("--time-limit", type=float)
parser.add_argument("--replay", type=Path)
arguments = parser.parse_args()

# What is imported here need not be imported again in each solver's process.
import_module("pysat.examples.rc2")
new_solver = {"RC2": RC2, "RC2Stratified": RC2Stratified}.get(arguments.solver)
if new_solver is None:
    new_solver = partial(Hermax, getattr(import_module("hermax.incremental"), arguments.solver))
elif arguments.heuristics:
    new_solver = partial(new_solver, adapt=True, exhaust=True, minz=True, trim=5)

if arguments.replay:
    outcome = replay(new_solver, arguments.replay.read_text(), timeout=arguments.timeout)
    print(outcome.verdict, outcome.kind, outcome.message)
else:
    outcome = fuzz_incremental(
        new_solver,
        without=arguments.without,
        examples=arguments.examples,
        timeout=arguments.timeout,
        time_limit=arguments.time_limit,
    )
    print(outcome)
sys.exit(outcome.verdict != "verified")
