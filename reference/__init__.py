"""Plain implementations of five papers' exact algorithms for MaxSAT."""

from typing import TYPE_CHECKING

from reference.algorithms.above_matching.set_cover import set_cover
from reference.algorithms.sakai import MINUS_INFINITY, PairFormula, PairSolution, solve_pairs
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

if not TYPE_CHECKING:
    __getattr__ = old_submodules(__name__)
