"""The papers' definitions, written apart from the rules' code so that they can judge it."""

from reference.engine.working import WorkingFormula


def rests(formula: WorkingFormula, x: int) -> list[set[int]]:
    return [c.literals - {x} for c in formula if x in c.literals]


def is_type(formula: WorkingFormula, x: int, i: int, j: int) -> bool:
    return (len(rests(formula, x)), len(rests(formula, -x))) == (i, j)


def units(formula: WorkingFormula, x: int) -> int:
    return rests(formula, x).count(set())


def is_singleton(formula: WorkingFormula, x: int) -> bool:
    return rests(formula, -x) == [set()]


def dominates(formula: WorkingFormula, x: int, y: int) -> bool:
    """y occurs, and never without x."""
    return bool(rests(formula, y)) and all(x in rest for rest in rests(formula, y))


def other_literals(formula: WorkingFormula, x: int) -> list[int]:
    return [y for v in formula.variables() if v != abs(x) for y in (v, -v)]
