"""Untrusted search: finds optima, and certificates for the kernel to check."""

from verifier.search.oracle import solve_hard
from verifier.search.sharing import search

__all__ = ["search", "solve_hard"]
