"""Branch and bound on the linear relaxation. Importing this loads numpy and HiGHS."""

from verifier.search.linear.alone import search
from verifier.search.linear.branch_and_bound import BranchAndBound

__all__ = ["BranchAndBound", "search"]
