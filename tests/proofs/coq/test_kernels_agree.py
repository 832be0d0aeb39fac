"""Whatever the Python kernel accepts, the proved checker accepts too; and nothing false."""

import json
import random
import re
from collections import Counter
from itertools import product

import pytest

from reference import ALGORITHMS, Options, OutsideDomain, solve
from tests.damage import damage, solved
from tests.proved_checker import assert_confirmed, exported, needs_program, run
from tests.random_certificates import cases
from tests.support import ROOT, optimum, random_formula
from verifier import HARD, Formula, InputError, Result, check, format_wcnf, parse_wcnf, read_result
from verifier.certificate import KINDS, Certificate, Child, Paid, Rewrite
from verifier.formats.result_file import format_result, parse_result

pytestmark = needs_program


def three_occurrences(rng):
    literals = [sign * v for v in range(1, 13) for sign in (1, 1, -1)]
    rng.shuffle(literals)
    return Formula.of((literals[i : i + rng.choice((1, 2, 2))], 1) for i in range(0, 36, 2))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_honest_certificates(algorithm, tmp_path):
    confirmed = 0
    for seed in range(24):
        weights = (1, 2, 5, HARD) if seed % 3 == 0 else (1,)
        instance = random_formula(seed, 8, 10 + seed, (1, 2, 2, 3), weights)
        if seed % 4 == 1:
            instance = three_occurrences(random.Random(seed))
        try:
            result = solve(instance, algorithm, options=Options(pruning=seed % 2 == 0))
        except OutsideDomain:
            continue
        assert_confirmed(tmp_path, result)
        confirmed += 1
    assert confirmed > 0


@pytest.mark.parametrize("seed", range(4))
def test_randomly_built_certificates(seed, tmp_path):
    kinds = Counter()
    for formula, bound, steps, accepted in cases(seed, 800):
        if accepted:
            claim = {"status": "bounds", "lower_bound": bound}
            claim = {"status": "unsatisfiable"} if bound == HARD else claim
            assert_confirmed(tmp_path, Result(formula, **claim, certificate=Certificate(steps)))
            kinds.update(map(type, steps))
    assert set(kinds) == set(KINDS)


def test_rewrites_with_any_number_of_children_and_of_leaves(tmp_path):
    """The random builder always gives a step as many subtrees as it should have."""
    confirmed = 0
    for count, leaves, bound in product(range(1, 5), range(1, 5), range(2)):
        for pays in product(range(2), repeat=count):
            step = Rewrite((1,), (1,), tuple(Child(pay=pay) for pay in pays))
            proof = Certificate([step, *[Paid()] * leaves])
            result = Result(parse_wcnf("1 1 0"), "bounds", lower_bound=bound, certificate=proof)
            if check(result):
                assert_confirmed(tmp_path, result)
                confirmed += 1
    assert confirmed > 20


def test_stored_results(tmp_path):
    stored = ROOT / "tests/verifier"
    paths = [*stored.glob("formats/stored/*.json"), *stored.glob("fuzz/stored/corpus-*/*-*.json")]
    for path in paths:
        assert_confirmed(tmp_path, check(read_result(path)).certified)
    assert len(paths) > 10


def test_damaged_certificates(tmp_path):
    rng = random.Random(0)
    verdicts = Counter()
    for seed in range(40):
        text = format_result(solved(seed))
        for _ in range(25):
            fields = json.loads(text)
            damage(fields["certificate"], rng)
            try:
                report = check(parse_result(json.dumps(fields)))
            except InputError:
                continue
            verdicts[report.verdict] += 1
            if report:
                assert_confirmed(tmp_path, report.certified)
    assert min(verdicts["verified"], verdicts["refuted"]) > 30


def test_a_true_proof_is_refused_for_a_formula_with_a_lower_optimum(tmp_path):
    refused = 0
    for seed in range(40):
        result = solved(seed)
        _, steps = exported(result)[1].split("\n", 1)
        if result.status != "optimum":
            continue
        for index, (literals, weight) in enumerate(clauses := list(result.formula.clauses)):
            changed = ([-x for x in literals], weight)
            other = Formula.of([*clauses[:index], changed, *clauses[index + 1 :]])
            if optimum(other) < result.cost:
                done = run(tmp_path, format_wcnf(other), f"at-least {result.cost}\n{steps}")
                assert done.returncode == 1
                refused += 1
    assert refused > 50


def test_the_built_program_accepts_no_false_claim(tmp_path):
    """The theorem says so of the Coq function. This tries the extraction and the driver."""
    rng = random.Random(0)
    codes = Counter()
    for seed in range(40):
        instance, proof = exported(solved(seed))
        least = optimum(parse_wcnf(instance))
        steps = proof.split("\n", 1)[1]
        numbers = list(re.finditer(r"-?\d+", steps))
        for number in rng.sample(numbers, min(10, len(numbers))) if least < HARD else ():
            edited = f"{steps[: number.start()]}{rng.randint(-3, 9)}{steps[number.end() :]}"
            codes[run(tmp_path, instance, f"at-least {least + 1}\n{edited}").returncode] += 1
    assert set(codes) == {1, 2}
