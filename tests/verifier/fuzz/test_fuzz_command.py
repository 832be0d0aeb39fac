"""`verifier fuzz`, as a user runs it."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, command
from tests.verifier.fuzz.solvers import (
    ALWAYS_UNSATISFIABLE,
    ROUNDING,
    eventually,
    files_of,
    is_gone,
    shell,
)
from verifier import InputError, check, check_log, read_result, read_wcnf
from verifier.fuzz import Command, Domain, fuzz
from verifier.fuzz.campaigns.folder import saved_instances

STORED = Path(__file__).parent / "stored" / "campaign-1"
TWO_BUGS = shell('grep -q "^h" "$1" && kill -ABRT $$; echo s UNSATISFIABLE')
SMALL = ("--max-variables", 5, "--examples", 15)


def run(solver, *options, **keywords):
    return command("verifier", "fuzz", "--solver", solver, *options, **keywords)


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    folder = tmp_path_factory.mktemp("campaign") / "with spaces"
    return folder, run(TWO_BUGS, *SMALL, "--out", folder)


def test_a_campaign_goes_on_and_keeps_each_kind(campaign):
    folder, finished = campaign
    assert (finished.returncode, finished.stderr) == (1, "")
    assert "15 instances: 0 verified, 15 with faults" in finished.stdout
    assert (folder / "crash-sigabrt/instance.wcnf").read_text() == "h 0\n"
    found = folder / "not-unsatisfiable"
    instance = read_wcnf(found / "instance.wcnf")
    assert check(read_result(found / "expected.json"), instance)
    assert check_log((found / "stdout.txt").read_text(), instance).fault == "not-unsatisfiable"
    again = subprocess.run(["sh", found / "reproduce.sh"], cwd=ROOT, capture_output=True, text=True)
    assert again.returncode == 1 and "not-unsatisfiable" in again.stdout


def test_jobs_change_nothing(campaign, tmp_path):
    assert run(TWO_BUGS, *SMALL, "--out", tmp_path, "--jobs", 2).returncode == 1
    assert files_of(tmp_path) == files_of(campaign[0])


def test_a_dask_cluster_changes_nothing(campaign, tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        finished = run(TWO_BUGS, *SMALL, "--out", tmp_path, "--cluster", cluster.scheduler_address)
    assert finished.returncode == 1
    assert files_of(tmp_path) == files_of(campaign[0])


def test_a_folder_in_use_loses_nothing(tmp_path):
    fuzz(ALWAYS_UNSATISFIABLE, examples=1, out=tmp_path)
    first = files_of(tmp_path)
    for name in "run-2", "run-3":
        assert fuzz("false", examples=1, out=tmp_path).folder == str(tmp_path / name)
    assert first.items() < files_of(tmp_path).items()


def test_a_solver_passes_within_its_limits_and_leaves_no_litter(tmp_path):
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    finished = run(ROUNDING, *SMALL, "--max-total", 2**53, "--json", cwd=tmp_path, env=environment)
    assert finished.returncode == 0
    assert json.loads(finished.stdout)["counts"] == [
        {"verdict": "verified", "kind": None, "count": 15}
    ]
    assert not list(tmp_path.iterdir())


def test_no_answer_is_not_a_pass():
    assert run(shell("echo s UNKNOWN"), "--examples", 2).returncode == 3
    assert fuzz(ROUNDING, time_limit=0).verdict == "undecided"


def test_a_time_budget_ends_a_campaign_without_a_count():
    campaign = fuzz(Command("sleep 100", timeout=100, stdin=True), time_limit=0.5)
    assert campaign.finished and not campaign.counts


def test_a_time_out_is_shrunk():
    solver = Command(shell('grep -q "^h" "$1" && sleep 100; echo s UNKNOWN'), timeout=0.5)
    campaign = fuzz(solver, Domain(max_variables=1), examples=3)
    assert campaign.faults["timeout"].text == "h 0\n"


@pytest.mark.parametrize(
    "solver", ["/no/solver {}", f"{sys.executable} missing.py {{}}", shell("no-such-solver")]
)
def test_a_solver_that_cannot_start(solver, tmp_path):
    finished = run(solver, "--out", tmp_path / "out")
    assert finished.returncode == 2 and "cannot be started" in finished.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "options",
    [("--without", "nothing"), ("--jobs", 0), ("--replay", "missing"), ("--out", "README.md")],
)
def test_bad_options(options):
    finished = run("true", *options)
    assert finished.returncode == 2 and "Traceback" not in finished.stderr


@pytest.mark.parametrize(("jobs", "number"), [(1, signal.SIGINT), (2, signal.SIGTERM)])
def test_an_interrupted_campaign_keeps_its_findings_and_kills_the_solver(tmp_path, jobs, number):
    pids, out = tmp_path / "pids", tmp_path / "out"
    solver = shell(f'[ -s "$1" ] && echo $$ >> {pids} && exec sleep 100; exit 1')
    arguments = ["--solver", solver, "--timeout", "100", "--out", out, "--jobs", str(jobs)]
    with subprocess.Popen([sys.executable, "-m", "verifier", "fuzz", *arguments], cwd=ROOT) as job:
        ready = eventually(lambda: pids.exists() and (out / "crash-exit-1/reproduce.sh").exists())
        job.send_signal(number)
    assert ready and job.returncode == 1
    index = json.loads((out / "campaign.json").read_text())
    assert not index["finished"] and index["findings"][0]["kind"] == "crash-exit-1"
    assert eventually(lambda: all(map(is_gone, pids.read_text().split())))


def test_a_stored_campaign_still_opens():
    [path] = saved_instances(STORED)
    assert check(read_result(path.with_name("expected.json")), read_wcnf(path))
    finished = run(ROUNDING, "--replay", STORED)
    assert finished.returncode == 1 and "1 files: 0 verified, 1 with faults" in finished.stdout


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        ({"format": "maxsat-campaign/2"}, "this release reads maxsat-campaign/1"),
        ({"format": "maxsat-campaign/1", "findings": [{"kind": "../x"}]}, "not a plain file name"),
        ([], "must be an object"),
    ],
)
def test_other_indexes_are_refused(tmp_path, index, cause):
    (tmp_path / "campaign.json").write_text(json.dumps(index))
    with pytest.raises(InputError, match=cause):
        saved_instances(tmp_path)


def test_commands_start_without_heavy_imports():
    code = "import sys, verifier.__main__, reference.__main__; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert not {"hypothesis", "verifier.fuzz", "multiprocessing", "distributed"} & set(loaded)
