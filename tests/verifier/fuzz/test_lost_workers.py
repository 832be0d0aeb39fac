"""Campaigns whose workers or scheduler go away, or whose solver has an odd name."""

import contextlib
import json
import os
import shlex
import subprocess
import sys

import pytest

from tests.support import ROOT, command
from tests.verifier.fuzz.solvers import eventually, shell
from verifier import InputError
from verifier.fuzz import Domain, fuzz

FUZZ = [sys.executable, "-m", "verifier", "fuzz"]


CLUSTER = """
import distributed, sys
options = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
cluster = distributed.LocalCluster(n_workers=int(sys.argv[1]), processes=False, **options)
print(cluster.scheduler_address, flush=True)
sys.stdin.read()
"""


@contextlib.contextmanager
def local_cluster(workers):
    """One process that holds a scheduler and its workers, and the scheduler's address."""
    pytest.importorskip("distributed")
    line = [sys.executable, "-c", CLUSTER, str(workers)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(line, cwd=ROOT, **pipes) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


def test_a_lost_scheduler_keeps_the_findings(tmp_path):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with local_cluster(workers=1) as (scheduler, address):
        flags = ["--time-limit", "200", "--out", tmp_path, "--cluster", address]
        with subprocess.Popen([*FUZZ, "--solver", "false", *flags], cwd=ROOT, **pipes) as job:
            assert eventually((tmp_path / "crash-exit-1/reproduce.sh").exists)
            scheduler.kill()
            output, errors = job.communicate()
    assert job.returncode == 1 and "Traceback" not in errors, errors
    assert "Dask scheduler was lost" in errors and "fault crash-exit-1" in output
    index = json.loads((tmp_path / "campaign.json").read_text())
    assert not index["finished"] and index["findings"][0]["kind"] == "crash-exit-1"


def test_a_scheduler_without_workers(monkeypatch, caplog):
    monkeypatch.setattr("verifier.fuzz.running.cluster.WORKERLESS_SECONDS", 0)
    with local_cluster(workers=0) as (_, address), pytest.raises(InputError, match="no workers"):
        fuzz("false", time_limit=60, cluster=address)
    assert "has no workers; waiting" in caplog.text


def test_a_killed_worker_is_no_bug_of_ours():
    done = command("verifier", "fuzz", "--solver", shell("kill -KILL $PPID"), "--jobs", 2)
    assert done.returncode == 3 and "a worker was killed" in done.stderr


def test_a_solver_whose_path_is_not_utf_8(tmp_path):
    solver = tmp_path / os.fsdecode(b"l\xf6ser")
    solver.write_text("#!/bin/sh\necho s UNSATISFIABLE\n")
    solver.chmod(0o755)
    line, small = shlex.quote(str(solver)), Domain(max_variables=1)
    assert "not-unsatisfiable" in fuzz(line, small, examples=3, out=tmp_path / "out").faults
    script = tmp_path / "out/not-unsatisfiable/reproduce.sh"
    assert subprocess.run(["sh", script], cwd=ROOT, check=False).returncode == 1
    done = command("verifier", "fuzz", "--solver", line, "--replay", tmp_path / "out", "--json")
    assert json.loads(done.stdout)["verdict"] == "refuted"
