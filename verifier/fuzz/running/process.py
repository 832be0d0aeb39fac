"""Run a program with limits on its time and output, and leave none of its processes behind."""

import contextlib
import os
import selectors
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

MAX_OUTPUT_BYTES = 2**24
GRACE_SECONDS = 2  # between SIGTERM and SIGKILL, for a solver that answers on SIGTERM
_POLL_SECONDS = 0.02

Ending = Literal["exited", "timeout", "endless-output"]


class Finished(NamedTuple):
    ending: Ending
    code: int  # negative for a signal
    output: bytes
    errors: bytes
    terminated: bool  # whether we sent SIGTERM


def run_process(
    arguments: Sequence[str], stdin: str, timeout: float, grace: bool, poll: Callable[[], None]
) -> Finished:
    """Raises `OSError` if the program cannot be started. `poll` may raise to stop it."""
    with (
        open(stdin, "rb") as source,
        subprocess.Popen(
            arguments,
            stdin=source,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        ) as process,
        selectors.DefaultSelector() as pipes,
    ):
        output, errors = bytearray(), bytearray()
        try:
            assert process.stdout and process.stderr
            pipes.register(process.stdout, selectors.EVENT_READ, output)
            pipes.register(process.stderr, selectors.EVENT_READ, errors)
            ending = _watch(process, pipes, timeout, poll)
            if terminated := grace and ending == "timeout":
                _signal_group(process, signal.SIGTERM)
                ending = _watch(process, pipes, GRACE_SECONDS, poll, until_closed=True)
        finally:
            _kill(process, look_for_strays=process.returncode is None or bool(pipes.get_map()))
    return Finished(ending, process.returncode, bytes(output), bytes(errors), terminated)


def _watch(
    process: "subprocess.Popen[bytes]",
    pipes: selectors.BaseSelector,
    timeout: float,
    poll: Callable[[], None],
    until_closed: bool = False,
) -> Ending:
    """Collect output until the program ends. A child that it left may hold the pipes open."""
    deadline = time.monotonic() + timeout
    while True:
        poll()
        exited = process.poll() is not None
        ready = pipes.select(_POLL_SECONDS) if pipes.get_map() else []
        for pipe, _ in ready:
            if chunk := os.read(pipe.fd, 2**16):
                pipe.data.extend(chunk)
            else:
                pipes.unregister(pipe.fileobj)
            if len(pipe.data) > MAX_OUTPUT_BYTES:
                return "endless-output"
        if exited and not (pipes.get_map() if until_closed else ready):
            return "exited"
        if time.monotonic() > deadline:
            return "exited" if exited else "timeout"
        if not pipes.get_map():
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)


def _signal_group(process: "subprocess.Popen[bytes]", number: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)


def _kill(process: "subprocess.Popen[bytes]", look_for_strays: bool) -> None:
    strays = _family(process.pid) if look_for_strays else []
    _signal_group(process, signal.SIGKILL)
    for pid in strays:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.kill(pid, signal.SIGKILL)


def _family(leader: int) -> list[int]:
    """The leader's session and its descendants, where there is a /proc.

    Wrappers such as `timeout` move their children out of the process group.
    """
    family = []
    children: dict[int, list[int]] = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, ValueError):
            _, parent, _, session = (folder / "stat").read_bytes().rpartition(b")")[2].split()[:4]
            if int(session) == leader:
                family.append(int(folder.name))
            else:
                children.setdefault(int(parent), []).append(int(folder.name))
    for pid in family:  # grows as it is read
        family += children.pop(pid, [])
    return family
