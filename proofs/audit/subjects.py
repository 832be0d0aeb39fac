"""The algorithms under audit: their measures, and the vector that each case claims."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from proofs.audit.shapes import SINGLETON, Degrees
from reference.algorithms import bounded_occurrence
from reference.algorithms.bliznets_golovnev import algorithm_1, algorithm_2, singletons
from reference.algorithms.xiao import repairs, steps
from reference.branching.lookahead import Lookahead
from reference.branching.outcomes import FollowUp, Move, move
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula
from reference.rules.neighbours import variable_degree
from verifier.certificate import child_count

REDUCTION = (1,)


class Subject(NamedTuple):
    name: str
    paper: Paper
    bound: str  # the base: the paper's, or the one that we argue
    lookahead: Lookahead
    choose: FollowUp  # the move that the algorithm makes on a reduced formula
    claims: Mapping[str, tuple[float, ...] | None]  # by case; None where only the bound is claimed
    degrees: Sequence[Degrees]  # the types of variable to draw formulas from
    admits: Callable[[WorkingFormula], bool] = lambda formula: True
    levels: int = 3
    short: Collection[str] = ()  # the cases that are known to miss their claims
    about: str = ""  # what is measured, and in which measure, for the docs


def satisfiable_at_most(formula: WorkingFormula) -> float:
    """This falls by 1 for each satisfied clause, just as Bliznets and Golovnev's k does."""
    return len(formula) + formula.paid


_THEOREM_2: dict[str, tuple[int, ...]] = {
    "Theorem 2, LN above 3": (1, 6),
    "Lemma 6": (2, 4),
    "Lemma 7": (3, 3),
    "Lemma 8": REDUCTION,
    "Lemma 10": REDUCTION,
    "Lemma 11, Case 1.1": (3, 3),
    "Lemma 11, Case 1.2": (2, 4),
    "Lemma 11, Case 1.3": REDUCTION,
    "Lemma 11, Case 1.4, as Case 1.1": (3, 3),
    "Lemma 11, Case 1.4.1": (4, 4),
    "Lemma 11, Case 1.4.2": (3, 4),
    "Lemma 11, Case 2": (3, 3),
}
_DEGREE_3 = [(2, 1), (2, SINGLETON)]
_DEGREES_4_AND_5 = [(2, 2), (3, 2), (3, SINGLETON), (4, SINGLETON)]
_ANY_DEGREE = [*_DEGREE_3, *_DEGREES_4_AND_5 * 3, (3, 1), (4, 1), (5, SINGLETON)]

ALGORITHM_1 = Subject(
    "bliznets-golovnev-n3",
    Paper.BLIZNETS_GOLOVNEV,
    "1.2721",
    Lookahead(algorithm_1.RULES_1_TO_4, satisfiable_at_most),
    algorithm_1.lines_4_to_8,
    {"line 6, Lemma 4": (2, 4), "line 8": (2, 4)},
    _DEGREE_3,
    admits=lambda formula: all(variable_degree(formula, v) <= 3 for v in formula.variables()),
    about="Algorithm 1, in k",
)

ALGORITHM_2 = Subject(
    "bliznets-golovnev",
    Paper.BLIZNETS_GOLOVNEV,
    "1.3579",
    Lookahead(algorithm_2.RULES, satisfiable_at_most),
    lambda formula: algorithm_2.lines_2_to_12(formula) or algorithm_2.lines_17_and_18(formula),
    {
        "line 3": (1, 5),
        **_THEOREM_2,
        "line 7, (3,2)-variable": (2, 3),
        "line 7, Lemma 2": (2, 3),
        "line 10": (1, 5, 10),
        "line 12": (3, 3, 8, 8),
        "line 18": (2, 3),
    },
    _ANY_DEGREE,
    about="Algorithm 2 but for line 16, in k. The cases of Theorem 2 are its line 5",
)

# Weights by an element's frequency and by a set's size; the last holds for all larger ones.
# Bliznets and Golovnev quote 0.595723, 0.866888 and 1. We could not check the others against
# van Rooij and Bodlaender's paper, and so they count as ours.
_ELEMENT_WEIGHTS = (0, 0, 0.011179, 0.379475, 0.526084, 0.573797, 0.591112, 0.595723)
_SET_WEIGHTS = (0, 0, 0.353012, 0.706023, 0.866888, 0.943951, 0.981278, 0.997062, 1)


def _cover_measure(formula: WorkingFormula) -> float:
    elements = sum(_ELEMENT_WEIGHTS[: len(c.literals) + 1][-1] for c in formula)
    sets = sum(_SET_WEIGHTS[: formula.degree(x) + 1][-1] for x in singletons.sets(formula))
    return elements + sets


def _cover_reduction(formula: WorkingFormula) -> Move | None:
    found = singletons.cover_move(formula) if formula else None
    return found if found and child_count(found.step) == 1 else None


SET_COVER = Subject(
    "set-cover",
    Paper.VAN_ROOIJ,
    "1.28759",
    Lookahead(singletons.SET_COVER.rules, _cover_measure, otherwise=_cover_reduction),
    singletons.cover_move,
    {"set cover, subsets": REDUCTION, "set cover, counting": REDUCTION, "set cover, branch": None},
    [(size, SINGLETON) for size in (2, 3, 3, 4, 4, 5)],
    admits=lambda formula: all(map(formula.is_singleton, singletons.sets(formula))),
    levels=20,
    about="set cover, with elements weighed by frequency and sets by size",
)

_XIAO: dict[str, tuple[int, ...] | None] = {
    "Step 1": (1, 6),
    "Step 2": (3, 3),
    "Step 3": (1, 8),
    "Step 4": (2, 5),
    "Step 5.1": (2, 4),
    "Step 5.2": (3, 3, 11),
    "Step 5.3": (1, 6),
    "Step 5.4, Case 1, shared variable": (3, 3, 11),
    "Step 5.4, Case 1": (3, 4, 7),
    "Step 5.4, Case 2, excellent": (5, 5, 6, 6),
    "Step 5.4, Case 2.1": (4, 6, 6, 7),
    "Step 5.4, Case 2.2": (2, 4, 14),
    "Step 5.5": (3, 4, 10, 11),
    "Step 5.5, same singleton": None,
    "Step 6.1": (2, 4),
    "Step 6.2": (1, 6),
    "Step 6.3": (3, 3, 11),
    "Step 6.4": (4, 4, 11, 11, 11, 11, 18, 18),
}

XIAO_PRINTED = Subject(
    "xiao-printed",
    Paper.XIAO,
    "1.2886",
    Lookahead(steps.R_RULES, len),
    steps.steps_1_to_6,
    _XIAO,
    _ANY_DEGREE,
    short=(
        "Step 3",
        "Step 5.2",
        "Step 5.4, Case 2, excellent",
        "Step 5.4, Case 2.1",
        "Step 5.4, Case 2.2",
        "Step 5.5",
        "Step 6.3",
        "Step 6.4",
    ),
    about="`xiao --no-pruning`, in m",
)


def _repaired_move(formula: WorkingFormula) -> Move | None:
    """Steps 1 to 4 count by themselves. A later step counts with the moves rehearsed after it."""
    chosen = repairs.measured_choice(formula)
    if chosen and chosen.case in _THEOREM_2:
        return chosen._replace(case="Step 3, by Theorem 2")
    if chosen and chosen.case.startswith(("Step 5", "Step 6")):
        return chosen._replace(case=f"{chosen.case[: len('Step 5')]}, the paper's variable")
    return chosen


XIAO_REPAIRED = Subject(
    "xiao",
    Paper.XIAO,
    "1.2886",
    Lookahead(repairs.REPAIRED_RULES, len),
    _repaired_move,
    {
        "Step 1": (1, 6),
        "Step 2": (3, 3),
        "Step 3, by Theorem 2": (2, 4),
        "Step 4": (2, 4),
        "Step 5, the paper's variable": None,
        "Step 6, the paper's variable": None,
        "ours, another variable": None,
    },
    _ANY_DEGREE,
    levels=2 * repairs.LEVELS,
    about="`xiao` with our additions, in m",
)

# The rest are the vectors that the manual argues for our code, where it claims a bound of its own.


def _unmeasured_move(formula: WorkingFormula) -> Move | None:
    """What `xiao` does in Steps 5 and 6 if no trial succeeds."""
    if repairs.steps_1_to_4(formula) or not (printed := steps.steps_1_to_6(formula)):
        return None
    if printed.case in ("Step 6.3", "Step 6.4"):
        return move("Steps 6.3 and 6.4", printed.step, repairs.steps_1_to_4, repairs.steps_1_to_4)
    return move("Steps 5.1 to 6.2", printed.step)


XIAO_UNMEASURED = Subject(
    "xiao-unmeasured",
    Paper.XIAO,
    "1.3313",
    Lookahead(repairs.REPAIRED_RULES, len),
    _unmeasured_move,
    {"Steps 5.1 to 6.2": (2, 3), "Steps 6.3 and 6.4": (3, 3, 9, 9)},
    [(2, 2), *_DEGREES_4_AND_5],
    about="what `xiao` does if every trial fails, in m",
)


def _plain_cover_measure(formula: WorkingFormula) -> float:
    """At most m. An element counts 1, and a set 0, 1/2 or 1 for 1, 2 or more elements."""
    sizes = [formula.degree(x) for x in singletons.sets(formula)]
    return len(formula) - len(sizes) + sum(min(size - 1, 2) / 2 for size in sizes)


SET_COVER_IN_M = SET_COVER._replace(
    name="set-cover-in-m",
    bound="1.3248",
    lookahead=SET_COVER.lookahead._replace(measure=_plain_cover_measure),
    claims={**SET_COVER.claims, "set cover, branch": (1, 5)},
    levels=1,
    about="set cover, in our measure that is at most m",
)


def _weighted_variables(formula: WorkingFormula) -> float:
    """At most n. A variable of degree 4 counts 1, and one of degree 3 counts 0.6."""
    return sum(1 if variable_degree(formula, v) == 4 else 0.6 for v in formula.variables())


FEW_VARIABLES = Subject(
    "bounded-occurrence",
    Paper.ABOVE_MATCHING,
    "1.6181",
    Lookahead(bounded_occurrence.FEW_VARIABLES.rules, _weighted_variables),
    lambda formula: bounded_occurrence.degree_4(formula) or algorithm_1.lines_4_to_8(formula),
    {"ours, degree 4": (1, 2), "line 6, Lemma 4": (1.2, 1.8), "line 8": (1.2, 1.8)},
    [*_DEGREE_3 * 2, (2, 2), (3, 1), (3, SINGLETON)],
    admits=lambda formula: all(variable_degree(formula, v) <= 4 for v in formula.variables()),
    about="the side of `bounded-occurrence` for few variables, in our measure that is at most n",
)

SUBJECTS = (
    ALGORITHM_1,
    ALGORITHM_2,
    SET_COVER,
    XIAO_PRINTED,
    XIAO_REPAIRED,
    XIAO_UNMEASURED,
    SET_COVER_IN_M,
    FEW_VARIABLES,
)
