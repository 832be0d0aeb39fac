"""The figures of the docs."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from benchmarks.bench import PAPER, US, Bench, Section
from reference import Options, solve
from reference.engine.working import WorkingFormula
from reference.families import above_matching_family, occurrences_family, random_family
from reference.rules.expansion import matching
from verifier import Formula, check


def family_figure(curves: Mapping[str, Mapping[int, float]], limit: float, path: Path) -> None:
    """The above-matching paper's Figure 1."""
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name, points in curves.items():
        if not points:
            continue
        line = "--" if name == PAPER else "-"
        style = {"color": "black", "linewidth": 2.5, "ls": line} if name in (US, PAPER) else {}
        axes.loglog(list(points), list(points.values()), marker="o", label=name, **style)
    axes.axhline(limit, color="gray", linestyle=":", label="the peers' time limit")
    axes.set(xlabel="b, with a = 20 and k = 10", ylabel="seconds")
    axes.legend(loc="lower right", ncols=2, fontsize="small")
    figure.savefig(path, dpi=110)


class Study(NamedTuple):
    parameter: str
    base: float  # of the paper's bound
    formula: Callable[[int, int], Formula]  # of a size and a seed
    measure: Callable[[Formula, int], int]  # of the formula and its optimum


def _dense(size: int, seed: int) -> Formula:
    return random_family(size, 4 * size, 2, seed)


def _three_each(size: int, seed: int) -> Formula:
    """Each variable twice positive and once negative, so that no literal is pure."""
    formula = occurrences_family(4 * size, 3, 4, seed)
    seen: dict[int, int] = {}

    def signed(variable: int) -> int:
        seen[variable] = seen.get(variable, 0) + 1
        return -variable if seen[variable] == 2 else variable

    return Formula.of(([signed(abs(x)) for x in c.literals], 1) for c in formula.clauses)


def _satisfied(formula: Formula, cost: int) -> int:
    return len(formula.clauses) - cost


def _above_matching(formula: Formula, cost: int) -> int:
    return _satisfied(formula, cost) - len(matching(WorkingFormula(formula.clauses)))


STUDIES = {
    "above-matching": Study("k, above the matching", 2**1.5, _dense, _above_matching),
    "bliznets-golovnev": Study("k, clauses satisfied", 1.3579, _dense, _satisfied),
    "xiao": Study("m, clauses", 1.2886, _dense, lambda formula, _: len(formula.clauses)),
    "bliznets-golovnev-n3": Study("k, clauses satisfied", 1.2721, _three_each, _satisfied),
    "bounded-occurrence": Study("k', clauses satisfied", 1.14977, _three_each, _satisfied),
}


def _leaves_figure(largest: int, path: Path) -> None:
    """Leaves of each branching algorithm without our pruning, on random formulas."""
    figure = Figure(figsize=(10, 6), layout="constrained")
    for index, (algorithm, study) in enumerate(STUDIES.items(), 1):
        points = []
        for size in range(3, largest + 1):
            for seed in range(4):
                formula = study.formula(size, seed)
                cost, leaves = _unpruned(formula, algorithm, "leaves")
                points.append((study.measure(formula, cost), leaves))
        axes = figure.add_subplot(2, 3, index)
        parameters = range(max(parameter for parameter, _ in points) + 1)
        bound = [study.base**k for k in parameters]
        axes.semilogy(parameters, bound, color="gray", label=f"the paper's base, {study.base:.4f}")
        axes.semilogy(*zip(*points, strict=True), ".", label="leaves")
        axes.set(title=algorithm, xlabel=study.parameter, ylim=(0.5, 1e6))
        axes.legend(loc="upper right", fontsize="small")
    figure.savefig(path, dpi=100)


def _unpruned(formula: Formula, algorithm: str, statistic: str) -> tuple[int, int]:
    """The certified optimum, and a count from the paper's own algorithm."""
    result = solve(formula, algorithm, options=Options(pruning=False))
    if result.cost is None or not check(result):
        raise RuntimeError(f"{algorithm} gave a result that does not verify")
    return result.cost, result.statistics.get(statistic, 0)


def _states_figure(largest: int, path: Path) -> list[list[int]]:
    """States of the set-cover programme on the paper's family. Give the points."""
    a, b, ks = 20, 50, range(1, largest + 1)
    bounds = {k: round((a + k + 1) * 2 ** (1.5 * (k + 1))) for k in ks}
    points = []
    for k in ks:
        for seed in range(3):
            formula = above_matching_family(a, b, k, seed)
            if states := _unpruned(formula, "above-matching", "set-cover states")[1]:
                points.append((k, states))
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    label = "the bound, $(a + k + 1) \\cdot 2^{1.5(k + 1)}$"
    axes.semilogy(ks, list(bounds.values()), color="gray", label=label)
    axes.semilogy(*zip(*points, strict=True), ".", label="states")
    axes.set(xlabel=f"k, with a = {a} and b = {b}", ylabel="states of the programme")
    axes.legend(fontsize="small")
    figure.savefig(path, dpi=110)
    return [[k, states, bounds[k]] for k, states in points]


def counts(bench: Bench) -> Section:
    """What the papers' own algorithms count, against their parameters."""
    section = Section(timed=False)
    _leaves_figure(6 if bench.small else 24, bench.figures / "leaves.png")
    points = _states_figure(5 if bench.small else 12, bench.figures / "states.png")
    section.raw = ["k", "states", "bound"], points
    section.target("States against their bound, at most", max(s / b for _, s, b in points), 1)
    return section
