"""Fuzz MaxSAT solvers against certified answers. Strategies are in `verifier.fuzz.strategies`."""

from typing import TYPE_CHECKING

from verifier.features import FEATURES
from verifier.fuzz.campaigns.findings import Campaign, Finding
from verifier.fuzz.making.domain import Domain
from verifier.fuzz.running.command import Command
from verifier.fuzz.testing import assert_answer, assert_solver, fuzz
from verifier.old_paths import old_submodules

__all__ = [
    "FEATURES",
    "Campaign",
    "Command",
    "Domain",
    "Finding",
    "assert_answer",
    "assert_solver",
    "fuzz",
]

if not TYPE_CHECKING:
    __getattr__ = old_submodules(__name__)
