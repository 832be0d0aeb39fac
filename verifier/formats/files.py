"""Read text as people save it, and write files whole or not at all."""

import codecs
import contextlib
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import BinaryIO, TypeAlias

from verifier.errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 4 * 2**30
_CHUNK_BYTES = 2**22
_MAX_LINKS = 40
_GZIP, _XZ, _BZIP2 = b"\x1f\x8b", b"\xfd7zXZ\0", b"BZh"
_SUFFIXES = (".gz", ".xz", ".bz2", ".lzma", ".zst", ".zip")
_NOT_PADDING = re.compile(b"[^\0]")
_MARKS = [  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def name_of(path: FilePath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for `-`: unpacked, decoded, with plain line ends."""
    name = name_of(path)
    try:
        if path == "-":
            data = b"".join(_within_limit(_chunks(sys.stdin.buffer), name))
        else:
            with open(path, "rb") as stream:
                _require_size(os.fstat(stream.fileno()).st_size, name)
                data = b"".join(_within_limit(_chunks(stream), name))
    except OSError as error:
        raise InputError(name, None, f"cannot be read: {error.strerror or error}") from None
    return decode(_unpacked(data, name), name)


def decode(data: bytes, name: str) -> str:
    """Decode by the byte-order mark, else as UTF-8, else as a code page."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2].count(0) == 1 and data[2:3] + data[3:4] != b"\0\0":
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
        # A stray zero byte in 8-bit text must not turn all its lines into one comment.
        ends = [end for end in "\n\r" if end.encode() in data]
        if ends and not any(end.encode(encoding) in data for end in ends):
            encoding = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(name, None, f"is damaged {encoding} text: {error.reason}") from None
        # Only comments can hold such bytes, so it does not matter which code page they are in.
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    return plain_lines(text).rstrip("\x1a")


def plain_lines(text: str) -> str:
    """Drop byte-order marks at the starts of lines, and end every line with a line feed."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").replace("\n\ufeff", "\n")


def _require_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(name, None, f"is past the limit of {MAX_FILE_BYTES:,} bytes, unpacked")


def _chunks(stream: io.BufferedIOBase | BinaryIO) -> Iterator[bytes]:
    return iter(lambda: stream.read(_CHUNK_BYTES), b"")


def _within_limit(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        _require_size(size, name)
        yield chunk


def _unpacked(data: bytes, name: str) -> bytes:
    if not data.startswith((_GZIP, _XZ, _BZIP2)):
        _require_no_stump(data, name)
        return data
    import lzma
    import zlib

    try:
        # Measure first and keep nothing, so that a file past the limit takes no memory.
        for _ in _within_limit(_unpack(data), name):
            pass
        return b"".join(_unpack(data))
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(name, None, f"is a damaged or cut-off archive: {error}") from None


def _require_no_stump(data: bytes, name: str) -> None:
    """Refuse a download that ended before its archive's signature: it could pass for a formula.

    Space that was reserved for one holds zeros. Text under an archive's name is still read,
    since browsers unpack files and leave the name.
    """
    start = data.rstrip(b"\0")
    if start and any(magic.startswith(start) for magic in (_GZIP, _XZ, _BZIP2)):
        raise InputError(name, None, "is a damaged or cut-off archive: it ends in its signature")
    if name.lower().endswith(_SUFFIXES) and len(start.strip()) <= 1:
        raise InputError(name, None, "is a damaged or cut-off archive: it holds next to nothing")


def _unpack(data: bytes) -> Iterator[bytes]:
    """Every stream of the archive. BZ2File and LZMAFile end in silence at a damaged later one."""
    import bz2
    import gzip
    import lzma

    if data.startswith(_GZIP):
        yield from _chunks(gzip.GzipFile(fileobj=io.BytesIO(data)))
        return
    position = 0
    while start := _NOT_PADDING.search(data, position):
        position = start.start()
        stream = lzma.LZMADecompressor() if data.startswith(_XZ) else bz2.BZ2Decompressor()
        while not stream.eof:
            block = data[position : position + 2**16] if stream.needs_input else b""
            if stream.needs_input and not block:
                raise EOFError("it ends inside a stream")
            position += len(block)
            yield stream.decompress(block, _CHUNK_BYTES)
        position -= len(stream.unused_data)


def require_writable(path: FilePath, *inputs: FilePath) -> None:
    """Fail before a long run, and not after it, if its output has nowhere to go."""
    if path == "-":
        return
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if os.path.isdir(target):
        cause = "it is a folder"
    elif os.path.isfile(path) and any(_place(path) == _place(other, 0) for other in inputs):
        cause = "it is the input file"
    elif _descriptor(path) is not None or _is_device(path):
        return
    elif not os.path.isdir(folder):
        cause = "its folder does not exist"
    elif not os.access(folder, os.W_OK):
        cause = "its folder is read-only"
    else:
        return
    raise InputError(os.fspath(path), None, f"cannot be written: {cause}")


def same_output(first: FilePath, second: FilePath) -> bool:
    """Whether two outputs would end in one file or stream, by whatever names."""
    with contextlib.suppress(OSError):
        if first != second and stat.S_ISCHR(os.stat(1 if first == "-" else first).st_mode):
            return False  # a terminal loses nothing
    return _place(first) == _place(second)


def _place(path: FilePath, dash: int = 1) -> object:
    """What two names of one file have in common. `-` stands for the descriptor `dash`."""
    try:
        status = os.stat(dash if path == "-" else path)
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino


def write_text(path: FilePath, text: str) -> None:
    """Replace the file in one step, so that a kill or a full disk leaves the earlier one whole.

    A device, a pipe or a descriptor that is already open is written to, and never replaced.
    """
    if path == "-":
        sys.stdout.write(text)
        return
    try:
        descriptor = _descriptor(path)
        if descriptor is None and not _is_device(path):
            _replace(os.path.realpath(path), text)
            return
        sys.stdout.flush()
        with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
            stream.write(text.encode(errors="surrogateescape"))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable(path, error) from None


def unwritable(path: FilePath, error: OSError) -> InputError:
    return InputError(os.fspath(path), None, f"cannot be written: {error.strerror or error}")


def _descriptor(path: FilePath) -> int | None:
    """The number of our own descriptor, if the path leads to one as /dev/stdout does."""
    link = os.path.abspath(path)
    for _ in range(_MAX_LINKS):
        folder, name = os.path.split(link)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    return None


def _is_device(path: FilePath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def draft_name() -> str:
    return f".{os.urandom(8).hex()}.tmp"


def write_new(path: FilePath, chunks: Iterable[str]) -> None:
    """Make the file, and see it onto the disk. A name that is not UTF-8 keeps its bytes in it."""
    with open(path, "x", encoding="utf-8", errors="surrogateescape", newline="\n") as stream:
        stream.writelines(chunks)
        stream.flush()
        os.fsync(stream.fileno())


def _replace(target: str, text: str) -> None:
    draft = os.path.join(os.path.dirname(target), draft_name())
    try:
        write_new(draft, [text])
        with contextlib.suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
