"""Time whole processes, and check each answer before its time counts."""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from verifier import InputError, check_log, read_wcnf
from verifier.formats.solver_log import OPTIMUM, SATISFIABLE, UNSATISFIABLE, parse_log

ADAPTERS = Path(__file__).parent.parent / "examples/adapters"
_RC2 = ["-m", "pysat.examples.rc2", "-vv", "--vnew"]
_HERMAX = str(ADAPTERS / "run_hermax.py")

# The arguments for Python; {} stands for the file.
PEERS = {
    "RC2": [*_RC2, "{}"],
    "RC2 -axm": [*_RC2, "--adapt", "--exhaust", "--minimize", "--blo=div", "{}"],
    "Open-WBO": [_HERMAX, "non_incremental.OpenWBOOLL", "{}"],
    "UWrMaxSAT": [_HERMAX, "incremental.UWrMaxSAT", "{}"],
    "EvalMaxSAT": [_HERMAX, "non_incremental.EvalMaxSAT", "{}"],
    # With fewer than 8 workers it leaves out the strategies that solve these formulas.
    "CP-SAT": [str(ADAPTERS / "run_cpsat.py"), "{}", "num_workers: 8"],
}
_FLOOR = "import sys; rows = [tuple(map(int, line.split())) for line in open(sys.argv[1])]"
# A child's peak memory starts from its parent's, so a small process in between does the measuring.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen([sys.executable, *sys.argv[1:]], stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
seconds = time.perf_counter() - start
print(seconds, usage.ru_maxrss, os.waitstatus_to_exitcode(status), file=sys.stderr)
"""


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    code: int
    output: str


class Ours(NamedTuple):
    solve: Timing
    check: Timing
    cost: int | None  # None if the hard clauses are unsatisfiable

    @property
    def seconds(self) -> float:
        return self.solve.seconds + self.check.seconds

    @property
    def megabytes(self) -> float:
        return max(self.solve.megabytes, self.check.megabytes)


def timed(arguments: Sequence[object], limit: float = 600, repeats: int = 1) -> Timing | None:
    """The fastest of some runs of Python with these arguments, or None past the time limit."""
    runs = []
    for _ in range(repeats):
        with subprocess.Popen(
            [sys.executable, "-S", "-c", _MEASURE, *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                output, measured = process.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                return None
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
        seconds, kilobytes, code = measured.split()
        runs.append(Timing(float(seconds), int(kilobytes) / 1000, int(code), output))
    return min(runs)


def finished(arguments: Sequence[object], repeats: int = 1) -> Timing:
    timing = timed(arguments, repeats=repeats)
    if timing is None or timing.code != 0:
        raise RuntimeError(f"python {' '.join(map(str, arguments))} failed or did not end")
    return timing


def floor(path: Path, repeats: int) -> float:
    """A bare Python loop that splits the file into tuples of integers."""
    return finished(["-c", _FLOOR, path], repeats).seconds


def ours(path: Path, algorithm: str, repeats: int) -> Ours:
    """`solve`, and then `check`, which must verify the result."""
    result = path.with_suffix(".json")
    solve = finished(
        ["-m", "reference", "solve", path, "--algorithm", algorithm, "-o", result], repeats
    )
    check = finished(["-m", "verifier", "check", result], repeats)
    costs = [int(line[2:]) for line in solve.output.splitlines() if line.startswith("o ")]
    return Ours(solve, check, costs[-1] if costs else None)


def peer(name: str, path: Path, optimum: int | None, limit: float, repeats: int) -> float | str:
    """A peer's seconds if its answer is right, and otherwise the reason why it has none."""
    timing = timed([path if word == "{}" else word for word in PEERS[name]], limit, repeats)
    if timing is None:
        return f"over {limit:g}"
    try:
        log = parse_log(timing.output)
    except InputError:
        return "wrong"
    if not log.statuses:
        return "no answer"
    if optimum is None:
        return timing.seconds if log.statuses == (UNSATISFIABLE,) else "wrong"
    # Our certificate has proved the optimum, so only the peer's model and cost are left to check.
    upper_bound = timing.output.replace(f"s {OPTIMUM}", f"s {SATISFIABLE}")
    right = (
        log.cost == optimum and log.values is not None and check_log(upper_bound, read_wcnf(path))
    )
    return timing.seconds if right else "wrong"
