"""A shared library with the functions of IPAMIR, as a solver object."""

import ctypes
import os
from ctypes import c_int, c_int32, c_uint64, c_void_p
from typing import Final

from verifier.formats.files import FilePath
from verifier.fuzz.running.command import cannot_start

_UNSATISFIABLE, _OPTIMAL, _UNSUPPORTED = 20, 30, 40
# Each function's result, and then its arguments.
_FUNCTIONS: Final = {
    "ipamir_init": (c_void_p,),
    "ipamir_release": (None, c_void_p),
    "ipamir_add_hard": (None, c_void_p, c_int32),
    "ipamir_add_soft_lit": (None, c_void_p, c_int32, c_uint64),
    "ipamir_assume": (None, c_void_p, c_int32),
    "ipamir_solve": (c_int, c_void_p),
    "ipamir_val_obj": (c_uint64, c_void_p),
    "ipamir_val_lit": (c_int32, c_void_p, c_int32),
}


class Library:
    """Loads the library into this process, and makes one solver of it."""

    def __init__(self, path: FilePath) -> None:
        try:
            # A bare name would be looked for among the system's libraries.
            self._c = ctypes.CDLL(os.path.abspath(path))
        except (OSError, UnicodeError) as reason:
            raise cannot_start(str(reason)) from None
        for name, (result, *arguments) in _FUNCTIONS.items():
            if not hasattr(self._c, name):
                raise cannot_start(f"{os.fspath(path)} does not export the C function {name}")
            function = getattr(self._c, name)
            function.restype, function.argtypes = result, arguments
        self._solver = self._c.ipamir_init()
        self._variables: set[int] = set()

    def add_hard(self, literals: list[int]) -> None:
        self._variables.update(map(abs, literals))
        for literal in *literals, 0:
            self._c.ipamir_add_hard(self._solver, literal)

    def add_soft_lit(self, literal: int, weight: int) -> None:
        self._variables.add(abs(literal))
        self._c.ipamir_add_soft_lit(self._solver, literal, weight)

    def assume(self, literal: int) -> None:
        self._variables.add(abs(literal))
        self._c.ipamir_assume(self._solver, literal)

    def solve(self) -> tuple[int, list[int]] | None:
        status = self._c.ipamir_solve(self._solver)
        if status == _UNSATISFIABLE:
            return None
        if status == _UNSUPPORTED:
            raise NotImplementedError(f"ipamir_solve returned {status}")
        if status != _OPTIMAL:
            raise RuntimeError(f"ipamir_solve returned {status}, and nothing interrupted it")
        cost = self._c.ipamir_val_obj(self._solver)
        return cost, [value for v in sorted(self._variables) if (value := self._value(v))]

    def close(self) -> None:
        self._c.ipamir_release(self._solver)

    def _value(self, variable: int) -> int:
        value: int = self._c.ipamir_val_lit(self._solver, variable)
        if abs(value) not in (0, variable):
            raise RuntimeError(f"ipamir_val_lit returned {value} for the literal {variable}")
        return value
