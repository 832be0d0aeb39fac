"""The temporary file that CaDiCaL writes its log to, through a stream of the C library.

python-sat opens that stream, but neither closes it nor says when a write to it has failed.
"""

import ctypes
import os
import tempfile
from typing import Final

import pysolvers

from verifier.errors import InputError

_C: Final = ctypes.CDLL("ucrtbase" if os.name == "nt" else None)
_pointer_in: Final = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_FULLY_BUFFERED: Final = 0
_BUFFER_BYTES: Final = 2**16


class LogFile:
    def __init__(self) -> None:
        self._buffer = ctypes.create_string_buffer(_BUFFER_BYTES)
        try:
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 - lives until `close`
        except OSError as error:
            raise _no_room(error.strerror) from None

    def attach(self, solver: object) -> int:
        """Have the solver write here. Give what `cadical300_del` takes as its file."""
        descriptor = os.dup(self._file.fileno())  # the stream's own
        capsule = pysolvers.cadical300_tracepr(solver, descriptor)
        self._stream = ctypes.c_void_p(_pointer_in(capsule, None))
        # python-sat asks for a system call per line.
        _C.setvbuf(self._stream, self._buffer, _FULLY_BUFFERED, ctypes.c_size_t(_BUFFER_BYTES))
        return descriptor

    def close(self) -> None:
        """Call this after the solver is deleted."""
        _C.fclose(self._stream)
        self._file.close()

    def size(self) -> int:
        """The length of all that was logged. Raises `InputError` if any of it was lost."""
        if _C.fflush(self._stream) or _C.ferror(self._stream):
            try:
                self._file.write(b"\n")  # to learn the cause
            except OSError as error:
                raise _no_room(error.strerror) from None
            raise _no_room("a write failed")
        return os.fstat(self._file.fileno()).st_size

    def read(self, start: int, length: int) -> bytes:
        if hasattr(os, "pread"):
            return os.pread(self._file.fileno(), length, start)
        self._file.seek(start)
        try:
            return self._file.read(length)
        finally:
            self._file.seek(0, os.SEEK_END)  # the stream writes at this same position


def _no_room(cause: str | None) -> InputError:
    return InputError(
        f"the temporary folder {tempfile.tempdir or ''}".strip(),
        None,
        f"cannot take the SAT solver's log: {cause}; free some disk space, or set TMPDIR",
    )
