"""What a report says beside its verdict: where, what is established, and the likely mistake.

Nothing here has a say in the verdict, the fault or the certified result: see `_amended`.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from verifier.formula import INFINITY, Cost, Formula, satisfies
from verifier.judge.bounds import Bounds, Witness
from verifier.judge.costs import model_in
from verifier.judge.evaluated_log import Entry, EvaluatedLog, pairs
from verifier.judge.report import Report, Standing

_HEADER = re.compile(r"^[^\S\n]*p\s+(w?cnf)\s+\S+\s+\S+[^\S\n]*([0-9]*)", re.MULTILINE)


def remarks_on_result(report: Report, claimed: int | None, own: Witness, bounds: Bounds) -> Report:
    """`own` is the file's model, with its true cost."""
    lower, upper = _finite(bounds.lower.bound), _finite(bounds.upper.cost)
    standing = Standing(claimed, _finite(own.cost), lower, upper, own.assignment)
    details: Iterable[str] = ()
    if report.verdict == "undecided":
        details = _established(standing, report.fault is None)
    elif report.verdict == "refuted":
        details = _likely_mistakes(report, standing, bounds.formula)
    return replace(_amended(report, details=details), standing=standing)


def remarks_on_log(report: Report, log: EvaluatedLog, bounds: Bounds) -> Report:
    claimed, own = log.costs[-1].cost if log.costs else None, log.best
    if report:
        report = _amended(report, details=_scope(log), warnings=_oddities(log))
    elif report.lines:
        report = _located(report, log)
        claimed = next((c.cost for c in log.costs if c.number in report.lines), claimed)
        blamed = next((m for m in log.models if m.number in report.lines), None)
        if blamed and not blamed.flaw and blamed.cost != own.cost:
            own = Witness(blamed.cost, None)
        elif not blamed and report.fault == "wrong-cost":
            own = Witness(INFINITY, None)  # the cost that is wrong has no model
    return remarks_on_result(report, claimed, own, bounds)


def _amended(
    report: Report, message: str = "", details: Iterable[str] = (), warnings: Iterable[str] = ()
) -> Report:
    return replace(
        report,
        message=message or report.message,
        details=(*details, *report.details) if report else (*report.details, *details),
        warnings=(*report.warnings, *warnings),
    )


def _finite(cost: Cost) -> int | None:
    return None if cost == INFINITY else int(cost)


def _located(report: Report, log: EvaluatedLog) -> Report:
    """Name the lines, and point to the Evaluation's rule if that would not look at them."""
    numbers = " and ".join(map(str, report.lines))
    where = f"line{'s' * (len(report.lines) > 1)} {numbers} of the log"
    if len(log.costs) <= 1 and len(log.models) <= 1:
        about_the_status = report.better_assignment is not None
        return report if about_the_status else _amended(report, details=[f"see {where}"])
    message = f"{where}: {report.message}"
    final: list[Entry] = [*log.statuses, *log.costs[-1:], *log.models[-1:]]
    if set(report.lines) - {entry.number for entry in final}:
        message += "; --last-only judges only the last cost and model"
    return _amended(report, message)


def _scope(log: EvaluatedLog) -> Iterator[str]:
    """How far each line of a verified log was checked."""
    alone = [line.cost for line, models in pairs(log.entries) if line and not models]
    lowest = min([log.best.cost, *alone])
    if lowest < log.best.cost:
        missing = "its lowest cost has no model" if log.models else "the log has no model"
        yield f"{missing}, so only its cost was checked, with an assignment of ours"
    if len(log.models) > 1:
        yield f"all {len(log.models)} models are feasible, and have the costs stated for them"
    if count := sum(cost > lowest for cost in alone):
        yield f"higher costs without a model hold as upper bounds: {count}"


def _oddities(log: EvaluatedLog) -> Iterator[str]:
    if not log.statuses and (log.costs or log.models):
        yield "the log has no 's' line"
    costs = {line.cost for line in log.costs}
    unpriced = [model.number for model in log.models if model.cost not in costs]
    if unpriced and not costs:
        yield "the log has no 'o' line, so the model's own cost was taken"
    elif unpriced:
        yield f"the model of line {unpriced[0]} has no 'o' line, so its own cost was taken"
    yield from dict.fromkeys(model.oddity for model in log.models if model.oddity)


def _established(standing: Standing, unfinished: bool) -> Iterator[str]:
    if standing.model_cost is not None:
        yield f"the model is feasible and costs {standing.model_cost}"
    if unfinished and standing.upper_bound != standing.model_cost:
        yield f"there is a feasible assignment that costs {standing.upper_bound}"
    if unfinished and standing.lower_bound is not None:
        yield f"no assignment costs less than {standing.lower_bound}"


def _likely_mistakes(report: Report, standing: Standing, formula: Formula) -> Iterator[str]:
    claimed, actual = standing.claimed_cost, standing.model_cost
    if report.fault == "not-unsatisfiable" and _header(formula)[0] == "cnf":
        yield (
            "the solver may have taken the 'p cnf' file as plain SAT; "
            "as MaxSAT, each of its clauses is soft with weight 1"
        )
    elif report.fault == "hard-clause-violated" and ": h " not in report.message:
        if top := _header(formula)[1]:
            yield f"the header's top is {top}, which makes a clause of weight {top} or more hard"
    elif report.fault == "contradictory-model" and "several models" in report.message:
        yield "an enumeration that goes on to other costs needs an o line for each of them"
    elif report.fault == "not-optimal" and actual is None:
        if claimed == formula.soft_weight - (standing.upper_bound or 0):
            yield f"{claimed} may be the satisfied weight, but o lines give the falsified weight"
    elif report.fault == "wrong-cost" and claimed is not None and actual is not None:
        if claimed == formula.soft_weight - actual:
            yield f"{claimed} is the satisfied weight, but o lines give the falsified weight"
        elif claimed == -actual:
            yield "the cost has the wrong sign"
        elif standing.assignment and claimed == len(falsified(formula, standing.assignment)):
            yield f"{claimed} is the number of falsified clauses, but the cost is their weight"


def _header(formula: Formula) -> tuple[str, str]:
    """The file's form and its top, as far as it has them."""
    found = _HEADER.search(formula.source.text) if formula.source else None
    return (found[1], found[2]) if found else ("", "")


def falsified(formula: Formula, assignment: str) -> list[int]:
    """The positions, from 0, of the soft clauses that the assignment falsifies."""
    model = model_in(formula, assignment)
    return [
        index
        for index, clause in enumerate(formula.clauses)
        if not clause.hard and not satisfies(model, clause.literals)
    ]
