"""Write a folder of files that belong together, whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from verifier.errors import InputError
from verifier.formats.files import FilePath, draft_name, unwritable, write_new


def write_folder(
    path: FilePath, files: Mapping[str, Iterable[str]], marks: Collection[str] = ()
) -> None:
    """Write each file from its chunks, in order. If that fails, the folder stays as it was.

    Other files in the folder are kept. One of the same name is replaced only if it is from an
    earlier call: the folder then has all of `files`, or a file that is named in `marks`.
    """
    folder = Path(os.path.realpath(path))
    try:
        exists = folder.exists()
        earlier = _replaceable(path, files, marks) if exists else []
        draft = (folder if exists else folder.parent) / draft_name()
        try:
            draft.mkdir()
            for name, chunks in files.items():
                write_new(draft / name, chunks)
            if exists:
                _exchange(folder, draft, earlier, files)
            else:
                draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise unwritable(path, error) from None


def _replaceable(path: FilePath, names: Collection[str], marks: Collection[str]) -> list[str]:
    present = set(os.listdir(path))
    taken = [name for name in names if name in present]
    ours = len(taken) == len(names) or not present.isdisjoint(marks)
    for name in taken:
        if not ours or not os.path.isfile(os.path.join(path, name)):
            cause = f"cannot be written: its {name} would be lost; choose another folder"
            raise InputError(os.fspath(path), None, cause)
    return taken


def _exchange(folder: Path, draft: Path, earlier: Iterable[str], names: Iterable[str]) -> None:
    """The earlier files all leave before a new one comes, so that not even a kill mixes them."""
    aside = draft / draft_name()
    aside.mkdir()
    moves = [(folder / name, aside / name) for name in earlier]
    moves += [(draft / name, folder / name) for name in names]
    with contextlib.ExitStack() as undo:
        for source, target in moves:
            undo.callback(_move_back, source, target)
            source.rename(target)
        undo.pop_all()


def _move_back(source: Path, target: Path) -> None:
    if not os.path.lexists(source):
        target.rename(source)
