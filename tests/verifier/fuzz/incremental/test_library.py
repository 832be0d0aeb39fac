"""`verifier incremental` on our own C solver."""

import json
import shutil
import subprocess

import pytest

from tests.support import ROOT, command
from verifier import check, read_result, read_wcnf

pytestmark = pytest.mark.skipif(shutil.which("cc") is None, reason="needs a C compiler")
SOURCE = ROOT / "examples/ipamir_solver.c"


def built(folder, *flags):
    library = folder / f"lib{len(flags)}.so"
    subprocess.run(["cc", "-shared", "-fPIC", *flags, "-o", library, SOURCE], check=True)
    return library


def run(*words):
    done = command("verifier", "incremental", *words)
    assert "Traceback" not in done.stderr
    return done


def test_the_right_solver_passes(tmp_path):
    done = run(built(tmp_path), "--examples", 30)
    assert done.returncode == 0
    assert done.stdout == "30 sequences: 30 verified, 0 with faults, 0 undecided\n"


def test_a_stale_bound_is_saved_and_replayed(tmp_path):
    faulty, out = built(tmp_path, "-DSTALE_BOUND"), tmp_path / "out"
    assert run(faulty, "--examples", 60, "--max-variables", 4, "--out", out).returncode == 1
    found = out / "not-optimal"
    assert (found / "calls.py").read_text().count("solver.") <= 8
    expected = read_result(found / "expected.json")
    assert check(expected, read_wcnf(found / "instance.wcnf"))
    assert run(faulty, "--replay", out).returncode == 1
    assert run(built(tmp_path), "--replay", found / "calls.py").returncode == 0
    for flags, right in ([], True), (["-DSTALE_BOUND"], False):
        subprocess.run(["cc", *flags, "-o", tmp_path / "c", found / "calls.c", SOURCE], check=True)
        last = subprocess.check_output([tmp_path / "c"], text=True).splitlines()[-1]
        assert (f"cost {expected.cost}," in last) == right


def test_a_crash_is_a_finding(tmp_path):
    done = run(built(tmp_path, "-DCRASH"), "--examples", 10, "--json")
    [finding] = json.loads(done.stdout)["findings"]
    assert (done.returncode, finding["kind"]) == (1, "crash-sigsegv")
    assert finding["calls"].count("solver.") == 3


def test_a_hang_is_a_finding(tmp_path):
    (tmp_path / "calls").write_text("s.solve()\ns.assume(1)")
    done = run(built(tmp_path, "-DHANG"), "--replay", tmp_path / "calls", "--timeout", 0.3)
    assert done.returncode == 1 and "(timeout)" in done.stdout


def test_what_the_library_declines_is_no_fault(tmp_path):
    (tmp_path / "calls").write_text("s.assume(17)\ns.solve()")
    done = run(built(tmp_path), "--replay", tmp_path / "calls")
    assert done.returncode == 3 and "(unsupported)" in done.stdout


def test_bad_libraries_and_options(tmp_path):
    for words, cause in [
        ([tmp_path / "missing.so"], "missing.so"),
        ([built(tmp_path, "-Dipamir_assume=other")], "C function ipamir_assume"),
        ([built(tmp_path), "--without", "nothing"], "is not one of add-hard"),
    ]:
        done = run(*words, "--out", tmp_path / "out")
        assert done.returncode == 2 and cause in done.stderr
        assert not (tmp_path / "out").exists()
