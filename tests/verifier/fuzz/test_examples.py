import runpy
import shlex
import sys

import pytest

import reference
from tests.support import ROOT
from verifier.clock import Clock
from verifier.fuzz import Command, assert_answer
from verifier.fuzz.making.dice import Dice
from verifier.fuzz.making.instances import instance
from verifier.fuzz.making.shapes import SHAPES
from verifier.fuzz.running.trial import formula_of


@pytest.mark.parametrize("adapter", ["run_rc2.py", "run_z3.py"])
def test_adapters(adapter):
    command = Command(shlex.join([sys.executable, str(ROOT / "examples/adapters" / adapter)]))
    trial = command("h 1 4 0\n2 -1 0\n3 -4 0\n1 2 3 0\n", Clock())
    assert (trial.verdict, trial.message) == ("verified", "the optimum is 2")


@pytest.mark.parametrize("algorithm", reference.ALGORITHMS)
def test_each_algorithm_has_a_domain_that_it_takes(algorithm):
    script = runpy.run_path(str(ROOT / "examples/fuzz_reference.py"))
    domain = script["DOMAINS"][algorithm]
    for shape in SHAPES:
        formula = formula_of(domain.text(instance(Dice.seeded(shape), domain, shape)))
        assert_answer(formula, script["solve"](algorithm, formula))
