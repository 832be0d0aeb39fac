"""Check MaxSAT results without trusting the program that wrote them."""

from typing import TYPE_CHECKING

# First, so that the modules below are loaded with their released names.
from verifier.old_paths import old_submodules

# isort: split
from verifier.errors import InputError
from verifier.formats.result_file import read_result, write_result
from verifier.formats.wcnf import format_wcnf, parse_wcnf, read_wcnf, write_wcnf
from verifier.formula import HARD, Clause, Formula
from verifier.judge.claims import check
from verifier.judge.log import check_log
from verifier.judge.report import Report
from verifier.result import Result

__version__ = "0.2.0"

__all__ = [
    "HARD",
    "Clause",
    "Formula",
    "InputError",
    "Report",
    "Result",
    "check",
    "check_log",
    "format_wcnf",
    "parse_wcnf",
    "read_result",
    "read_wcnf",
    "write_result",
    "write_wcnf",
]

if not TYPE_CHECKING:
    __getattr__ = old_submodules(__name__)
