"""The formula as a pseudo-Boolean problem: the one part of an export that must be trusted."""

from collections.abc import Iterator

from verifier.export.veripb.literals import blocking, clause_text, of_formula, weighted_sum
from verifier.formula import Clause, Formula, Model, satisfies


def is_soft_unit(clause: Clause) -> bool:
    return len(clause.literals) == 1 and not clause.hard


def objective(formula: Formula) -> list[tuple[int, int]]:
    """A soft unit costs its weight when it is false, and another soft clause when it is blocked."""
    return [
        (int(c.weight), -of_formula(c.literals[0]) if is_soft_unit(c) else blocking(number))
        for number, c in enumerate(formula.clauses, 1)
        if not c.hard
    ]


def constraints(formula: Formula) -> Iterator[tuple[int, list[int]]]:
    """Each clause but the soft units, by number: its literals, and if soft its blocking one."""
    for number, clause in enumerate(formula.clauses, 1):
        if not is_soft_unit(clause):
            literals = list(map(of_formula, clause.literals))
            yield number, literals if clause.hard else [*literals, blocking(number)]


def opb_lines(formula: Formula) -> Iterator[str]:
    yield f"min: {weighted_sum(objective(formula))};\n"
    for _, literals in constraints(formula):
        yield f"{clause_text(literals)} ;\n"


def solution(formula: Formula, model: Model) -> Iterator[int]:
    """The true literals of the encoding: just the false soft clauses are blocked."""
    for variable in formula.used_variables():
        yield of_formula(variable if variable in model else -variable)
    for number, clause in enumerate(formula.clauses, 1):
        if not clause.hard and not is_soft_unit(clause):
            yield -blocking(number) if satisfies(model, clause.literals) else blocking(number)
