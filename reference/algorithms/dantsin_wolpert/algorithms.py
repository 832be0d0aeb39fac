"""Algorithms A and B, repaired. They differ only in d, and in how they finish a short formula."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from reference.algorithms.confirmation import confirm
from reference.algorithms.dantsin_wolpert.clause_sets import ClauseSet, IndexedFormula, Partial
from reference.algorithms.dantsin_wolpert.lemmas import (
    blocks_for_a,
    blocks_for_b,
    has_share,
    partition_into_blocks,
    satisfy_half,
)
from reference.algorithms.dantsin_wolpert.tables import best_by_enumeration, best_from_table
from reference.options import Options, OutsideDomain
from verifier.formula import Model
from verifier.search.run import Run

# Gives a best assignment to a block, for a subformula over it.
Finish: TypeAlias = Callable[[IndexedFormula, Sequence[int], ClauseSet], Partial]


def algorithm_a(run: Run, options: Options) -> None:
    """Algorithm A, with empty clauses deleted from F(a) before both cases of step 4."""
    maximise(run, options, tables=True)
    confirm(run)


def algorithm_b(run: Run, options: Options) -> None:
    """Algorithm B, made sound by enumerating the open block. It lacks Theorem 2's bound."""
    maximise(run, options, tables=False)
    confirm(run)


def maximise(run: Run, options: Options, *, tables: bool) -> None:
    """Corollary 1: ask for more clauses until the answer is no. Nothing is certified here."""
    if options.blocks is not None and options.blocks < 2:
        raise OutsideDomain(f"the number of blocks d must be at least 2, not {options.blocks}")
    formula = IndexedFormula(run)
    n, m = len(formula.variables), len(formula.clauses)
    # This answers every K up to m/2, which the paper leaves out of both algorithms' inputs.
    run.offer(satisfy_half(formula, formula.variables, formula.all).true_variables())
    while run.limit > formula.paid:
        target = m + formula.paid - int(run.limit) + 1
        default = blocks_for_a(n, m) if tables else blocks_for_b(n, m, target)
        blocks = min(options.blocks or default, n)
        model = decide(formula, target, blocks, tables=tables, pruning=options.pruning)
        if model is None:
            return
        run.offer(model)


def decide(
    formula: IndexedFormula, target: int, blocks: int, *, tables: bool, pruning: bool
) -> Model | None:
    """Steps 1 to 5: a model that satisfies at least K clauses, if there is one."""
    run = formula.run
    run.statistics["decisions"] += 1
    run.statistics["blocks"] = blocks
    spare = len(formula.clauses) - target if pruning else None
    for j, block in enumerate(partition_into_blocks(formula.variables, blocks), 1):
        stage = run.activity = f"K = {target}, block {j} of {blocks}"
        run.poll()
        # T_j serves block j alone, so one table is held at a time.
        finish: Finish = partial(best_from_table, {}) if tables else best_by_enumeration
        open_clauses = formula.touching(block)
        others = formula.variables_outside(block)
        for a in formula.assignments(others, formula.all, spare, stage):
            run.statistics["leaves"] += 1
            satisfied = a.satisfied.bit_count()
            if not has_share(satisfied, target, blocks):
                continue
            # The repair: a clause with no variable in the block is now empty, and does not count.
            rest = open_clauses & ~a.satisfied
            extension = extend(formula, block, rest, target - satisfied, finish)
            if extension is not None:
                return {*a.true_variables(), *extension.true_variables()}
    return None


def extend(
    formula: IndexedFormula, block: Sequence[int], rest: ClauseSet, missing: int, finish: Finish
) -> Partial | None:
    """Step 4: an assignment to the block that satisfies `missing` clauses of the rest, if any."""
    if rest.bit_count() >= 2 * missing:
        formula.run.statistics["satisfy-half"] += 1
        return satisfy_half(formula, block, rest)
    best = finish(formula, block, rest)
    return best if best.satisfied.bit_count() >= missing else None
