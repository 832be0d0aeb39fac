"""Sections 3 and 5: the reduction rules, and the order of the steps."""

from reference.algorithms.xiao.special_cases import step_1, step_2, step_3, step_4
from reference.algorithms.xiao.step_5 import step_5
from reference.algorithms.xiao.step_6 import step_6
from reference.branching.outcomes import Move
from reference.engine.working import WorkingFormula
from reference.rules.common import pure_literal, resolution, tautology
from reference.rules.low_degree import binary_clause, opposite_units, unit_dominance
from reference.rules.xiao import (
    chained_negations,
    common_singleton,
    dominated_clause,
    equal_rests,
    mutual_domination,
)

R_RULES = (
    tautology,  # 1
    resolution,  # 2
    pure_literal,  # 3
    unit_dominance,  # 3
    equal_rests,  # 4
    binary_clause,  # 5
    chained_negations,  # 6
    mutual_domination,  # 7
    dominated_clause,  # 8
    common_singleton,  # 9
    opposite_units,  # 4, last so that a busy variable's pairs gather and go in one step
)


def steps_1_to_6(formula: WorkingFormula) -> Move | None:
    """The first step that applies to a reduced formula. If none does, Step 7 is left."""
    steps = step_1, step_2, step_3, step_4, step_5, step_6
    return next(filter(None, (step(formula) for step in steps)), None)
