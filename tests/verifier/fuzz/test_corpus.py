import hashlib
import json
import shutil
from pathlib import Path

import pytest

from tests.support import command
from tests.verifier.fuzz import faulty
from tests.verifier.fuzz.solvers import ALWAYS_UNSATISFIABLE, ROUNDING, files_of
from verifier import InputError, check, check_log, format_wcnf, parse_wcnf, read_result
from verifier.fuzz import Domain
from verifier.fuzz.corpus import read_corpus, write_corpus
from verifier.fuzz.corpus.contents import EDITION
from verifier.fuzz.making.shapes import SHAPES

STORED = Path(__file__).parent / "stored" / "corpus-1"
# A change to the shapes, to the edge cases or to how results are written needs a new edition.
DIGESTS = {1: "ee9701f1c2c7f94a5381c2c1d79cd718f445d4b3cc2ce56cd4db9b60a22ba68f"}


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    assert command("verifier", "corpus", folder).returncode == 0
    return folder


def test_an_edition_never_changes(corpus):
    digest = hashlib.sha256(b"".join(data for _, data in sorted(files_of(corpus).items())))
    assert digest.hexdigest() == DIGESTS[EDITION]


@pytest.mark.parametrize("stored", [False, True])
def test_results_are_certified_and_an_independent_solver_agrees(corpus, stored):
    folder = STORED if stored else corpus
    cases = json.loads((folder / "index.json").read_text())["cases"]
    for case, entry in zip(cases, read_corpus(folder), strict=True):
        result, instance = read_result(folder / case["result"]), parse_wcnf(entry.text)
        assert result.certificate and check(result, instance)
        theirs = check_log(faulty.solve(format_wcnf(instance)), instance).certified
        assert case["status"] == theirs.status
        assert case["cost"] == (None if theirs.cost is None else str(theirs.cost))


def test_every_shape_is_there(corpus):
    assert {entry.group for entry in read_corpus(corpus)} == {"edge", "loose", *SHAPES}


def test_files_are_chosen_and_converted_for_a_domain(corpus):
    entries = {entry.path.stem: entry for entry in read_corpus(corpus)}
    assert entries["edge-only-hard"].text_for(Domain(form="old")).startswith("p wcnf 2 2 1\n")
    assert entries["edge-old-plain"].text_for(Domain()) is None
    assert entries["edge-largest-cost"].text_for(Domain(form="old")) is None
    assert entries["edge-repeated-literal"].text_for(Domain(without=["repeated-literals"])) is None
    assert entries["loose-windows-line-ends"].text_for(Domain()) == "h 1 0\r\n2 -1 0\r\n"


def test_a_changed_file_is_neither_replaced_nor_used(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    (tmp_path / "edge-weight-0.wcnf").write_text("mine")
    before = files_of(tmp_path)
    with pytest.raises(InputError, match="differs"):
        write_corpus(tmp_path)
    with pytest.raises(InputError, match="has changed"):
        read_corpus(tmp_path)
    assert files_of(tmp_path) == before


def test_a_solver_runs_on_a_stored_corpus():
    def run(*options):
        finished = command("verifier", "corpus", STORED, "--json", "--solver", *options)
        files = json.loads(finished.stdout)["files"]
        return finished.returncode, [Path(file["file"]).stem for file in files if file["kind"]]

    assert run(ROUNDING) == (1, ["edge-cost-past-2-to-53"])
    assert run(ROUNDING, "--max-total", 2**53) == (0, [])
    assert run(ALWAYS_UNSATISFIABLE, "--format", "cnf") == (3, [])  # no file fits
