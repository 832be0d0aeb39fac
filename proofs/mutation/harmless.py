"""Mutants of the kernel that survive, and why none of them can accept a false claim."""

_INFINITY = "The same: nothing is above infinity."
_SETS = "The same: a set is never longer than the list that it is made from."
_NOT_EMPTY = "The same: the store holds no empty clause."
_LENGTHS = "The same: the two lengths are equal by then."
_LABEL = "Changes only how much of a label a message shows."
_LOW_BIT = "The same: the lowest bit is shifted out."
_MEMORY = "Changes only when the memory limit is reached, which is never a pass."
_EITHER_WAY = "The same: the pass and the look-ups find the same clauses."
_TIME = "Changes only when Z3 gives up, which is never a pass."

# By function, then by change.
HARMLESS: dict[str, dict[str, str]] = {
    "select": {"True -> False": _LENGTHS},
    "core": {
        "store.weights[step.clause] == HARD -> store.weights[step.clause] >= HARD": _INFINITY,
        "len(literals) == 1 -> len(literals) <= 1": _NOT_EMPTY,
        "0 -> -1": "The same: a unit's first literal is its last.",
    },
    "_require_fresh": {
        "len(set(variables)) == len(variables) -> len(set(variables)) >= len(variables)": _SETS
    },
    "Totalizer.__init__": {"1 -> 2": "The same: a range of one input needs no counter."},
    "_require_cover_shape": {"len(clause) == 1 -> len(clause) <= 1": _NOT_EMPTY},
    "order_bound": {
        "100 + (len(step.order) - here) // 8 -> 100 - (len(step.order) - here) // 8": _MEMORY,
        "len(step.order) - here -> len(step.order) + here": _MEMORY,
        "8 -> 9": _MEMORY,
        "8 -> 7": _MEMORY,
        "size < following.get(state, size + 1) -> size <= following.get(state, size + 1)": (
            "The same: an equal size is stored again."
        ),
        "1 -> 2": "The same: any default above the size lets a new state in.",
        "place >= here -> place > here": _LOW_BIT,
        "0 -> 1": _LOW_BIT,
    },
    "assign": {
        "True -> False": _LENGTHS,
        "len(variables) == len(step.literals) -> len(variables) >= len(step.literals)": _SETS,
        "len(clause) == 1 -> len(clause) <= 1": _NOT_EMPTY,
    },
    "linear_bound": {
        "True -> False": _LENGTHS,
        "weight == HARD -> weight >= HARD": _INFINITY,
        "store.weights[number] == HARD -> store.weights[number] >= HARD": _INFINITY,
        "weight == HARD or multiplier <= step.scale * weight -> "
        "multiplier <= step.scale * weight": "The same, or a crash on a scale past all floats.",
    },
    "Store.meeting": {
        "len(literals) > len(self.members) -> False": _EITHER_WAY,
        "len(literals) > len(self.members) -> len(literals) >= len(self.members)": _EITHER_WAY,
        "len(literals) > len(self.members) -> len(literals) < len(self.members)": _EITHER_WAY,
        "not literals.isdisjoint(members) -> True": "Callers then look at more clauses, or reject.",
    },
    "Store._withdraw": {
        "self._seen_in[literal].pop() -> pass": "The same: `holding` filters stale numbers."
    },
    "Replay.take": {"60 -> 61": _LABEL, "60 -> 59": _LABEL},
    "Replay._check": {"assert_never(step) -> pass": "A step of no known kind would do nothing."},
    "Replay._enter": {"child == 0 -> child <= 0": "The same: children count from 0."},
    "Replay._close": {"bound == HARD -> bound >= HARD": _INFINITY},
    "check_rewrite": {
        "len(set(step.pivots)) == len(step.pivots) -> "
        "len(set(step.pivots)) >= len(step.pivots)": _SETS
    },
    "_variables": {"True -> False": "Merges no twins, which only makes the query longer."},
    "_counterexample_query": {
        "1 -> 2": "Any weight above all finite costs may stand for infinity.",
        "True -> False": _LENGTHS,
    },
    "_holds": {"poll() -> pass": _TIME},
    "_answers": {
        "solver.set(timeout=1000, ctrl_c=False) -> pass": _TIME,
        "False -> True": _TIME,
        "1000 -> 1001": _TIME,
        "1000 -> 999": _TIME,
    },
    "Store.require_present": {
        "len(set(numbers)) == len(numbers) -> len(set(numbers)) >= len(numbers)": _SETS
    },
    "Store.reweigh": {"weight == 0 -> weight <= 0": "The same: no weight is negative."},
    "Store.add": {"weight == HARD -> weight >= HARD": _INFINITY},
}
