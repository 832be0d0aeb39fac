"""A solver that is a Python function."""

import operator
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from verifier.clock import Clock
from verifier.errors import shortened
from verifier.formats.solver_log import OPTIMUM, UNSATISFIABLE
from verifier.formula import Formula
from verifier.fuzz.running.trial import Trial, check_clock, formula_of, judge_output, trial_of
from verifier.judge.claims import judge_result
from verifier.result import Result

# The optimum with a model as signed literals, a solver's log, a result, or None for unsatisfiable.
Answer: TypeAlias = tuple[int, Iterable[int]] | str | Result | None


@dataclass(frozen=True)
class Function:
    solve: Callable[[Formula], Answer]
    strict: bool = False

    def __call__(self, text: str, clock: Clock) -> Trial:
        formula = formula_of(text)
        try:
            answer = self.solve(formula)
        except (Exception, SystemExit) as error:
            return crash(error)
        return judge_answer(answer, formula, clock, self.strict)


def crash(error: BaseException) -> Trial:
    name = type(error).__name__
    trace = "".join(traceback.format_exception(error))
    return Trial("refuted", f"crash-{name}", shortened(f"it raised {error!r}", 200), errors=trace)


def judge_answer(answer: Answer, formula: Formula, clock: Clock, strict: bool) -> Trial:
    if isinstance(answer, Result):
        return trial_of(judge_result(answer, formula, check_clock(clock)), strict, has_model=True)
    try:
        log = _as_log(answer)
    except (TypeError, ValueError):
        expected = "(cost, literals) in integers, None, a log or a Result"
        message = f"expected {expected}, found {shortened(repr(answer))}"
        return Trial("refuted", "unreadable-output", message)
    return judge_output(log, formula, clock, strict)


def _as_log(answer: tuple[int, Iterable[int]] | str | None) -> str:
    if answer is None:
        return f"s {UNSATISFIABLE}\n"
    if isinstance(answer, str):
        return answer
    cost, model = answer
    # With their signs, literals such as 1 and 10 cannot be taken for bits.
    literals = " ".join(f"{operator.index(literal):+}" for literal in model)
    return f"s {OPTIMUM}\no {operator.index(cost)}\nv {literals}\n"
