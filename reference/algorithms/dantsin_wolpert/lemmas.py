"""The paper's Section 3, and its conditions on the number of blocks d."""

import math
from collections.abc import Sequence

from reference.algorithms.dantsin_wolpert.clause_sets import ClauseSet, IndexedFormula, Partial
from reference.engine.declaration import Paper, Weights, construction


@construction({Paper.DANTSIN_WOLPERT: "Lemmas 1 and 2; Algorithm A, step 1"}, Weights.UNIT)
def partition_into_blocks(variables: Sequence[int], blocks: int) -> list[Sequence[int]]:
    """Split the variables into d blocks of nearly equal size. An assignment that satisfies K
    clauses still satisfies (1 - 1/d)K of them without some one block.
    """
    count = len(variables)
    return [variables[j * count // blocks : (j + 1) * count // blocks] for j in range(blocks)]


def has_share(satisfied: int, target: int, blocks: int) -> bool:
    """Lemma 2's test, K_a >= (1 - 1/d)K, in integers."""
    return satisfied * blocks >= (blocks - 1) * target


@construction({Paper.DANTSIN_WOLPERT: "Lemma 3"}, Weights.UNIT)
def satisfy_half(formula: IndexedFormula, variables: Sequence[int], within: ClauseSet) -> Partial:
    """If no clause is empty, setting every variable false, or else every variable true,
    satisfies at least half of the clauses.
    """
    by_false = by_true = 0
    for variable in variables:
        by_false |= formula.holding[-variable] & within
        by_true |= formula.holding[variable] & within
    if by_false.bit_count() >= by_true.bit_count():
        return Partial(variables, 0, by_false)
    return Partial(variables, 2 ** len(variables) - 1, by_true)


def blocks_for_a(variables: int, clauses: int) -> int:
    """The least d that meets Theorem 1's condition (6). If none up to n does, blocks of two."""
    for blocks in range(4, variables + 1):
        if blocks >= 2 * (clauses / variables * math.log2(math.e * blocks / 2) + 1):
            return blocks
    return max(2, variables // 2)


def blocks_for_b(variables: int, clauses: int, target: int) -> int:
    """Algorithm B's d: K/(m - K) rounded up, which is infinite for K = m and then taken as n."""
    return variables if target == clauses else -(-target // (clauses - target))
