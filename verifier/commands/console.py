"""What the command lines share: clean errors, signals, the time limit and progress."""

import argparse
import contextlib
import gc
import io
import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, TypeAlias, TypeVar

from verifier.clock import Clock, Stopped
from verifier.errors import InputError, printable

BAD_INPUT, STOPPED, INTERNAL_ERROR, CLOSED_PIPE = 2, 3, 4, 141

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
_Value = TypeVar("_Value")


def new_parser(program: str, description: str, example: str) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(prog=f"python -m {program}", **_help(description, example))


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
    return {
        "description": description,
        "epilog": f"example:\n  {example}",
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
        error("out of memory: the input is too large for this machine")
        return BAD_INPUT
    except (KeyboardInterrupt, Stopped):
        error("stopped")
        return STOPPED
    except Exception:
        import traceback

        traceback.print_exc()
        error("this is a bug in the program, and says nothing about the input")
        return INTERNAL_ERROR


def _discard_output() -> None:
    """Python flushes once more as it exits, and would print that failure."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Interruptible:
    """Runs work that Ctrl-C, SIGTERM and the time limit stop at once, wherever it is.

    Between pieces of work a signal is only noted, so that results are written whole.
    """

    def __init__(self) -> None:
        self.signalled = False
        self._clock: Clock | None = None
        for name in "SIGINT", "SIGTERM", "SIGALRM":
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), self._stop)

    def run(self, work: Callable[[Clock], _Value], time_limit: float | None) -> _Value | None:
        """What the work gives, or None if it was stopped. Progress goes to a terminal only."""
        progress = Progress()
        clock = Clock(time_limit, progress.show if sys.stderr.isatty() else None)
        try:
            try:
                self._clock = clock
                if time_limit is not None:
                    _set_alarm(max(time_limit, 1e-6))
                return None if self.signalled else work(clock)
            finally:
                self._clock = None
        except Stopped:
            return None
        finally:
            _set_alarm(0)
            progress.close()

    def _stop(self, number: int, frame: FrameType | None) -> None:
        self.signalled |= number in (signal.SIGINT, signal.SIGTERM)
        clock, self._clock = self._clock, None
        if clock:
            clock.deadline = -math.inf  # in case a library swallows the exception
            raise Stopped


def _set_alarm(delay: float) -> None:
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, min(delay, 1e8))


class Progress:
    """One line on a terminal. Short runs never show it, nor pay for the import."""

    def __init__(self) -> None:
        self._due = time.monotonic() + 0.5
        self._bar: Any = None

    def show(self, text: str) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + 0.2
        if self._bar is None:
            import shutil

            from tqdm import tqdm

            # Some terminals report a size of zero, on which tqdm would show nothing.
            size = shutil.get_terminal_size()
            self._bar = tqdm(
                bar_format="{elapsed}  {desc}", leave=False, ncols=size.columns, nrows=size.lines
            )
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
