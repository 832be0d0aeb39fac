"""Algorithm A's step 2: the best assignment to a block, for each short subformula."""

from collections.abc import Sequence

from reference.algorithms.dantsin_wolpert.clause_sets import ClauseSet, IndexedFormula, Partial
from reference.engine.declaration import Paper, Weights, construction

TABLE_BYTES = 2**30
_BYTES_PER_ENTRY = 250  # besides its two clause sets


def best_by_enumeration(
    formula: IndexedFormula, block: Sequence[int], subformula: ClauseSet
) -> Partial:
    """An assignment to the block that satisfies the most clauses of the subformula."""
    formula.run.statistics["block enumerations"] += 1
    return max(formula.assignments(block, subformula), key=lambda a: a.satisfied.bit_count())


@construction({Paper.DANTSIN_WOLPERT: "Algorithm A, steps 2 and 4(b)"}, Weights.UNIT)
def best_from_table(
    table: dict[ClauseSet, Partial],
    formula: IndexedFormula,
    block: Sequence[int],
    subformula: ClauseSet,
) -> Partial:
    """What a partial assignment leaves, less its empty clauses, is a subformula of F|V_j. If it
    is too short for Lemma 3, it has fewer than 2K/d clauses, and table T_j gives its optimum.

    An entry is computed when it is first asked for. A full table takes no more entries.
    """
    statistics = formula.run.statistics
    if subformula in table:
        statistics["table hits"] += 1
        return table[subformula]
    best = best_by_enumeration(formula, block, subformula)
    if len(table) * (_BYTES_PER_ENTRY + len(formula.clauses) // 4) < TABLE_BYTES:
        statistics["table entries"] += 1
        table[subformula] = best
    else:
        statistics["table overflows"] += 1
    return best
