"""Campaigns from Python, and assertions for a solver's own tests."""

from collections.abc import Callable
from typing import TypeAlias

from verifier.arguments import AnyFormula, as_formula
from verifier.clock import Clock
from verifier.formats.files import FilePath
from verifier.formats.wcnf import format_wcnf
from verifier.formula import Formula
from verifier.fuzz.campaigns.campaign import run_campaign
from verifier.fuzz.campaigns.findings import Campaign
from verifier.fuzz.making.domain import Domain
from verifier.fuzz.running.command import Command
from verifier.fuzz.running.functions import Answer, Function, judge_answer
from verifier.fuzz.running.trial import Subject

Solver: TypeAlias = Callable[[Formula], Answer] | str | Command


def fuzz(
    solver: Solver,
    domain: Domain | None = None,
    *,
    seed: int = 0,
    examples: int | None = None,
    time_limit: float | None = None,
    out: FilePath | None = None,
    jobs: int = 1,
    cluster: str | None = None,
) -> Campaign:
    """Run a campaign against a command line, or against a function of a `Formula`.

    A function gives `(cost, literals)` or just the list of literals for an optimum, None if the
    hard clauses are unsatisfiable, the text of a log, or a `Result`. It has no time-out.
    """
    return run_campaign(
        _subject(solver, strict=False),
        domain or Domain(),
        seed=seed,
        examples=examples,
        time_limit=time_limit,
        out=out,
        jobs=jobs,
        cluster=cluster,
    )


def assert_solver(
    solver: Solver, domain: Domain | None = None, *, seed: int = 0, examples: int | None = None
) -> None:
    """Fail, with the smallest instances, unless every answer is whole and is proved right."""
    __tracebackhide__ = True
    subject = _subject(solver, strict=True)
    campaign = run_campaign(subject, domain or Domain(), seed=seed, examples=examples)
    if not campaign:
        traces = [finding.trial.errors for finding in campaign.findings.values()]
        raise AssertionError("\n".join([str(campaign), *filter(None, traces)]))


def assert_answer(formula: AnyFormula, answer: Answer) -> None:
    """The same for one answer, inside a test of your own."""
    __tracebackhide__ = True
    formula = as_formula(formula)
    trial = judge_answer(answer, formula, Clock(), strict=True)
    if trial.verdict != "verified":
        raise AssertionError(f"{trial.kind}: {trial.message}\n{format_wcnf(formula)}")


def _subject(solver: Solver, strict: bool) -> Subject:
    if isinstance(solver, str):
        return Command(solver, strict=strict)
    return solver if isinstance(solver, Command) else Function(solver, strict)
