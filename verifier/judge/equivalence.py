"""Do two formulas have the same optimum, up to an offset? Both optima are certified."""

from dataclasses import dataclass

from verifier.arguments import AnyFormula, as_formula
from verifier.clock import Clock, Stopped
from verifier.formula import Formula, as_integer
from verifier.judge.claims import stopped_report
from verifier.judge.optimum import certified_optimum
from verifier.judge.report import Verdict
from verifier.kernel import Undecided
from verifier.result import Result


@dataclass(frozen=True)
class Comparison:
    """True only if the verdict is `verified`. A side is None if its optimum was not proved."""

    verdict: Verdict
    message: str
    offset: int
    before: Result | None = None
    after: Result | None = None

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.message}"]
        for name, side in ("before", self.before), ("after", self.after):
            if side is not None and side.cost is not None:
                witness = f", by v {side.assignment}" if side.assignment and not self else ""
                lines.append(f"{name}: the optimum is {side.cost}{witness}")
            elif side is not None:
                lines.append(f"{name}: the hard clauses are unsatisfiable")
        return "\n  ".join(lines)

    def as_json(self) -> dict[str, object]:
        return {
            "verdict": self.verdict,
            "message": self.message,
            "offset": self.offset,
            "before": _side_as_json(self.before),
            "after": _side_as_json(self.after),
        }


def _side_as_json(side: Result | None) -> dict[str, object] | None:
    if side is None:
        return None
    return {"status": side.status, "cost": side.cost, "assignment": side.assignment}


def equivalent(
    before: AnyFormula, after: AnyFormula, offset: int = 0, *, time_limit: float | None = None
) -> Comparison:
    """Prove or refute that optimum(before) = optimum(after) + offset.

    Two unsatisfiable formulas are equivalent at any offset. Nothing is claimed about models.
    """
    return compare(as_formula(before), as_formula(after), offset, Clock(time_limit))


def compare(before: Formula, after: Formula, offset: int, clock: Clock) -> Comparison:
    offset = as_integer(offset, "the offset")
    old = None
    try:
        old = certified_optimum(before, clock)
        new = certified_optimum(after, clock)
    except Undecided as reason:
        return Comparison("undecided", str(reason), offset, old)
    except Stopped as stop:
        return Comparison("undecided", stopped_report(stop).message, offset, old)
    return Comparison(*_conclusion(old.cost, new.cost, offset), offset, old, new)


def _conclusion(old: int | None, new: int | None, offset: int) -> tuple[Verdict, str]:
    if old is None and new is None:
        return "verified", "both formulas are unsatisfiable, so any offset holds"
    if old is None or new is None:
        return "refuted", "one formula is unsatisfiable, and the other is not"
    if old == new + offset:
        return "verified", f"the optima agree, with the offset {offset}"
    return "refuted", f"the optima differ by {old - new}, and not by the offset {offset}"
