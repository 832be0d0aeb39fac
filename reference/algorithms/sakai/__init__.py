"""Sakai, Seto, Tamaki and Teruyama, "Improved exact algorithms for mildly sparse instances of
Max SAT", IPEC 2015. docs/papers/sakai.md maps the paper to this package.
"""

from reference.algorithms.sakai.algorithms import exponential_space, polynomial_space
from reference.algorithms.sakai.pair_solution import PairSolution, solve_pairs
from reference.algorithms.sakai.pairs import MINUS_INFINITY, PairFormula

__all__ = [
    "MINUS_INFINITY",
    "PairFormula",
    "PairSolution",
    "exponential_space",
    "polynomial_space",
    "solve_pairs",
]
