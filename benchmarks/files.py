"""Experiments on folders of files: covering problems and real instances, each against one peer."""

import csv
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import instances, processes
from benchmarks.bench import US, Bench, NotRun, Section, Table
from benchmarks.processes import Ours, Timing, seconds
from verifier import Formula, read_wcnf, write_wcnf
from verifier.formula import INFINITY, Cost

_WORST_SHOWN = 3


class Duel(NamedTuple):
    name: str
    ours: Ours | str
    theirs: Timing | str
    listed: Cost | None  # the optimum according to the folder

    @property
    def ratio(self) -> float | None:
        if isinstance(self.ours, str) or isinstance(self.theirs, str):
            return None
        return self.ours.seconds / self.theirs.seconds


def formulas_in(folder: Path) -> list[Path]:
    found = sorted(path for path in folder.iterdir() if {".wcnf", ".cnf"} & set(path.suffixes))
    if not found:
        raise NotRun(f"{folder} has no .wcnf or .cnf file")
    return found


def attempt(bench: Bench, source: Path, formula: Formula | None = None) -> tuple[Path, Ours | str]:
    """A plain copy, because peers' readers refuse some files, and our one run on it."""
    if source not in bench.attempts:
        path = bench.file(formula or read_wcnf(source))
        bench.attempts[source] = path, processes.attempt(path, bench.limit, bench.repeats)
    return bench.attempts[source]


def _listed_cost(source: Path) -> Cost | None:
    answers = source.with_name("ANSWERS.tsv")
    lines = answers.read_text().splitlines() if answers.exists() else []
    for row in csv.DictReader(lines, delimiter="\t"):
        if row.get("file") == source.name and (cost := row.get("cost") or ""):
            return int(cost) if cost.isdigit() else INFINITY if "unsat" in cost.lower() else None
    return None


def _duels(bench: Bench, sources: Sequence[Path], peer: str) -> list[Duel]:
    def measure(source: Path) -> Duel:
        formula, listed = read_wcnf(source), _listed_cost(source)
        path, ours = attempt(bench, source, formula)
        optimum = listed if isinstance(ours, str) else ours.cost
        theirs = processes.peer(peer, path, formula, optimum, bench.limit, bench.repeats)
        return Duel(source.name.removesuffix(".xz"), ours, theirs, listed)

    return bench.each(measure, sources)


def _section(duels: Sequence[Duel], shown: Sequence[Duel], peer: str) -> Section:
    section = Section()
    rows = [[duel.name, seconds(duel.ours), seconds(duel.theirs)] for duel in shown]
    section.table = ["File", US, peer], rows
    section.raw = _raw(duels, peer)
    compared = [
        d.ours.cost == d.listed for d in duels if isinstance(d.ours, Ours) and d.listed is not None
    ]
    if compared:
        agreeing = f"{sum(compared)} of {len(compared)}"
        section.goal("Costs that agree with `ANSWERS.tsv`", agreeing, "all", all(compared))
    return section


def _raw(duels: Sequence[Duel], peer: str) -> Table:
    rows = []
    for name, we, theirs, listed in duels:
        ours = (
            [we] * 4
            if isinstance(we, str)
            else [we.cost, we.solve.seconds, we.check.seconds, we.megabytes]
        )
        rows.append([name, listed, *ours, seconds(theirs)])
    return ["file", "listed cost", "cost", "solve", "check", "MB", peer], rows


def covering(bench: Bench) -> Section:
    """One generated file of each kind, and those of the folder if one is given."""
    s = 5 if bench.small else 1
    generated = {
        "sparse family": instances.sparse_family(6, 3000 // s, 20, 2),
        "three-sets": instances.three_sets(34, 900 // s, 2),
        "weighted cover": instances.weighted_cover(200 // s, 1000, 50, 2),
        "warehouses": instances.warehouses(25 // s, 50, 2),
        "auction": instances.auction(60 // s, 150 // s, 2),
    }
    folder = bench.folder()
    sources = [folder / f"generated {name}" for name in generated]
    for source, formula in zip(sources, generated.values(), strict=True):
        write_wcnf(formula, source)
    duels = _duels(
        bench, sources + (formulas_in(bench.covering) if bench.covering else []), "HiGHS"
    )
    section = _section(duels, duels, "HiGHS")
    count = sum(isinstance(duel.ours, Ours) for duel in duels)
    what = f"Files certified within {bench.limit:g} s"
    section.goal(what, f"{count} of {len(duels)}", "all", count == len(duels))
    return section


def real(bench: Bench) -> Section:
    """The table has the files that one side alone finishes, and our worst of the others."""
    if bench.real is None:
        raise NotRun("it needs --instances")
    peer = "RC2 -axm"
    duels = _duels(bench, formulas_in(bench.real), peer)
    ratios = {duel.name: duel.ratio for duel in duels if duel.ratio}
    worst = sorted(ratios, key=ratios.__getitem__)[-_WORST_SHOWN:]
    solved = [duel for duel in duels if isinstance(duel.theirs, Timing)]
    certified = [duel for duel in duels if isinstance(duel.ours, Ours)]
    slow = [
        duel
        for duel in solved
        if isinstance(duel.ours, str) or duel.ours.seconds > 10 * float(seconds(duel.theirs)) + 1
    ]
    shown = [d for d in duels if (d in solved) != (d in certified) or d in slow or d.name in worst]
    section = _section(duels, shown, peer)
    if ratios:
        what = f"Geometric mean against {peer}, on the {len(ratios)} files that both finish"
        section.target(what, geometric_mean(ratios.values()), 3)
    what = "Files that RC2 solves, and on which we pass 10 times its time + 1 s"
    section.goal(what, len(slow), "none", not slow)
    what = f"Files certified within {bench.limit:g} s, of {len(duels)}"
    section.goal(
        what, len(certified), f"more than RC2's {len(solved)}", len(certified) > len(solved)
    )
    return section
