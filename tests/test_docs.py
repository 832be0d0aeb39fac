"""Run the commands and snippets of the docs, and the examples in docstrings."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import reference
import verifier
from tests.support import ROOT, command

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text()):
        name, _, anchor = target.partition("#")
        linked = page.parent / name if name else page
        assert linked.exists(), target
        if anchor and linked.suffix == ".md":
            titles = re.findall(r"^#+ (.*)", linked.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles], target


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
