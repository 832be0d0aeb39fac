"""`python -m verifier incremental`"""

import argparse
import os
from contextlib import closing, suppress
from functools import partial

from verifier.clock import NestedClock, Stopped
from verifier.commands import console
from verifier.commands.solver_options import Watcher, conclude, given, positive, scratch_caches
from verifier.errors import InputError
from verifier.formats.files import read_text

_FOR_DRAWING = ("without", "max_variables", "max_weight", "seed", "examples", "time_limit", "out")


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "incremental",
        _run,
        "find the shortest calls that break an IPAMIR library\n\n"
        "Exits 0 if every answer is verified, 1 with faults, 2 if the library cannot be loaded,\n"
        "and 3 with no fault if an answer is undecided or the campaign is interrupted.",
        "python -m verifier incremental ./libsolver.so --out faults",
    )
    add = parser.add_argument
    add("library", metavar="LIBRARY", help="a shared library with the functions of IPAMIR")
    add("--seed", type=int, metavar="N", help="default: 0")
    add("--examples", type=positive, metavar="N", help="default: 200, or no end with --time-limit")
    add("--time-limit", type=console.seconds, metavar="S", help="for the whole campaign")
    add("--timeout", type=console.seconds, default=10, metavar="S", help="per call; default: 10")
    add("--out", metavar="DIR", help="keep the shortest calls for each kind of fault here")
    add("--replay", nargs="+", metavar="PATH", help="only run these calls or campaign folders")
    add("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("what the solver supports").add_argument
    add("--max-variables", type=positive, metavar="N", help="default: 10")
    add("--max-weight", type=positive, metavar="W", help="default: 2^40")
    add(
        "--without",
        type=lambda text: text.split(","),
        action="extend",
        metavar="OPERATION,...",
        help="such as assume, lower-weight or zero-weight; an unknown name shows them all",
    )


def _run(arguments: argparse.Namespace) -> int:
    from verifier.fuzz.incremental import Library, fuzz_incremental
    from verifier.fuzz.incremental.campaign import BadLimit

    if not hasattr(os, "fork"):
        raise InputError(arguments.library, None, "running a library needs a POSIX system")
    if arguments.replay:
        return _replay(arguments)
    with scratch_caches(), closing(Watcher()) as watcher:
        try:
            campaign = fuzz_incremental(
                partial(Library, arguments.library),
                watch=lambda so_far, activity: watcher.show(f"{so_far.totals()}  {activity}"),
                **given(arguments, "timeout", *_FOR_DRAWING),
            )
        except BadLimit as reason:
            raise InputError("an option is wrong", None, str(reason)) from None
    return conclude(campaign, arguments, folder=campaign.folder)


def _replay(arguments: argparse.Namespace) -> int:
    from verifier.fuzz.campaigns.folder import saved_instances
    from verifier.fuzz.campaigns.replay import Replay
    from verifier.fuzz.incremental import Library
    from verifier.fuzz.incremental.campaign import CALLS, outcome
    from verifier.fuzz.incremental.code import parse_calls
    from verifier.fuzz.incremental.session import Subject

    if given(arguments, *_FOR_DRAWING):
        cause = "runs calls as they are, so it takes no seed, budget, --out or limit on them"
        raise InputError("--replay", None, cause)
    paths = [str(path) for place in arguments.replay for path in saved_instances(place, CALLS)]
    sequences = {path: parse_calls(read_text(path), path) for path in paths}
    subject = Subject(partial(Library, arguments.library), arguments.timeout)
    trials = {}
    with closing(Watcher()) as watcher, suppress(Stopped):
        for path, calls in sequences.items():
            clock = NestedClock(None, partial(watcher.show, path))
            trials[path] = outcome(subject.run(calls, clock))
    return conclude(Replay(trials, len(trials) == len(sequences)), arguments)
