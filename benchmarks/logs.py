"""Experiments on solvers' logs, for which `check` must find the proof itself."""

from benchmarks import processes
from benchmarks.bench import Bench, Section
from benchmarks.instances import packages
from reference import solve
from reference.families import random_family
from verifier import write_wcnf


def large_log(bench: Bench) -> Section:
    """RC2 solves a large, easy formula, and we check its log."""
    formula = packages(2000 if bench.small else 500_000, 1)
    path = bench.file(formula)
    rc2 = processes.finished([path if word == "{}" else word for word in processes.PEERS["RC2"]])
    log = path.with_suffix(".log")
    log.write_text(rc2.output)
    check = processes.finished(["-m", "verifier", "check", log, "--instance", path])
    section = Section()
    section.target("Time, against RC2's", check.seconds / rc2.seconds, 3)
    section.target("Memory, against RC2's", check.megabytes / rc2.megabytes, 2)
    rows = [[name, t.seconds, round(t.megabytes)] for name, t in (("RC2", rc2), ("`check`", check))]
    section.table = [f"{len(formula.clauses):,} clauses", "Seconds", "MB"], rows
    return section


def many_logs(bench: Bench) -> Section:
    """Ten solvers' logs of each instance, against one solver's."""
    count, solvers = 5 if bench.small else 100, 10
    instances, logs = bench.folder(), bench.folder()
    for solver in range(solvers):
        (logs / f"solver{solver}").mkdir()
    for seed in range(count):
        write_wcnf(formula := random_family(30, 120, 2, seed), instances / f"case{seed}.wcnf")
        result = solve(formula)
        for solver in range(solvers):
            text = f"c solver {solver}\no {result.cost}\ns OPTIMUM FOUND\nv {result.assignment}\n"
            (logs / f"solver{solver}/case{seed}.log").write_text(text)
    one, every = (
        processes.finished(
            ["-m", "verifier", "check", folder, "--instances", instances, "--jobs", 1],
            bench.repeats,
        ).seconds
        for folder in (logs / "solver0", logs)
    )
    section = Section()
    section.target(f"{solvers} logs of each of {count} instances, against one", every / one, 2)
    section.table = ["Logs", "Seconds"], [[count, one], [count * solvers, every]]
    return section
