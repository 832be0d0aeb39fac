"""What the claimed bounds rest on, and that without pruning a run is the paper's alone."""

from decimal import Decimal
from math import log
from pathlib import Path
from random import Random

import pytest

from proofs.audit.measuring import climb, factor, measure, reduced
from proofs.audit.rows import witnesses
from proofs.audit.shapes import SINGLETON, typed_formula
from proofs.audit.subjects import ALGORITHM_2, XIAO_PRINTED, XIAO_REPAIRED
from proofs.audit.witnesses import WITNESSES
from proofs.framework import branching_number, parse
from reference import Options, solve
from reference.algorithms import bounded_occurrence
from reference.algorithms.bliznets_golovnev.lemma_2 import lemma_2
from reference.algorithms.bliznets_golovnev.theorem_2 import any_degree_3
from reference.algorithms.xiao import repairs
from reference.algorithms.xiao.steps import steps_1_to_6
from reference.branching.lookahead import within
from reference.branching.outcomes import move
from reference.catalogue import all_declared
from reference.engine.applying import Engine
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula
from tests.support import ROOT, formula
from verifier import check, read_wcnf

NEEDS_FOUR_LEVELS = read_wcnf(Path(__file__).with_name("needs_four_levels.wcnf"))


def statistics(instance, algorithm):
    result = solve(instance, algorithm, at_least=len(instance.clauses))
    assert check(result).verdict == "verified"
    return result.statistics


def test_xiao_meets_the_bound_where_three_levels_of_steps_1_to_4_do_not():
    working = WorkingFormula(NEEDS_FOUR_LEVELS.clauses)
    first_branch = move("", steps_1_to_6(working).step)
    assert not within(repairs.LOOKAHEAD.branches(working, first_branch, 3), repairs.BOUND)
    assert measure(XIAO_REPAIRED, NEEDS_FOUR_LEVELS).factor <= repairs.BOUND
    assert "ours, above the bound" not in statistics(NEEDS_FOUR_LEVELS, "xiao")


def test_a_deeper_trial_finds_what_a_shallow_one_misses():
    working = WorkingFormula(NEEDS_FOUR_LEVELS.clauses)
    first_branch = move("", steps_1_to_6(working).step)
    three, four = (repairs.LOOKAHEAD.rehearse(working, first_branch, n, 1.2886) for n in (3, 4))
    assert four.load <= 1 < three.load


def test_a_case_that_the_statistics_name_comes_with_its_follow_ups():
    whole = statistics(parse(WITNESSES["xiao"]["Step 6, the paper's variable"]), "xiao")
    assert whole["Step 6.4"] >= 1 <= whole["Lemma 3"]
    other = statistics(parse(WITNESSES["xiao"]["ours, another variable"]), "xiao")
    assert other["ours, another variable"] >= 1


def test_a_run_repeats_each_trial(monkeypatch):
    """Each move of a trial is taken on the very formula that it was chosen for."""
    chosen_for, taken = {}, []
    rehearse, apply = repairs.Lookahead.rehearse, Engine.apply

    def state(working):
        return {c.number: set(c.literals) for c in working}

    def noting(self, working, tried, *arguments):
        chosen_for[id(tried.step)] = tried.step, state(working)
        return rehearse(self, working, tried, *arguments)

    def comparing(self, step):
        if id(step) in chosen_for:
            taken.append(chosen_for[id(step)][1] == state(self.formula))
        apply(self, step)

    monkeypatch.setattr(repairs.Lookahead, "rehearse", noting)
    monkeypatch.setattr(Engine, "apply", comparing)
    texts = [text for case, text in WITNESSES["xiao-printed"].items() if case >= "Step 5"]
    for text in texts:
        assert check(solve(parse(text), "xiao")).verdict == "verified"
    assert len(taken) > len(texts)
    assert all(taken)


def test_theorem_2_has_the_vectors_in_m_that_step_6_counts_on():
    """With fewer rules than `xiao` has, since its own leave few of the cases to be reached."""
    subject = ALGORITHM_2._replace(
        lookahead=ALGORITHM_2.lookahead._replace(measure=len), choose=any_degree_3
    )
    texts = WITNESSES["bliznets-golovnev"].values()
    start = list(filter(None, (measure(subject, reduced(subject, parse(t))) for t in texts)))
    measured = [*start, *climb(subject, start, seed=0, tries=300)]
    assert len({found.case for found in measured}) == 12
    for found in measured:
        assert factor(tuple(2 + drop for drop in found.vector) * 2) <= 1.3313, found


@pytest.mark.parametrize("subject", [XIAO_PRINTED, ALGORITHM_2], ids=lambda subject: subject.name)
def test_no_single_branch_is_worse_than_2_2(subject):
    """The audit credits a case with its follow-ups. The bounds that we argue here do not."""

    def factors(branches):
        yield factor(tuple(branch.drop for branch in branches))
        for branch in branches:
            yield from factors(branch.branches)

    stored, worst = witnesses(subject), 1
    for found in [*stored, *climb(subject, stored, seed=1, tries=100)]:
        working = WorkingFormula(found.formula.clauses)
        tree = subject.lookahead.branches(working, subject.choose(working), subject.levels)
        worst = max(worst, *factors(tree))
    assert worst == factor((2, 2))


def test_the_manual_has_the_bases_that_follow_from_the_vectors():
    def page(name):
        return (ROOT / "docs" / "papers" / f"{name}.md").read_text()

    children = [(3,), (3, 9), (4, 6), (5, 5)]
    xiao = max(branching_number(first + second, 4) for first in children for second in children)
    in_k = f"{factor((1, 5)) ** 1.5 + 0.00005:.4f}^k"
    for bound in f"{xiao}^m", f"{branching_number((2, 2), 4)}^m", in_k:
        assert bound in page("running-times")
        assert bound in page("algorithms")
    for s, vector in (3, (2, 3)), (4, (1, 2)):
        c2 = bounded_occurrence.C2[s]
        assert Decimal(str(c2)) == branching_number(vector, 5)
        ratio = bounded_occurrence.threshold(s)
        assert ratio * log(c2) == pytest.approx((1 - ratio) * log(2**1.5))
        row = f"| n <= {ratio:.4f} k | {c2**ratio + 0.00005:.4f}^k |"
        assert row in page("bounded-occurrence")
        assert f"{c2**ratio + 0.00005:.4f}^k" in page("algorithms")


def test_lemma_2_of_bliznets_and_golovnev_sets_one_neighbour():
    working = WorkingFormula(formula("1 5, 1 6, 1 7, -1 2 3 4").clauses)
    second = lemma_2(working, 1, "Lemma 2").step.children[1]
    assert [c.literals for c in second.add] == [(-1,), (-2,)]


@pytest.mark.parametrize(
    ("algorithm", "papers", "types"),
    [
        ("xiao", {Paper.XIAO}, [(2, 1), (2, 2), (3, 2), (3, SINGLETON)]),
        ("bliznets-golovnev", {Paper.BLIZNETS_GOLOVNEV}, [(2, 1), (2, 2), (3, 1), (3, SINGLETON)]),
        ("bliznets-golovnev-n3", {Paper.BLIZNETS_GOLOVNEV}, [(2, 1), (2, SINGLETON)]),
        (
            "bounded-occurrence",
            {Paper.ABOVE_MATCHING, Paper.BLIZNETS_GOLOVNEV},
            [(2, 2), (3, SINGLETON)],
        ),
    ],
)
def test_without_pruning_each_step_is_the_papers(algorithm, papers, types):
    allowed = {"", "tautology", "hard-unit", "set-cover"}  # left to the reader, or bookkeeping
    allowed |= {n for n, d in all_declared().items() if {*papers, Paper.VAN_ROOIJ} & {*d.sources}}

    def other_rules(pruning):
        rules = set()
        for seed in range(8):
            instance = typed_formula(Random(seed), 30, types)
            result = solve(instance, algorithm, options=Options(pruning=pruning))
            rules |= {getattr(step, "rule", "") or "" for step in result.certificate.steps}
        return rules - allowed

    assert other_rules(pruning=True)
    assert not other_rules(pruning=False)
