"""Read a solver's output: the `s`, `o` and `v` lines of the MaxSAT Evaluation."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from verifier.errors import InputError, quoted
from verifier.formats.files import plain_lines
from verifier.formats.wcnf import MAX_DIGITS

STATUSES = ("OPTIMUM FOUND", "UNSATISFIABLE", "SATISFIABLE", "UNKNOWN")
OPTIMUM, UNSATISFIABLE, SATISFIABLE, UNKNOWN = STATUSES

_TIME_STAMP = re.compile(r"[0-9.]+/[0-9.]+")  # runsolver puts CPU and wall time first
_COLOUR = re.compile("\x1b\\[[0-9;]*m")
_INTEGER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")
_BITS = re.compile("[01]+")


@dataclass(frozen=True)
class SolverLog:
    """What the lines say. Whether that makes sense is for the judge."""

    statuses: tuple[str, ...]  # the distinct `s` lines
    cost: int | None  # from the last `o` line
    values: tuple[str, ...] | None  # the words of the `v` lines


def parse_log(text: str, name: str = "log") -> SolverLog:
    """Other lines are ignored. Raises `InputError` for a malformed `s`, `o` or `v` line."""
    statuses: dict[str, None] = {}
    cost = None
    values: list[str] | None = None
    new_model = True
    for number, line in enumerate(_COLOUR.sub("", plain_lines(text)).split("\n"), 1):
        words = line.split()
        if words and _TIME_STAMP.fullmatch(words[0]):
            del words[0]
        match words:
            case ["s", *rest]:
                if (status := " ".join(rest)) not in STATUSES:
                    raise InputError(name, number, f"unknown status {quoted(status)}")
                statuses[status] = None
            case ["o", *rest]:
                if not _INTEGER.fullmatch(word := " ".join(rest)):
                    raise InputError(name, number, _expected("an integer cost", word))
                cost, new_model = int(word), True
            case ["v", *rest]:
                for word in rest:
                    if not _INTEGER.fullmatch(word) and not _BITS.fullmatch(word):
                        raise InputError(name, number, _expected("a literal or bits", word))
                # An anytime solver prints each better model after its own `o` line.
                if new_model or values is None:
                    values, new_model = [], False
                values += rest
    return SolverLog(tuple(statuses), cost, None if values is None else tuple(values))


def _expected(what: str, word: str) -> str:
    return f"expected {what} (a number has at most {MAX_DIGITS} digits), found {quoted(word)}"


def literals_of(values: tuple[str, ...], used: list[int], variables: int) -> list[int]:
    """The literals that `v` lines state, for a formula with these variables in its clauses.

    Words of 0s and 1s alone are bits, unless they make a whole model only as literals.
    """
    long = [word for word in values if len(word) > MAX_DIGITS]  # these can only be bits
    literals = [int(word) for word in values if len(word) <= MAX_DIGITS and int(word)]
    if not all(map(_BITS.fullmatch, values)):
        return literals + _bit_literals(long)
    bits = "".join(values)
    unfit = len(bits) < max(used, default=0) or (variables, values) == (1, ("1", "0"))
    if unfit and not long and set(literals) >= set(used):
        return literals
    # Several whole models, one after another, must agree.
    repeated = variables > 1 and all(len(word) == variables for word in values)
    return _bit_literals(values if repeated else [bits])


def _bit_literals(models: Iterable[str]) -> list[int]:
    return [v if bit == "1" else -v for bits in models for v, bit in enumerate(bits, 1)]
