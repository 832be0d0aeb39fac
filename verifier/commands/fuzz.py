"""`python -m verifier fuzz`"""

import argparse
import sys
from contextlib import closing

from verifier.commands import console, solver_options
from verifier.commands.solver_options import Watcher, command_of, conclude, domain_of, positive
from verifier.errors import InputError
from verifier.formats.files import read_text
from verifier.formats.wcnf import parse_wcnf


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "fuzz",
        _run,
        "find the smallest files that break a solver\n\n"
        "Exits 0 if every answer is verified, 1 with faults, 2 if the solver cannot be started,\n"
        "and 3 with no fault if an answer is undecided or the campaign is interrupted.",
        "python -m verifier fuzz --solver './my-solver {}' --out faults",
    )
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="default: 0")
    add("--examples", type=positive, metavar="N", help="default: 500, or no end with --time-limit")
    add("--time-limit", type=console.seconds, metavar="S", help="for the whole campaign")
    add("--out", metavar="DIR", help="keep the smallest instance of each kind of fault here")
    add("--replay", nargs="+", metavar="PATH", help="only run these files or campaign folders")
    solver_options.add_options(parser, solver_required=True)


def _run(arguments: argparse.Namespace) -> int:
    return _replay(arguments) if arguments.replay else _campaign(arguments)


def _campaign(arguments: argparse.Namespace) -> int:
    from verifier.fuzz import Campaign
    from verifier.fuzz.campaigns.campaign import run_campaign

    campaign = Campaign()

    def watch(so_far: Campaign, activity: str) -> None:
        nonlocal campaign
        campaign = so_far
        watcher.show(f"{so_far.totals()}  {activity}")

    with solver_options.scratch_caches(), closing(Watcher()) as watcher:
        try:
            campaign = run_campaign(
                command_of(arguments),
                domain_of(arguments),
                seed=arguments.seed or 0,
                examples=arguments.examples,
                time_limit=arguments.time_limit,
                out=arguments.out,
                jobs=arguments.jobs,
                cluster=arguments.cluster,
                watch=watch,
            )
        except (InputError, OSError, MemoryError):
            if campaign.findings:  # a full disk must not take these with it
                conclude(campaign, arguments, folder=campaign.folder)
                sys.stdout.flush()
            raise
    if campaign.findings and campaign.count("verified") < campaign.counts.total() // 20:
        console.warn(["next to nothing was verified; does the solver need another --format?"])
    return conclude(campaign, arguments, folder=campaign.folder)


def _replay(arguments: argparse.Namespace) -> int:
    from verifier.fuzz import Domain
    from verifier.fuzz.campaigns.folder import saved_instances
    from verifier.fuzz.campaigns.replay import replay

    for_drawing = [arguments.seed, arguments.examples, arguments.time_limit, arguments.out]
    if any(value is not None for value in for_drawing) or domain_of(arguments) != Domain():
        cause = "runs files as they are, so it takes no seed, budget, --out or limit on instances"
        raise InputError("--replay", None, cause)
    paths = [str(path) for given in arguments.replay for path in saved_instances(given)]
    texts = {path: read_text(path) for path in paths}
    for path, text in texts.items():
        parse_wcnf(text, path)  # an unreadable file is not the solver's fault
    with closing(Watcher()) as watcher:
        command = command_of(arguments)
        outcome = replay(command, texts, arguments.jobs, arguments.cluster, watcher.show)
    return conclude(outcome, arguments)
