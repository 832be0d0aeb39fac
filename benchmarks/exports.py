"""Experiments on the outside checkers: the proved one, and CakePB."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

from benchmarks import processes
from benchmarks.bench import Bench, NotRun, Section
from benchmarks.files import attempt, formulas_in
from benchmarks.processes import Ours, Timing, seconds
from verifier.formula import INFINITY

_EXPORT_LIMIT = 120
_CAKE_PB_LIMIT = 20
_CAKE_PB_SAMPLE = 4  # it gets one in so many of the certified files


class Checked(NamedTuple):
    name: str
    ours: Ours
    export: Timing | str
    megabytes: float  # of the proof
    checker: Timing | str


def _certified(bench: Bench, folders: Sequence[Path | None]) -> dict[str, Ours]:
    sources = [source for folder in folders if folder for source in formulas_in(folder)]
    bench.each(lambda source: attempt(bench, source), sorted({*sources} - {*bench.attempts}))
    attempts = {source.name: bench.attempts[source][1] for source in sources}
    certified = {name: we for name, we in attempts.items() if isinstance(we, Ours)}
    if not certified:
        raise NotRun("it needs files that we certify, from --instances")
    return certified


def passed(timing: Timing | None, expected: str, limit: float) -> Timing | str:
    """A checker's run counts only with the expected line. CakePB exits 0 on a refused proof."""
    if timing is None:
        return f"over {limit:g}"
    return timing if timing.code == 0 and expected in timing.output.splitlines() else "refused"


def _export_and_check(bench: Bench, name: str, we: Ours, to: str, program: Path) -> Checked:
    folder = bench.folder() / "export"
    if to == "verified":
        files, limit = ("instance.wcnf", "proof.txt"), _EXPORT_LIMIT
        claim = (
            "the hard clauses are unsatisfiable"
            if we.cost == INFINITY
            else f"the optimum is {we.cost}"
        )
        expected = f"verified: {claim}"
    else:
        files, limit = ("instance.opb", "proof.pbp"), _CAKE_PB_LIMIT
        bound = "INF" if we.cost == INFINITY else we.cost
        expected = f"s VERIFIED BOUNDS {bound} <= obj <= {bound}"
    arguments = ["-m", "verifier", "export", we.result, "--to", to, "-o", folder]
    export = processes.timed(arguments, _EXPORT_LIMIT)
    if export is None or export.code:
        return Checked(name, we, "failed", 0.0, "not exported")
    instance, proof = (folder / file for file in files)
    megabytes = proof.stat().st_size / 1e6
    repeats = bench.repeats if to == "verified" else 1
    timing = processes.timed([instance, proof], limit, repeats, program)
    shutil.rmtree(folder)
    return Checked(name, we, export, megabytes, passed(timing, expected, limit))


def _section(
    bench: Bench, certified: dict[str, Ours], to: str, program: Path, checker: str
) -> tuple[Section, list[float]]:
    """Also give the checker's time over that of `check`, for each proof that it accepts."""
    runs = bench.each(
        lambda name: _export_and_check(bench, name, certified[name], to, program), certified
    )
    head = ["`check`, s", "`export`, s", "Proof, MB", f"{checker}, s"]
    rows = [
        [r.ours.check.seconds, seconds(r.export), r.megabytes, seconds(r.checker)] for r in runs
    ]
    section = Section()
    section.raw = ["file", *head], [[run.name, *row] for run, row in zip(runs, rows, strict=True)]
    numbers = [[float(cell) for cell in row] for row in rows if isinstance(row[-1], float)]
    if numbers:
        columns = list(zip(*numbers, strict=True))
        summary = [["Median", *map(median, columns)], ["Largest", *map(max, columns)]]
        section.table = ["Of those accepted", *head], summary
    late = sum(str(row[-1]).startswith("over") for row in rows)
    count = f"{len(numbers)} of {len(rows)}" + (f", and {late} past its time limit" if late else "")
    section.goal("Proofs accepted", count, "all", len(numbers) == len(rows))
    return section, [row[-1] / row[0] for row in numbers]


def proved(bench: Bench) -> Section:
    if bench.verified is None or not bench.verified.exists():
        raise NotRun("it needs the program that `make verified` builds")
    certified = _certified(bench, [bench.real])
    section, ratios = _section(bench, certified, "verified", bench.verified, "Proved checker")
    if ratios:
        section.target("Geometric mean against `check`", geometric_mean(ratios), 3)
    return section


def cake_pb(bench: Bench) -> Section:
    if bench.cake_pb is None:
        raise NotRun("it needs CAKE_PB")
    certified = list(_certified(bench, [bench.covering, bench.real]).items())
    sample = dict(certified[::_CAKE_PB_SAMPLE])
    return _section(bench, sample, "veripb", bench.cake_pb, "CakePB")[0]
