"""What a campaign found."""

from collections import Counter
from dataclasses import dataclass, field
from typing import ClassVar

from verifier.errors import printable
from verifier.formula import Formula
from verifier.fuzz.running.trial import Trial, formula_of
from verifier.judge.report import Verdict
from verifier.result import Result

_SHOWN_LINES = 30
_LEFT_OUT = {
    "no-optimum": "{} of the verified answers claimed no optimum",
    "no-model": "{} of the verified answers had no model, so only their cost was checked",
    "not-applied": "the rule did not fire on {} of the verified instances",
}


@dataclass(frozen=True)
class Finding:
    """The smallest known instance with one kind of fault, or with one kind of undecided answer."""

    text: str
    trial: Trial
    expected: Result | None = None  # certified; None if the campaign ended before that
    shrunk: bool = False  # no edit that we try makes it smaller
    repeats: bool | None = None  # whether a second run ended the same way, if there was one

    @property
    def formula(self) -> Formula:
        return formula_of(self.text)

    def describe(self, most_lines: int | None = None) -> list[str]:
        lines = [self.trial.message]
        if self.expected is not None:
            cost = self.expected.cost
            answer = "unsatisfiable" if cost is None else f"the optimum is {cost}"
            lines.append(f"certified: {answer}")
        if self.repeats is False:
            lines.append("a second run ended differently")
        return [*lines, *self.example(most_lines)]

    def example(self, most_lines: int | None) -> list[str]:
        clauses = self.text.splitlines() or ["(an empty file)"]
        if most_lines is not None and len(clauses) > most_lines:
            clauses[most_lines:] = [f"(and {len(clauses) - most_lines} more lines)"]
        title = "smallest instance:" if self.shrunk else "instance, not fully shrunk:"
        return [title, *(f"  {clause}" for clause in clauses)]

    def more_files(self) -> dict[str, str]:
        """What is saved beside the instance and the solver's output, by name."""
        return {}

    def as_json(self) -> dict[str, object]:
        return {
            "kind": self.trial.kind,
            "verdict": self.trial.verdict,
            "message": self.trial.message,
            "instance": self.text,
            "status": self.expected and self.expected.status,
            "cost": self.expected and self.expected.cost,
            "shrunk": self.shrunk,
            "repeats": self.repeats,
        }


@dataclass
class Campaign:
    """True only if the verdict is `verified`: it ran to its end, and every answer was proved."""

    unit: ClassVar[str] = "instances"
    counts: Counter[tuple[Verdict, str]] = field(default_factory=Counter)  # by verdict and kind
    findings: dict[str, Finding] = field(default_factory=dict)  # by kind
    finished: bool = False  # False while it runs, and if it was interrupted
    folder: str | None = None
    cause: str = ""  # of an interruption that was no signal, such as a lost cluster

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    @property
    def faults(self) -> dict[str, Finding]:
        return {kind: f for kind, f in self.findings.items() if f.trial.verdict == "refuted"}

    @property
    def verdict(self) -> Verdict:
        if self.faults:
            return "refuted"
        tested = self.count("verified") > self.counts["verified", "not-applied"]
        return "verified" if tested and self.finished and not self.findings else "undecided"

    def count(self, verdict: Verdict) -> int:
        return sum(count for (said, _), count in self.counts.items() if said == verdict)

    def totals(self) -> str:
        return (
            f"{self.counts.total()} {self.unit}: {self.count('verified')} verified, "
            f"{self.count('refuted')} with faults, {self.count('undecided')} undecided"
        )

    def __str__(self) -> str:
        lines = []
        for kind, finding in sorted(self.findings.items()):
            verdict = finding.trial.verdict
            label = "fault" if verdict == "refuted" else verdict
            lines.append(f"{label} {kind}, on {self.counts[verdict, kind]} of the {self.unit}")
            shown = finding.describe(_SHOWN_LINES if self.folder else None)
            lines += [f"  {line}" for line in shown]
        lines.append(self.totals() + ending(self.finished, self.cause))
        for kind, remark in _LEFT_OUT.items():
            if count := self.counts["verified", kind]:
                lines.append(remark.format(count))
        if self.folder:
            lines.append(f"saved in {self.folder}")
        return "\n".join(map(printable, lines))

    def as_json(self) -> dict[str, object]:
        return {
            "verdict": self.verdict,
            "finished": self.finished,
            **({"cause": self.cause} if self.cause else {}),
            "instances": self.counts.total(),
            "counts": [
                {"verdict": verdict, "kind": kind or None, "count": count}
                for (verdict, kind), count in sorted(self.counts.items())
            ],
            "findings": [finding.as_json() for _, finding in sorted(self.findings.items())],
        }


def ending(finished: bool, cause: str) -> str:
    return "" if finished else f"; interrupted: {cause}" if cause else "; interrupted"
