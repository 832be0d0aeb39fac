"""Time whole processes, and check each answer before its time counts."""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from verifier import Formula, InputError, check_log
from verifier.formats.solver_log import OPTIMUM, SATISFIABLE, UNSATISFIABLE, parse_log
from verifier.formula import INFINITY, Cost

ADAPTERS = Path(__file__).parent.parent / "examples/adapters"
_RC2 = ["-m", "pysat.examples.rc2", "-vv", "--vnew"]
_HERMAX = str(ADAPTERS / "run_hermax.py")

# The arguments for Python; {} stands for the file.
PEERS = {
    "HiGHS": [str(Path(__file__).with_name("run_highs.py")), "{}"],
    "RC2": [*_RC2, "{}"],
    "RC2 -axm": [*_RC2, "--adapt", "--exhaust", "--minimize", "--blo=div", "{}"],
    "Open-WBO": [_HERMAX, "non_incremental.OpenWBOOLL", "{}"],
    "UWrMaxSAT": [_HERMAX, "incremental.UWrMaxSAT", "{}"],
    "EvalMaxSAT": [_HERMAX, "non_incremental.EvalMaxSAT", "{}"],
    # With fewer than 8 workers it leaves out the strategies that solve these formulas.
    "CP-SAT": [str(ADAPTERS / "run_cpsat.py"), "{}", "num_workers: 8"],
}
_FLOOR = "import sys; rows = [tuple(map(int, line.split())) for line in open(sys.argv[1])]"
_BRIEF = 1.0  # seconds: only a shorter run is repeated
# A child's peak memory starts from its parent's, so a small process in between does the measuring.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stderr=subprocess.DEVNULL)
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
    result: Path

    @property
    def seconds(self) -> float:
        return self.solve.seconds + self.check.seconds

    @property
    def megabytes(self) -> float:
        return max(self.solve.megabytes, self.check.megabytes)

    @property
    def cost(self) -> Cost:
        costs = [int(line[2:]) for line in self.solve.output.splitlines() if line.startswith("o ")]
        return costs[-1] if costs else INFINITY


def timed(
    arguments: Sequence[object], limit: float, repeats: int = 1, program: object = sys.executable
) -> Timing | None:
    """The fastest of some runs of the program, or None past the time limit."""
    runs: list[Timing] = []
    while not runs or (len(runs) < repeats and min(runs).seconds < _BRIEF):
        with subprocess.Popen(
            [sys.executable, "-S", "-c", _MEASURE, *map(str, [program, *arguments])],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                output, measured = process.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                return min(runs, default=None)
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
        if process.returncode:
            raise InputError(str(program), None, "cannot be run")
        seconds, kilobytes, code = measured.split()
        runs.append(Timing(float(seconds), int(kilobytes) / 1000, int(code), output))
    return min(runs)


def finished(arguments: Sequence[object], repeats: int = 1) -> Timing:
    timing = timed(arguments, 600, repeats)
    if timing is None or timing.code != 0:
        raise RuntimeError(f"python {' '.join(map(str, arguments))} failed or did not end")
    return timing


def floor(path: Path) -> float:
    """A bare Python loop that splits the file into tuples of integers."""
    return finished(["-c", _FLOOR, path]).seconds


def attempt(path: Path, limit: float, repeats: int, options: Sequence[str] = ()) -> Ours | str:
    """`solve` and then `check`, if the two certify an answer within the limit; else why not."""
    result = path.with_suffix(".json")
    solve = timed(["-m", "reference", "solve", path, *options, "-o", result], limit, repeats)
    if solve is None:
        return f"over {limit:g}"
    if solve.code or not {f"s {OPTIMUM}", f"s {UNSATISFIABLE}"} & set(solve.output.splitlines()):
        return "no answer"
    check = timed(["-m", "verifier", "check", result], limit - solve.seconds, repeats)
    if check is None:
        return f"over {limit:g}"
    return "**not verified**" if check.code else Ours(solve, check, result)


def ours(path: Path, repeats: int, options: Sequence[str] = ()) -> Ours:
    """The same, for a formula that we must certify."""
    outcome = attempt(path, 600, repeats, options)
    if isinstance(outcome, str):
        raise RuntimeError(f"we did not certify {path.name}: {outcome}")
    return outcome


def peer(
    name: str, path: Path, formula: Formula, optimum: Cost | None, limit: float, repeats: int = 1
) -> Timing | str:
    """A peer's run if its answer is right, and otherwise the reason why it has none.

    Where the optimum is unknown, a model that has the claimed cost counts as right.
    """
    timing = timed([path if word == "{}" else word for word in PEERS[name]], limit, repeats)
    if timing is None:
        return f"over {limit:g}"
    try:
        log = parse_log(timing.output)
    except InputError:
        return "wrong"
    if log.statuses == (UNSATISFIABLE,):
        return timing if optimum in (INFINITY, None) else "wrong"
    if OPTIMUM not in log.statuses and (log.cost is None or log.cost != optimum):
        return "no answer"
    # Only the peer's model and cost are left to check.
    upper_bound = timing.output.replace(f"s {OPTIMUM}", f"s {SATISFIABLE}")
    right = optimum in (log.cost, None) and log.values is not None
    return timing if right and check_log(upper_bound, formula) else "wrong"


def seconds(outcome: Ours | Timing | str) -> float | str:
    return outcome if isinstance(outcome, str) else outcome.seconds
