"""`reduce`, and fuzzing a rule."""

import json
import random
from itertools import chain

import pytest

from reference.engine.declaration import Weights
from reference.engine.steps import clause, replacing
from reference.families import occurrences_family
from reference.reducing import REDUCTIONS, reduce
from reference.rule_fuzzing import fuzz_rule
from reference.rules import common, low_degree
from tests.support import command, formula, random_formula
from verifier import HARD, Formula, read_wcnf
from verifier.certificate import Paid
from verifier.formats.certificate_json import parse_certificate
from verifier.formula import INFINITY, model_of
from verifier.judge.equivalence import equivalent
from verifier.kernel import verify_lower_bound
from verifier.kernel.replay import Replay

RARE = [
    "1 2 3, 1 -2 4, -1 2 5",
    "1 2 3, 1 2 3, -1 2, -2, 3 -3",
    "1 3, 1 4, -1 2 5, -1 2 6, -2",
    "3: 1 2, 2: -1 3, h: -2 4, 2: 5 6, 2: 5 -6, 2: -5",
]


def mixed(seed):
    """Low degrees and singletons, so that many rules fire, and a few clauses of other weights."""
    rng = random.Random(seed)
    if seed % 2:
        clauses = list(occurrences_family(12, rng.choice((3, 4)), 3, seed).clauses)
    else:
        sets = [rng.sample(range(1, 11), rng.choice((2, 2, 3))) for _ in range(12)]
        clauses = [*((s, 1) for s in sets), *(([-v], 1) for v in range(1, 11))]
    odd = rng.choice((0, 0.1, 0.8))
    return Formula.of(
        (c, rng.choice((0, 2, 5, HARD)) if rng.random() < odd else 1) for c, _ in clauses
    )


def checked_counts(instance, rules):
    """The optimum is kept, a best assignment is rebuilt, and the kernel takes each step."""
    reduction = reduce(instance, rules)
    comparison = equivalent(instance, reduction.formula, reduction.offset)
    assert comparison
    if comparison.after.assignment is not None:
        rebuilt = reduction.rebuild(comparison.after.assignment)
        assert instance.cost(model_of(rebuilt)) == comparison.before.cost
    kernel = Replay(instance, INFINITY, lambda: None)
    for step in reduction.steps:
        kernel.take(step)
    return reduction.counts


@pytest.mark.parametrize("seed", range(40))
def test_all_rules_together(seed):
    assert checked_counts(mixed(seed), None)


@pytest.mark.parametrize("name", REDUCTIONS)
def test_each_rule_alone(name):
    candidates = chain(map(formula, RARE), map(mixed, range(100)))
    instance = next(f for f in candidates if name in reduce(f, [name]).counts)
    assert name in checked_counts(instance, [name])


def test_unit_rules_are_used_in_unweighted_components_alone():
    reduction = reduce(formula("1, -1, 2, 5: -2"), ["opposite-units"])
    assert (reduction.formula.clauses, reduction.offset) == (formula("2, 5: -2").clauses, 1)


def test_a_component_that_becomes_unweighted_gets_the_unit_rules():
    assert reduce(formula("1, -1, 5: 1 2, h: 2"), ["opposite-units"]).offset == 1


def test_an_unsatisfiable_formula_stays_so():
    reduction = reduce(formula("3:, h: 1, h: -1, 2"))
    assert (reduction.formula.clauses, reduction.offset) == (formula("h:").clauses, 0)


def test_a_stopped_reduction_is_still_equivalent():
    instance = random_formula(1, 8, 12)
    reduction = reduce(instance, time_limit=0)
    assert not reduction.finished and equivalent(instance, reduction.formula, reduction.offset)


def test_the_command(tmp_path):
    source, reduced, steps = (tmp_path / name for name in ("in.wcnf", "out.wcnf", "steps.json"))
    source.write_text("h 1 0\n4 -1 0\n2 2 0\n3 -2 0\n")
    finished = command("reference", "reduce", source, "-o", reduced, "--steps", steps)
    assert finished.returncode == 0 and finished.stdout.startswith("c offset 6\n")
    assert command("verifier", "equivalent", source, reduced, "--offset", 6).returncode == 0
    saved = parse_certificate(json.loads(steps.read_text())["reduction"])
    verify_lower_bound(read_wcnf(source), 6, [*saved.steps, Paid()])
    assert command("reference", "reduce", source, "--rules", "magic").returncode == 2
    assert command("reference", "reduce", source, "-o", source).returncode == 2


def resolve_at_larger_weight(working, x):
    if working.degrees(x) != (1, 1):
        return None
    [c], [d] = working.holding(x), working.holding(-x)
    return replacing([x], [c, d], [clause(c.without(x) | d.without(-x), max(c.weight, d.weight))])


def test_a_wrong_rule_has_a_smallest_counterexample():
    faults = fuzz_rule(resolve_at_larger_weight, examples=60).faults
    assert len(faults["changes-optimum"].formula.clauses) == 2
    assert "kernel rejects" in faults["rejected-step"].trial.message
    assert fuzz_rule(resolve_at_larger_weight, Weights.UNIT, examples=40)


@pytest.mark.parametrize("rule", [low_degree.domination, common.dominated_singletons])
def test_sound_branching_and_global_rules_pass(rule):
    assert fuzz_rule(rule, Weights.UNIT, examples=30)


def test_a_declared_rule_is_fuzzed_under_its_own_weights():
    assert fuzz_rule(low_degree.unit_dominance, examples=30)
    assert (
        "changes-optimum" in fuzz_rule(low_degree.unit_dominance, Weights.ANY, examples=30).faults
    )


def test_a_function_of_whole_formulas():
    def without_duplicates(instance):
        return Formula.of(dict.fromkeys(instance.clauses)), 0

    assert fuzz_rule(without_duplicates, examples=60).faults["changes-optimum"].text == "1 0\n1 0\n"
    assert "crash-TypeError" in fuzz_rule(lambda instance: instance, examples=1).faults


def test_a_rule_that_never_fires_does_not_pass():
    assert fuzz_rule(lambda working, x: None, examples=5).verdict == "undecided"


def test_a_large_formula_is_left_as_it_is_if_time_is_up_at_the_start():
    large = Formula.of([([v + 1, -v], 1) for v in range(1, 3000)])
    reduction = reduce(large, time_limit=0)
    assert (reduction.formula, reduction.offset, reduction.finished) == (large, 0, False)
    assert reduction.rebuild("10" * 1500) == "10" * 1500
