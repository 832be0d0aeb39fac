"""Misprints that are only about a number."""

from proofs.audit.subjects import ALGORITHM_2
from proofs.audit.witnesses import WITNESSES
from proofs.framework import Erratum, Failure, parse
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula


def _drops(case: str) -> list[int]:
    """How far k falls in each branch of Algorithm 2's move, on the audit's witness of the case."""
    formula = WorkingFormula(parse(WITNESSES[ALGORITHM_2.name][case]).clauses)
    chosen = ALGORITHM_2.choose(formula)
    if chosen is None or chosen.case != case:
        raise Failure(f"the witness of {case} does not reach that case")
    return sorted(int(b.drop) for b in ALGORITHM_2.lookahead.branches(formula, chosen, levels=1))


STEP_12_VECTOR = Erratum(
    name="step-12-vector",
    paper=Paper.BLIZNETS_GOLOVNEV,
    place="Proof of Theorem 5, Step 12",
    says="If both branches go on with Theorem 2's second vector, the step gives "
    "(2+2, 2+3, 2+2, 2+3), and that is no worse than (3, 8, 3, 8).",
    flaw="That vector has the branching number 1.3645, which is above the theorem's 1.3579. The "
    "sentence before it has (2, 4), so the theorem stands. It may be damage in our copy.",
    repair="The vector is (2+2, 2+4, 2+2, 2+4).",
    question="Run line 12 and this case of Theorem 2, each on its worst known formula: what "
    "vector do they make together?",
    example="Lemma 11, Case 1.2",
    printed=lambda case: (2 + 2, 2 + 3, 2 + 2, 2 + 3),
    repaired=lambda case: (2 + 2, 2 + 4, 2 + 2, 2 + 4),
    truth=lambda case: tuple(a + b for a in _drops("line 12") for b in _drops(case)),
)

ROWS = [STEP_12_VECTOR.row]
