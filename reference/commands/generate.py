"""`python -m reference generate`"""

import argparse
import inspect
from collections.abc import Callable
from functools import partial
from typing import get_args

from reference import families
from verifier.commands import console
from verifier.formats.files import require_writable
from verifier.formats.wcnf import Form, write_wcnf
from verifier.formula import Formula

# Each family's function, and an example of its flags, which are that function's parameters.
_FAMILIES: dict[str, tuple[Callable[..., Formula], str]] = {
    "above-matching": (families.above_matching_family, "--a 20 --b 1000 --k 10 --seed 1"),
    "edge-cover": (families.edge_cover_family, "--vertices 21"),
    "random": (families.random_family, "--variables 24 --clauses 100 --width 2"),
    "occurrences": (families.occurrences_family, "--variables 2000 --occurrences 3 --width 3"),
}


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "generate",
        lambda _: console.BAD_INPUT,  # each family has its own
        "write a formula of a seeded family, as WCNF",
        "python -m reference generate above-matching --a 20 --b 1000 --k 10 --seed 1",
    )
    choices = parser.add_subparsers(required=True, metavar="FAMILY")
    for name, (build, example) in _FAMILIES.items():
        family = console.add_command(
            choices,
            name,
            partial(_run, build),
            inspect.getdoc(build) or "",
            f"python -m reference generate {name} {example}",
        )
        for flag in inspect.signature(build).parameters:
            if flag == "seed":
                family.add_argument("--seed", type=int, default=0, help="default: 0")
            else:
                family.add_argument(f"--{flag}", type=console.natural, required=True)
        family.add_argument("--format", choices=get_args(Form), default="new", help="default: new")
        family.add_argument("-o", "--output", default="-", metavar="FILE", help="default: stdout")


def _run(build: Callable[..., Formula], arguments: argparse.Namespace) -> int:
    require_writable(arguments.output)
    try:
        formula = build(*(getattr(arguments, flag) for flag in inspect.signature(build).parameters))
    except ValueError as reason:
        console.error(reason)
        return console.BAD_INPUT
    write_wcnf(formula, arguments.output, arguments.format)
    return 0
