"""Lower bounds from set cover.

The named clauses are the elements, and each literal is the set of the elements that hold it.
Each such literal costs at least 1 when true, and each element at least 1 when false. An
assignment then yields a cover no larger than its cost: its true literals, and one literal of
each false element. So the size of a smallest cover is a lower bound.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from operator import neg

from verifier.certificate import CoverBlocks, CoverOrder
from verifier.kernel.outcome import Rejected, require, within_limit
from verifier.kernel.store import Store

MAX_COVER_MOVES = 100_000_000
MAX_COVER_MEMORY = 2**27


def _require_cover_shape(store: Store, elements: Sequence[int]) -> None:
    store.require_present(elements)
    require(all(store.weights[number] >= 1 for number in elements), "an element has weight 0")
    literals: set[int] = set().union(*(store.members[number] for number in elements))
    # Without this, a unit clause could count both as an element and as a literal's cost.
    if both := literals.intersection(map(neg, literals)):
        raise Rejected(f"its elements hold both {max(both)} and {-max(both)}")
    literals.difference_update(
        -unit
        for number, clause in store.members.items()
        if len(clause) == 1 and store.weights[number] >= 1
        for unit in clause
    )
    if literals:
        raise Rejected(f"no unit clause makes {min(literals)} cost anything")


def blocks_bound(store: Store, step: CoverBlocks) -> int:
    """No set serves two blocks, and each block needs its size over its widest set, rounded up."""
    _require_cover_shape(store, [number for block in step.blocks for number in block])
    used: set[int] = set()
    bound = 0
    for block in step.blocks:
        require(len(block) > 0, "a block is empty")
        covers: Counter[int] = Counter()
        for number in block:
            covers.update(store.members[number])
        require(used.isdisjoint(covers), "a literal joins two blocks")
        used.update(covers)
        widest = max(covers.values())
        bound += (len(block) + widest - 1) // widest
    return bound


def order_bound(store: Store, step: CoverOrder, poll: Callable[[], None]) -> int:
    """The size of a smallest cover: some set must cover the first element still uncovered."""
    _require_cover_shape(store, step.order)
    places: defaultdict[int, list[int]] = defaultdict(list)
    for place, element in enumerate(step.order):
        for literal in store.members[element]:
            places[literal].append(place)

    # Bit i of a state: the i-th element from here is covered, as are all before here.
    fewest = {0: 0}
    moves = 0
    for here, element in enumerate(step.order):
        choices = {
            sum(1 << (place - here) for place in places[literal] if place >= here)
            for literal in store.members[element]
        }
        state_bytes = 100 + (len(step.order) - here) // 8
        following: dict[int, int] = {}
        for covered, count in fewest.items():
            options, size = ({0}, count) if covered & 1 else (choices, count + 1)
            for choice in options:
                state = (covered | choice) >> 1
                if size < following.get(state, size + 1):
                    following[state] = size
            moves += len(options)
            within_limit(moves, MAX_COVER_MOVES, "moves of the dynamic programme")
            within_limit(len(following) * state_bytes, MAX_COVER_MEMORY, "bytes of cover states")
            poll()
        fewest = following
    return fewest[0]
