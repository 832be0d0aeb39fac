"""What the command lines share: their arguments, clean errors and exit codes."""

import argparse
import contextlib
import gc
import io
import math
import os
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from verifier import __version__
from verifier.clock import Stopped
from verifier.commands.progress import Progress
from verifier.commands.stopping import Interruptible, ctrl_c_as_a_stop
from verifier.errors import InputError, printable

__all__ = [
    "BAD_INPUT",
    "CLOSED_PIPE",
    "INTERNAL_ERROR",
    "OUT_OF_MEMORY",
    "STOPPED",
    "Commands",
    "Interruptible",
    "Progress",
    "add_command",
    "dispatch",
    "error",
    "guarded",
    "natural",
    "new_parser",
    "seconds",
    "warn",
]

OUT_OF_MEMORY = "out of memory: the input is too large for this machine"
BAD_INPUT, STOPPED, INTERNAL_ERROR, CLOSED_PIPE = 2, 3, 4, 141

_NO_ROOM_TO_LOAD = re.compile("failed to map segment|cannot map zero-fill|annot allocate memory")
_SCRIPTS = ("verifier", "reference")

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def new_parser(program: str, description: str, example: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=_as_called(program), **_help(description, example))
    parser.add_argument("--version", action="version", version=f"maxsat-{program} {__version__}")
    return parser


def _as_called(program: str) -> str:
    """Whoever runs one of our scripts, as after pipx, may have no `python` with the packages."""
    by_script = os.path.basename(sys.argv[0]).startswith("maxsat-")
    return f"maxsat-{program}" if by_script and program in _SCRIPTS else f"python -m {program}"


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[argparse.Namespace], int],
    description: str,
    example: str,
) -> argparse.ArgumentParser:
    """The description's first line is the command's summary."""
    parser = commands.add_parser(
        name, help=description.splitlines()[0], **_help(description, example)
    )
    parser.set_defaults(run=run)
    return parser


def _help(description: str, example: str) -> dict[str, Any]:
    def as_called(text: str) -> str:
        return re.sub(r"python -m (\w+)", lambda match: _as_called(match[1]), text)

    return {
        "description": as_called(description),
        "epilog": f"example:\n  {as_called(example)}",
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,  # a later flag must not break a script that shortened this one
    }


def seconds(text: str) -> float:
    """An argument type."""
    if not 0 <= (value := float(text)) < math.inf:
        raise ValueError(text)
    return value


def natural(text: str) -> int:
    """An argument type."""
    if (value := int(text)) < 0:
        raise ValueError(text)
    return value


def dispatch(parser: argparse.ArgumentParser, *registers: Callable[[Commands], None]) -> int:
    """Run the command that the arguments name."""
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for register in registers:
        register(commands)

    def main() -> int:
        if not sys.argv[1:]:
            parser.print_help(sys.stderr)
            parser.exit(BAD_INPUT, f"\nTry `{parser.prog} COMMAND --help` for more.\n")
        arguments = parser.parse_args()
        code: int = arguments.run(arguments)
        return code

    return guarded(main)


def error(message: object) -> None:
    with contextlib.suppress(OSError):  # the exit code must still come out right
        print(f"error: {printable(str(message))}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)


def guarded(main: Callable[[], int]) -> int:
    """Run a command. Whatever goes wrong, its exit code is not one that gives a verdict."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:  # closed by the caller
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Formulas are millions of small objects without cycles, which the collector would scan often.
    gc.set_threshold(1_000_000)
    try:
        try:
            with ctrl_c_as_a_stop():
                return main()
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
        return CLOSED_PIPE
    except InputError as reason:
        error(reason)
        return BAD_INPUT
    except OSError as reason:
        _discard_output()
        error(reason)
        return BAD_INPUT
    except MemoryError:
        pass  # say so below, once the traceback has let go of what filled the memory
    except (KeyboardInterrupt, Stopped) as stop:
        error(str(stop) or "stopped")
        return STOPPED
    except Exception as reason:
        if isinstance(reason, ImportError) and _NO_ROOM_TO_LOAD.search(str(reason)):
            error("out of memory: a library could not be loaded")
            return BAD_INPUT
        import traceback

        traceback.print_exc()
        error("this is a bug in the program, and says nothing about the input")
        return INTERNAL_ERROR
    error(OUT_OF_MEMORY)
    return BAD_INPUT


def _discard_output() -> None:
    """Python flushes once more as it exits, and would print that failure."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
