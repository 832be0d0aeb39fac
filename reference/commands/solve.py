"""`python -m reference solve`"""

import argparse

from reference.options import Options, OutsideDomain
from reference.solving import ALGORITHMS, Job
from verifier.clock import Clock
from verifier.commands import console
from verifier.errors import InputError
from verifier.formats.files import name_of, require_writable
from verifier.formats.result_file import write_result
from verifier.formats.solver_log import OPTIMUM, SATISFIABLE, UNKNOWN, UNSATISFIABLE
from verifier.formats.wcnf import read_wcnf
from verifier.result import Result

_MSE_EXIT_CODES = {OPTIMUM: 30, UNSATISFIABLE: 20, SATISFIABLE: 10, UNKNOWN: 0}


def register(commands: console.Commands) -> None:
    parser = console.add_command(
        commands,
        "solve",
        _run,
        "solve a WCNF file, and write a result with its certificate\n\n"
        "Prints the MaxSAT Evaluation's s, o and v lines. Exits 0 with an answer, 2 on bad input,\n"
        "and 3 if the time limit, Ctrl-C or SIGTERM stops it, with the bounds so far.",
        "python -m reference solve problem.wcnf --algorithm above-matching -o result.json",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="WCNF or CNF, possibly compressed; - is stdin")
    add("-o", "--output", metavar="RESULT", help="the result file; - prints it and nothing else")
    add(
        "--algorithm",
        choices=ALGORITHMS,
        default="auto",
        metavar="NAME",
        help=f"one of {', '.join(ALGORITHMS)}; default: auto",
    )
    add("--at-least", type=int, metavar="K", help="decide whether soft weight K can be satisfied")
    add("--time-limit", type=console.seconds, metavar="S", help="stop after S seconds")
    add("--mse-exit-codes", action="store_true", help="exit 30, 20, 10 or 0, by the s line")

    add = parser.add_argument_group("for study").add_argument
    add("--no-pruning", action="store_true", help="branch as the paper does, without our bounds")
    add("--blocks", "--d", type=int, metavar="D", help="Dantsin and Wolpert's d")
    add("--width", "--l", type=int, metavar="L", help="Sakai et al.'s l")
    add("--base-variables", "--n-prime", type=int, metavar="N", help="Sakai et al.'s n'")


def _run(arguments: argparse.Namespace) -> int:
    if arguments.output is not None:
        require_writable(arguments.output, arguments.file)
    options = Options(
        pruning=not arguments.no_pruning,
        blocks=arguments.blocks,
        width=arguments.width,
        base_variables=arguments.base_variables,
    )
    job: Job | None = None

    def work(clock: Clock) -> None:
        nonlocal job
        formula = read_wcnf(arguments.file)
        job = Job(formula, arguments.algorithm, arguments.at_least, options)
        console.warn(formula.warnings)
        job.work(clock)

    try:
        console.Interruptible().run(work, arguments.time_limit)
    except OutsideDomain as reason:
        raise InputError(name_of(arguments.file), None, str(reason)) from None
    if job is None:
        print(f"c stopped before the formula was read, so there is no result\ns {UNKNOWN}")
        return _MSE_EXIT_CODES[UNKNOWN] if arguments.mse_exit_codes else console.STOPPED

    result = job.result()
    try:
        if arguments.output is not None:
            write_result(result, arguments.output)
    finally:  # an answer that could not be saved is still printed
        if arguments.output != "-":
            print(*_comments(job, result, arguments.at_least), *_answer(result), sep="\n")
    if arguments.mse_exit_codes:
        return _MSE_EXIT_CODES[_status(result)]
    return 0 if job.run.settled else console.STOPPED


def _comments(job: Job, result: Result, at_least: int | None) -> list[str]:
    picked = f" (picked by auto: {job.reason})" if job.reason else ""
    lines = [f"c algorithm: {job.algorithm}{picked}"]
    if job.algorithm == "dantsin-wolpert-b":
        lines.append("c this sound form of Algorithm B lacks the running-time bound as printed")
    if not job.run.settled:
        lines.append(f"c stopped early; no assignment costs less than {result.lower_bound}")
    elif at_least is not None:
        answer = "no" if result.assignment is None else "yes"
        lines.append(f"c can soft weight {at_least} be satisfied? {answer}")
    return lines


def _status(result: Result) -> str:
    if result.status == "bounds":
        return UNKNOWN if result.assignment is None else SATISFIABLE
    return OPTIMUM if result.status == "optimum" else UNSATISFIABLE


def _answer(result: Result) -> list[str]:
    solution = [] if result.assignment is None else [f"o {result.cost}", f"v {result.assignment}"]
    return [f"s {_status(result)}", *solution]
