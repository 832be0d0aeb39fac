"""Each case of the papers is reached, on a formula that really is reduced."""

from random import Random

import pytest

from proofs.audit.shapes import SINGLETON, typed_formula
from proofs.audit.subjects import ALGORITHM_2, SUBJECTS, XIAO_PRINTED
from proofs.audit.witnesses import WITNESSES
from proofs.framework import parse
from proofs.framework.outcomes import kernel_outcomes
from reference import Options, solve
from reference.algorithms.bliznets_golovnev.singletons import SET_COVER
from reference.algorithms.xiao import repairs
from reference.algorithms.xiao.steps import R_RULES
from reference.branching.search import branch_and_bound
from reference.engine.applying import Engine
from reference.engine.working import WorkingFormula
from reference.rules.low_degree import domination, resolve_or_falsify
from reference.rules.neighbours import MAX_FALSIFIED, neighbours, of_type
from reference.rules.xiao import BUSY, equal_rests, many_units
from tests.support import formula, optimum, random_formula
from verifier import check
from verifier.search.run import Run

PAPER = Options(pruning=False)
RUN_BY = {
    "bliznets-golovnev-n3": "bliznets-golovnev-n3",
    "bliznets-golovnev": "bliznets-golovnev",
    "xiao-printed": "xiao",
}
TRIANGLES = "1 2 3, 1 2 3, 1 2 3, 4 5 6, 4 5 6, 4 5 6, -1, -2, -3, -4, -5, -6"
K4 = "1 2, 1 3, 1 4, 2 3, 2 4, 3 4, -1, -2, -3, -4"


def cases_run(instance, algorithm, options=PAPER, **keywords):
    result = solve(instance, algorithm, options=options, **keywords)
    assert check(result).verdict == "verified"
    return result.statistics


@pytest.mark.parametrize(
    ("subject", "case"),
    [(subject, case) for subject in RUN_BY for case in WITNESSES[subject] if case != "line 18"],
)
def test_a_run_takes_each_witness_through_its_case(subject, case):
    instance = parse(WITNESSES[subject][case])
    assert case in cases_run(instance, RUN_BY[subject], at_least=len(instance.clauses))


@pytest.mark.parametrize("case", WITNESSES["set-cover"])
def test_set_cover_cases(case):
    run = Run(parse(WITNESSES["set-cover"][case]))
    branch_and_bound(run, PAPER, SET_COVER)
    assert case in run.statistics
    assert run.cost == optimum(run.formula)
    assert check(run.result("set-cover")).verdict == "verified"


@pytest.mark.parametrize(
    ("algorithm", "text", "k", "case"),
    [
        ("bliznets-golovnev", TRIANGLES, 6, "line 14"),
        ("bliznets-golovnev", TRIANGLES, 9, "line 16"),
        ("bliznets-golovnev", K4, 6, "line 18"),
        ("bliznets-golovnev", TRIANGLES, 8, "line 20"),
        ("bliznets-golovnev-n3", "1 2, 2 3, 1 3, -1, -2, -3", 5, "Lemma 5, matching"),
        ("xiao", K4, 8, "Step 7"),
        ("bounded-occurrence", K4, 7, "Theorem 9, few variables"),
        ("bounded-occurrence", K4, 5, "Theorem 9, above the matching"),
    ],
)
def test_cases_that_depend_on_k_or_end_a_branch(algorithm, text, k, case):
    assert case in cases_run(formula(text), algorithm, at_least=k)


def follow_ups(subject, instance):
    """The case that follows in each branch of the subject's move."""
    working = WorkingFormula(instance.clauses)
    chosen = subject.choose(working)
    return chosen.case, [b.case for b in subject.lookahead.branches(working, chosen, levels=2)]


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("Step 5.2", ["", "Lemma 3"]),
        ("Step 5.4, Case 1", ["Lemma 2", ""]),
        ("Step 5.4, Case 2, excellent", ["", "Lemma 2"]),
        ("Step 5.4, Case 2.1", ["Lemma 2", "Step 5.4, Case 2.1, branch on x"]),
        ("Step 5.5", ["", "Lemma 3"]),
        ("Step 6.3", ["", "Lemma 3"]),
        ("Step 6.4", ["Lemma 3", "Lemma 3"]),
    ],
)
def test_follow_ups_of_xiao(case, expected):
    assert follow_ups(XIAO_PRINTED, parse(WITNESSES["xiao-printed"][case])) == (case, expected)


@pytest.mark.parametrize(
    ("text", "case", "expected"),
    [
        (
            """-1 12, 5 6, 4 6 15, 3 16, 1 5 9 11 -12, 3 6 -14, 8 -15, -4 -7, 1 -16, -14 15,
            -7 16, 4 -9 10, 3 -9, -8 -12, 8 10 13, -5 13, -6 7, 2 -6 13, -3 4, 2 -5 10,
            12 14, 12 -16, 11 14, 9 11, -15 16, 5 -10, -8 -11, -2 8, -3 7, -2 7 -13, -1 14,
            2 -13, 9 -10, 1 -4, -11 15""",
            "Step 5.4, Case 2.1",
            "Lemma 4",
        ),
        (
            """-6 12, 1 5 13, 1 4 15, 3 7, 5 -6 9 10 -12, 1 3 -14, 8 -15, -4 -16, 6 8, -14 15,
            7 -16, -1 4 11, -10 11, 5 -12, 3 8, -5 13, -10 16, -1 2 13, -3 4, 2 -5 11,
            -2 12, -7 12, 9 -11, 9 10, 14 -15, -8 -11, -8 -9, -2 -7, -3 16, 7 -13 16, 6 14,
            2 -13, 6 14, -4 10, -9 15""",
            "Step 5.4, Case 2.2",
            "Lemma 3",
        ),
    ],
)
def test_rarer_follow_ups_of_xiao(text, case, expected):
    reached, following = follow_ups(XIAO_PRINTED, parse(text))
    assert reached == case
    assert expected in following


@pytest.mark.parametrize(("case", "followed"), [("line 10", [1, 0]), ("line 12", [1, 1])])
def test_theorem_2_follows_lines_10_and_12(case, followed):
    _, following = follow_ups(ALGORITHM_2, parse(WITNESSES["bliznets-golovnev"][case]))
    assert list(map(bool, following)) == followed


def test_a_run_takes_the_follow_up_and_not_the_next_step():
    instance = parse(WITNESSES["xiao-printed"]["Step 6.4"])
    assert "Lemma 3" in cases_run(instance, "xiao", at_least=len(instance.clauses))


def test_in_case_1_y1_shares_no_clause_with_not_y2():
    """So y1 = 1 cannot make y2 a (2,2)-literal, which is a subcase of the paper's."""
    met = 0
    for seed in range(300):
        working = WorkingFormula(typed_formula(Random(seed), 18, [(3, 2)]).clauses)
        Engine(working, R_RULES).reduce()
        if (chosen := XIAO_PRINTED.choose(working)) and chosen.case == "Step 5.4, Case 1":
            met += 1
            assert set(of_type(working, 3, 2)).isdisjoint(neighbours(working, chosen.step.literal))
    assert met


def test_xiao_says_when_no_variable_meets_the_bound(monkeypatch):
    instance = parse(WITNESSES["xiao"]["ours, another variable"])
    keywords = {"options": Options(), "at_least": len(instance.clauses)}
    assert "ours, above the bound" not in cases_run(instance, "xiao", **keywords)
    monkeypatch.setattr(repairs, "LEVELS", 3)
    monkeypatch.setattr(repairs, "BOUND", 1.001)
    assert repairs.measured_choice(WorkingFormula(instance.clauses)).case == "ours, above the bound"


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.name)
def test_the_engine_stops_only_at_a_reduced_formula(subject):
    """After each of a series of assignments, when it looks again only at what changed."""
    for seed in range(40):
        rng = Random(seed)
        degrees = subject.degrees if subject.name == "set-cover" else [*subject.degrees, (4, 3)]
        working = WorkingFormula(typed_formula(rng, 30, rng.sample(degrees, 2)).clauses)
        engine = Engine(working, subject.lookahead.rules)
        while working:
            engine.reduce()
            assert not [rule.name for rule in engine.rules if any(rule.firings(working))]
            if working:
                working.assign(rng.choice(sorted(working.literals())))


@pytest.mark.parametrize(
    ("rule", "positive"),
    [(domination, "1, 1 2, 1 3"), (resolve_or_falsify, "1 2 3, 1 2 4"), (many_units, "1, -1 2")],
)
def test_a_branch_on_a_very_long_clause_can_be_checked(rule, positive):
    long = range(5, 3000)
    text = ", ".join([positive, " ".join(map(str, [-1, *long])), *(f"-{v} 2" for v in long)])
    instance = formula(text)
    step = rule(WorkingFormula(instance.clauses), 1)
    assert MAX_FALSIFIED <= len(step.children[1].add) <= MAX_FALSIFIED + 1
    assert len(kernel_outcomes(instance, step)) == 2


def test_a_busy_variable_is_left_to_step_1():
    def copies(count):
        return WorkingFormula(formula(", ".join(["1 2, -1 2"] * count)).clauses)

    assert equal_rests(copies(BUSY // 2), 1)
    assert not equal_rests(copies(BUSY // 2 + 1), 1)


@pytest.mark.parametrize(
    ("algorithm", "base", "types"),
    [
        ("bliznets-golovnev-n3", 1.2721, [(2, 1), (2, SINGLETON), (2, SINGLETON)]),
        ("bliznets-golovnev", 1.3579, [(2, 2), (3, 2), (3, SINGLETON), (4, SINGLETON)]),
    ],
)
@pytest.mark.parametrize("pruning", [False, True])
def test_a_small_k_needs_few_leaves_however_large_the_formula(algorithm, base, types, pruning):
    instance = typed_formula(Random(0), 400, types)
    for k in 8, 15, 25:
        statistics = cases_run(instance, algorithm, Options(pruning=pruning), at_least=k)
        assert statistics["leaves"] <= base**k


def test_pruning_saves_leaves():
    instance = random_formula(0, 20, 90, (2,))
    plain, pruned = (cases_run(instance, "xiao", Options(pruning=on)) for on in (False, True))
    assert pruned["leaves"] < plain["leaves"]
