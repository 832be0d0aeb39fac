"""A log with the true cost of each model, and which of its lines belong together."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple, TypeAlias

from verifier.clock import Clock
from verifier.formats.log_lines import OPTIMUM, UNKNOWN, CostLine, StatusLine, ValuesLine
from verifier.formats.log_models import Flaw, models_of
from verifier.formats.solver_log import Log
from verifier.formula import INFINITY, Cost
from verifier.judge.bounds import Bounds, Witness
from verifier.judge.costs import first_violation, model_in

_BATCH_MODELS, _BATCH_BYTES = 256, 2**26  # for one pass over the clauses


class Priced(NamedTuple):
    """A model, with the cost that the judge found. Its values are not kept."""

    number: int
    cost: Cost
    flaw: Flaw | None
    oddity: str | None


Entry: TypeAlias = StatusLine | CostLine | Priced
Pair: TypeAlias = tuple[CostLine | None, list[Priced]]


@dataclass
class EvaluatedLog:
    statuses: list[StatusLine]
    costs: list[CostLine]
    has_values: bool
    warnings: tuple[str, ...]
    models: list[Priced] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)  # all three kinds, in order
    best: Witness = Witness(INFINITY, None)  # noqa: RUF009 - it is immutable
    violation: str = ""  # of the first whole model that is infeasible
    cut_cost: int | None = None  # the line of a last cost that may have lost digits


def evaluate_log(
    log: Log, bounds: Bounds, clock: Clock, last_only: bool = False, name: str = "the log"
) -> EvaluatedLog:
    """Its models count at once for every log that shares `bounds`."""
    formula = bounds.formula
    statuses = [line for line in log.lines if isinstance(line, StatusLine)]
    costs = [line for line in log.lines if isinstance(line, CostLine)]
    values = [line for line in log.lines if isinstance(line, ValuesLine) and line.text]
    models = models_of(log.lines, formula, clock.poll)
    if last_only:
        costs, models = costs[-1:], iter(deque(models, 1))
    found = EvaluatedLog(statuses, costs, bool(values), formula.warnings + log.warnings)

    size = max(1, min(_BATCH_MODELS, _BATCH_BYTES // (formula.variables + 1)))
    while batch := list(islice(models, size)):
        prices = bounds.evaluate([model.assignment for model in batch], name)
        for (number, assignment, flaw, oddity), cost in zip(batch, prices, strict=True):
            found.models.append(Priced(number, cost, flaw, oddity))
            if not flaw and cost < found.best.cost:
                found.best = Witness(cost, assignment, name)
            if not flaw and cost == INFINITY and not found.violation:
                found.violation = first_violation(formula, model_in(formula, assignment))

    killed = values and values[-1].number == log.unfinished_line and not statuses
    if killed and (flaw := found.models[-1].flaw) and flaw.short and not last_only:
        number = found.models.pop().number
        found.warnings += (f"{name} is cut off inside the model of line {number}",)
    if costs and costs[-1].number == log.unfinished_line and not statuses:
        *earlier, last = (len(str(line.cost)) for line in costs)
        if earlier and earlier[-1] > last:
            found.cut_cost = log.unfinished_line
    found.entries = [*costs, *found.models, *statuses]
    if not last_only:
        found.entries.sort(key=lambda entry: entry.number)
    return found


def pairs(entries: Sequence[Entry]) -> list[Pair]:
    """Every cost and every model, once. A cost has all the models that it is stated for.

    Costs come before their models if a cost comes first, and after them if a model does. A final
    answer may have an order of its own: costs and models after `OPTIMUM FOUND`, or else one
    model with its true cost after the last status.
    """
    before, after = _around_optimum(entries)
    if not after:
        match entries[-3:]:
            case [StatusLine(), CostLine() | Priced() as a, CostLine() | Priced() as b]:
                if a.cost == b.cost:
                    before, after = before[:-2], [a, b]
    parts = [before, after] if len(set(map(type, after))) == 2 else [before + after]
    return [pair for part in parts if part for pair in _pairs_in_one_order(part)]


def _pairs_in_one_order(said: Sequence[CostLine | Priced]) -> Iterator[Pair]:
    cost: CostLine | None = None
    models: list[Priced] = []
    for entry in said:
        if isinstance(entry, Priced):
            models.append(entry)
        elif isinstance(said[0], CostLine) or not models:
            # Where models come first, this cost has none, unless the log ends with some.
            if cost is not None:
                yield cost, models
            cost, models = entry, []
        else:
            if cost is not None:
                yield cost, []
            # Worse models before the last are earlier solutions, whose costs were not printed.
            yield None, [model for model in models if model.cost > models[-1].cost]
            yield entry, [model for model in models if model.cost <= models[-1].cost]
            cost, models = None, []
    yield cost, models


def called_optimal(log: EvaluatedLog) -> list[CostLine | Priced]:
    """With `OPTIMUM FOUND`: the last cost, and each cost and model that follows the status.

    So is what comes just before it, unless the log prints a cost after its last status.
    """
    if all(line.status != OPTIMUM for line in log.statuses):
        return []
    before, after = _around_optimum(log.entries)
    last_status = max(line.number for line in log.statuses if line.status != UNKNOWN)
    answer_follows = bool(log.costs) and log.costs[-1].number > last_status
    return [*log.costs[-1:], *after, *([] if answer_follows else before[-1:])]


def _around_optimum(
    entries: Sequence[Entry],
) -> tuple[list[CostLine | Priced], list[CostLine | Priced]]:
    """The costs and models before the first `OPTIMUM FOUND`, and those after it."""
    before: list[CostLine | Priced] = []
    after: list[CostLine | Priced] = []
    side = before
    for entry in entries:
        if not isinstance(entry, StatusLine):
            side.append(entry)
        elif entry.status == OPTIMUM:
            side = after
    return before, after
