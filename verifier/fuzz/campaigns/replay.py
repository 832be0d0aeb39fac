"""Run a solver on given files, such as saved findings or a corpus. Nothing is shrunk."""

import contextlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from verifier.clock import NestedClock, Stopped
from verifier.errors import printable
from verifier.fuzz.campaigns.campaign import require_started
from verifier.fuzz.campaigns.findings import ending
from verifier.fuzz.running import workers
from verifier.fuzz.running.drawing import Case
from verifier.fuzz.running.trial import Subject, Trial
from verifier.judge.report import Verdict


@dataclass(frozen=True)
class Replay:
    trials: dict[str, Trial]  # by the name of the file
    finished: bool
    cause: str = ""  # of an interruption that was no signal

    @property
    def verdict(self) -> Verdict:
        if self._count("refuted"):
            return "refuted"
        proved = self.finished and self.trials and not self._count("undecided")
        return "verified" if proved else "undecided"

    def __str__(self) -> str:
        lines = [
            f"{name}: {trial.verdict} ({trial.kind}): {trial.message}"
            for name, trial in self.trials.items()
            if trial.kind
        ]
        lines.append(
            f"{len(self.trials)} files: {self._count('verified')} verified, "
            f"{self._count('refuted')} with faults, {self._count('undecided')} undecided"
            + ending(self.finished, self.cause)
        )
        return "\n".join(map(printable, lines))

    def as_json(self) -> dict[str, object]:
        files = [
            {"file": name, "verdict": t.verdict, "kind": t.kind or None, "message": t.message}
            for name, t in self.trials.items()
        ]
        cause = {"cause": self.cause} if self.cause else {}
        return {"verdict": self.verdict, "finished": self.finished, **cause, "files": files}

    def _count(self, verdict: Verdict) -> int:
        return sum(trial.verdict == verdict for trial in self.trials.values())


def replay(
    subject: Subject,
    texts: Mapping[str, str],
    jobs: int,
    cluster: str | None,
    show: Callable[[str], None],
) -> Replay:
    """`show` is called often, with the progress, and may raise `Stopped` to interrupt."""
    trials: dict[str, Trial] = {}
    clock = NestedClock(None, lambda: show(f"{len(trials)} of {len(texts)} files"))
    try:
        with (
            workers.start(subject, clock, jobs, cluster) as pool,
            contextlib.closing(pool.trials(map(Case, texts.values()), len(texts))) as results,
        ):
            for name, (_, trial) in zip(texts, results, strict=True):
                if not trials:
                    require_started(trial)
                trials[name] = trial
    except Stopped as stop:
        return Replay(trials, len(trials) == len(texts), str(stop))
    return Replay(trials, True)
