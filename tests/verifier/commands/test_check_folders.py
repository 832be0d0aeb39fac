"""`check` on many files: folders, tables, workers and bad days."""

import csv
import gzip
import json
import os
import signal
import sys

import pytest

import verifier.search
from tests.support import command
from verifier import read_result
from verifier.clock import Stopped
from verifier.commands import check, checking, console
from verifier.commands.matching import Instances

PAIR = "h 1 2 0\n3 -1 0\n5 -2 0\n"
RIGHT, WORSE = "o 3\ns OPTIMUM FOUND\nv 10\n", "o 5\ns OPTIMUM FOUND\nv 01\n"
FILES = {
    "problems/case1.wcnf": PAIR,
    "problems/case10.wcnf.gz": gzip.compress(b"h 1 0\n7 -1 0\n"),
    "logs/bad/case1.log": WORSE,
    "logs/bad/case10.log": "s MAYBE\n",
    "logs/good/case1.wcnf.out.gz": gzip.compress(RIGHT.encode()),
    "logs/good/case10.log": "o 7\ns OPTIMUM FOUND\nv 1\n",
    "logs/good/case100.log": RIGHT,
    "logs/good/.hidden": "",
    "logs/slow/case1_seed2.log": "o 5\ns SATISFIABLE\nv 01\n",
}
BATCH = ["logs", "--instances", "problems", "--csv", "table.csv"]


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def rows(folder):
    with open(folder / "table.csv", newline="") as table:
        return {row["file"]: row for row in csv.DictReader(table)}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `check` in this process, among FILES. Gives the exit code, the output and the errors."""
    write(tmp_path, FILES)
    monkeypatch.chdir(tmp_path)
    handlers = {n: signal.getsignal(n) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)}

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["verifier", "check", *map(str, words)])
        code = console.dispatch(console.new_parser("verifier", "", ""), check.register)
        return code, *capsys.readouterr()

    yield run
    for number, handler in handlers.items():
        signal.signal(number, handler)


def test_a_log_with_the_name_of_its_instance_is_not_skipped_in_silence(run, tmp_path):
    write(tmp_path, {"logs/slow/case1.wcnf": WORSE})
    _, _, errors = run("logs/slow", "problems", "--instances", "problems")
    assert errors == "warning: logs/slow/case1.wcnf: not checked, as it is named like a formula\n"
    code, _, errors = run("logs/slow", "logs/slow/case1.wcnf", "--instances", "problems")
    assert (code, errors) == (1, "")


def test_a_folder_gives_a_table_and_a_summary(run, tmp_path):
    code, output, errors = run(*BATCH)
    columns = ["instance", "verdict", "fault", "claimed_cost", "lower_bound", "upper_bound"]
    one, ten = "problems/case1.wcnf", "problems/case10.wcnf.gz"
    assert {name: [row[c] for c in columns] for name, row in rows(tmp_path).items()} == {
        "logs/bad/case1.log": [one, "refuted", "not-optimal", "5", "3", "3"],
        "logs/bad/case10.log": [ten, "unreadable", "", "", "", ""],
        "logs/good/case1.wcnf.out.gz": [one, "verified", "", "3", "3", "3"],
        "logs/good/case10.log": [ten, "verified", "", "7", "7", "7"],
        "logs/good/case100.log": ["", "unmatched", "", "", "", ""],
        "logs/slow/case1_seed2.log": [one, "verified", "", "5", "3", "3"],
    }
    assert code == 1
    assert "logs/bad: 2 files: 0 verified, 1 refuted, 0 undecided, 1 unreadable (1 not-o" in output
    assert "case100.log: no instance" in errors
    assert "case10.log, line 1: unknown status" in errors


def test_workers_give_the_same_table(run, tmp_path):
    run(*BATCH)
    alone = rows(tmp_path)
    (tmp_path / "table.csv").unlink()
    paths = os.pathsep.join(sys.path)
    environment = {**os.environ, "PYTHONPATH": paths}
    done = command("verifier", "check", *BATCH, "--jobs", 2, cwd=tmp_path, env=environment)
    assert (done.returncode, rows(tmp_path)) == (1, alone)


def test_an_instance_is_read_and_proved_once(run, tmp_path, monkeypatch):
    write(tmp_path, {f"more/{n}/case1.log": RIGHT if n % 2 else WORSE for n in range(6)})
    calls = []
    for module, name in (verifier.search, "search"), (checking, "read_wcnf"):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda x, n=name, f=real: calls.append(n) or f(x))
    assert "3 verified, 3 refuted" in run("more", "--instances", "problems")[1]
    assert calls == ["read_wcnf", "search"]


def test_a_better_model_refutes_another_log_though_the_search_gives_up(run, tmp_path, monkeypatch):
    searches = []

    def give_up(search):
        searches.append(search)
        raise Stopped

    monkeypatch.setattr(verifier.search, "search", give_up)
    write(tmp_path, {"logs/same/case1.log": RIGHT})
    logs = ["logs/bad/case1.log", "logs/good/case1.wcnf.out.gz", "logs/same/case1.log"]
    output = run(*logs, "--instances", "problems", "--json")[1]
    reports = [json.loads(line) for line in output.splitlines()]
    assert [report["verdict"] for report in reports] == ["refuted", "undecided", "undecided"]
    assert "from logs/good/case1.wcnf.out.gz" in reports[0]["message"]
    assert reports[1]["established"] == {"model_cost": 3, "lower_bound": 0, "upper_bound": 3}
    assert len(searches) == 1


@pytest.mark.parametrize(
    ("log", "instances", "solver"),
    [
        ("L/s/a.log", ["a.wcnf"], "L/s"),
        ("L/s/rc2-a-b.1.out", ["a-b.wcnf.xz"], "L/s"),
        ("L/s/ab.log", [], "L/s"),
        ("L/s/twin.log", ["twin.cnf", "twin.wcnf"], "L/s"),
        ("L/s/twin.cnf.log", ["twin.cnf"], "L/s"),
        ("L/s/x.log", ["f/x.wcnf", "g/x.wcnf"], "L/s"),
        ("L/s/g/x.log", ["g/x.wcnf"], "L/s"),
        ("L/s/f/x.wcnf/4711.txt", ["f/x.wcnf"], "L/s"),
        ("L/a_x.log", ["a.wcnf", "f/x.wcnf", "g/x.wcnf"], "L"),
    ],
)
def test_names_are_matched_and_never_guessed(log, instances, solver):
    names = ["a.wcnf", "a-b.wcnf.xz", "twin.cnf", "twin.wcnf", "f/x.wcnf", "g/x.wcnf", "L.wcnf"]
    found = Instances("I", [f"I/{name}" for name in names]).matches(log, "L")
    assert found == ([f"I/{name}" for name in instances], solver)


def test_a_name_stays_text_in_a_spreadsheet(run, tmp_path):
    write(tmp_path, {"=1+1/case1.log": "o -1\nv 10\n"})
    run("=1+1", *BATCH[1:])
    assert rows(tmp_path)["'=1+1/case1.log"]["claimed_cost"] == "-1"


def test_ctrl_c_keeps_the_rows_so_far(run, tmp_path, monkeypatch):
    real = checking.read_wcnf

    def interrupted(path):
        if "case10" in path:
            signal.raise_signal(signal.SIGINT)
        return real(path)

    monkeypatch.setattr(checking, "read_wcnf", interrupted)
    code, _, errors = run("logs/slow", "logs/good/case10.log", *BATCH[1:])
    assert (code, list(rows(tmp_path))) == (3, ["logs/slow/case1_seed2.log"])
    assert "only 1 of 2 files" in errors


def test_bad_files_do_not_stop_the_others(run, tmp_path):
    write(tmp_path, {"problems/case1.wcnf": "h 1 x 0"})
    (tmp_path / "logs/good/circle").symlink_to(tmp_path / "logs")
    (tmp_path / "logs/good/case10.gone").symlink_to("nowhere")
    assert run(*BATCH)[0] == 2
    table = rows(tmp_path)
    assert "case1.wcnf, line 1" in table["logs/slow/case1_seed2.log"]["message"]
    assert table["logs/good/case10.gone"]["verdict"] == "unreadable"
    assert (table["logs/good/case10.log"]["verdict"], len(table)) == ("verified", 7)


def test_running_out_of_memory_skips_one_file(run, monkeypatch):
    real = checking.read_text

    def greedy(path):
        if "bad" in path:
            raise MemoryError
        return real(path)

    monkeypatch.setattr(checking, "read_text", greedy)
    logs = ["logs/bad/case1.log", "logs/good/case100.log"]
    code, output, errors = run(*logs, "--instance", "problems/case1.wcnf")
    assert (code, "case100.log: verified" in output) == (2, True)
    assert "logs/bad/case1.log: out of memory" in errors


def test_the_time_limit_covers_reading_the_instance(run, tmp_path):
    os.mkfifo(tmp_path / "endless.wcnf")
    code, output, _ = run("logs/bad/case1.log", "--instance", "endless.wcnf", "--time-limit", 0.05)
    assert (code, output.split(":")[0]) == (3, "undecided")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["logs"], "needs --instances"),
        (["logs", "--instances", "logs"], "has no .wcnf"),
        (["logs", "--instances", "nowhere"], "cannot be read"),
        (["problems", "--instances", "problems"], "no file to check"),
        ([*BATCH[:-1], "logs/bad/case1.log"], "it is the input file"),
        ([*BATCH[:-1], "problems/case1.wcnf"], "it is the input file"),
        ([*BATCH, "-o", "saved.json"], "-o does not go with"),
        (["-", "--jobs", 2], "standard input"),
    ],
)
def test_bad_usage_is_refused(run, words, cause):
    code, output, errors = run(*words)
    assert (code, output) == (2, "")
    assert cause in errors


def test_last_only(run, tmp_path):
    write(tmp_path, {"early.log": f"o 0\nv 00\n{RIGHT}"})
    words = ["early.log", "--instance", "problems/case1.wcnf"]
    assert (run(*words)[0], run(*words, "--last-only")[0]) == (1, 0)


def test_falsified_clauses_are_listed_with_their_lines(run):
    words = ["logs/bad/case1.log", "--instance", "problems/case1.wcnf", "--falsified"]
    assert "clause 3, on line 3: 5 -2 0" in run(*words)[1]
    listed = json.loads(run(*words, "--json")[1])["falsified"]
    assert listed == [{"clause": 3, "line": 3, "literals": [-2], "weight": 5}]
    assert "falsified" not in json.loads(run(*words[:-1], "--json")[1])


@pytest.mark.parametrize(("claim", "code"), [("the optimum is 3", 0), ("the optimum is 4", 3)])
def test_confirm_comes_before_anything_is_saved(run, tmp_path, claim, code):
    write(tmp_path, {"checker": f"#!/bin/sh\necho 'verified: {claim}'\n"})
    (tmp_path / "checker").chmod(0o755)
    log, confirm = "logs/good/case1.wcnf.out.gz", ["--confirm", "./checker"]
    assert run(log, "--instance", "problems/case1.wcnf", "-o", "r.json", *confirm)[0] == code
    assert run(log, "--instances", "problems", *confirm)[0] == code
    assert (tmp_path / "r.json").exists() == (code == 0)
    if code == 0:
        assert read_result(tmp_path / "r.json").cost == 3
        assert "confirmed by ./checker" in run("r.json", *confirm)[1]
        assert run("r.json", "--confirm", "./missing")[0] == 2
