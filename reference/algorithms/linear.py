"""Branch and bound on the linear relaxation: from none of the five papers, and best at covering."""

from reference.options import Options
from verifier.search.linear import search
from verifier.search.run import Run


def linear(run: Run, options: Options) -> None:
    search(run)
