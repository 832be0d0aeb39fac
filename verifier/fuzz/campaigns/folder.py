"""The folder in which a campaign is kept: an index, and a subfolder for each kind of finding."""

import json
import os
import re
import shlex
import sys
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

from verifier.errors import InputError, printable, quoted
from verifier.formats import json_values
from verifier.formats.files import FilePath, read_text, write_text
from verifier.formats.result_file import write_result
from verifier.fuzz.campaigns.findings import Campaign, Finding
from verifier.fuzz.running.command import Command
from verifier.fuzz.running.trial import INSTANCE

FORMAT = "maxsat-campaign/1"
INDEX = "campaign.json"

_PLAIN_NAME = re.compile(r"\w[\w.-]*")


class Folder:
    """Never writes over earlier work: in a folder that is in use, it takes `run-2`, `run-3`..."""

    def __init__(
        self, path: FilePath, settings: Mapping[str, object], command: Command | None
    ) -> None:
        self._settings, self._command = settings, command
        self._saved: dict[str, Finding] = {}
        try:
            self.path = _claim(Path(path))
        except OSError as reason:
            raise InputError(str(path), None, f"cannot be a folder: {reason.strerror}") from None

    def save(self, campaign: Campaign) -> None:
        for kind, finding in campaign.findings.items():
            if self._saved.get(kind) is not finding:
                self._save_finding(self.path / kind, finding)
                self._saved[kind] = finding
        index = {"format": FORMAT, "settings": self._settings, **campaign.as_json()}
        write_text(self.path / INDEX, json.dumps(index, indent=1) + "\n")

    def _save_finding(self, folder: Path, finding: Finding) -> None:
        folder.mkdir(exist_ok=True)
        (folder / "expected.json").unlink(missing_ok=True)  # it is about the larger instance
        write_text(folder / INSTANCE, finding.text)
        write_text(folder / "stdout.txt", finding.trial.output)
        write_text(folder / "stderr.txt", finding.trial.errors)
        for name, text in finding.more_files().items():
            write_text(folder / name, text)
        if finding.expected is not None:
            write_result(finding.expected, folder / "expected.json")
        if self._command is not None:
            write_text(folder / "reproduce.sh", _script(self._command))


def _claim(path: Path) -> Path:
    """Each claim is one atomic step, so that campaigns can start at the same time."""
    path.mkdir(parents=True, exist_ok=True)
    for number in count(1):
        try:
            if number > 1:
                (run := path / f"run-{number}").mkdir()
                return run
            if not os.listdir(path):
                (path / INDEX).touch(exist_ok=False)
                return path
        except FileExistsError:
            continue
    raise AssertionError


def _script(command: Command) -> str:
    alone = shlex.join(command.arguments(INSTANCE)) + f" < {INSTANCE}" * command.stdin
    replay = shlex.join([sys.executable, "-m", "verifier", "fuzz", *command.options()])
    return (
        "#!/bin/sh\n"
        "# Runs the solver again and judges its answer. Start it where the campaign was started.\n"
        f"# The solver alone: {printable(alone)}\n"
        f'exec {replay} --replay "$(dirname "$0")/{INSTANCE}"\n'
    )


def read_index(path: Path, version: str, key: str, name: str) -> list[dict[str, Any]]:
    """The entries under `key` in a folder's index. The field `name` of each is a plain name."""
    try:
        index = json_values.record(json_values.loads(read_text(path)), "the index")
        if (found := json_values.string(index.get("format"), "format")) != version:
            raise ValueError(f"unknown format {quoted(found)}; this release reads {version}")
        entries = [json_values.record(item, key) for item in json_values.array(index.get(key), key)]
        for entry in entries:
            if not _PLAIN_NAME.fullmatch(json_values.string(entry.get(name), name)):
                raise ValueError(f"{quoted(entry[name])} is not a plain file name")
    except ValueError as reason:
        raise InputError(str(path), None, str(reason)) from None
    return entries


def saved_instances(path: FilePath, name: str = INSTANCE) -> list[Path]:
    """The files of that name in a campaign's folder or one finding's, or else the path itself."""
    path = Path(path)
    if not path.is_dir():
        return [path]
    if (path / name).exists():
        return [path / name]
    findings = read_index(path / INDEX, FORMAT, "findings", "kind")
    return [path / finding["kind"] / name for finding in findings]
