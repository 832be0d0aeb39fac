"""What a known model settles for good, so that no SAT solver need see it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from typing import Final

from verifier.formula import Clause

_POLL_EVERY: Final = 4096


def unsettled_clauses(
    clauses: Sequence[Clause], model: Collection[int], poll: Callable[[], None]
) -> list[int]:
    """The numbers of the clauses that the largest autarky within the model leaves.

    The model satisfies all other clauses by variables that these do not have. So an optimum of
    these, with the model's values elsewhere, is an optimum of the whole.
    """
    freed: set[int] = set()
    # Each clause rests on one true literal, and looks for another when that variable is freed.
    resting: defaultdict[int, list[int]] = defaultdict(list)
    unsettled = []
    waiting: list[Sequence[int]] = [range(len(clauses))]
    while waiting:
        for index in waiting.pop():
            if not index % _POLL_EVERY:
                poll()
            literals = clauses[index].literals
            for literal in literals:
                variable = abs(literal)
                if (variable in model) == (literal > 0) and variable not in freed:
                    resting[variable].append(index)
                    break
            else:
                unsettled.append(index + 1)
                for variable in map(abs, literals):
                    freed.add(variable)
                    if variable in resting:
                        waiting.append(resting.pop(variable))
    return sorted(unsettled)
