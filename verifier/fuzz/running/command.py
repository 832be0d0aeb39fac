"""A solver that is a program: it reads a WCNF file, and prints `s`, `o` and `v` lines."""

import os
import re
import shlex
import signal
import tempfile
from collections.abc import Collection
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path

from verifier.clock import Clock
from verifier.errors import InputError, shortened
from verifier.formats.files import unwritable
from verifier.fuzz.running.process import MAX_OUTPUT_BYTES, Finished, run_process
from verifier.fuzz.running.trial import INSTANCE, Trial, formula_of, judge_output

_SHELL_WORDS = {"|", "||", "&&", "&", ";", "<", ">", ">>", "2>", "2>&1", "<{}", "2>/dev/null"}
_NOT_FOUND = re.compile("No such file|No module named|cannot open|Unable to access")
_TERMINATED = (-signal.SIGTERM, 128 + signal.SIGTERM)
_KEPT_CHARACTERS = 2**16


@dataclass(frozen=True)
class Command:
    """A command line, split as a shell would and run without one.

    `{}` stands for the instance's path. Without it, and without `stdin`, the path comes last.
    """

    line: str
    _: KW_ONLY
    timeout: float = 10
    stdin: bool = False  # the instance is the solver's standard input
    anytime: bool = False  # at the time-out, send SIGTERM and judge what it prints
    strict: bool = False  # anything short of a whole answer is a fault
    exit_codes: Collection[int] = (0, 10, 20, 30, 40)  # any other is a crash
    last_only: bool = False  # only its last cost and model are judged

    def __post_init__(self) -> None:
        try:
            words = shlex.split(self.line)
        except ValueError as reason:
            raise cannot_start(str(reason).lower()) from None
        if not words:
            raise cannot_start("the command is empty")
        if operators := _SHELL_WORDS.intersection(words):
            advice = "use a script, sh -c, or --stdin"
            raise cannot_start(f"it runs without a shell, so {min(operators)} fails; {advice}")

    def arguments(self, path: str) -> list[str]:
        program, *rest = shlex.split(self.line)
        if "{}" not in self.line and not self.stdin:
            rest.append("{}")
        return [word.replace("{}", path) for word in (os.path.expanduser(program), *rest)]

    def options(self) -> list[str]:
        """The arguments of `verifier fuzz` that give this command."""
        words = ["--solver", self.line, "--timeout", f"{self.timeout:g}"]
        words += [f"--{name}" for name in ("stdin", "anytime", "strict") if getattr(self, name)]
        words += ["--last-only"] * self.last_only
        if tuple(self.exit_codes) != Command.exit_codes:
            words += ["--exit-codes", ",".join(map(str, self.exit_codes))]
        return words

    def __call__(self, text: str, clock: Clock) -> Trial:
        with tempfile.TemporaryDirectory(prefix="maxsat-", ignore_cleanup_errors=True) as folder:
            path = os.path.join(folder, INSTANCE)
            try:
                Path(path).write_bytes(text.encode())
            except OSError as reason:
                place = f"the temporary folder {os.path.dirname(folder)}"
                raise unwritable(place, reason) from None
            arguments = self.arguments(path)
            source = path if self.stdin else os.devnull
            try:
                run = run_process(arguments, source, self.timeout, self.anytime, clock.poll)
            except OSError as reason:
                raise cannot_start(self._explained(reason)) from None
        # The scratch folder's name would make the same campaign differ from run to run.
        output, errors = (
            data.decode(errors="replace").replace(path, INSTANCE)
            for data in (run.output, run.errors)
        )
        trial = self._failure(run, errors)
        if trial is None:
            trial = judge_output(output, formula_of(text), clock, self.strict, self.last_only)
        else:
            output = _ends(output)
        return replace(trial, output=output, errors=_ends(errors))

    def _failure(self, run: Finished, errors: str) -> Trial | None:
        if run.ending == "timeout":
            return Trial("refuted", "timeout", f"it was still running after {self.timeout:g} s")
        if run.ending == "endless-output":
            return Trial("refuted", run.ending, f"it printed more than {MAX_OUTPUT_BYTES:,} bytes")
        if run.code in self.exit_codes or (run.terminated and run.code in _TERMINATED):
            return None
        kind, message = ending_of(run.code)
        last_words = errors.strip().rpartition("\n")[2]
        if last_words:
            message += f": {shortened(last_words, 200)}"
        names_argument = any(word in last_words for word in shlex.split(self.line)[1:])
        missing = run.code in (126, 127) or (names_argument and _NOT_FOUND.search(last_words))
        return Trial("refuted", kind, message, started=bool(run.output) or not missing)

    def _explained(self, reason: OSError) -> str:
        program = self.arguments("")[0]
        cause = f"{program}: {reason.strerror}"
        if " " in (whole := self.line.removesuffix("{}").strip()) and os.path.isfile(whole):
            return f"{cause}; put quotes around a path with spaces"
        if os.sep not in program and os.path.isfile(program):
            return f"{cause}; write ./{program} for the file in this folder"
        return cause


def ending_of(code: int) -> tuple[str, str]:
    """The kind and the message of a crash. A negative code is a signal."""
    if code >= 0:
        return f"crash-exit-{code}", f"it exited with code {code}"
    name = {s.value: s.name for s in signal.Signals}.get(-code, f"signal{-code}")
    return f"crash-{name.lower()}", f"it was killed by {name}"


def cannot_start(cause: str) -> InputError:
    return InputError("the solver cannot be started", None, cause)


def _ends(text: str) -> str:
    if len(text) <= 2 * _KEPT_CHARACTERS:
        return text
    return f"{text[:_KEPT_CHARACTERS]}\n[...]\n{text[-_KEPT_CHARACTERS:]}"
