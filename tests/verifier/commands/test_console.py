"""What people expect of any command."""

import subprocess
import sys

import pytest

from tests.support import ROOT, command
from verifier import __version__

pytestmark = pytest.mark.parametrize("program", ["verifier", "reference"])


def test_the_version(program):
    done = command(program, "--version")
    assert (done.returncode, done.stdout) == (0, f"maxsat-{program} {__version__}\n")


def test_no_arguments_show_what_to_try(program):
    done = command(program)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"example:\n  python -m {program} " in done.stderr


def test_a_script_goes_by_its_own_name(program, tmp_path):
    script = tmp_path / f"maxsat-{program}"
    script.write_text(
        f"import sys; sys.path[0] = '.'; from {program}.__main__ import main; sys.exit(main())"
    )
    for words in [], ["check" if program == "verifier" else "explain"]:
        line = [sys.executable, script, *words, "--help"]
        text = subprocess.check_output(line, cwd=ROOT, text=True)
        assert text.startswith(f"usage: maxsat-{program} ") and "python -m" not in text
