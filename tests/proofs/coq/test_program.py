"""The built program: each refusal, its exit codes, large files, and the build's own check."""

import re
import shutil
import subprocess

import pytest

from tests.proved_checker import BUILD, PROGRAM, needs_program, run
from tests.support import ROOT

SOURCES = ROOT / "proofs/coq"
EITHER = "h 1 2 0\n4 -1 0\n7 -2 0\n"
CORE = "pay-core 1 ( 2 3 ) 4"
COUNTER = "( ( 3 0 2 2 ) )"
REWRITE = "rewrite ( 1 ) ( 2 ) ( 1 ) ( ( 0 ) )"

# The step after the claim `at-least 5` about EITHER, and the reason for its refusal.
REFUSED_STEPS = {
    "": "the proof ends after step ",
    "paid": "the cost paid does not reach the bound",
    "lemma ( ) ( 4 )": "it names a clause that is not in the formula",
    "lemma ( 1 ) ( 1 )": "its hints end without a conflict",
    "lemma ( -1 ) ( 2 )": "a hint is not a hard clause",
    "lemma ( ) ( 1 )": "a hint does not propagate",
    "select ( 2 ) ( 2 )": "a selector is not a fresh variable",
    "reweigh h ( 2 )": "it raises the weight of a clause that does not reach the bound",
    "autarky ( 1 -1 )": "its literals contradict",
    "autarky ( 1 )": "it touches a clause and does not satisfy it",
    "assign ( -1 -2 ) ( 2 1 )": "its literals and witnesses are not of distinct variables",
    "assign ( -1 ) ( 2 )": "a literal's units weigh less than what it may falsify",
    "linear 0 ( ) ( )": "its scale is 0",
    "linear 1 ( 2 ) ( 5 )": "a multiplier is above the scaled weight of its clause",
    "pay-cover ( 1 ) ( 2 )": "its clauses do not have set-cover shape",
    "pay-core 2 ( 3 ) 1 ( ) ( ) ( )": "its clause is not hard",
    "pay-core 1 ( 1 ) 1 ( ) ( ) ( )": "a clause is not a soft unit",
    "pay-core 1 ( 2 3 ) 5 ( ) ( ) ( )": "its weight is above that of a soft unit",
    "pay-core 1 ( 2 ) 4 ( ) ( ) ( )": "its clause can hold while all the soft units do",
    f"{CORE} ( ( 1 0 2 2 ) ) ( ) ( )": "a counter is not a fresh variable",
    f"{CORE} ( ) ( ) ( 3 )": "a counter has no meaning",
    f"{CORE} {COUNTER} ( ( 3 -3 ) ) ( )": "it has no such input",
    f"{CORE} {COUNTER} ( ( 3 -1 ) ) ( )": "a counter does not follow",
    f"{CORE} {COUNTER} ( ( 3 -1 -1 ) ) ( )": "a counter's operands overlap",
    f"{CORE} {COUNTER} ( ) ( 3 3 )": "a counter is below its level",
    "rewrite ( 1 ) ( 2 ) ( ) ( ) ( )": "it leaves out a clause with a pivot",
    f"{REWRITE} ( )": "its cases are not a whole tree",
    f"{REWRITE} ( 3 )": "it has no such payer",
    f"{REWRITE} ( 2 )": "a payer may be true",
    f"{REWRITE} ( ( ( 1 ) ) 1 )": "a conflict is on a soft clause",
    f"{REWRITE} ( ( 2 ( ) ( ) ) )": "it has no such child",
    f"{REWRITE} ( ( 1 ( 2 ) ( ) ) )": "it changes a variable that is no pivot",
    f"{REWRITE} ( ( 1 ( -1 ) ( ) ) )": "a clause is not paid for",
    f"{REWRITE} ( ( ( 1 ) ) ( 1 ( 1 ) ( ( ( 1 5 ) ) ) ) )": "a payer gives more than it weighs",
}
# The instance, the proof, the exit code and the reason.
FAILURES = [
    *((EITHER, f"at-least 5\n{step}", 1, why) for step, why in REFUSED_STEPS.items()),
    (EITHER, "at-least 0\npaid\npaid", 1, "it comes after the end of the proof"),
    (EITHER, "between 0 0 ( )\npaid", 1, "the assignment falsifies a hard clause"),
    (EITHER, "between 0 3 ( 1 )\npaid", 1, "the assignment has another cost"),
    (
        "h 1 0\n1 -1 0\n1 -2 0",
        "at-least 2\npay-core 1 ( 2 3 ) 1 ( ( 2 0 2 1 ) ) ( ( 2 -2 ) ) ( )",
        1,
        "a counter is an input",
    ),
    (EITHER, "", 2, "expected a claim"),
    (EITHER, "at-least 0\npaid )", 2, "expected a step"),
    ("x 1 0", "", 2, "expected a weight or 'h'"),
    ("1 x 0", "", 2, "expected a literal or 0"),
    ("1 10", "", 2, "the last clause does not end with 0"),
]


@needs_program
@pytest.mark.parametrize(("instance", "proof", "code", "why"), FAILURES)
def test_failure(tmp_path, instance, proof, code, why):
    done = run(tmp_path, instance, proof)
    assert (done.returncode, done.stdout) == (code, "")
    assert why in done.stderr


def test_every_refusal_has_a_case():
    sources = " ".join(path.read_text() for path in SOURCES.glob("*.v"))
    sources = re.sub(r"\(\*.*?\*\)", "", sources, flags=re.DOTALL)
    reasons = re.findall(r'\b(?:or|Refused|Unreadable)\s+\(?"([^"]+)"', sources)
    assert set(reasons) == {why for *_, why in FAILURES}


def test_the_sources_assume_nothing():
    words = r"\b(Admitted|admit|Axiom|Parameter|Hypothesis|Conjecture|Extract|Unset)\b"
    assert [path.name for path in SOURCES.glob("*.v") if re.search(words, path.read_text())] == []


def test_the_manual_quotes_the_theorem():
    theorem = re.search(r"Theorem.*?\.\n", (SOURCES / "Soundness.v").read_text(), re.DOTALL)
    assert theorem[0] in (ROOT / "docs/manual/proved-checker.md").read_text()


@needs_program
def test_a_refusal_names_the_file_the_line_and_the_step(tmp_path):
    done = run(tmp_path, EITHER, "c a comment\r\nat-least 5\r\n\r\nsplit 1\r\npaid\r\npaid\r\n")
    assert done.stderr.startswith(f"refused: {tmp_path / 'proof.txt'}, line 5: step 2 (paid): ")


@needs_program
@pytest.mark.parametrize("arguments", [[], ["missing.wcnf", "missing.txt"], [".", "."]])
def test_files_that_cannot_be_read(arguments):
    done = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: {arguments[0]}: " if arguments else "usage")


@needs_program
def test_integers_are_unbounded(tmp_path):
    weight = 10**60 + 1
    instance = f"{weight} {10**30} 0\n{weight} -{10**30} 0\n"
    done = run(tmp_path, instance, f"optimum {weight} ( )\nsplit {10**30}\npaid\npaid")
    assert done.stdout == f"verified: the optimum is {weight}\n"


def with_a_small_stack(folder):
    script = f'ulimit -s 256 && exec "{PROGRAM}" instance.wcnf proof.txt'
    return subprocess.run(["sh", "-c", script], cwd=folder, capture_output=True, check=False)


def numbers(*span):
    return " ".join(map(str, range(*span)))


SIZE = 30_000
ALL, UNITS = numbers(1, SIZE + 1), numbers(2, SIZE + 2)
LONG_STEPS = {
    "assign": f"assign ( {numbers(-2, -SIZE - 1, -1)} ) ( {'1 ' * (SIZE - 1)})\nsplit 1\npaid",
    "core": f"pay-core 1 ( {UNITS} ) 1 ( ) ( ) ( )",
    "cover": f"pay-cover ( 1 ) ( {UNITS} )",
    "linear": f"linear 1 ( 1 {UNITS} ) ( 1 {'1 ' * SIZE})",
    "lemma": f"reweigh h ( {UNITS} )\nlemma ( ) ( {UNITS} 1 )",
    "part": f"part ( 1 {UNITS} ) 1\npay-cover ( 1 ) ( {UNITS} )\npaid",
    "select": f"select ( 1 ) ( {SIZE + 1} )\nautarky ( )\npay-cover ( ) ( )\nsplit {SIZE + 1}\n"
    f"paid\npay-cover ( {SIZE + 2} ) ( {UNITS} )",
    "rewrite": f"rewrite ( ) ( 1 {UNITS} ) ( ) ( ( 1 ) ) ( "
    + "".join(f"( ( {v} ) ) ( 1 ( ) ( ( ( {v + 1} 1 ) ) ) ) " for v in range(1, SIZE + 1))
    + "1 )",
}


@needs_program
@pytest.mark.parametrize("name", LONG_STEPS)
def test_long_lists_need_no_stack(tmp_path, name):
    instance = f"h {ALL} 0 " + " ".join(f"1 -{v} 0" for v in range(1, SIZE + 1))
    (tmp_path / "instance.wcnf").write_text(instance)
    (tmp_path / "proof.txt").write_text(f"optimum 1 ( 1 )\n{LONG_STEPS[name]}\npaid\n")
    done = with_a_small_stack(tmp_path)
    assert done.stdout == b"verified: the optimum is 1\n", done.stderr


@needs_program
def test_past_a_limit_is_exit_3(tmp_path):
    """A variable is a path in a tree, so one of very many digits needs a deep stack."""
    (tmp_path / "instance.wcnf").write_text(f"1 {'9' * 8000} 0")
    (tmp_path / "proof.txt").write_text("at-least 0\npaid\n")
    assert with_a_small_stack(tmp_path).returncode == 3


@needs_program
def test_the_build_fails_on_an_unfinished_proof(tmp_path):
    shutil.copytree(SOURCES, tmp_path / "proofs/coq")
    shutil.copytree(BUILD / "coq", tmp_path / "build/coq", ignore=lambda *_: ["dependencies"])
    theorem = tmp_path / "proofs/coq/Soundness.v"
    theorem.write_text(theorem.read_text().replace("Qed.", "Admitted.", 1))
    make = ["make", "-C", tmp_path / "proofs/coq"]
    done = subprocess.run(make, capture_output=True, text=True, check=False)
    assert done.returncode != 0
    assert "the theorem has assumptions:\nAxioms:\ncheck_sound" in done.stdout
    assert not (tmp_path / "build/maxsat-verified").exists()


def test_the_build_says_what_to_install(tmp_path):
    make = [shutil.which("make"), "-C", SOURCES, f"BUILD={tmp_path}"]
    done = subprocess.run(make, env={"PATH": str(tmp_path)}, capture_output=True, check=False)
    assert done.returncode != 0
    assert b"apt-get install coq" in done.stderr
