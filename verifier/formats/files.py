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
_GZIP, _XZ, _BZIP2 = b"\x1f\x8b", b"\xfd7zXZ\0", b"BZh"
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
    elif not os.path.isdir(folder):
        cause = "its folder does not exist"
    elif os.path.isfile(target) and target in map(os.path.realpath, inputs):
        cause = "it is the input file"
    elif not _is_device(path) and not os.access(folder, os.W_OK):
        cause = "its folder is read-only"
    else:
        return
    raise InputError(os.fspath(path), None, f"cannot be written: {cause}")


def write_text(path: FilePath, text: str) -> None:
    """Replace the file in one step, so that a kill or a full disk leaves the earlier one whole."""
    if path == "-":
        sys.stdout.write(text)
        return
    try:
        if _is_device(path):
            with open(path, "w", encoding="utf-8") as stream:
                stream.write(text)
        else:
            _replace(os.path.realpath(path), text)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = f"cannot be written: {error.strerror or error}"
        raise InputError(os.fspath(path), None, cause) from None


def _is_device(path: FilePath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def _replace(target: str, text: str) -> None:
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "x", encoding="utf-8", newline="\n") as stream:
            stream.write(text)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
