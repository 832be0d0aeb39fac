"""Dantsin and Wolpert, "MAX-SAT for formulas with constant clause density can be solved faster
than in O(2^n) time", SAT 2006. docs/papers/dantsin-wolpert.md maps the paper to this package.
"""

from reference.algorithms.dantsin_wolpert.algorithms import algorithm_a, algorithm_b

__all__ = ["algorithm_a", "algorithm_b"]
