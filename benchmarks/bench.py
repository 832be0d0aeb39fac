"""What the experiments share: their settings, and the section of the page that each gives."""

import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias, TypeVar

from benchmarks.processes import Ours
from verifier import Formula, write_wcnf

US = "solve + check"
PAPER = "paper alone"

Table: TypeAlias = tuple[Sequence[str], Sequence[Sequence[object]]]  # its head, and its rows
_Case = TypeVar("_Case")
_Outcome = TypeVar("_Outcome")


class NotRun(Exception):
    """An experiment lacks an input. The message says which."""


@dataclass
class Bench:
    scratch: Path
    figures: Path
    repeats: int = 3
    jobs: int = 1
    small: bool = False  # tiny sizes, to try the experiments out
    limit: float = 30  # for each file of a folder
    real: Path | None = None
    covering: Path | None = None
    verified: Path | None = None
    cake_pb: Path | None = None
    # By file: our copy of it and our run on that, for the experiments that follow.
    attempts: dict[Path, tuple[Path, Ours | str]] = field(default_factory=dict)

    def folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def file(self, formula: Formula) -> Path:
        path = self.folder() / "formula.wcnf"
        write_wcnf(formula, path)
        return path

    def each(self, measure: Callable[[_Case], _Outcome], cases: Iterable[_Case]) -> list[_Outcome]:
        """Measure the cases, `jobs` at a time."""

        def announced(case: _Case) -> _Outcome:
            print(f"  {getattr(case, 'name', case)}", file=sys.stderr)
            return measure(case)

        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(announced, cases))


@dataclass
class Section:
    """An experiment's part of the page. `raw` is saved beside it, and is at least its table."""

    timed: bool = True
    targets: list[Sequence[str]] = field(default_factory=list)
    table: Table | None = None
    raw: Table | None = None

    def target(self, what: str, value: float, most: float, unit: str = "\u00d7") -> None:
        self.goal(what, f"{value:.2f}{unit}", f"at most {most:.3g}{unit}", value <= most)

    def goal(self, what: str, value: object, wanted: str, met: bool) -> None:
        self.targets.append((what, str(value), wanted, "yes" if met else "**no**"))

    def text(self) -> str:
        targets = ["Target", "Measured", "Wanted", "Met"], self.targets
        return "\n\n".join(_markdown(*t) for t in (targets, self.table) if t and t[1])


def _markdown(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cell(value: object) -> str:
        return format(
            value, ".2f" if isinstance(value, float) else "," if isinstance(value, int) else ""
        )

    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(map(cell, line)) + " |" for line in lines)
