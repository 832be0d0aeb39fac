"""`python -m proofs.mutation`: the mutation score of the kernel, or of the rules."""

import sys
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from proofs.catalogue import modules, select
from proofs.framework import Evidence, Failure, small_formulas
from proofs.framework.theorems import Theorem
from proofs.kernel.soundness import kernel_formulas
from proofs.mutation.campaign import Killer, survivors
from proofs.mutation.harmless import HARMLESS
from proofs.mutation.mutants import Mutant, mutants_of
from proofs.report import run_evidence
from reference.engine.declaration import Weights
from verifier.commands import console

KERNEL_TESTS = [
    Path("tests/verifier/kernel/test_must_reject.py"),
    Path("tests/verifier/kernel/test_mutants.py"),
]


def _holds(evidence: Evidence) -> bool:
    return run_evidence(evidence, deep=False).passed


def _tests_pass(path: Path) -> bool:
    import pytest

    return pytest.main([str(path), "-x", "-q", "--tb=no", "-p", "no:cacheprovider"]) == 0


def killers(target: str) -> list[Killer]:
    """The code checks of the target's rows, and for the kernel its tests of single cases too."""
    found = [
        Killer(f"{row.name}: {evidence.name}", partial(_holds, evidence))
        for row in select(["kernel"] if target == "kernel" else ["rule", "long-rests"])
        for evidence in row.evidence
        if not isinstance(evidence, Theorem)
    ]
    tests = KERNEL_TESTS if target == "kernel" else []
    return found + [Killer(str(path), partial(_tests_pass, path)) for path in tests]


def mutants(target: str, pattern: str) -> list[Mutant]:
    package = "verifier.kernel" if target == "kernel" else "reference.rules"
    listed = (mutant for module in modules(package) for mutant in mutants_of(module))
    return [mutant for mutant in listed if fnmatchcase(mutant.place, f"*{pattern}*")]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = console.new_parser(
        "proofs.mutation",
        "Break the code in one small way at a time, and list the changes that no check notices.\n\n"
        "Exits 1 if a mutant of the kernel survives and is not listed as harmless.",
        "python -m proofs.mutation kernel --only lemma",
    )
    parser.add_argument("target", choices=["kernel", "rules"])
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="functions with this in the name"
    )
    options = parser.parse_args(arguments)
    if sys.platform == "win32":
        parser.error("mutation testing needs fork, which Windows lacks")
    if options.target == "kernel" and not (
        all(map(Path.is_file, KERNEL_TESTS)) and find_spec("pytest")
    ):
        parser.error(
            "run this from a checkout, with the `test` extra: it needs tests/verifier/kernel"
        )
    chosen = mutants(options.target, options.only)
    if not chosen:
        parser.error(f"no function of the {options.target} matches {options.only!r}")
    try:
        unexplained = _campaign(chosen, killers(options.target))
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1
    return 1 if unexplained and options.target == "kernel" else 0


def _campaign(chosen: Sequence[Mutant], checks: Sequence[Killer]) -> int:
    """Print each survivor and the score. Give the number of survivors with no explanation."""
    # Loaded or built once here, these are shared by all the children.
    for library in filter(find_spec, ["hypothesis.strategies", "pytest", "rustworkx"]):
        import_module(library)
    kernel_formulas(deep=False)
    for weights in Weights:
        small_formulas(weights, deep=False)
    alive = unexplained = 0
    for mutant in survivors(chosen, checks):
        reason = HARMLESS.get(mutant.function, {}).get(mutant.change)
        alive += 1
        unexplained += reason is None
        where = f"{mutant.place}, line {mutant.node.lineno}"
        print(f"{where}: {mutant.change}\n    {reason or 'SURVIVED'}", flush=True)
    killed = len(chosen) - alive
    print(f"Killed {killed} of {len(chosen)} mutants ({killed / len(chosen):.1%}).")
    print(f"Of the {alive} survivors, {alive - unexplained} are listed as harmless.")
    return unexplained
