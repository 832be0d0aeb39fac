"""PySAT's and hermax's solvers as solver objects. Each declares what its manual allows."""

from collections.abc import Callable, Collection
from contextlib import closing
from importlib import import_module
from typing import Any

from verifier.fuzz.incremental.calls import OPERATIONS


def _all_but(*missing: str) -> tuple[str, ...]:
    return tuple(operation for operation in OPERATIONS if operation not in missing)


class RC2:
    """The options are those of PySAT's `RC2`, whose weights can only be added to."""

    operations: Collection[str] = _all_but("assume", "assume-new", "assume-soft", "lower-weight")

    def __init__(self, **options: Any) -> None:
        from pysat.formula import WCNF

        self._options = options
        self._formula = WCNF()  # what comes before the first solve goes to the constructor
        self._solver: Any = None
        self._weights: dict[int, int] = {}

    def add_hard(self, literals: list[int]) -> None:
        self._add(literals, None)

    def add_soft_lit(self, literal: int, weight: int) -> None:
        more = weight - self._weights.get(literal, 0)
        if more < 0:
            raise NotImplementedError("RC2 cannot lower a weight")
        self._weights[literal] = weight
        if more:
            self._add([-literal], more)

    def solve(self) -> tuple[int, list[int]] | None:
        if self._solver is None:
            self._solver = self._construct(import_module("pysat.examples.rc2"))
        model = self._solver.compute()
        return None if model is None else (self._solver.cost, model)

    def close(self) -> None:
        if self._solver is not None:
            self._solver.delete()

    def _construct(self, rc2: Any) -> Any:
        return rc2.RC2(self._formula, **self._options)

    def _add(self, literals: list[int], weight: int | None) -> None:
        if self._solver is None:
            self._formula.append(literals, weight)
        else:
            self._solver.add_clause(literals, weight)


class RC2Stratified(RC2):
    """Hardening is off unless `nohard=False` is given, as when `rc2.py` itself solves again."""

    def _construct(self, rc2: Any) -> Any:
        return rc2.RC2Stratified(self._formula, **{"nohard": True, **self._options})


class Hermax:
    """Takes a class of hermax, or the name of one in `hermax.incremental`."""

    def __init__(self, kind: str | Callable[[], Any]) -> None:
        new = getattr(import_module("hermax.incremental"), kind) if isinstance(kind, str) else kind
        self._solver = new()
        self._assumptions: list[int] = []
        self._new = new

    @property
    def operations(self) -> Collection[str]:
        """hermax says nothing of assuming a new variable, and some of it refuses weight 0."""
        try:
            with closing(self._new()) as spare:
                spare.set_soft(1, 0)
        except (NotImplementedError, ValueError):
            return _all_but("assume-new", "zero-weight")
        return _all_but("assume-new")

    def add_hard(self, literals: list[int]) -> None:
        self._solver.add_clause(literals)

    def add_soft_lit(self, literal: int, weight: int) -> None:
        self._solver.set_soft(-literal, weight)  # hermax names the literal that costs nothing

    def assume(self, literal: int) -> None:
        self._assumptions.append(literal)

    def solve(self) -> tuple[int, list[int]] | None:
        assumptions, self._assumptions = self._assumptions, []
        self._solver.solve(assumptions=assumptions)
        status = self._solver.get_status().name
        if status == "UNSAT":
            return None
        if status == "ERROR":
            raise NotImplementedError("its status is ERROR")
        if status != "OPTIMUM":
            raise RuntimeError(f"its status is {status}, and nothing interrupted it")
        return self._solver.get_cost(), self._solver.get_model()

    def close(self) -> None:
        self._solver.close()
