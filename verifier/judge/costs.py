"""The costs of many assignments, in one pass over the clauses."""

from collections import Counter
from collections.abc import Sequence

from verifier.errors import shortened
from verifier.formula import HARD, INFINITY, Cost, Formula, Model, model_of, satisfies


def model_in(formula: Formula, assignment: str) -> Model:
    """The true variables. If the formula has few clauses for them, only those that it uses."""
    if formula.variables <= len(formula.clauses):
        return model_of(assignment)
    return {v for v in formula.used_variables() if assignment[v - 1] == "1"}


class _Truth(dict[int, int]):
    """For a literal, the assignments that make it true: bit i stands for assignment i."""

    def __init__(self, assignments: Sequence[str]) -> None:
        self.everyone = 2 ** len(assignments) - 1
        self._width = len(assignments[0])
        self._joined = "".join(reversed(assignments))

    def __missing__(self, literal: int) -> int:
        true = int(self._joined[abs(literal) - 1 :: self._width], 2)
        self[literal] = true = true if literal > 0 else self.everyone - true
        return true


def costs_of(formula: Formula, assignments: Sequence[str]) -> list[Cost]:
    """As `Formula.cost` of each. They have one bit for each of the formula's variables."""
    if any(len(assignment) != formula.variables for assignment in assignments):
        raise ValueError("an assignment needs one bit for each variable")
    if len(assignments) <= 2:  # a table of the literals pays only for more
        return [formula.cost(model_in(formula, assignment)) for assignment in assignments]
    truth = _Truth(assignments)
    everyone, infeasible = truth.everyone, 0
    weights: Counter[int] = Counter()  # by the assignments that pay them
    for literals, weight in formula.clauses:
        satisfying = 0
        for literal in literals:
            satisfying |= truth[literal]
            if satisfying == everyone:
                break
        else:
            if weight == HARD:
                infeasible |= everyone - satisfying
            else:
                weights[everyone - satisfying] += int(weight)
    return [
        INFINITY if infeasible & bit else sum(w for payers, w in weights.items() if payers & bit)
        for bit in (2**index for index in range(len(assignments)))
    ]


def first_violation(formula: Formula, model: Model) -> str:
    """Words for the first hard clause that the model falsifies. There must be one."""
    index, clause = next(
        (index, clause)
        for index, clause in enumerate(formula.clauses)
        if clause.hard and not satisfies(model, clause.literals)
    )
    where, text = f"clause {index + 1}", str(clause)
    if formula.source:
        number = formula.source.lines[index]
        where += f", on line {number} of {formula.source.name}"
        words = formula.source.text.split("\n", number)[number - 1].split()
        if words[1:] == text.split()[1:]:  # the line is this clause, with the weight as written
            text = " ".join(words)
    return f"the assignment falsifies hard {where}: {shortened(text, 200)}"
