"""Choose an algorithm by name, and run it."""

import contextlib
from collections.abc import Callable
from importlib import import_module

from reference.options import Options, OutsideDomain
from verifier.arguments import AnyFormula, as_formula
from verifier.clock import Clock, Stopped
from verifier.errors import shown
from verifier.formula import Formula, as_integer
from verifier.result import Result
from verifier.search.run import Run

# Each name's module and function in `reference.algorithms`. Only the one that runs is imported.
_ENTRY_POINTS = {
    "above-matching": ("above_matching", "above_matching"),
    "bounded-occurrence": ("bounded_occurrence", "bounded_occurrence"),
    "bliznets-golovnev": ("bliznets_golovnev", "bliznets_golovnev"),
    "bliznets-golovnev-n3": ("bliznets_golovnev", "bliznets_golovnev_n3"),
    "xiao": ("xiao", "xiao"),
    "dantsin-wolpert": ("dantsin_wolpert", "algorithm_a"),
    "dantsin-wolpert-b": ("dantsin_wolpert", "algorithm_b"),
    "sakai-poly": ("sakai", "polynomial_space"),
    "sakai-exp": ("sakai", "exponential_space"),
    "core-guided": ("core_guided", "core_guided"),
    "linear": ("linear", "linear"),
    "brute-force": ("brute_force", "brute_force"),
}
ALGORITHMS = ("auto", *_ENTRY_POINTS)


def solve(
    formula: AnyFormula,
    algorithm: str = "auto",
    *,
    at_least: int | None = None,
    time_limit: float | None = None,
    options: Options | None = None,
) -> Result:
    """Find an optimal assignment, with a certificate that `verifier.check` accepts.

    With `at_least`, decide whether that much soft weight can be satisfied: the result has an
    assignment if so, and a lower bound if not. When time runs out, it has the bounds so far.
    Raises `OutsideDomain` if a named algorithm cannot take the formula.

    >>> solve(Formula.of([([1], 2), ([-1], 3)])).cost
    2
    """
    job = Job(as_formula(formula), algorithm, at_least, Options() if options is None else options)
    with contextlib.suppress(Stopped):
        job.work(Clock(time_limit))
    return job.result()


class Job:
    """A run that has a result whenever its work is stopped."""

    def __init__(
        self, formula: Formula, algorithm: str, at_least: int | None, options: Options
    ) -> None:
        if algorithm not in ALGORITHMS:
            raise ValueError(
                f"unknown algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}"
            )
        if not isinstance(options, Options):
            raise TypeError(f"options must be an Options, and not {shown(options)}")
        max_cost = None
        if at_least is not None:
            max_cost = formula.soft_weight - as_integer(at_least, "at_least")
        self.run = Run(formula, max_cost)
        self.algorithm = algorithm
        self.reason: str | None = None  # why `auto` picked the algorithm
        self._options = options

    def work(self, clock: Clock) -> None:
        self.run.clock = clock
        if self.algorithm == "auto":
            from reference.algorithms.auto import choose

            self.algorithm, self.reason = choose(self.run.formula)
            if self.algorithm == "core-guided":  # which shares its time with the linear search
                from verifier.search import search

                search(self.run)
                return
        module, name = _ENTRY_POINTS[self.algorithm]
        function: Callable[[Run, Options], None] = getattr(
            import_module(f"reference.algorithms.{module}"), name
        )
        try:
            function(self.run, self._options)
        except OutsideDomain as reason:
            refusal = f"{self.algorithm} cannot take this input: {reason}"
            raise OutsideDomain(f"{refusal}. The algorithm core-guided takes any formula") from None

    def result(self) -> Result:
        if self.run.model is None and not self.run.settled:
            self.run.offer(())  # better than nothing, if it satisfies the hard clauses
        return self.run.result(self.algorithm)
