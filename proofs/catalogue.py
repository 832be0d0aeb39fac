"""Find every row, and every declared rule that lacks one."""

import importlib
import pkgutil
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from types import ModuleType

from proofs.framework import Failure, Finding, Kind, Row
from reference.engine.declaration import DECLARED, Declared, GlobalRule, LocalRule, Paper


@dataclass(frozen=True)
class Missing:
    """Stands in for the evidence of a declared rule that has no row."""

    name: str = "coverage"
    summary: str = "None."

    def run(self, deep: bool) -> Finding:
        raise Failure("it is declared, and no module under `proofs` lists a row for it")


def modules(package: str) -> Iterator[ModuleType]:
    """Import the package and all that is in it, but for its command line."""
    root = importlib.import_module(package)
    yield root
    for found in pkgutil.walk_packages(root.__path__, f"{package}."):
        if not found.name.endswith("__main__"):
            yield importlib.import_module(found.name)


@cache
def all_rows() -> dict[str, Row]:
    """By name: the kernel's rows, then each paper's, kind by kind."""
    list(modules("reference"))  # a rule is declared when its module is imported
    rows: list[Row] = [row for module in modules("proofs") for row in getattr(module, "ROWS", ())]
    covered = {row.declared.name for row in rows if row.declared}
    rows += [_missing(declared) for name, declared in DECLARED.items() if name not in covered]
    for name, count in Counter(row.name for row in rows).items():
        if count > 1:
            raise ValueError(f"{count} rows are named {name}")
    papers, kinds = [None, *Paper], list(Kind)
    rows.sort(key=lambda row: (papers.index(row.paper), kinds.index(row.kind)))
    return {row.name: row for row in rows}


def _missing(declared: Declared) -> Row:
    kind = Kind.RULE if isinstance(declared, LocalRule | GlobalRule) else Kind.CONSTRUCTION
    return Row(declared.name, kind, [Missing()], next(iter(declared.sources), None), declared)


def paper_name(paper: Paper | None) -> str:
    return paper.name.lower().replace("_", "-") if paper else ""


def select(patterns: Sequence[str]) -> list[Row]:
    """The rows whose name, kind or paper matches one of the patterns. No pattern selects all."""
    rows = all_rows().values()
    chosen: set[str] = set()
    for pattern in patterns or ["*"]:
        matching = [row.name for row in rows if any(fnmatchcase(k, pattern) for k in _keys(row))]
        if not matching:
            raise LookupError(f"no row has the name, kind or paper {pattern!r}; see --list")
        chosen.update(matching)
    return [row for row in rows if row.name in chosen]


def _keys(row: Row) -> list[str]:
    papers = row.declared.sources if row.declared else [row.paper]
    return [row.name, row.kind.value, *map(paper_name, papers)]
