import re
from dataclasses import replace

import pytest

from reference import Options, solve
from reference.explaining.graph import as_graphviz
from reference.explaining.words import in_words
from tests.damage import solved
from tests.support import command, formula, random_formula
from verifier import Result, parse_wcnf
from verifier.certificate import Certificate, Linear, Paid
from verifier.formats.result_file import format_result
from verifier.formula import INFINITY
from verifier.search.run import Run


def test_words_name_the_rule_the_paper_the_clauses_and_the_cost():
    instance = parse_wcnf("c\n1 1 2 0\n1 -1 3 0\n1 -2 0\n1 -3 0\n")
    text = "\n".join(in_words(solve(instance, "above-matching"), 40))
    assert "resolution: replace (1 2), (-1 3) by (2 3)" in text
    assert "Brilliantov 2024, Reduction rule 6" in text
    assert "; pay 1" in text
    assert re.search(r"falsifies: 1\n  line [2-5]: \(", text)


@pytest.mark.parametrize("seed", range(30))
def test_every_step_gets_a_line(seed):
    result = solved(seed)
    numbered = [line for line in in_words(result, 10**6) if re.match(r" *\d+  ", line)]
    assert len(numbered) == len(result.certificate.steps)


def test_a_large_run_stays_readable():
    result = solve(
        random_formula(1, 14, 70, (2,)), "above-matching", options=Options(pruning=False)
    )
    leaves = result.statistics["leaves"]
    assert leaves > 100
    assert len(list(in_words(result, 20))) < 100
    graph = as_graphviz(result, 21)
    assert graph.count("fillcolor") == graph.count("->") + 1 == 21
    folded = sum(int(n.replace(",", "")) for n in re.findall(r"subtree of ([\d,]+)", graph))
    assert folded + graph.count("leaf: ") == leaves


def test_labels_stay_text():
    label = '"]; evil [URL="x\\N&lt;\x1b'
    result = replace(solve(formula("1")), certificate=Certificate([Paid(rule=label)]))
    unquoted = re.sub(r'"(\\.|[^"\\])*"', "", as_graphviz(result, 9))
    assert "evil" not in unquoted
    assert all(line.strip("\n").isprintable() for line in in_words(result, 9))


def test_a_result_without_a_certificate():
    result = Result(formula("1, -1"), "optimum", 1, "1")
    assert "no certificate" in list(in_words(result, 9))[-1]
    assert "no certificate" in as_graphviz(result, 9)


def test_an_invalid_certificate_is_not_retold():
    result = Result(formula("1, -1"), "optimum", 1, "1", certificate=Certificate([Paid()]))
    done = command("reference", "explain", "-", "--dot", input=format_result(result))
    assert (done.returncode, done.stdout) == (1, "")
    assert "cannot be followed: step 1" in done.stderr


@pytest.mark.parametrize(
    ("text", "leaf", "bound", "words"),
    [
        (
            "h: 1 2, -1, -2",
            Linear((1, 2, 3), (2, 2, 2), 2),
            1,
            "the sum 2 * h:(1 2) + 2 * (-1) + 2 * (-2), over 2, reaches the bound",
        ),
        (
            "h: 1, h: -1",
            Linear((1, 2), (1, 1), 1),
            INFINITY,
            "no values, even fractional ones, satisfy the sum 1 * h:(1) + 1 * h:(-1)",
        ),
    ],
)
def test_a_linear_leaf_shows_its_sum(text, leaf, bound, words):
    run = Run(formula(text))
    run.prove(bound, lambda: Certificate((leaf,)))
    assert words in "\n".join(in_words(run.result("linear"), limit=5))
