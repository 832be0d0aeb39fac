"""`python -m proofs`, as a user runs it."""

import json
import shutil

import cvc5
import pytest

from proofs.catalogue import all_rows, select
from proofs.pages import pages
from proofs.standing import tally, tally_text
from reference.engine.declaration import DECLARED
from tests.support import ROOT, command


def test_every_row_holds_and_every_declared_rule_has_one():
    run = command("proofs", "--json")
    rows = json.loads(run.stdout)["rows"]
    assert [row for row in rows if not row["passed"]] == []
    assert run.returncode == 0
    pages()  # imports every module of `reference`
    assert set(DECLARED) <= {row["name"] for row in rows}
    assert all(row["evidence"][-1]["cases"] > 0 for row in rows if row["kind"] == "rule")


@pytest.mark.parametrize("name", ["rules.md", "errata.md"])
def test_generated_docs_are_fresh(name):
    written = (ROOT / "docs" / "papers" / name).read_text(encoding="utf-8")
    assert written == pages()[name], "run: python -m proofs --write-docs docs/papers"


def test_the_readme_counts_the_statements():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f" {tally_text(all_rows().values())}" in readme


@pytest.fixture
def installed(tmp_path):
    """The three packages alone, away from the checkout."""
    for package in "proofs", "reference", "verifier":
        shutil.copytree(ROOT / package, tmp_path / package)
    return tmp_path


def test_a_rule_broken_in_its_source_fails(installed):
    assert command("proofs", "resolution", cwd=installed).returncode == 0
    source = installed / "reference/rules/common.py"
    text = source.read_text()
    source.write_text(text.replace("min(c.weight, d.weight)", "max(c.weight, d.weight) + 0"))
    run = command("proofs", "resolution", "hard-unit", cwd=installed)
    assert run.returncode == 1
    assert "FAILED  resolution" in run.stdout
    assert "1 of 2 rows hold." in run.stdout
    assert "Statements: 1 proved in full, 0 proved in part and 0 only tested." in run.stdout


def test_a_row_counts_by_its_weakest_theorem():
    names = ["resolution", "cycle", "long-rests", "numbers-xiao", "line-16-comparison"]
    found = json.loads(command("proofs", *names, "--json", "--jobs", "1").stdout)
    assert found["statements"] == {"proved in full": 1, "proved in part": 1, "only tested": 1}
    standings = {row["name"]: row["standing"] for row in found["rows"]}
    assert [standings[name] for name in names] == [*found["statements"], None, None]


def test_the_rules_page_lists_every_row_that_is_counted():
    page = pages()["rules.md"]
    for words, count in tally(all_rows().values()).items():
        assert page.count(f"- Standing: {words}.") == count


def test_misprints_and_readings_are_not_listed_as_errata():
    table, errata, readings, _ = pages()["errata.md"].split("\n## ")
    for row in select(["reading"]):
        assert row.name in readings
        assert row.name not in errata
    assert "Sakai" not in errata
    assert "Golovnev" not in errata
    assert errata.count("#### Step 5.4, Case 2.1") == 1
    assert table.count("\n| [") == errata.count("\n#### ")


def test_a_new_rule_without_a_row_fails(installed):
    (installed / "reference/rules/new.py").write_text(
        "from reference.engine.declaration import Paper, Weights, local_rule\n"
        "@local_rule({Paper.OURS: ''}, Weights.ANY)\n"
        "def unproved(formula, x): return None\n"
    )
    run = command("proofs", "unproved", "--json", cwd=installed)
    assert run.returncode == 1
    assert "no module under `proofs` lists a row" in run.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["no-such-row"], "no row has the name"),
        (["--jobs", "0"], "at least 1"),
        (["--smtlib", "pyproject.toml", "resolution"], "cannot be made a folder"),
    ],
)
def test_bad_usage_is_a_clear_error(arguments, message):
    run = command("proofs", *arguments)
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr
    assert "Traceback" not in run.stderr


def cvc5_answer(script):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", "120000")
    solver.setOption("decision", "internal")  # far quicker on the rewrite condition
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "theorem")
    printed = ""
    while not (order := parser.nextCommand()).isNull():
        printed += order.invoke(solver, parser.getSymbolManager())
    return printed.strip()


def test_cvc5_proves_every_exported_theorem(tmp_path):
    assert command("proofs", "--smtlib", tmp_path).returncode == 0
    scripts = {path.read_text(): path.name for path in sorted(tmp_path.iterdir())}
    assert len(scripts) >= 40
    for script, name in scripts.items():
        assert cvc5_answer(script) == "unsat", name


def test_cvc5_refutes_a_false_theorem():
    from proofs.framework import clause, theorem

    def state(s):
        (x,) = s.variables("x")
        s.before(clause(x))
        s.after()

    script = theorem(state).smtlib().replace("(set-info :status unsat)", "")
    assert cvc5_answer(script) == "sat"
