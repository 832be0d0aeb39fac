"""What `fuzz` and `corpus` share: options for a solver and its domain, and gentle interruption."""

import argparse
import contextlib
import json
import signal
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from verifier.clock import Stopped
from verifier.commands import console
from verifier.features import FEATURES
from verifier.judge.report import EXIT_CODES

if TYPE_CHECKING:
    from verifier.fuzz import Campaign, Command, Domain
    from verifier.fuzz.campaigns.replay import Replay


def positive(text: str) -> int:
    """An argument type."""
    if (value := int(text)) < 1:
        raise ValueError(text)
    return value


def _features(text: str) -> list[str]:
    names = text.split(",")
    if unknown := set(names).difference(FEATURES):
        raise argparse.ArgumentTypeError(f"{min(unknown)!r} is not one of {', '.join(FEATURES)}")
    return names


def _codes(text: str) -> list[int]:
    try:
        return [console.natural(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("expected numbers with commas between") from None


def add_options(parser: argparse.ArgumentParser, solver_required: bool) -> None:
    add = parser.add_argument_group("the solver").add_argument
    add(
        "--solver",
        required=solver_required,
        metavar="COMMAND",
        help="run without a shell; {} is the instance's path, which otherwise comes last",
    )
    add("--timeout", type=console.seconds, metavar="S", help="for each run; default: 10")
    add("--stdin", action="store_true", help="give the instance on standard input")
    add("--anytime", action="store_true", help="at the time-out, send SIGTERM and take its answer")
    add("--strict", action="store_true", help="anything short of a whole answer is a fault")
    add("--last-only", action="store_true", help="judge only its last cost and model")
    add("--exit-codes", type=_codes, metavar="N,...", help="not crashes; default: 0,10,20,30,40")

    add = parser.add_argument_group("what the solver supports").add_argument
    add("--format", choices=("new", "old", "cnf"), help="old has a 'p wcnf' line; default: new")
    add("--unweighted", action="store_true", help="every soft clause has weight 1")
    add("--max-weight", type=positive, metavar="W", help="of a soft clause; default: 2^63 - 1")
    add("--max-total", type=positive, metavar="W", help="of all soft clauses; default: 2^64 - 2")
    add("--max-variables", type=positive, metavar="N", help="default: 100")
    add("--max-occurrences", type=positive, metavar="N", help="clauses that hold one variable")
    add(
        "--without",
        type=_features,
        action="extend",
        metavar="FEATURE,...",
        help=f"any of: {', '.join(FEATURES)}",
    )

    add = parser.add_argument
    add("--json", action="store_true", help="print one JSON object")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", type=positive, default=1, metavar="N", help="run N solvers at once")
    add("--cluster", metavar="ADDRESS", help="run them through this Dask scheduler")


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def command_of(arguments: argparse.Namespace) -> "Command":
    from verifier.fuzz import Command

    options = given(arguments, "timeout", "stdin", "anytime", "strict", "exit_codes", "last_only")
    return Command(arguments.solver, **options)


def domain_of(arguments: argparse.Namespace) -> "Domain":
    from verifier.fuzz import Domain

    maxima = ["max_weight", "max_total", "max_variables", "max_occurrences"]
    limits = given(arguments, "unweighted", "without", *maxima)
    return Domain(form=arguments.format or "new", **limits)


@contextlib.contextmanager
def scratch_caches() -> Iterator[None]:
    """Keep hypothesis from leaving its caches in the user's folder."""
    import tempfile

    from hypothesis.configuration import set_hypothesis_home_dir

    with tempfile.TemporaryDirectory(prefix="maxsat-") as caches:
        set_hypothesis_home_dir(caches)
        yield


def conclude(outcome: "Campaign | Replay", arguments: argparse.Namespace, **more: object) -> int:
    print(json.dumps({**outcome.as_json(), **more}) if arguments.json else outcome)
    if outcome.cause:
        console.error(outcome.cause)
    return EXIT_CODES[outcome.verdict]


class Watcher:
    """Shows progress on a terminal, and turns a signal into `Stopped` at the next `show`.

    Unlike `console.Interruptible` it never breaks in, so no solver is left running.
    """

    def __init__(self) -> None:
        self._signalled = False
        self._progress = console.Progress() if sys.stderr.isatty() else None
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, self._note)

    def show(self, text: str) -> None:
        if self._signalled:
            raise Stopped
        if self._progress:
            self._progress.show(text)

    def close(self) -> None:
        if self._progress:
            self._progress.close()

    def _note(self, *_: object) -> None:
        self._signalled = True
