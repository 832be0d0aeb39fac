"""Each check of these papers in `proofs` says no when the code that it judges is broken."""

import pytest

from proofs.framework import Failure
from proofs.papers.dantsin_wolpert import lemmas
from proofs.papers.sakai import base_cases, shrinkage, splits
from reference.algorithms.dantsin_wolpert import algorithms as blocks
from reference.algorithms.dantsin_wolpert import tables
from reference.algorithms.sakai import algorithms as figures
from reference.algorithms.sakai import williams
from reference.algorithms.sakai.tree import Branch


def changed_result(change):
    return lambda function: lambda *args, **keywords: change(function(*args, **keywords))


def never(function):
    return lambda *args, **keywords: []


def all_false(function):
    return lambda formula, block, within: next(formula.assignments(block, within))


def strict_share(function):
    return lambda satisfied, target, d: function(satisfied - 1, target, d)


def counting_empty_clauses(function):
    return lambda formula, block, rest, missing, finish: function(
        formula, block, formula.all, missing, finish
    )


def one_bit_short(function):
    return lambda terms: function(max(1, terms - 1))


without_first = changed_result(lambda items: items[1:] if len(items) > 1 else items)
without_literals = changed_result(lambda branches: [b for b in branches if not b.literals])
always_the_third = changed_result(lambda branches: branches and [Branch([-3]), Branch([3])])

BREAKAGES = [
    (lemmas.blocks_are_even, lemmas, "partition_into_blocks", without_first),
    (lemmas.share_is_exact, lemmas, "has_share", strict_share),
    (lemmas.share_is_exact, lemmas, "has_share", changed_result(lambda passes: True)),
    (lemmas.some_block_can_be_left_out, lemmas, "partition_into_blocks", without_first),
    (lemmas.half_is_satisfied, lemmas, "satisfy_half", all_false),
    (lemmas.entries_are_optimal, tables, "best_by_enumeration", all_false),
    (lemmas.decisions_are_right, blocks, "extend", counting_empty_clauses),
    (lemmas.decisions_are_right, blocks, "has_share", strict_share),
    (splits.width_reduction_keeps_costs, splits, "width_split", without_first),
    (splits.width_reduction_keeps_costs, splits, "width_split", without_literals),
    (splits.greedy_restriction_keeps_costs, splits, "greedy_split", without_first),
    (splits.enumeration_keeps_costs, splits, "wide_variable_split", never),
    (splits.hard_clauses_are_removed, splits, "hard_clause_split", without_first),
    (splits.optima_are_right, figures, "greedy_split", without_first),
    (shrinkage.mean_length_shrinks, shrinkage, "greedy_split", always_the_third),
    (shrinkage.lemma_7_holds, shrinkage, "greedy_split", never),
    (shrinkage.lemma_8_holds, shrinkage, "greedy_split", never),
    (
        base_cases.votes_are_optimal,
        base_cases,
        "majority_vote",
        changed_result(lambda r: (r[0], [])),
    ),
    (base_cases.merging_keeps_costs, base_cases, "merge_equal_clauses", without_first),
    (base_cases.values_are_kept, base_cases, "pair_to_costs", changed_result(lambda r: (r[0], 0))),
    (base_cases.products_show_least_sums, base_cases, "PowerCode", one_bit_short),
    (base_cases.triangles_are_optimal, williams, "_entries", changed_result(lambda e: {min(e)})),
]


@pytest.mark.parametrize(
    ("check", "module", "name", "damage"), BREAKAGES, ids=[row[0].name for row in BREAKAGES]
)
def test_broken_code_is_caught(monkeypatch, check, module, name, damage):
    monkeypatch.setattr(module, name, damage(getattr(module, name)))
    with pytest.raises(Failure):
        check.run(deep=False)
