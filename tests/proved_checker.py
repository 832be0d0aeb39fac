"""Run the proved checker. Without its build the tests skip, unless REQUIRE_VERIFIED is set."""

import os
import subprocess

import pytest

from tests.support import ROOT
from verifier.clock import Clock
from verifier.export import verified
from verifier.export.confirm import claim_in_words

BUILD = ROOT / "build"
PROGRAM = BUILD / "maxsat-verified"

needs_program = pytest.mark.skipif(
    not PROGRAM.exists() and not os.environ.get("REQUIRE_VERIFIED"),
    reason="the proved checker is not built: run `make verified`, which needs Coq",
)


def run(folder, instance, proof):
    paths = folder / "instance.wcnf", folder / "proof.txt"
    for path, text in zip(paths, (instance, proof), strict=True):
        path.write_bytes(text.encode())
    return subprocess.run([PROGRAM, *paths], capture_output=True, text=True, check=False)


def exported(result):
    """The texts of the instance and of the proof."""
    return ["".join(chunks) for chunks in verified.files(result, Clock()).values()]


def assert_confirmed(folder, result):
    done = run(folder, *exported(result))
    assert (done.returncode, done.stdout) == (0, f"verified: {claim_in_words(result)}\n"), (
        done.stderr,
        *exported(result),
    )
