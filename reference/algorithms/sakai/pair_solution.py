"""Solve an instance with pairs of weights, and give the answer in its own terms."""

from dataclasses import dataclass
from typing import Literal

from reference.algorithms.sakai.algorithms import exponential_space, polynomial_space
from reference.algorithms.sakai.pairs import MINUS_INFINITY, PairFormula, Value
from reference.options import Options, OutsideDomain
from verifier.result import Result
from verifier.search.run import Run


@dataclass(frozen=True)
class PairSolution:
    """The paper's Opt, and a certified result for the converted formula that shows it."""

    value: Value  # `offset` less the result's cost, or minus infinity
    model: frozenset[int] | None  # the true variables, unless the value is minus infinity
    offset: int
    result: Result


def solve_pairs(
    instance: PairFormula,
    algorithm: Literal["sakai-poly", "sakai-exp"] = "sakai-poly",
    options: Options | None = None,
) -> PairSolution:
    """Maximise the instance's value.

    >>> solution = solve_pairs(PairFormula.of([([1, 2], MINUS_INFINITY, 0), ([1], 2, -3)]))
    >>> solution.value, solution.model
    (2, frozenset({2}))
    """
    algorithms = {"sakai-poly": polynomial_space, "sakai-exp": exponential_space}
    if algorithm not in algorithms:
        raise OutsideDomain(f"pairs of weights go to sakai-poly or sakai-exp, not {algorithm!r}")
    formula, offset = instance.to_formula()
    run = Run(formula)
    algorithms[algorithm](run, options or Options())
    value = MINUS_INFINITY if run.model is None else instance.value(run.model)
    return PairSolution(value, run.model, offset, run.result(algorithm))
