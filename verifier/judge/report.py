"""The outcome of a check."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from verifier.errors import printable, shortened
from verifier.result import Result

Verdict = Literal["verified", "refuted", "undecided"]
Fault = Literal[
    "hard-clause-violated",
    "wrong-cost",
    "short-model",
    "long-model",
    "contradictory-model",
    "contradictory-output",
    "not-optimal",
    "not-unsatisfiable",
    "not-satisfiable",
    "wrong-lower-bound",
    "invalid-certificate",
    "different-instance",
    "no-answer",
]

EXIT_CODES: Mapping[Verdict, int] = {"verified": 0, "refuted": 1, "undecided": 3}

_MOST_LABELS = 12
_CHECKED_BY = {
    "rewrite": "by Z3",
    "lemma": "by unit propagation",
    "relax": "as relaxations, sound for a lower bound only",
}


class Standing(NamedTuple):
    """What a file claims and what is established, whatever the verdict. None is "not known"."""

    claimed_cost: int | None = None
    model_cost: int | None = None  # the true cost of the file's model, if that is feasible
    lower_bound: int | None = None  # on the optimum, by a checked proof; None if unsatisfiable
    upper_bound: int | None = None  # on the optimum, by an evaluated assignment
    assignment: str | None = None  # the file's model; of several, the best


@dataclass(frozen=True)
class Report:
    """True only if the verdict is `verified`, so that `assert check(result)` means what it says."""

    verdict: Verdict
    message: str  # what was proved, or why not
    fault: Fault | None = None
    details: tuple[str, ...] = ()
    better_assignment: str | None = None  # one that refutes a claimed bound
    steps: Mapping[tuple[str, str], int] = field(default_factory=dict)  # by (rule, kind)
    certified: Result | None = field(default=None, repr=False)  # if verified: with its certificate
    warnings: tuple[str, ...] = ()
    lines: tuple[int, ...] = ()  # of a log, with the claim that is refuted
    standing: Standing = field(default=Standing(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __str__(self) -> str:
        lines = [*self.details, *self._step_lines()]
        if self.better_assignment is not None:
            lines.append(f"v {self.better_assignment}")
        head = f"{self.verdict} ({self.fault})" if self.fault else self.verdict
        return "\n  ".join(map(printable, [f"{head}: {self.message}", *lines]))

    def as_json(self) -> dict[str, object]:
        certified = self.certified
        return {
            "verdict": self.verdict,
            "fault": self.fault,
            "message": self.message,
            "details": self.details,
            "status": certified and certified.status,
            "cost": certified and certified.cost,
            "lower_bound": certified and certified.lower_bound,
            "better_assignment": self.better_assignment,
            "steps": [
                {"rule": rule, "step": kind, "count": count, "checked": _checked_by(kind)}
                for (rule, kind), count in self.steps.items()
            ],
            "warnings": self.warnings,
            "lines": self.lines,
            "claimed_cost": self.standing.claimed_cost,
            "established": {
                "model_cost": self.standing.model_cost,
                "lower_bound": self.standing.lower_bound,
                "upper_bound": self.standing.upper_bound,
            },
        }

    def _step_lines(self) -> list[str]:
        by_method: dict[str, Counter[str]] = {}
        for (rule, kind), count in self.steps.items():
            by_method.setdefault(_checked_by(kind), Counter())[rule or kind] += count
        lines = []
        for method, labels in sorted(by_method.items()):
            named = [f"{shortened(label)} {n}" for label, n in labels.most_common(_MOST_LABELS)]
            if len(labels) > _MOST_LABELS:
                named.append(f"and {len(labels) - _MOST_LABELS} more")
            lines.append(f"steps checked {method}: {', '.join(named)}")
        return lines


def _checked_by(kind: str) -> str:
    return _CHECKED_BY.get(kind, "directly by the kernel")
