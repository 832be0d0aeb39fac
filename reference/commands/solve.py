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
from verifier.formula import INFINITY, assignment_of
from verifier.search.run import Disagreement, Run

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
    failure = None

    def work(clock: Clock) -> None:
        nonlocal job
        formula = read_wcnf(arguments.file)
        job = Job(formula, arguments.algorithm, arguments.at_least, options)
        console.warn(formula.warnings)
        job.work(clock)

    interruptible = console.Interruptible()
    try:
        interruptible.run(work, arguments.time_limit)
    except OutsideDomain as reason:
        raise InputError(name_of(arguments.file), None, str(reason)) from None
    except (InputError, MemoryError) as reason:
        if job is None:
            raise
        # The disk or the memory is full. What was found until then is still worth having.
        failure = str(reason) if isinstance(reason, InputError) else console.OUT_OF_MEMORY
        console.error(failure)
    if job is None:
        print(f"c stopped before the formula was read, so there is no result\ns {UNKNOWN}")
        return _MSE_EXIT_CODES[UNKNOWN] if arguments.mse_exit_codes else console.STOPPED

    status = _deliver(job, arguments, interruptible.cause)
    if failure:
        return console.BAD_INPUT
    if arguments.mse_exit_codes:
        return _MSE_EXIT_CODES[status]
    return 0 if job.run.settled else console.STOPPED


def _deliver(job: Job, arguments: argparse.Namespace, cause: str) -> str:
    """Print the answer first: a certificate takes time, and SIGKILL may follow SIGTERM soon."""
    status, solution = _answer(job.run)
    lines = [*_comments(job, arguments.at_least, cause), f"s {status}", *solution]
    try:
        if arguments.output != "-":
            print(*lines, sep="\n", flush=True)
    finally:  # a result that nobody reads is still saved
        if arguments.output is not None:
            write_result(job.result(), arguments.output)
    return status


def _comments(job: Job, at_least: int | None, cause: str) -> list[str]:
    run = job.run
    picked = f" (picked by auto: {job.reason})" if job.reason else ""
    lines = [f"c algorithm: {run.credited(job.algorithm)}{picked}"]
    if job.algorithm == "dantsin-wolpert-b":
        lines.append("c this sound form of Algorithm B lacks the running-time bound as printed")
    if not run.settled:
        lines += [f"c {cause}"] if cause else []
        lines.append(f"c stopped early; no assignment costs less than {run.lower_bound}")
    elif at_least is not None:
        answer = "no" if _answered_no(run) else "yes"
        lines.append(f"c can soft weight {at_least} be satisfied? {answer}")
    return lines


def _answered_no(run: Run) -> bool:
    return run.max_cost is not None and run.settled and run.cost > run.max_cost


def _answer(run: Run) -> tuple[str, list[str]]:
    """The status, and the o and v lines, of the result that the run would give."""
    if run.model is None and not run.settled:
        run.offer(())  # better than nothing, if it satisfies the hard clauses
    if run.lower_bound > run.cost:
        raise Disagreement(f"a cost of {run.cost} is below the bound of {run.lower_bound}")
    if run.model is None or _answered_no(run):
        return UNSATISFIABLE if run.lower_bound == INFINITY else UNKNOWN, []
    optimal = run.max_cost is None and run.settled
    assignment = assignment_of(run.model, run.formula.variables)
    return OPTIMUM if optimal else SATISFIABLE, [f"o {run.cost}", f"v {assignment}"]
