"""Experiments on generated formulas: the papers' families, scaling and start-up."""

import math
from collections.abc import Callable, Mapping

from benchmarks import processes
from benchmarks.bench import PAPER, US, Bench, Section
from benchmarks.instances import disguised, reducible
from benchmarks.processes import PEERS, Ours, seconds
from reference.families import (
    above_matching_family,
    edge_cover_family,
    occurrences_family,
    random_family,
)
from verifier import Formula

PEER_LIMIT = 10
_PAPER_ALONE = ("--algorithm", "above-matching", "--no-pruning")


def _race(
    bench: Bench, formulas: Mapping[int, Formula], limit: float, others: list[str]
) -> dict[str, dict[int, float | str]]:
    """Our time and the others' by size. Who runs out of time is not tried on larger files."""
    paths = {size: bench.file(formula) for size, formula in formulas.items()}
    ours = {size: processes.ours(path, bench.repeats) for size, path in paths.items()}

    def climb(name: str) -> dict[int, float | str]:
        times: dict[int, float | str] = {}
        for size, path in paths.items():
            if f"over {limit:g}" in times.values():
                times[size] = "not run"
            elif name == PAPER:
                times[size] = seconds(processes.attempt(path, limit, bench.repeats, _PAPER_ALONE))
            else:
                cost = ours[size].cost
                run = processes.peer(name, path, formulas[size], cost, limit, bench.repeats)
                times[size] = seconds(run)
        return times

    theirs = dict(zip(others, bench.each(climb, others), strict=True))
    return {US: {size: we.seconds for size, we in ours.items()}, **theirs}


def _tabulate(section: Section, head: str, times: dict[str, dict[int, float | str]]) -> None:
    rows = [[size, *(line.get(size, "not run") for line in times.values())] for size in times[US]]
    section.table = [head, *times], rows


def _against_fastest(
    times: dict[str, dict[int, float | str]], size: int, limit: float
) -> tuple[str, float]:
    """The fastest peer at this size, and our time over its time."""
    finished = {name: t for name in PEERS if isinstance(t := times[name][size], float)}
    name = min(finished, key=finished.__getitem__, default="none, so the time limit")
    return name, float(times[US][size]) / finished.get(name, limit)


def family(bench: Bench) -> Section:
    """The above-matching paper's Figure 1. The largest file runs alone, against HiGHS."""
    from benchmarks.plots import family_figure

    *sizes, largest = (20, 50, 100) if bench.small else (100, 500, 1000, 5000, 10_000, 50_000)
    formulas = {b: above_matching_family(20, b, 10, 1) for b in sizes}
    times = _race(bench, formulas, 1 if bench.small else PEER_LIMIT, [PAPER, *PEERS])
    section = Section()
    middle = sizes[-2]
    name, ratio = _against_fastest({**times, "HiGHS": {middle: ""}}, middle, PEER_LIMIT)
    section.target(f"b = {middle:,}, against the fastest peer but HiGHS ({name})", ratio, 1 / 3)

    path = bench.file(formula := above_matching_family(20, largest, 10, 1))
    we = processes.ours(path, bench.repeats)
    times[US][largest] = we.seconds
    highs = times["HiGHS"][largest] = seconds(processes.peer("HiGHS", path, formula, we.cost, 120))
    ratio = we.seconds / highs if isinstance(highs, float) else math.nan
    section.target(f"b = {largest:,}, against HiGHS", ratio, 1 / 1.2)
    floor = processes.floor(path)
    section.target(f"b = {largest:,}, against the floor of {floor:.2f} s", we.seconds / floor, 8)
    section.target(f"b = {largest:,}, memory", we.megabytes / 1000, 1.5, " GB")
    _tabulate(section, "b", times)
    curves = {
        name: {b: t for b, t in line.items() if isinstance(t, float)}
        for name, line in times.items()
    }
    family_figure(curves, PEER_LIMIT, bench.figures / "family.png")
    return section


def edge_cover(bench: Bench) -> Section:
    sizes, limit = ((5, 7), 2) if bench.small else ((21, 41), 5)
    times = _race(bench, {n: edge_cover_family(n) for n in sizes}, limit, list(PEERS))
    section = Section()
    name, ratio = _against_fastest(times, sizes[-1], limit)
    section.target(f"{sizes[-1]} vertices, against the fastest peer ({name})", ratio, 1)
    _tabulate(section, "Vertices", times)
    return section


def scaling(bench: Bench) -> Section:
    """Certificates made of rules, at two sizes a factor of ten apart."""
    b, n = (50, 1000) if bench.small else (5000, 10_000)
    kinds: dict[str, tuple[int, Callable[[int], Formula]]] = {
        "disguised, b": (b, lambda b: disguised(above_matching_family(20, b, 10, 1), 1)),
        "family, b": (b, lambda b: above_matching_family(20, b, 10, 1)),
        "trees, n": (n, lambda n: reducible(n, 1)),
        "three occurrences, n": (n, lambda n: occurrences_family(n, 3, 3, 1)),
    }

    def measure(kind: str) -> list[Ours]:
        size, make = kinds[kind]
        return [processes.ours(bench.file(make(s)), bench.repeats) for s in (size, 10 * size)]

    runs = dict(zip(kinds, bench.each(measure, kinds), strict=True))
    named = {
        f"{kind} = {factor * kinds[kind][0]:,}": we
        for kind, pair in runs.items()
        for factor, we in zip((1, 10), pair, strict=True)
    }
    path = bench.file(random_family(30, 150, 2, 1))
    for algorithm in "above-matching", "xiao", "bliznets-golovnev":
        we = processes.ours(path, bench.repeats, ["--algorithm", algorithm])
        named[f"Max 2-SAT, 30 \u00d7 150, {algorithm}"] = we

    section = Section()
    pairs = zip(runs["disguised, b"], runs["family, b"], strict=True)
    section.target(
        "Disguised against plain, at worst", max(d.seconds / p.seconds for d, p in pairs), 3
    )
    growth = max(large.seconds / small.seconds for small, large in runs.values())
    section.target("Time at ten times the size, at worst", growth, 13)
    growth = max(large.megabytes / small.megabytes for small, large in runs.values())
    section.target("Memory at ten times the size, at worst", growth, 13)
    worst = max(we.check.seconds / (3 * we.solve.seconds + 1) for we in named.values())
    section.target("`check` against 3 \u00d7 `solve` + 1 s, at worst", worst, 1)
    rows = [[k, we.solve.seconds, we.check.seconds, round(we.megabytes)] for k, we in named.items()]
    section.table = ["Formula", "solve", "check", "MB"], rows
    return section


def start_up(bench: Bench) -> Section:
    bare = processes.finished(["-c", "pass"], 10).seconds
    we = processes.ours(bench.file(random_family(4, 10, 2, 1)), 10)
    section = Section()
    for name, timing in ("solve", we.solve), ("check", we.check):
        what = f"`{name}` of ten clauses, where a bare Python takes {bare:.3f} s"
        section.target(what, timing.seconds, 0.3, " s")
    return section
