"""`python -m proofs` takes its workers with it."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.verifier.fuzz.solvers import eventually, is_gone


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_no_worker_outlives_the_command(number):
    line = [sys.executable, "-m", "proofs", "--jobs", "2"]
    with subprocess.Popen(line, cwd=ROOT, stdout=subprocess.PIPE) as job:
        job.stdout.readline(), job.stdout.readline()  # the head, and a row from a worker
        children = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
        job.send_signal(number)
    assert len(children) >= 2
    assert eventually(lambda: all(map(is_gone, children)))
