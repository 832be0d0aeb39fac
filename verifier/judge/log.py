"""Judge a solver's output, by turning it into a result and judging that."""

from dataclasses import replace

from verifier.clock import Clock
from verifier.formats.solver_log import (
    OPTIMUM,
    SATISFIABLE,
    UNSATISFIABLE,
    SolverLog,
    literals_of,
    parse_log,
)
from verifier.formula import INFINITY, Formula, Model, assignment_of
from verifier.judge.asking import new_run
from verifier.judge.claims import (
    Refutation,
    concluded,
    feasible_cost,
    judge_claims,
    search_and_check,
)
from verifier.judge.report import Report
from verifier.result import Result


def check_log(output: str, instance: Formula, *, time_limit: float | None = None) -> Report:
    """Prove or refute what a solver printed for the instance.

    Raises `InputError` if an `s`, `o` or `v` line is malformed.
    """
    return judge_log(parse_log(output), instance, Clock(time_limit))


def judge_log(log: SolverLog, formula: Formula, clock: Clock) -> Report:
    return concluded(lambda: _judge(log, formula, clock), formula.warnings)


def _judge(log: SolverLog, formula: Formula, clock: Clock) -> Report:
    if len(log.statuses) > 1:
        raise Refutation("contradictory-output", f"it says both {' and '.join(log.statuses)}")
    status = log.statuses[0] if log.statuses else None
    if status == UNSATISFIABLE:
        report = judge_claims(Result(formula, "unsatisfiable"), clock)
        if log.cost is not None or log.values:
            message = "the hard clauses are unsatisfiable, as it says, yet it gives a solution"
            raise Refutation("contradictory-output", message)
        return report
    if log.values is not None:
        return _judge_model(log, status, formula, clock)
    if status in (OPTIMUM, SATISFIABLE):
        return _judge_cost_alone(log.cost, status, formula, clock)
    said = f"the solver says {status}" if status else "there is no 's' line"
    return Report("undecided", f"no answer: {said}, and there is no 'v' line", "no-answer")


def _result(formula: Formula, status: str | None, cost: int, model: Model) -> Result:
    assignment = assignment_of(model, formula.variables)
    return Result(formula, "optimum" if status == OPTIMUM else "bounds", cost, assignment)


def _judge_model(log: SolverLog, status: str | None, formula: Formula, clock: Clock) -> Report:
    used = formula.used_variables()
    literals = set(literals_of(log.values or (), used, formula.variables))
    if both := [x for x in literals if x > 0 and -x in literals]:
        raise Refutation("contradictory-model", f"variable {min(both)} is both true and false")
    given = set(map(abs, literals))
    if missing := [variable for variable in used if variable not in given]:
        count = f"{len(missing)} of the {len(used)} variables"
        raise Refutation("short-model", f"{count} have no value; the first is {missing[0]}")

    model = {x for x in literals if x > 0}
    cost = feasible_cost(formula, model) if log.cost is None else log.cost
    report = judge_claims(_result(formula, status, cost, model), clock)
    oddities = {
        "the log has no 's' line": status is None,
        "the log has no 'o' line, so the model's own cost was taken": log.cost is None,
        "the model leaves out variables that are in no clause": len(given) < formula.variables,
        "the model has more variables than the formula": max(given, default=0) > formula.variables,
    }
    return replace(report, warnings=tuple(text for text, holds in oddities.items() if holds))


def _judge_cost_alone(cost: int | None, status: str, formula: Formula, clock: Clock) -> Report:
    """Find a model for the solver, and then judge as if it had printed that one."""
    if status != OPTIMUM and cost is not None and cost > formula.soft_weight:
        raise Refutation("wrong-cost", f"all soft clauses weigh {formula.soft_weight}, not {cost}")
    run = new_run(formula, formula.soft_weight if cost is None else cost, clock)
    if search_and_check(run, INFINITY if cost is None else cost + 1):
        if cost is None:
            raise Refutation("not-satisfiable", "the hard clauses are proved unsatisfiable")
        raise Refutation("wrong-cost", f"it is proved that no assignment costs {cost} or less")
    if cost is None:
        return Report("undecided", "no answer: there is no 'o' line and no 'v' line", "no-answer")
    result = _result(formula, status, int(run.cost), set(run.model or ()))
    if status == OPTIMUM and run.cost < cost:
        found = f"this assignment satisfies every hard clause and costs {run.cost}"
        raise Refutation("not-optimal", f"{cost} is not the optimum: {found}", result.assignment)
    if run.cost < cost:
        found = f"we found one that costs {run.cost}, which does not show that one costs {cost}"
        return Report("undecided", f"the log has no model; {found}", "no-answer")
    report = judge_claims(result, clock)
    scope = "the log has no model, so only its cost was checked, with an assignment of ours"
    return replace(report, details=(scope, *report.details))
