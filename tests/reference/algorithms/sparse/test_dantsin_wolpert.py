import math

import pytest

from reference.algorithms.dantsin_wolpert import algorithm_a, algorithm_b, algorithms, tables
from reference.algorithms.dantsin_wolpert.algorithms import decide, maximise
from reference.algorithms.dantsin_wolpert.clause_sets import IndexedFormula
from reference.algorithms.dantsin_wolpert.lemmas import (
    blocks_for_a,
    blocks_for_b,
    partition_into_blocks,
)
from reference.options import Options, OutsideDomain
from tests.support import formula, optimum, random_formula
from verifier.formula import Formula
from verifier.search.run import Disagreement, Run

INSTANCE = random_formula(5, 10, 40)
MOST = 40 - optimum(INSTANCE)


def refute(blocks, *, tables, pruning=False):
    """The statistics of one decision whose answer is no."""
    run = Run(INSTANCE)
    assert decide(IndexedFormula(run), MOST + 1, blocks, tables=tables, pruning=pruning) is None
    return run.statistics


def test_tables_save_enumerations_and_b_has_none():
    a, b = refute(5, tables=True), refute(5, tables=False)
    assert a["table hits"] > a["table entries"] == a["block enumerations"] > 0
    assert b["block enumerations"] == a["table hits"] + a["table entries"]
    assert b["table hits"] == b["table entries"] == 0


def test_only_short_subformulas_are_looked_up(monkeypatch):
    lengths = []

    def look_up(table, indexed, block, subformula):
        lengths.append(subformula.bit_count())
        return tables.best_from_table(table, indexed, block, subformula)

    monkeypatch.setattr(algorithms, "best_from_table", look_up)
    refute(5, tables=True)
    assert 0 < max(lengths) < 2 * (MOST + 1) / 5


def test_a_no_visits_the_papers_partial_assignments_and_pruning_visits_fewer():
    assert refute(5, tables=True)["leaves"] == 5 * 2**8
    assert refute(5, tables=True, pruning=True)["leaves"] < 5 * 2**8 / 2


@pytest.mark.parametrize(("density", "first"), [(1, 35), (2, 101), (4, 294)])
def test_a_no_visits_fewer_than_2_to_the_n_assignments_only_past_what_can_be_run(density, first):
    def visits(n):
        blocks = partition_into_blocks(range(n), blocks_for_a(n, density * n))
        return sum(2 ** (n - len(block)) for block in blocks)

    assert refute(blocks_for_a(10, 40), tables=True)["leaves"] == 5 * 2**8 > 2**10
    assert next(n for n in range(10, 400) if visits(n) < 2**n) == first


def test_a_full_table_takes_no_more_entries(monkeypatch):
    monkeypatch.setattr(tables, "TABLE_BYTES", 1000)
    statistics = refute(5, tables=True)
    assert statistics["table overflows"] > 0
    assert statistics["table entries"] <= 5 * 4


def test_lemma_3_finishes_a_long_rest():
    run = Run(formula("1, 1, -1, -1, 2, 2, 2"))
    model = decide(IndexedFormula(run), 5, 2, tables=True, pruning=False)
    assert run.formula.cost(model) == 2
    assert (run.statistics["satisfy-half"], run.statistics["block enumerations"]) == (1, 0)


@pytest.mark.parametrize(("density", "blocks"), [(1, 10), (2, 22), (4, 51)])
def test_default_blocks_are_the_least_that_meet_condition_6(density, blocks):
    assert blocks_for_a(1000, 1000 * density) == blocks
    assert blocks - 1 < 2 * (density * math.log2(math.e * (blocks - 1) / 2) + 1)


def test_default_blocks_elsewhere():
    assert (blocks_for_a(16, 60), blocks_for_a(1, 3)) == (8, 2)
    assert [blocks_for_b(9, 10, target) for target in (6, 7, 8, 9, 10)] == [2, 3, 4, 9, 9]


@pytest.mark.parametrize(("asked", "used"), [(3, 3), (99, 10)])
def test_the_option_sets_the_blocks(asked, used):
    run = Run(INSTANCE)
    maximise(run, Options(blocks=asked), tables=True)
    assert run.statistics["blocks"] == used


@pytest.mark.parametrize("algorithm", [algorithm_a, algorithm_b])
@pytest.mark.parametrize(
    ("instance", "options", "reason"),
    [
        (formula("h: 1, -1"), Options(), "no hard clause"),
        (formula("2: 1, -1"), Options(), "no weight above 1"),
        (formula("1 2"), Options(blocks=1), "at least 2"),
        (formula(""), Options(blocks=0), "at least 2"),
        (Formula.of(([v], 1) for v in range(1, 40000)), Options(), "memory"),
    ],
)
def test_refusals(algorithm, instance, options, reason):
    with pytest.raises(OutsideDomain, match=reason):
        algorithm(Run(instance), options)


def test_a_missed_assignment_is_a_loud_error(monkeypatch):
    monkeypatch.setattr(algorithms, "has_share", lambda *arguments: False)
    with pytest.raises(Disagreement):
        algorithm_a(Run(INSTANCE), Options())
