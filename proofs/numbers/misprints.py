"""Errata that are only about a number."""

from proofs.framework import Erratum, at_most
from reference.engine.declaration import Paper

STEP_12_VECTOR = Erratum(
    name="step-12-vector",
    paper=Paper.BLIZNETS_GOLOVNEV,
    place="Proof of Theorem 5, Step 12",
    says="One of the step's vectors is (2+2, 2+3, 2+2, 2+3), and none is worse than (3, 8, 3, 8).",
    flaw="That vector has the branching number 1.3645, which is above the theorem's 1.3579. It is "
    "a misprint, and the theorem stands: the inner branching is (2, 4).",
    repair="The vector is (2+2, 2+4, 2+2, 2+4).",
    question="Is the step's branching number at most this?",
    example="1.3579",
    printed=lambda bound: at_most((2 + 2, 2 + 3, 2 + 2, 2 + 3), bound),
    repaired=lambda bound: at_most((2 + 2, 2 + 4, 2 + 2, 2 + 4), bound),
    truth=lambda bound: at_most([2 + drop for drop in (2, 4)] * 2, bound),
)

ROWS = [STEP_12_VECTOR.row]
