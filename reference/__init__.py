"""Plain implementations of five papers' exact algorithms for MaxSAT."""

from importlib import import_module
from typing import TYPE_CHECKING

from reference.options import Options, OutsideDomain
from reference.solving import ALGORITHMS, solve
from verifier.old_paths import old_submodules

__all__ = [
    "ALGORITHMS",
    "MINUS_INFINITY",
    "Options",
    "OutsideDomain",
    "PairFormula",
    "PairSolution",
    "set_cover",
    "solve",
    "solve_pairs",
]

if TYPE_CHECKING:
    from reference.algorithms.above_matching.set_cover import set_cover
    from reference.algorithms.sakai import MINUS_INFINITY, PairFormula, PairSolution, solve_pairs
else:

    def __getattr__(name):
        """The papers' code loads on first use: to import it takes longer than most small runs."""
        if name == "set_cover":
            return import_module("reference.algorithms.above_matching.set_cover").set_cover
        if name in __all__:
            return getattr(import_module("reference.algorithms.sakai"), name)
        if name in ("algorithms", "branching", "engine", "graphs", "rules"):
            import_module("reference.algorithms.above_matching")
            import_module("reference.algorithms.sakai")
            return import_module(f"reference.{name}")
        return old_submodules(__name__)(name)
