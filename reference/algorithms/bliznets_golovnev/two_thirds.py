"""Theorem 4, by Yannakakis's random assignment and the method of conditional expectations."""

from fractions import Fraction
from math import prod

from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import WorkingFormula
from verifier.formula import Model, make_true


@construction({Paper.BLIZNETS_GOLOVNEV: "Theorem 4"}, Weights.UNIT)
def two_thirds(formula: WorkingFormula) -> Model:
    """If any three clauses can be satisfied together, satisfy two thirds of all clauses.

    Let a unit clause's literal be true with chance 2/3, and any other variable with chance 1/2.
    No clause is then false with a chance above 1/3. Fix the variables in turn, each so that the
    expected number of false clauses does not rise.
    """

    def chance_false(x: int) -> Fraction:
        if formula.unit_count(x):
            return Fraction(1, 3)
        return Fraction(2, 3) if formula.unit_count(-x) else Fraction(1, 2)

    risk = {c: prod(map(chance_false, c.literals), start=Fraction(1)) for c in formula}

    def loss_if_false(x: int) -> Fraction:
        return sum((risk[c] for c in formula.holding(x)), Fraction(0)) / chance_false(x)

    model: Model = set()
    for variable in formula.variables():
        x = max(variable, -variable, key=loss_if_false)
        make_true(model, [x])
        for c in formula.holding(x):
            risk[c] = Fraction(0)
        for c in formula.holding(-x):
            risk[c] /= chance_false(-x)
    return model
