"""The depth-first search that every branching algorithm runs on, with pruning and look-ahead."""

from reference.branching.search import (
    FollowUp,
    Move,
    Outcome,
    Plan,
    Search,
    Strategy,
    branch_and_bound,
    move,
    require_occurrences,
    require_weights,
    set_literals,
)

__all__ = [
    "FollowUp",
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
