"""Run a program on many instances, and keep the smallest instance of each kind of fault."""

import contextlib
from collections.abc import Callable
from dataclasses import asdict, replace
from itertools import islice

from verifier.clock import Clock, NestedClock, Stopped
from verifier.formats.files import FilePath
from verifier.fuzz.campaigns.findings import Campaign, Finding
from verifier.fuzz.campaigns.folder import Folder
from verifier.fuzz.campaigns.shrinking import Shrinker
from verifier.fuzz.making.domain import Domain
from verifier.fuzz.running import workers
from verifier.fuzz.running.command import Command, cannot_start
from verifier.fuzz.running.drawing import Case, cases
from verifier.fuzz.running.trial import Subject, Trial, formula_of
from verifier.judge.optimum import certified_optimum
from verifier.kernel import Undecided

DEFAULT_EXAMPLES = 500
_DEPTH = 8  # cases queued for each worker, so that one slow case does not idle the others
_EXPECTED_SECONDS = 10


def run_campaign(
    subject: Subject,
    domain: Domain,
    *,
    seed: int = 0,
    examples: int | None = None,
    time_limit: float | None = None,
    out: FilePath | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    watch: Callable[[Campaign, str], None] = lambda campaign, activity: None,
) -> Campaign:
    """`watch` is called often, with what is going on, and may raise `Stopped` to interrupt."""
    if examples is None and time_limit is None:
        examples = DEFAULT_EXAMPLES
    settings: dict[str, object] = {
        "seed": seed,
        "examples": examples,
        "time_limit": time_limit,
        "domain": asdict(replace(domain, without=sorted(domain.without))),
    }
    command = subject if isinstance(subject, Command) else None
    if command is not None:
        settings["solver"] = command.options()
    session = _Session(domain, lambda: None if out is None else Folder(out, settings, command))
    campaign = session.campaign
    budget = Clock(time_limit)

    def poll() -> None:
        watch(campaign, session.activity)
        try:
            budget.poll()
        except Stopped:
            campaign.finished = True
            raise

    try:
        with workers.start(subject, NestedClock(None, poll), jobs, cluster) as pool:
            drawn = islice(cases(domain, seed), examples)
            with contextlib.closing(pool.trials(drawn, _DEPTH)) as trials:
                for case, trial in trials:
                    session.record(pool, case, trial)
        campaign.finished = True
    except Stopped as stop:
        campaign.cause = str(stop)
    finally:
        session.save()
    return campaign


def require_started(trial: Trial) -> None:
    """For a first trial. Later, the same signs are just a crash."""
    if not trial.started:
        raise cannot_start(trial.message)


class _Session:
    def __init__(self, domain: Domain, open_folder: Callable[[], Folder | None]) -> None:
        self.campaign = Campaign()
        self.activity = ""
        self._domain = domain
        self._open_folder = open_folder
        self._folder: Folder | None = None

    def record(self, pool: workers.Workers, case: Case, trial: Trial) -> None:
        campaign = self.campaign
        if not campaign.counts:  # a solver that cannot be started leaves no folder behind
            require_started(trial)
            if folder := self._open_folder():
                self._folder, campaign.folder = folder, str(folder.path)
                self.save()
        campaign.counts[trial.verdict, trial.kind] += 1
        if trial.verdict == "verified" or trial.kind in campaign.findings:
            return
        self._keep(Finding(case.text, trial))
        if trial.kind != "unchecked":  # our own check is what failed, and slowly
            self._shrink(pool, case, trial)

    def save(self) -> None:
        if self._folder is not None:
            self._folder.save(self.campaign)

    def _shrink(self, pool: workers.Workers, case: Case, trial: Trial) -> None:
        self.activity = f"shrinking {trial.kind}"
        shrinker = Shrinker(pool, self._domain, case, trial)
        shrunk, repeats = False, None
        try:
            shrunk = shrinker.shrink()
            again = pool.trial(shrinker.case)
            repeats = (again.verdict, again.kind) == (trial.verdict, trial.kind)
        finally:
            self.activity = ""
            self._keep(Finding(shrinker.case.text, shrinker.trial, None, shrunk, repeats))

    def _keep(self, finding: Finding) -> None:
        self.campaign.findings[finding.trial.kind] = finding
        with contextlib.suppress(Undecided, Stopped):
            expected = certified_optimum(formula_of(finding.text), Clock(_EXPECTED_SECONDS))
            self.campaign.findings[finding.trial.kind] = replace(finding, expected=expected)
        self.save()
