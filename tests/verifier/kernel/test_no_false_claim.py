"""Valid results, moved or damaged: whatever is verified must be true."""

import json
from collections import Counter
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.damage import damage, solved
from tests.support import optimum
from verifier import HARD, Clause, Formula, InputError, check
from verifier.certificate import KINDS
from verifier.formats.result_file import format_result, parse_result
from verifier.formula import model_of
from verifier.kernel import Rejected, verify_lower_bound


def neighbours(instance):
    """The formula with one clause changed, and all numbers kept."""
    for index, (literals, weight) in enumerate(instance.clauses):
        flipped = [(*literals[:i], -x, *literals[i + 1 :]) for i, x in enumerate(literals)]
        changes = [Clause(changed, weight) for changed in [*flipped, (*literals, 7)]]
        for clause in [*changes, Clause(literals, 1 if weight == HARD else weight - 1)]:
            yield Formula.of([*instance.clauses[:index], clause, *instance.clauses[index + 1 :]])


def test_a_certificate_fails_on_each_neighbour_with_a_lower_optimum():
    kinds, moved = Counter(), 0
    for seed in range(60):
        result = solved(seed)
        kinds.update(KINDS[type(step)] for step in result.certificate.steps)
        for other in neighbours(result.formula):
            try:
                verify_lower_bound(other, result.claimed_bound, result.certificate.steps)
            except Rejected:
                moved += 1
            else:
                assert optimum(other) >= result.claimed_bound, (seed, other)
    assert moved > 500
    assert set(kinds) == set(KINDS.values())


@settings(max_examples=1200)
@given(st.integers(0, 150), st.randoms(use_true_random=True), st.booleans())
def test_one_damaged_field_never_verifies_a_false_claim(seed, rng, overclaim):
    result = solved(seed)
    if overclaim and result.cost is not None:
        result = replace(result, status="bounds", lower_bound=result.cost + 1)
    fields = json.loads(format_result(result))
    damage(fields, rng)
    try:
        damaged = parse_result(json.dumps(fields))
    except InputError as error:
        assert error.line
        return
    if check(damaged):
        assert optimum(damaged.formula) >= (damaged.claimed_bound or 0)
        if damaged.assignment is not None:
            assert damaged.formula.cost(model_of(damaged.assignment)) == damaged.cost
