"""The depth-first search that every branching algorithm runs on, with pruning and look-ahead."""

from reference.branching.outcomes import (
    Closed,
    FollowUp,
    HandedOver,
    LookAgain,
    Move,
    Outcome,
    move,
)
from reference.branching.search import (
    Plan,
    Search,
    Strategy,
    branch_and_bound,
    require_occurrences,
    require_weights,
    set_literals,
)

__all__ = [
    "Closed",
    "FollowUp",
    "HandedOver",
    "LookAgain",
    "Move",
    "Outcome",
    "Plan",
    "Search",
    "Strategy",
    "branch_and_bound",
    "move",
    "require_occurrences",
    "require_weights",
    "set_literals",
]
