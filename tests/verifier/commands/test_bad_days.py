"""Signals, full disks and short memory: each ends in its exit code, with the cause."""

import gc
import json
import os
import resource
import signal
import subprocess
import sys

import pytest

from reference import solve
from tests.support import ROOT, command, random_formula
from verifier import HARD, Formula, check, read_result, write_result, write_wcnf

TRIANGLE = ROOT / "examples/triangle.wcnf"
SEARCHED = random_formula(1, 30, 200, (3,))
CORES = ("--algorithm", "core-guided")

# Sends a signal from inside the import of a library, which turns any exception into its own error.
IN_IMPORT = """
import os, signal, sys, time
class Finder:
    def find_spec(self, name, *_):
        if name == {library!r}:
            try:
                os.kill(os.getpid(), signal.{name})
                time.sleep({pause})
            except BaseException as error:
                raise ImportError("the extension failed to load") from error
sys.meta_path.insert(0, Finder())
"""


def after(prelude, program, *arguments, **keywords):
    """Run the program in a process in which the prelude has run."""
    script = f"{prelude}\nimport runpy\nrunpy.run_module({program!r}, run_name='__main__')"
    line = [sys.executable, "-B", "-c", script, *map(str, arguments)]
    done = subprocess.run(line, capture_output=True, text=True, cwd=ROOT, timeout=300, **keywords)
    assert "Traceback" not in done.stderr
    return done


@pytest.fixture
def searched(tmp_path):
    write_wcnf(SEARCHED, tmp_path / "f.wcnf")
    return tmp_path / "f.wcnf"


@pytest.mark.parametrize(("name", "pause"), [("SIGALRM", 0), ("SIGTERM", 0.4), ("SIGINT", 0)])
def test_a_stop_waits_for_the_import_of_numpy(tmp_path, name, pause):
    write_wcnf(random_formula(1, 24, 60, (2,)), tmp_path / "f")
    prelude = IN_IMPORT.format(library="numpy", name=name, pause=pause)
    flags = ["--algorithm", "sakai-exp", "--n-prime", 12, "-o", tmp_path / "r"]
    assert after(prelude, "reference", "solve", tmp_path / "f", *flags).returncode == 3
    assert check(read_result(tmp_path / "r"))


@pytest.mark.parametrize("words", [("verifier", "check"), ("reference", "explain")])
def test_ctrl_c_in_the_import_of_z3(tmp_path, words):
    write_result(solve(random_formula(1, 12, 40, (2,)), "xiao"), tmp_path / "r.json")
    prelude = IN_IMPORT.format(library="z3", name="SIGINT", pause=0)
    assert after(prelude, *words, tmp_path / "r.json").returncode == 3


def test_work_that_never_polls_is_still_stopped():
    prelude = (
        "import reference.solving as s\n"
        "exec('def work(self, clock):\\n while True: pass', vars(s)); s.Job.work = s.work"
    )
    assert after(prelude, "reference", "solve", TRIANGLE, "--time-limit", 0.2).returncode == 3


@pytest.mark.parametrize("name", ["solve", "reduce"])
def test_the_time_limit_holds_while_reading(tmp_path, name):
    source, never_written = os.pipe()
    flags = ["--time-limit", 0.1, "-o", tmp_path / "out"]
    done = command("reference", name, "-", *flags, stdin=source, timeout=30)
    os.close(source), os.close(never_written)
    assert done.returncode == 3
    assert "before the formula was read" in done.stdout + done.stderr
    assert not any(tmp_path.iterdir())


def test_a_worker_is_stopped_while_it_reads():
    script = (
        "from verifier import clock, read_wcnf; from verifier.commands import stopping\n"
        "__name__ = 'verifier.commands.example'  # only our own code is broken into\n"
        "assert stopping.run_in_worker(clock.Clock(), lambda _: read_wcnf('-'), 0.1) is None"
    )
    source, never_written = os.pipe()
    subprocess.run([sys.executable, "-c", script], stdin=source, cwd=ROOT, timeout=60, check=True)
    os.close(source), os.close(never_written)


def test_the_model_is_printed_before_the_certificate_is_written(searched, tmp_path):
    prelude = (
        "import os, verifier.search.run as r\n"
        "r.Run.result = r.Run.certificate = lambda *_: os.kill(os.getpid(), 9)"
    )
    write_wcnf(random_formula(1, 150, 3000, (3,)), searched)
    flags = [*CORES, "--time-limit", 1, "-o", tmp_path / "r"]
    done = after(prelude, "reference", "solve", searched, *flags)
    assert done.returncode == -signal.SIGKILL
    assert [line[0] for line in done.stdout.splitlines()[-3:]] == ["s", "o", "v"]


@pytest.mark.parametrize("room", [100, 4096, 20_000])
def test_a_full_temporary_folder(searched, room):
    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    done = after("", "reference", "solve", searched, *CORES, preexec_fn=cap)
    assert done.returncode == 2
    assert "temporary folder" in done.stderr and "disk space" in done.stderr
    assert "s SATISFIABLE" in done.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("spare", [2**20, 2**22])
def test_out_of_memory_inside_the_sat_solver(tmp_path, spare):
    write_wcnf(Formula.of([(range(1, 100_000), HARD), ([-1, -2], 1)]), tmp_path / "f")
    prelude = f"""
import resource, verifier.search.cadical as c
add = c.Cadical.add_all
def add_in_little_memory(*arguments):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + {spare}, -1))
    add(*arguments)
c.Cadical.add_all = add_in_little_memory
"""
    done = after(prelude, "reference", "solve", tmp_path / "f", *CORES)
    assert done.returncode == 2
    assert "out of memory" in done.stderr


def test_a_system_without_pread(monkeypatch):
    expected = solve(SEARCHED, "core-guided")
    monkeypatch.delattr(os, "pread")
    assert solve(SEARCHED, "core-guided") == expected


def test_searches_leave_no_memory_behind():
    import ctypes

    class Usage(ctypes.Structure):
        _fields_ = [(f"field{n}", ctypes.c_size_t) for n in range(10)]

    if (usage := getattr(ctypes.CDLL(None), "mallinfo2", None)) is None:
        pytest.skip("needs glibc")
    usage.restype = Usage

    def allocated_after(searches):
        for _ in range(searches):
            solve(Formula.of([([1, 2], HARD), ([-1], 1), ([-2], 2)]), "core-guided")
        gc.collect()
        return usage().field7

    before = allocated_after(50)
    assert allocated_after(300) - before < 300 * 300


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_standard_output_by_another_name_is_appended_to(tmp_path, name):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        streams = {"capture_output": False, "stdout": log}
        done = command("reference", "solve", TRIANGLE, "-o", tmp_path / name, **streams)
    text = (tmp_path / "log").read_text()
    assert done.returncode == 0
    assert text.startswith("earlier\n") and "s OPTIMUM FOUND" in text
    assert json.loads(text[text.index("{") :])["cost"] == 2


@pytest.mark.parametrize(
    ("output", "steps"), [("a", "./a"), ("a", "link"), ("old", "hard"), ("-", "/dev/stdout")]
)
def test_two_outputs_that_are_one_file(tmp_path, output, steps):
    (tmp_path / "link").symlink_to("a")
    (tmp_path / "old").write_text("earlier")
    (tmp_path / "hard").hardlink_to(tmp_path / "old")
    place = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(ROOT)}}
    done = command("reference", "reduce", TRIANGLE, "-o", output, "--steps", steps, **place)
    assert done.returncode == 2 and "same place" in done.stderr
    assert not (tmp_path / "a").exists() and (tmp_path / "old").read_text() == "earlier"
