"""The two files that the proved checker reads."""

from collections.abc import Iterable, Mapping

from verifier.clock import Clock
from verifier.export.verified.instance import instance_text
from verifier.export.verified.proof import proof_lines
from verifier.result import Result

__all__ = ["files"]


def files(result: Result, clock: Clock) -> Mapping[str, Iterable[str]]:
    """For a verified result with its certificate. Raises `Undecided` past a limit."""
    return {
        "instance.wcnf": [instance_text(result.formula)],
        "proof.txt": proof_lines(result, clock),
    }
