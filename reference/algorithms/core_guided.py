"""Core-guided search: from none of the five papers, and the one for real weighted instances."""

from reference.options import Options
from verifier.search.oll import search
from verifier.search.run import Run


def core_guided(run: Run, options: Options) -> None:
    search(run)
