"""A result as a VeriPB proof, in the kernel subset that CakePB checks.

Only `encoding` must be trusted by a reader of the export. The manual says how the proof works.
"""

from collections.abc import Iterable, Mapping

from verifier.clock import Clock
from verifier.export.veripb.encoding import opb_lines
from verifier.export.veripb.proof import proof_text
from verifier.formats.wcnf import format_wcnf
from verifier.result import Result

__all__ = ["files"]


def files(result: Result, clock: Clock) -> Mapping[str, Iterable[str]]:
    """The text of each file, in chunks, for a result that has been verified.

    A lower bound needs its certificate. To read the proof raises `Undecided` past a limit.
    """
    return {
        "instance.opb": opb_lines(result.formula),
        "instance.wcnf": [format_wcnf(result.formula)],
        "proof.pbp": proof_text(result, clock.poll),
    }
