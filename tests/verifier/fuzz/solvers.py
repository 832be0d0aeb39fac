"""Solvers as command lines."""

import shlex
import sys
import time
from pathlib import Path

from tests.support import ROOT

ROUNDING = shlex.join([sys.executable, "-S", str(ROOT / "examples/rounding_solver.py"), "{}"])
ALWAYS_UNSATISFIABLE = "sh -c 'echo s UNSATISFIABLE' {}"


def shell(script):
    """The instance's path is $1."""
    return shlex.join(["sh", "-c", script, "solver", "{}"])


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True


def is_gone(pid):
    try:
        return Path(f"/proc/{int(pid)}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


def files_of(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
