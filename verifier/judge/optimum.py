"""Find a formula's optimum, and hand it over only once the judge has verified it."""

from dataclasses import replace

from verifier.clock import Clock
from verifier.formula import Formula
from verifier.judge.asking import new_run, search
from verifier.judge.claims import judge_result
from verifier.kernel import Undecided
from verifier.result import Result


def certified_optimum(formula: Formula, clock: Clock) -> Result:
    """A result that is `optimum` or `unsatisfiable`. Raises `Undecided` or `Stopped` otherwise."""
    run = new_run(formula, None, clock)
    search(run)
    # The search is not believed even about which formula it has solved.
    return verified(replace(run.result("core-guided"), formula=formula), clock)


def verified(result: Result, clock: Clock) -> Result:
    """One of our own results, if it is a whole answer and passes `check`."""
    report = judge_result(result, None, clock)
    if not report or result.status == "bounds":
        clock.poll()
        raise Undecided(f"our own answer was not verified: {report.message}")
    return result
