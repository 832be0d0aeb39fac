"""CaDiCaL and its LRAT log. Every use of python-sat's extension module is here and in `log_file`.

The wrappers in `pysat.solvers` will not do: they attach the log before LRAT can be switched on,
they read it only whole, and they let SIGINT jump out of the solver, which leaves it unusable.
The version is 3.0.0: while it logs, 1.9.5 visits every clause at the end of every call.
"""

import mmap
from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Final

import pysolvers

from verifier.clock import Stopped
from verifier.search.log_file import LogFile

MAX_LOG_BYTES: Final = 4 * 2**30

_OPTIONS: Final = {
    "lrat": 1,
    "binary": 0,
    # These add variables, or remove ones that later calls would have to bring back.
    "factor": 0,
    "elim": 0,
    "fastelim": 0,
    "decompose": 0,
    "congruence": 0,
    "sweep": 0,
    # These take time linear in the formula at every call.
    "lucky": 0,
    "walk": 0,
    # Variables start out false.
    "phase": 0,
}
_BYTES_PER_PROPAGATION: Final = 16
_KEEP_SIGNAL_HANDLERS: Final = 0
_UNLIMITED: Final = -1

# CaDiCaL aborts the process if it is refused memory. So before a call we ask for what the call may
# take: to double the tables of variables, to copy the clauses, and to list their occurrences.
_SPARE_BYTES: Final = 2**24
_BYTES_PER_VARIABLE: Final = 600
_BYTES_PER_CLAUSE: Final = 100
_BYTES_PER_LITERAL: Final = 24
_LOG_BYTES_PER_BYTE: Final = 8  # of the learnt clauses that are still kept
_BYTES_BETWEEN_ASKING: Final = 2**18


class Cadical:
    """An incremental solver whose clauses, added or learnt, can be looked up by their LRAT id.

    The log names learnt clauses only. The ids in between went, in order, to the clauses that were
    added and to the cores that were found, one each.
    """

    def __init__(self) -> None:
        self._variables = self._bytes_needed = self._ask_at = self._bytes_read = 0
        self._require_memory()
        self._log = LogFile()
        self._solver = pysolvers.cadical300_new()
        for option, value in _OPTIONS.items():
            pysolvers.cadical300_set(self._solver, option, value)
        self._descriptor = self._log.attach(self._solver)
        self._unlogged: list[int] = []
        self._passed = 0  # how many of those have their id
        # By id: the caller's number for the clause or 0, and the place of its line in the log.
        self.numbers = [0]
        self._starts = array("q", [0])
        self._lengths = array("q", [0])
        # The ids of the learnt unit clauses, by literal. The empty clause is under 0.
        self.units: dict[int, int] = {}

    def close(self) -> None:
        pysolvers.cadical300_del(self._solver, self._descriptor)
        self._log.close()

    def add(self, literals: list[int], number: int) -> None:
        self.add_all([literals], [number])

    def add_all(self, clauses: Sequence[list[int]], numbers: Iterable[int]) -> None:
        literals = list(chain.from_iterable(clauses))
        self._count_variables(literals)
        self._bytes_needed += _BYTES_PER_CLAUSE * len(clauses) + _BYTES_PER_LITERAL * len(literals)
        if self._bytes_needed >= self._ask_at:
            self._require_memory()
        add, solver = pysolvers.cadical300_add_cl, self._solver
        for clause in clauses:
            add(solver, clause)
        self._unlogged += numbers

    def _count_variables(self, literals: list[int]) -> None:
        if literals and (new := max(max(literals), -min(literals)) - self._variables) > 0:
            self._variables += new
            self._bytes_needed += _BYTES_PER_VARIABLE * new

    def _require_memory(self) -> None:
        """Pages that are never touched cost nothing."""
        size = _SPARE_BYTES + self._bytes_needed + self._bytes_read // _LOG_BYTES_PER_BYTE
        try:
            mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()
        except OSError:
            raise MemoryError from None
        self._ask_at = self._bytes_needed + _BYTES_BETWEEN_ASKING

    def solve(
        self, assumptions: list[int], conflicts: int, decisions: int | None
    ) -> bool | list[int] | None:
        """True if satisfiable, some assumptions that cannot all hold, or None past a budget."""
        self._count_variables(assumptions)
        self._require_memory()
        pysolvers.cadical300_cbudget(self._solver, conflicts)
        pysolvers.cadical300_dbudget(self._solver, decisions or _UNLIMITED)
        status = pysolvers.cadical300_solve_lim(self._solver, assumptions, _KEEP_SIGNAL_HANDLERS)
        if status >= 0:
            return True if status else None
        self._unlogged.append(0)
        return pysolvers.cadical300_core(self._solver, assumptions) or []

    def model(self) -> list[int]:
        """The true literals, after `solve` has said True."""
        return pysolvers.cadical300_model(self._solver) or []

    def conflicts(self) -> int:
        return int(pysolvers.cadical300_acc_stats(self._solver)["conflicts"])

    def work(self) -> int:
        """A repeatable stand-in for the time spent: some millions in a second."""
        propagations = pysolvers.cadical300_acc_stats(self._solver)["propagations"]
        return int(propagations) + self._bytes_read // _BYTES_PER_PROPAGATION

    def read_log(self) -> None:
        """Index the lines written since the last call. They are parsed only if they are needed."""
        start, size = self._bytes_read, self._log.size()
        if size > MAX_LOG_BYTES:
            raise Stopped(f"the SAT solver's log is past its limit of {MAX_LOG_BYTES:,} bytes")
        text = self._log.read(start, size - start)
        for line in text.splitlines(keepends=True):
            identifier, first, rest = line.split(b" ", 2)
            if first != b"d":
                if unlogged := int(identifier) - len(self.numbers):
                    self._pass_unlogged(unlogged)
                if first == b"0" or rest.startswith(b"0 "):
                    self.units[int(first)] = len(self.numbers)
                self.numbers.append(0)
                self._starts.append(start)
                self._lengths.append(len(line))
            start += len(line)
        self._bytes_read = size

    def _pass_unlogged(self, count: int) -> None:
        self.numbers += self._unlogged[self._passed : self._passed + count]
        self._passed += count
        nowhere = bytes(self._starts.itemsize * count)
        self._starts.frombytes(nowhere)
        self._lengths.frombytes(nowhere)

    def derivation(self, identifier: int) -> tuple[list[int], list[int]]:
        """The literals of a learnt clause, and the ids of the clauses that propagate to it."""
        line = self._log.read(self._starts[identifier], self._lengths[identifier])
        head, _, hints = line.partition(b" 0 ")
        return list(map(int, head.split()[1:])), list(map(int, hints.split()[:-1]))
