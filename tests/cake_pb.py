"""Run CakePB on exports. As a command, the long campaign: `CAKE_PB=... python -m tests.cake_pb`.

With arguments it takes those results, or formulas to solve first, in place of generated ones.
"""

import argparse
import os
import random
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from itertools import islice
from pathlib import Path

from reference import ALGORITHMS, Options, OutsideDomain, solve
from reference.families import above_matching_family, edge_cover_family, occurrences_family
from tests.random_certificates import Builder, cases, least_cost, small_formula
from verifier import check, read_result, read_wcnf
from verifier.certificate import KINDS, Assign, Certificate, Child, Rewrite, Select
from verifier.clock import Clock
from verifier.export.veripb import files
from verifier.formula import HARD, MAX_WEIGHT, Clause, Formula
from verifier.result import Result

CAKE_PB = os.environ.get("CAKE_PB")


def export(result, folder):
    for name, chunks in files(result, Clock()).items():
        with (folder / name).open("w") as file:
            file.writelines(chunks)


def verdict(folder):
    """What CakePB says. Its exit code is 0 for a refused proof too."""
    command = [CAKE_PB, folder / "instance.opb", folder / "proof.pbp"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    return (run.stdout + run.stderr).strip()


def expected(result):
    lower = "INF" if result.status == "unsatisfiable" else result.claimed_bound or 0
    upper = "INF" if result.cost is None else result.cost
    return f"s VERIFIED BOUNDS {lower} <= obj <= {upper}"


def raise_bound(folder):
    path = folder / "proof.pbp"
    path.write_text(re.sub(r"(?<=BOUNDS )\d+", lambda m: str(int(m[0]) + 1), path.read_text()))


def fault(result, folder):
    """Why CakePB does not confirm the export, or does not refuse it with the optimum raised."""
    export(result, folder)
    if (said := verdict(folder)) != expected(result):
        return said
    if result.status == "optimum":
        raise_bound(folder)
        if "Checking failed" not in (said := verdict(folder)):
            return f"with the bound raised: {said}"
    return None


def lower_bound(formula, bound, steps):
    if bound == HARD:
        return Result(formula, "unsatisfiable", certificate=Certificate(steps))
    return Result(formula, "bounds", lower_bound=bound, certificate=Certificate(steps))


def built_results(seed, number):
    """Certificates that were built at random, and that the kernel accepts."""
    accepted = (case for case in cases(seed, sys.maxsize) if case.accepted)
    return (lower_bound(*case[:3]) for case in islice(accepted, number))


class _Tangler(Builder):
    """Starts with many steps that give variables new images, or make two of them share one."""

    def tangle(self):
        guesses = [self.witnessed, self.witnessed, self.any_select, self.core, self.substitution]
        guesses += [self.harden, self.lemma, self.rewrite, self.part]
        for _ in range(40):
            self._look()
            if not 0 < len(self.literals) <= 22 or len(self.steps) > 14:
                break
            if step := self.rng.choice(guesses)():
                self._take(step)

    def witnessed(self):
        units = {abs(c.literals[0]): c.literals[0] for c in self.clauses.values() if not c[0][1:]}
        literals = self._some(units.values())[: self.rng.randint(1, 3)]
        others = [x for x in self.literals if x not in literals and -x not in literals]
        if not literals or not others:
            return None
        x, y = self.rng.choices(others, k=2)
        return Assign(literals, tuple(self.rng.choice((x, x, -x, y)) for _ in literals))

    def any_select(self):
        """Of hard clauses and units too, and by variables that have left the formula."""
        numbers = self._some(self.clauses)[:2]
        unused = [v for v in range(1, 30) if v not in self.literals and -v not in self.literals]
        return Select(numbers, tuple(unused[: len(numbers)]))

    def substitution(self):
        """Replace x by: x differs from y."""
        x, y = self.rng.choices(sorted(set(map(abs, self.literals))), k=2)
        removed = tuple(self._numbers(lambda c: x in c.literals or -x in c.literals))
        add = [
            Clause(tuple({*(-z if abs(z) == x and flip else z for z in literals), side}), weight)
            for literals, weight in map(self.clauses.get, removed)
            for flip, side in ((False, y), (True, -y))
        ]
        return x != y and len(removed) < 6 and Rewrite((x,), removed, (Child(tuple(add)),))


def tangled_results(seed, number):
    rng = random.Random(seed)
    while number:
        formula = small_formula(rng)
        builder = _Tangler(formula, least_cost(formula.clauses), rng)
        builder.tangle()
        if builder.finish():
            number -= 1
            yield lower_bound(formula, builder.bound, builder.steps)


def _formula(rng):
    seed, variables = rng.randrange(10**6), rng.randint(2, 10)
    kind = rng.randrange(7)
    if kind == 0:
        return above_matching_family(rng.randint(1, 3), rng.randint(2, 4), rng.randint(0, 9), seed)
    if kind == 1:
        return rng.choice(
            [edge_cover_family(rng.randint(2, 5)), occurrences_family(12, 3, 2, seed)]
        )
    if kind == 2:
        return occurrences_family(variables + 4, rng.randint(3, 6), rng.randint(2, 3), seed)
    weights = rng.choice(
        [(1,), (1, 1, 1, 0), (1, 1, 1, HARD), (0, 1, 2, 7, HARD), (1, MAX_WEIGHT, MAX_WEIGHT - 1)]
    )
    widths = rng.choice([(2,), (1, 2, 2, 3), (0, 1, 1, 2, 2, 2, 3, 3, 4)])
    literals = [sign * v for v in range(1, variables + 1) for sign in (1, -1)]
    clauses = [
        (rng.choices(literals, k=rng.choice(widths)), rng.choice(weights))
        for _ in range(rng.choice([0, 1, 2, 3, 3, 4, 4, 5, 6]) * variables)
    ]
    return Formula.of(clauses + clauses[: rng.randint(0, 2)])


def solved_results(seed, number):
    """Each algorithm in turn. Some formulas have empty, repeated and tautological clauses."""
    rng = random.Random(seed)
    for index in range(number):
        while True:
            formula = _formula(rng)
            at_least = formula.soft_weight - rng.randint(0, 3) if rng.random() < 0.2 else None
            options = Options(pruning=rng.random() < 0.6)
            try:
                algorithm = ALGORITHMS[index % len(ALGORITHMS)]
                yield solve(formula, algorithm, at_least=at_least, options=options)
                break
            except OutsideDomain:
                continue


def _campaign(name, results, folder):
    tally, failures = Counter(), 0
    for index, result in enumerate(results):
        tally[result.status] += 1
        tally.update({KINDS[type(s)] for s in getattr(result.certificate, "steps", ())})
        if why := fault(result, folder):
            failures += 1
            print(f"{name} result {index}: {why}")
    print(f"{name}: {failures} failures; results by status and step: {dict(tally)}")
    return failures


def _file(path, seconds, folder):
    """One line: the export's size and CPU time, and CakePB's CPU time and verdict."""
    is_result = path.suffix == ".json"
    result = read_result(path) if is_result else solve(read_wcnf(path), time_limit=seconds)
    if not check(result):
        print(f"{path.name}: not verified")
        return 1
    start = time.process_time()
    export(result, folder)
    ours, before = time.process_time() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    said = verdict(folder)
    theirs = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])
    size = (folder / "proof.pbp").stat().st_size
    print(f"{path.name}: {size:,} bytes, export {ours:.1f} s, CakePB {theirs:.1f} s: {said}")
    return said != expected(result)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=30, help="for solving each file")
    arguments = parser.parse_args()
    if not CAKE_PB:
        parser.error("set CAKE_PB to the path of CakePB")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.files:
            return sum(_file(path, arguments.time_limit, folder) for path in arguments.files) > 0
        sources = {"solved": solved_results, "built": built_results, "tangled": tangled_results}
        failures = [
            _campaign(name, results(arguments.seed, arguments.count), folder)
            for name, results in sources.items()
        ]
    return any(failures)


if __name__ == "__main__":
    sys.exit(main())
