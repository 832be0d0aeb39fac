"""What a paper's module needs to state its rows. docs/papers/proofs.md shows how."""

from proofs.framework.amounts import Amount, Term, amount, choose, least, total
from proofs.framework.branching import at_most, branching_number
from proofs.framework.errata import Erratum, Loss
from proofs.framework.evidence import (
    Check,
    Evidence,
    Failure,
    Finding,
    Kind,
    Row,
    construction_row,
    demand,
)
from proofs.framework.firings import rule_row
from proofs.framework.formulas import (
    Size,
    all_formulas,
    fitted_formulas,
    parse,
    show,
    small_formulas,
)
from proofs.framework.optima import Confirmations, Costs, optimum
from proofs.framework.patterns import clause, cost, hard
from proofs.framework.sketch import Sketch
from proofs.framework.theorems import key_step, theorem

__all__ = [
    "Amount",
    "Check",
    "Confirmations",
    "Costs",
    "Erratum",
    "Evidence",
    "Failure",
    "Finding",
    "Kind",
    "Loss",
    "Row",
    "Size",
    "Sketch",
    "Term",
    "all_formulas",
    "amount",
    "at_most",
    "branching_number",
    "choose",
    "clause",
    "construction_row",
    "cost",
    "demand",
    "fitted_formulas",
    "hard",
    "key_step",
    "least",
    "optimum",
    "parse",
    "rule_row",
    "show",
    "small_formulas",
    "theorem",
    "total",
]
