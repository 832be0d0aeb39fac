import json
import random
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from reference import solve
from tests.damage import damage, solved
from tests.support import ROOT
from verifier import Formula, InputError, check, read_result
from verifier.certificate import KINDS
from verifier.formats.result_file import format_result, parse_result

FIVE = {
    "format": "maxsat-result/1",
    "instance": "h 1 2 0\n1 -1 0\n1 -2 0\n",
    "status": "optimum",
    "cost": 1,
    "assignment": "01",
}
LINEAR = {"step": "linear", "clauses": [1, 2, 3], "multipliers": [1, 1, 1], "scale": 1}
STORED = sorted((Path(__file__).parent / "stored").glob("*.json"))


def text(**changes):
    return json.dumps({**FIVE, **changes}, indent=1)


def test_results_read_back_and_keep_their_bytes():
    for result in map(solved, range(40)):
        written = format_result(result)
        assert format_result(parse_result(written)) == written
        assert list(parse_result(written).certificate.steps) == list(result.certificate.steps)


def test_unused_variables_survive():
    result = solve(Formula.of([([1], 1)], variables=4))
    assert check(parse_result(format_result(result))).certified.assignment == "1000"


def test_stored_results_of_each_format_still_verify():
    results = [read_result(path) for path in STORED]
    assert all(map(check, results))
    assert {result.status for result in results} == {"optimum", "unsatisfiable", "bounds"}
    steps = [step for r in results if r.certificate for step in r.certificate.steps]
    assert {type(step) for step in steps} == set(KINDS)


def test_only_a_result_with_a_linear_step_is_written_in_format_2():
    for path in STORED:
        written = json.loads(format_result(read_result(path)))
        assert written["format"] == f"maxsat-result/{path.name.split('-')[1]}"
    assert check(parse_result(text(format="maxsat-result/2")))


def test_integers_may_be_strings():
    big = str(2**63 - 1)
    result = parse_result(text(instance=f"{big} 0", cost=big, assignment=""))
    assert check(result).message == f"the optimum is {big}"


def test_an_unknown_field_is_reported_as_unchecked():
    assert "'lowerbound' is not checked" in check(parse_result(text(lowerbound=9))).warnings[0]


@pytest.mark.parametrize(
    ("written", "line", "cause"),
    [
        (text(cost=True), 5, "'cost' must be an integer, and is true"),
        (text(cost=1.0), 5, "must be an integer"),
        (text(cost=float("nan")), 5, "must be an integer"),
        (text(cost="1_0"), 5, "must be an integer"),
        (text(cost=None), 5, "is missing"),
        (text(cost=10**40), 5, "limit of 40 digits"),
        (text(cost="9" * 5000), 5, "limit of 40 digits"),
        (text().replace(": 1,", ": " + "9" * 5000 + ","), 1, "limit of 40 digits"),
        (text(format="maxsat-result/3"), 2, "unknown format 'maxsat-result/3'"),
        (text(certificate={"steps": [LINEAR]}), 10, "needs the format maxsat-result/2"),
        (text(status="sat"), 4, "unknown status"),
        (text(status="unsatisfiable"), 4, "can have no cost"),
        (text(assignment="0x"), 6, "only the characters"),
        (text().replace('"cost": 1,', '"cost": 1,\n"cost": 0,'), 6, "duplicate key 'cost'"),
        (text()[:-8], 6, "may be cut off"),
        (text() + "{}", 7, "Extra data"),
        (text()[:-2] + ",\n}", 7, "no comma before '}'"),
        ("// a note\n" + text(), 1, "found '// a note'"),
        (" ", 1, "it is empty"),
        ("[]", 1, "must be an object"),
        (text(extra=json.loads("[" * 33 + "]" * 33)), 7, "32 levels"),
        ("[" * 100_000, 1, "32 levels"),
        (text(certificate={"steps": [{"step": "paid"}, {"step": "magic"}]}), 13, "step 2: 'magic'"),
        (text(certificate={"steps": [{"step": "paid", "bound": 3}]}), 10, "unknown field"),
        (text(certificate={"steps": [{"step": "split"}]}), 10, "'literal' must be"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_give_file_line_and_cause(written, line, cause):
    with pytest.raises(InputError) as caught:
        parse_result(written, "r.json")
    assert str(caught.value).startswith(f"r.json, line {line}: ")
    assert cause in str(caught.value)


def test_an_error_in_the_instance_gives_its_line_there():
    with pytest.raises(InputError, match=r"the instance in r\.json, line 2"):
        parse_result(text(instance="1 1 0\n1 x 0"), "r.json")


def test_the_schema_and_the_reader_accept_the_same_files():
    schema = Draft202012Validator(json.loads((ROOT / "docs/result.schema.json").read_text()))
    rng = random.Random(1)
    outcomes = set()
    assert not schema.is_valid({**FIVE, "certificate": {"steps": [LINEAR]}})
    for path in STORED:
        assert schema.is_valid(json.loads(path.read_text()))
        for _ in range(60):
            fields = json.loads(path.read_text())
            if "certificate" in fields:
                fields["certificate"]["steps"] = [rng.choice(fields["certificate"]["steps"])]
            damage(fields, rng)
            try:
                readable = bool(parse_result(json.dumps(fields)))
            except InputError as error:
                readable = error.name.startswith("the instance")
            assert schema.is_valid(fields) == readable, fields
            outcomes.add(readable)
    assert outcomes == {True, False}
