"""Each limit, in a process with a cap on its memory and its processor time."""

import gzip
import json
import resource

import pytest

from tests.support import ROOT, command


def capped(*arguments, file_size=resource.RLIM_INFINITY, **keywords):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

    done = command(*arguments, preexec_fn=cap, **keywords)
    assert "Traceback" not in done.stderr
    return done


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("1 1000000000000 0", "limit of 100,000,000"),
        ("p cnf 1000000000000 0", "limit of 100,000,000"),
        ("1 " + "9" * 10**7 + " 0", "limit of 40 digits"),
    ],
    ids=["variable", "header", "digits"],
)
def test_limits_of_wcnf(text, limit):
    done = capped("reference", "solve", "-", input=text)
    assert done.returncode == 2
    assert limit in done.stderr


def test_the_largest_variable_is_solved(tmp_path):
    done = capped("reference", "solve", "-", "-o", tmp_path / "r", input="1 100000000 0\n1 -7 0")
    assert done.returncode == 0
    assert capped("verifier", "check", tmp_path / "r").returncode == 0


def test_a_small_archive_that_unpacks_past_the_limit(tmp_path):
    (tmp_path / "f.gz").write_bytes(gzip.compress(b"\n" * 2**24) * 260)
    done = capped("reference", "solve", tmp_path / "f.gz")
    assert done.returncode == 2
    assert "limit of 4,294,967,296 bytes" in done.stderr


def test_deep_json():
    done = capped("verifier", "check", "-", input='{"a":' * 10**6)
    assert done.returncode == 2
    assert "32 levels" in done.stderr


def units(n):
    return "".join(f"1 -{v} 0\n" for v in range(1, n + 1))


def span(first, last):
    return list(range(first, last + 1))


# Thirty pairs, each of which may be covered with or without its own late element.
WIDE = "".join(f"1 {2 * i - 1} {2 * i} 0\n" for i in span(1, 30))
WIDE += "".join(f"1 {2 * i} 0\n" for i in span(1, 30)) + units(60)
LONG = "h " + " ".join(map(str, span(1, 5000))) + " 0\n" + units(5000)
REWRITE = {"step": "rewrite", "remove": [], "children": [{}]}


@pytest.mark.parametrize(
    ("instance", "step", "what"),
    [
        (units(60), {**REWRITE, "pivots": span(1, 60)}, "pivots"),
        (units(12) * 50, {**REWRITE, "pivots": span(1, 12)}, "terms"),
        (
            LONG,
            {"step": "core", "clause": 1, "softs": span(2, 5001), "weight": 1, "levels": 5000},
            "counter clauses",
        ),
        (WIDE, {"step": "cover-order", "order": span(1, 60)}, "cover states"),
    ],
    ids=["pivots", "terms", "counter", "cover"],
)
def test_limits_of_one_step(instance, step, what):
    result = {"format": "maxsat-result/1", "instance": instance, "status": "bounds"}
    result |= {"lower_bound": 1, "certificate": {"steps": [step]}}
    done = capped("verifier", "check", "-", input=json.dumps(result))
    assert done.returncode == 3
    assert "past the limit" in done.stdout
    assert what in done.stdout


def test_a_full_disk_keeps_the_earlier_result_and_prints_the_answer(tmp_path):
    (tmp_path / "r").write_text("earlier")
    flags = [ROOT / "examples/triangle.wcnf", "-o", tmp_path / "r"]
    done = capped("reference", "solve", *flags, file_size=100, env={"PYTHONDONTWRITEBYTECODE": "1"})
    assert done.returncode == 2
    assert "cannot be written" in done.stderr
    assert "o 2" in done.stdout
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
