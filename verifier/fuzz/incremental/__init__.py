"""Fuzz incremental solvers through the operations of IPAMIR, against certified answers."""

from verifier.fuzz.incremental.adapters import RC2, Hermax, RC2Stratified
from verifier.fuzz.incremental.calls import OPERATIONS
from verifier.fuzz.incremental.campaign import assert_incremental, fuzz_incremental, replay
from verifier.fuzz.incremental.library import Library
from verifier.fuzz.incremental.session import Checked

__all__ = [
    "OPERATIONS",
    "RC2",
    "Checked",
    "Hermax",
    "Library",
    "RC2Stratified",
    "assert_incremental",
    "fuzz_incremental",
    "replay",
]
