"""Files as people save them, and files that must be written whole."""

import bz2
import codecs
import gzip
import lzma
import os

import pytest

from verifier import InputError, check, check_log, read_result, read_wcnf
from verifier.formats import files
from verifier.formats.files import read_text, write_text

WCNF = "c caf\u00e9 \u2026\nh 1 2 0\n1 -1 0\n2 -2 0\n"
LOG = "c caf\u00e9 \u2026\no 1\ns OPTIMUM FOUND\nv 10\n"
RESULT = """{"format": "maxsat-result/1", "algorithm": "caf\u00e9 \u2026",
"instance": "h 1 2 0\\n1 -1 0\\n2 -2 0\\n", "status": "optimum", "cost": 1, "assignment": "10"}
"""

SAVED = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "carriage returns": lambda text: text.replace("\n", "\r").encode(),
    "code page": lambda text: text.encode("cp1252"),
    "DOS end of file": lambda text: text.encode() + b"\x1a",
    "indented": lambda text: ("\n\t" + text.replace("\n", " \n\n\t")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_clean_answer(tmp_path, way):
    for name, text in ("wcnf", WCNF), ("log", LOG), ("result", RESULT):
        (tmp_path / name).write_bytes(SAVED[way](text))
    instance = read_wcnf(tmp_path / "wcnf")
    assert check(read_result(tmp_path / "result"), instance).message == "the optimum is 1"
    assert check_log(read_text(tmp_path / "log"), instance).message == "the optimum is 1"


@pytest.mark.parametrize("way", ["gzip", "xz", "bzip2", "PowerShell"])
def test_a_cut_off_file_is_refused(tmp_path, way):
    (tmp_path / "f").write_bytes(SAVED[way](WCNF)[:-9])
    with pytest.raises(InputError, match="damaged"):
        read_text(tmp_path / "f")


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, bz2.compress])
def test_every_stream_of_an_archive_is_read_or_refused(tmp_path, pack):
    first, second = pack(b"1 1 0\n" * 10**6), pack(b"h -1 0\n")
    (tmp_path / "f").write_bytes(first + bytes(4) + second + bytes(8))
    assert read_text(tmp_path / "f") == "1 1 0\n" * 10**6 + "h -1 0\n"
    for rest in b"?" + second[1:], second[:-3], b"garbage":
        (tmp_path / "f").write_bytes(first + rest)
        with pytest.raises(InputError, match="damaged"):
            read_text(tmp_path / "f")


@pytest.mark.parametrize("way", ["plain", "gzip", "xz", "bzip2"])
def test_the_limit_on_size_counts_unpacked_bytes(tmp_path, monkeypatch, way):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 1000)
    (tmp_path / "f").write_bytes(SAVED[way]("c" * 1001))
    with pytest.raises(InputError, match="limit of 1,000 bytes"):
        read_text(tmp_path / "f")


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_earlier_file(tmp_path, monkeypatch, failure):
    write_text(tmp_path / "f", "earlier")

    def fail(descriptor):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((InputError, KeyboardInterrupt)):
        write_text(tmp_path / "f", "later")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_writing_keeps_links_and_permissions(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to(tmp_path / "real")
    write_text(tmp_path / "link", "text")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "text"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("suffix", "pack"), [(".gz", gzip.compress), (".XZ", lzma.compress), (".bz2", bz2.compress)]
)
@pytest.mark.parametrize("padding", [0, 4096])
def test_an_archive_is_refused_wherever_it_is_cut(tmp_path, suffix, pack, padding):
    whole = pack(WCNF.encode())
    for length in range(len(whole.rstrip(b"\0"))):
        for name in [f"f{suffix}", "f"] if length else [f"f{suffix}"]:
            (tmp_path / name).write_bytes(whole[:length] + bytes(padding))
            with pytest.raises(InputError, match="cut-off archive"):
                read_text(tmp_path / name)


@pytest.mark.parametrize("data", [b"\n", b"c", b"\x1a", b" \r\n"])
def test_a_blank_file_is_no_archive(tmp_path, data):
    (tmp_path / "f.gz").write_bytes(data)
    with pytest.raises(InputError, match="cut-off archive"):
        read_text(tmp_path / "f.gz")


def test_what_is_empty_or_was_unpacked_on_purpose_is_read(tmp_path):
    for name, data in ("f.wcnf", b""), ("f.gz", gzip.compress(b"")), ("f.xz", b"1 1 0\n"):
        (tmp_path / name).write_bytes(data)
        assert read_text(tmp_path / name) == ("1 1 0\n" if name == "f.xz" else "")


@pytest.mark.parametrize("end", [b"\n", b"\r"])
def test_a_zero_byte_in_a_comment_hides_no_clause(tmp_path, end):
    (tmp_path / "f").write_bytes(b"c\0" + end + b"h 0" + end * 2)
    assert [str(clause) for clause in read_wcnf(tmp_path / "f").clauses] == ["h 0"]
