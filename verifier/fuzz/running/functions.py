"""A solver that is a Python function."""

import operator
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any, TypeAlias

from verifier.arguments import as_assignment
from verifier.clock import Clock
from verifier.errors import shortened
from verifier.formats.solver_log import OPTIMUM, UNSATISFIABLE
from verifier.formula import INFINITY, Formula, as_literal
from verifier.fuzz.running.trial import Trial, check_clock, formula_of, judge_output, trial_of
from verifier.judge.claims import judge_result
from verifier.result import Result

# The optimum with a model, an optimal model alone, a log, a result, or None for unsatisfiable.
Answer: TypeAlias = tuple[int, Iterable[int] | str] | list[int] | str | Result | None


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
        log = _as_log(answer, formula)
    except (TypeError, ValueError):
        expected = "(cost, literals) in integers, a list of literals, None, a log or a Result"
        message = f"expected {expected}, found {shortened(repr(answer))}"
        return Trial("refuted", "unreadable-output", message)
    return judge_output(log, formula, clock, strict)


def _as_log(answer: Any, formula: Formula) -> str:
    if answer is None:
        return f"s {UNSATISFIABLE}\n"
    if isinstance(answer, str):
        return answer
    if _is_model(answer):
        model = [as_literal(literal) for literal in answer]
        cost = formula.cost(set(model))
        stated = "" if cost == INFINITY else f"o {cost}\n"
    else:
        cost, model = answer
        stated = f"o {operator.index(cost)}\n"
    if isinstance(model, str):
        model = [v if bit == "1" else -v for v, bit in enumerate(as_assignment(model, formula), 1)]
    # With their signs, literals such as 1 and 10 cannot be taken for bits.
    literals = " ".join(f"{operator.index(literal):+}" for literal in model)
    return f"s {OPTIMUM}\n{stated}v {literals}\n"


def _is_model(answer: Any) -> bool:
    """A list of literals, or numpy's array of them."""
    listed = isinstance(answer, list) or hasattr(answer, "tolist")
    return listed and all(isinstance(item, Integral) for item in answer)
