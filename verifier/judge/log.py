"""Judge every claim of a solver's output: its statuses, and each cost with its model."""

from dataclasses import replace

from verifier.arguments import AnyFormula, as_formula
from verifier.clock import Clock, Stopped
from verifier.formats.log_lines import (
    OPTIMUM,
    SATISFIABLE,
    UNKNOWN,
    UNSATISFIABLE,
    CostLine,
    StatusLine,
)
from verifier.formats.solver_log import Log, SolverLog, read_log
from verifier.formula import INFINITY, Formula
from verifier.judge.bounds import Bounds
from verifier.judge.claims import Refutation, concluded, refuted_by, stopped_report, verified
from verifier.judge.evaluated_log import EvaluatedLog, called_optimal, evaluate_log, pairs
from verifier.judge.remarks import remarks_on_log
from verifier.judge.report import Report
from verifier.result import Result


def check_log(
    output: str, instance: AnyFormula, *, time_limit: float | None = None, last_only: bool = False
) -> Report:
    """Prove or refute what a solver printed for the instance.

    With `last_only`, only the last cost and the last model count, as in the MaxSAT Evaluation.
    Raises `InputError` if a line is a malformed claim, or may hide one.
    """
    clock, formula = Clock(time_limit), as_formula(instance)
    return _judge_lines(read_log(output), formula, clock, last_only)


def judge_log(log: SolverLog, formula: Formula, clock: Clock, last_only: bool = False) -> Report:
    return _judge_lines(log.whole(), formula, clock, last_only)


def _judge_lines(log: Log, formula: Formula, clock: Clock, last_only: bool) -> Report:
    bounds = Bounds(formula)
    try:
        evaluated = evaluate_log(log, bounds, clock, last_only)
    except Stopped as stop:
        return replace(stopped_report(stop), warnings=formula.warnings + log.warnings)
    return judge_evaluated(evaluated, bounds, clock)


def judge_evaluated(log: EvaluatedLog, bounds: Bounds, clock: Clock) -> Report:
    """`bounds` are those that the log was evaluated with."""
    report = concluded(lambda: _judge(log, bounds, clock), log.warnings)
    if log.cut_cost in report.lines:
        cut = f"the log may be cut off inside the cost on line {log.cut_cost}"
        report = Report("undecided", f"{cut}; if not, {report.message}", warnings=report.warnings)
    return remarks_on_log(report, log, bounds)


def _judge(log: EvaluatedLog, bounds: Bounds, clock: Clock) -> Report:
    said = {line.status: line.number for line in log.statuses if line.status != UNKNOWN}
    if UNSATISFIABLE in said:
        return _judge_unsatisfiable(log, said, bounds, clock)
    alone = _require_right_models(log)
    lowest = min(alone, key=lambda line: line.cost, default=None)
    optimum = max(called_optimal(log), key=lambda entry: entry.cost, default=None)
    if said and not log.models and log.costs and optimum is None:
        _require_at_most_all_weight(log.costs[-1], bounds.formula)

    try:
        if lowest is not None and bounds.decide(lowest.cost + 1, clock):
            message = f"it is proved that no assignment costs {lowest.cost} or less"
            raise Refutation("wrong-cost", message, lines=[lowest.number])
    except Stopped:
        if lowest is None or optimum is None or lowest.cost >= optimum.cost:
            raise
        message = f"it gives the cost {lowest.cost}, and yet calls {optimum.cost} the optimum"
        raise Refutation("contradictory-output", message, lines=[lowest.number]) from None
    if optimum is not None and not bounds.decide(optimum.cost, clock):
        raise refuted_by(bounds.upper, optimum.cost, optimum.cost, [optimum.number, said[OPTIMUM]])
    if said and not log.costs and not log.models and bounds.decide(INFINITY, clock):
        message = "the hard clauses are proved unsatisfiable"
        raise Refutation("not-satisfiable", message, lines=said.values())
    return _strongest_claim(log, bool(said), optimum is not None, bounds)


def _judge_unsatisfiable(
    log: EvaluatedLog, said: dict[str, int], bounds: Bounds, clock: Clock
) -> Report:
    if len(said) > 1:
        message = f"it says both {' and '.join(said)}"
        raise Refutation("contradictory-output", message, lines=said.values())
    if not bounds.decide(INFINITY, clock):
        raise refuted_by(bounds.upper, INFINITY, None, said.values())
    if log.costs or log.has_values:
        message = "the hard clauses are unsatisfiable, as it says, yet it gives a solution"
        raise Refutation("contradictory-output", message, lines=said.values())
    return verified(Result(bounds.formula, "unsatisfiable"), bounds.lower)


def _require_right_models(log: EvaluatedLog) -> list[CostLine]:
    """Each model is whole and feasible, and has its stated cost. Gives the costs without one."""
    for model in log.models:
        if model.flaw:
            raise Refutation(model.flaw.fault, model.flaw.message, lines=[model.number])
        if model.cost == INFINITY:
            raise Refutation("hard-clause-violated", log.violation, lines=[model.number])
    stated = [(line, models) for line, models in pairs(log.entries) if line is not None]
    for line, models in stated:
        for model in (model for model in models if model.cost != line.cost):
            message = f"the assignment costs {model.cost}, not {line.cost}"
            lines = [line.number, model.number]
            if any(other.cost == line.cost for other in models):
                message = f"of several models for one cost, {message}"
                raise Refutation("contradictory-model", message, lines=lines)
            raise Refutation("wrong-cost", message, lines=lines)
    return [line for line, models in stated if not models]


def _require_at_most_all_weight(line: CostLine, formula: Formula) -> None:
    if line.cost > formula.soft_weight:
        message = f"all soft clauses weigh {formula.soft_weight}, not {line.cost}"
        raise Refutation("wrong-cost", message, lines=[line.number])


def _strongest_claim(log: EvaluatedLog, answered: bool, optimal: bool, bounds: Bounds) -> Report:
    """Nothing in the log is false. It is verified once an assignment has its lowest cost."""
    if not log.models and not answered:
        status = f"the solver says {UNKNOWN}" if log.statuses else "there is no 's' line"
        return _no_answer(f"no answer: {status}, and there is no 'v' line")
    if not log.models and not log.costs:
        return _no_answer("no answer: there is no 'o' line and no 'v' line")
    if log.models and log.costs:
        cost, model, end = log.costs[-1], log.models[-1], log.entries[-1]
        finished = optimal or (isinstance(end, StatusLine) and end.status == SATISFIABLE)
        # A log that is cut off between a cost and its model ends with the better of the two.
        worsens = (cost.number > model.number) == (cost.cost > model.cost)
        if cost.cost != model.cost and (finished or (answered and worsens)):
            last = f"the last one, on line {model.number}, costs {model.cost}"
            return _no_answer(f"the log has no model for its answer {cost.cost}: {last}")

    lowest = int(min([log.best.cost, *(line.cost for line in log.costs)]))
    witness = log.best if log.best.cost == lowest else bounds.upper
    if witness.cost != lowest:
        found = f"one that costs {witness.cost}, which does not show that one costs {lowest}"
        return _no_answer(f"the log has no model for its cost; we found {found}")
    if optimal or lowest == 0:
        return verified(Result(bounds.formula, "optimum", lowest, witness.assignment), bounds.lower)
    return verified(Result(bounds.formula, "bounds", lowest, witness.assignment), None)


def _no_answer(message: str) -> Report:
    return Report("undecided", message, "no-answer")
