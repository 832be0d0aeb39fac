"""Write the corpus into a folder, and read a corpus of any edition from one."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from verifier.clock import Clock
from verifier.errors import InputError
from verifier.formats.files import FilePath, write_text
from verifier.formats.wcnf import parse_wcnf
from verifier.fuzz.campaigns.folder import read_index
from verifier.fuzz.corpus.contents import FORMAT, INDEX, as_written, contents, form_of
from verifier.fuzz.making.domain import Domain


@dataclass(frozen=True)
class Entry:
    path: Path
    group: str
    text: str

    def text_for(self, domain: Domain) -> str | None:
        """The file for a solver of this domain, if it fits. A drawn one is put in its form."""
        draft = as_written(parse_wcnf(self.text, str(self.path)))
        if domain.fit(draft) != draft:
            return None
        if form_of(self.text) == domain.form:
            return self.text
        about_the_form = self.group == "loose" or form_of(self.text) != "new"
        return None if about_the_form else domain.text(draft)


def write_corpus(folder: FilePath) -> int:
    """Give the number of instances. Adds what is missing, and replaces no file that differs."""
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as reason:
        raise InputError(str(folder), None, f"cannot be a folder: {reason.strerror}") from None
    files = {folder / name: text for name, text in contents(Clock()).items()}
    for path, text in files.items():
        if path.exists() and _bytes_of(path) != text.encode():
            raise InputError(str(path), None, "differs from this corpus; choose another folder")
    for path, text in files.items():
        if not path.exists():
            write_text(path, text)
    return len(files) // 2


def read_corpus(folder: FilePath) -> list[Entry]:
    """Raises `InputError` if an instance is missing, or is not the one that the index lists."""
    entries = []
    for case in read_index(Path(folder, INDEX), FORMAT, "cases", "instance"):
        path = Path(folder, case["instance"])
        data = _bytes_of(path)
        if hashlib.sha256(data).hexdigest() != case.get("sha256"):
            raise InputError(str(path), None, "has changed: its SHA-256 is not that in the index")
        entries.append(Entry(path, str(case.get("group")), data.decode(errors="replace")))
    return entries


def _bytes_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as reason:
        raise InputError(str(path), None, f"cannot be read: {reason.strerror}") from None
