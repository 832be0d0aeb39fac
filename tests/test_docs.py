"""Run the commands and snippets of the docs, and the examples in docstrings."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import reference
import verifier
from tests.support import ROOT, command

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
_, *_SECTIONS = re.split(
    r"^=== (.*)\n", (ROOT / "tests/released_examples.txt").read_text(), flags=re.MULTILINE
)
RELEASED = dict(zip(_SECTIONS[::2], _SECTIONS[1::2], strict=True))
MODULES = [
    found.name
    for package in (reference, verifier)
    for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def pages_with(language):
    having = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", having, ids=lambda page: page.name)


@pytest.fixture
def run(tmp_path):
    """Runs a program in a folder with the examples, as a user with our packages installed."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {**os.environ, "PATH": path, "PYTHONPATH": str(ROOT)}
    return lambda *words: subprocess.run(
        words, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
    )


@pages_with("console")
def test_commands_print_what_the_page_shows(page, run):
    for entry in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        line, _, shown = entry.partition("\n")
        done = run("sh", "-c", line)
        pattern = ".*".join(re.escape(part.strip()) for part in shown.split("..."))
        assert re.fullmatch(pattern, done.stdout.strip(), re.DOTALL), (line, done)
        assert done.returncode in ((0, 1, 3) if shown else (0,)), (line, done)


@pages_with("python")
def test_snippets_run(page, run, tmp_path):
    (tmp_path / "snippets.py").write_text("\n".join(blocks(page, "python")))
    done = run(sys.executable, "snippets.py")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", RELEASED)
def test_the_examples_of_the_released_manual_still_run(name, run, tmp_path):
    (tmp_path / "snippets.py").write_text(RELEASED[name])
    done = run(sys.executable, "snippets.py")
    assert done.returncode == 0, done.stderr


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def links(page):
    """Each link within the project, as a path and an anchor."""
    for target in re.findall(r"\]\((?!https?:|mailto:)([^)\s]+)\)", prose(page)):
        name, _, anchor = target.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


def anchors(page):
    """As GitHub makes them from the headings: a repeated one gets a number."""
    seen = Counter()
    for title in re.findall(r"^#+ (.*)", prose(page).lower(), re.MULTILINE):
        anchor = re.sub(r"[^\w -]", "", re.sub(r"\]\(.*?\)", "", title)).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def broken_links(page):
    return [
        (path.name, anchor)
        for path, anchor in links(page)
        if not path.exists() or (anchor and path.suffix == ".md" and anchor not in anchors(path))
    ]


def reachable(start):
    found = [start]
    for page in found:
        linked = {path for path, _ in links(page) if path.suffix == ".md" and path.exists()}
        found += linked.difference(found)
    return set(found)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_every_page_can_be_reached_from_the_readme():
    assert set(PAGES) - reachable(ROOT / "README.md") == set()


def test_broken_links_and_lost_pages_are_noticed(tmp_path):
    first, second, lost = (tmp_path.resolve() / name for name in ("a.md", "b.md", "c.md"))
    first.write_text("[1](b.md#a-title-1) [2](b.md#a-comment) [3](gone.md)\n```\n[4](c.md)\n```\n")
    second.write_text("# A `title`\n## A title\n```sh\n# a comment\n```\n")
    lost.write_text("[back](a.md)\n")
    assert broken_links(first) == [("b.md", "a-comment"), ("gone.md", "")]
    assert reachable(first) == {first, second}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_paths_that_a_page_names_exist(page):
    folders = "benchmarks|docs|proofs|reference|tests|verifier"
    named = re.findall(rf"`((?:{folders})/[\w./-]*)`", prose(page))
    assert [path for path in named if not (ROOT / path).exists()] == []


def test_examples_in_docstrings():
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(outcome.attempted for outcome in outcomes) > 5
    assert sum(outcome.failed for outcome in outcomes) == 0


@pytest.mark.parametrize("program", ["reference", "verifier", "proofs"])
def test_every_help_has_an_example(program):
    waiting = [[program]]
    for words in waiting:
        text = command(*words, "--help").stdout
        assert re.search(rf"examples?:\n +python -m {' '.join(words)}", text), words
        waiting += [
            [*words, name] for name in re.findall(r"^    ([a-z][\w-]+)", text, re.MULTILINE)
        ]
    assert len(waiting) > 1 or program == "proofs"
