"""A program written against release 0.1.0 keeps working.

Each line of released_names.txt is a module of that release, then its names and their arguments.
"""

import inspect
import subprocess
import sys
from functools import reduce
from importlib import import_module

import pytest

from tests.support import ROOT
from verifier.old_paths import MOVED

LINES = [line.split() for line in (ROOT / "tests/released_names.txt").read_text().splitlines()]


@pytest.mark.parametrize("line", LINES, ids=lambda line: line[0])
def test_names_and_arguments_remain(line):
    module = import_module(line[0])
    for entry in line[1:]:
        name, called, arguments = entry.removesuffix(")").partition("(")
        value = reduce(getattr, name.split("."), module)
        if called:
            released = list(filter(None, arguments.split(",")))
            signature = inspect.signature(value)
            signature.bind(**dict.fromkeys(released))
            positional = [n for n, p in signature.parameters.items() if p.kind <= 1]
            still = [n for n in released if n in positional]
            assert positional[: len(still)] == still, entry


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_same_module(old):
    assert import_module(old) is import_module(MOVED[old])


def test_an_old_module_is_an_attribute_of_its_package():
    script = (
        "import verifier, reference\n"
        "assert verifier.wcnf.parse_wcnf is verifier.parse_wcnf\n"
        "assert reference.working.WorkingFormula\n"
        "assert not hasattr(verifier, 'no_such_module')\n"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0


def test_the_project_uses_no_old_path():
    folders = ["benchmarks", "examples", "proofs", "reference", "verifier"]
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        imported = [line.split()[1] for line in path.read_text().splitlines() if " import " in line]
        assert not set(imported) & set(MOVED), path
