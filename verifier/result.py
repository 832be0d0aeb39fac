"""What a solver claims about a formula."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from verifier.arguments import as_assignment, as_formula
from verifier.certificate import Certificate
from verifier.errors import shown
from verifier.formula import INFINITY, MAX_DIGITS, Cost, Formula, as_integer

Status = Literal["optimum", "unsatisfiable", "bounds"]


@dataclass(frozen=True)
class Result:
    """A claim, with or without a certificate. Nothing in it is trusted until `check` passes.

    It obeys the rules of a result file, or raises `ValueError`. The formula may be given as
    PySAT's, and the assignment as signed literals.
    """

    formula: Formula = field(repr=False)
    status: Status
    cost: int | None = None
    assignment: str | None = None  # one 0 or 1 per variable, from variable 1
    lower_bound: int | None = None
    algorithm: str | None = None
    statistics: Mapping[str, object] = field(default_factory=dict, repr=False)
    certificate: Certificate | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.status, str) or self.status not in get_args(Status):
            known = ", ".join(get_args(Status))
            raise ValueError(f"unknown status {shown(self.status)}; expected one of {known}")
        given = [self.cost is not None, self.assignment is not None]
        if self.status == "unsatisfiable" and any(given):
            raise ValueError("an unsatisfiable result can have no cost or assignment")
        if (self.status == "optimum" or any(given)) and not all(given):
            raise ValueError(f"this {self.status} result needs both a cost and an assignment")
        for name, kind in ("algorithm", str), ("certificate", Certificate):
            if not isinstance(getattr(self, name), kind | None):
                raise ValueError(f"the {name} is not a {kind.__name__}")

        exact = vars(self)  # the class is frozen to others
        exact.update(formula=as_formula(self.formula), warnings=tuple(self.warnings))
        if self.assignment is not None:
            exact["assignment"] = as_assignment(self.assignment, self.formula)
        for name in "cost", "lower_bound":
            if exact[name] is not None:
                exact[name] = as_integer(exact[name], f"the {name}")
                if abs(exact[name]) >= 10**MAX_DIGITS:
                    raise ValueError(f"the {name} is past the limit of {MAX_DIGITS} digits")

    @property
    def claimed_bound(self) -> Cost | None:
        """The claim that no assignment costs less than this, if there is one."""
        if self.status == "unsatisfiable":
            return INFINITY
        bounds = [self.lower_bound, self.cost if self.status == "optimum" else None]
        return max((bound for bound in bounds if bound is not None), default=None)
