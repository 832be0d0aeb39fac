"""`python -m reference reduce`"""

import argparse
import json
from typing import TYPE_CHECKING

from verifier.certificate import Certificate
from verifier.clock import Clock, Stopped
from verifier.commands import console
from verifier.errors import InputError
from verifier.formats.certificate_json import format_certificate
from verifier.formats.files import require_writable, same_output, write_text
from verifier.formats.wcnf import format_wcnf, read_wcnf
from verifier.formula import Formula

if TYPE_CHECKING:
    from reference.reducing import Reduction

STEPS_FORMAT = "maxsat-reduction/1"


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "reduce",
        _run,
        "apply the reduction rules alone, and write the smaller formula\n\n"
        "The input's optimum is that of the output plus the offset in its first line.\n"
        "Exits 0, 2 on bad input, and 3 if time runs out; the output is then partly reduced.",
        "python -m reference reduce problem.wcnf -o reduced.wcnf",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="WCNF or CNF, possibly compressed; - is stdin")
    add("-o", "--output", default="-", metavar="WCNF", help="the smaller formula; default: stdout")
    add("--format", choices=("new", "old"), default="new", help="of the output; default: new")
    add("--steps", metavar="JSON", help="also save the steps, in the form of a certificate's")
    add("--rules", metavar="NAME,...", help="only these, and the three that always apply")
    add("--time-limit", type=console.seconds, metavar="S", help="stop after S seconds")


def _run(arguments: argparse.Namespace) -> int:
    from reference.reducing import REDUCTIONS

    rules = None if arguments.rules is None else arguments.rules.split(",")
    if unknown := set(rules or ()).difference(REDUCTIONS):
        raise InputError("--rules", None, f"{min(unknown)!r} is not one of {', '.join(REDUCTIONS)}")
    if arguments.steps is not None and same_output(arguments.steps, arguments.output):
        raise InputError("--steps", None, "cannot go to the same place as the formula")
    for path in filter(None, (arguments.output, arguments.steps)):
        require_writable(path, arguments.file)
    formula, reduction = _reduce(arguments.file, rules, arguments.time_limit)

    lines = [f"offset {reduction.offset}", f"from {_size(formula)} to {_size(reduction.formula)}"]
    lines += [f"rule {name}: {count}" for name, count in reduction.counts.items()]
    if not reduction.finished:
        lines.append("stopped early; more rules may apply")
    comments = "".join(f"c {line}\n" for line in lines)
    write_text(arguments.output, comments + format_wcnf(reduction.formula, arguments.format))
    if arguments.steps is not None:
        steps = format_certificate(Certificate(reduction.steps, "reduce"))
        head = f'"format": {json.dumps(STEPS_FORMAT)}, "offset": {reduction.offset}'
        write_text(arguments.steps, f'{{{head},\n "reduction": {steps}}}\n')
    if "-" not in (arguments.output, arguments.steps):
        print(comments, end="")
    return 0 if reduction.finished else console.STOPPED


def _reduce(
    path: str, rules: list[str] | None, time_limit: float | None
) -> tuple[Formula, "Reduction"]:
    from reference.reducing import prepare, unreduced

    interruptible, clock = console.Interruptible(), Clock(time_limit)
    formula = interruptible.run_on(clock, lambda _: read_wcnf(path))
    if formula is None:
        raise Stopped("stopped before the formula was read, so nothing is written")
    console.warn(formula.warnings)
    finish = interruptible.run_on(clock, lambda _: prepare(formula, rules))
    # A step that is broken into would leave a formula with another optimum.
    reduction = interruptible.run_on(clock, finish, break_in=False) if finish else None
    return formula, reduction or unreduced(formula)


def _size(formula: Formula) -> str:
    return f"{len(formula.used_variables())} variables and {len(formula.clauses)} clauses"
