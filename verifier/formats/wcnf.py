"""Read and write WCNF: the new form, the old form with `p wcnf`, and `p cnf`."""

import re
from array import array
from collections import Counter
from collections.abc import Sequence
from functools import partial
from operator import indexOf, itemgetter
from typing import Literal, NoReturn

from verifier.arguments import AnyFormula, as_formula
from verifier.errors import InputError, located, quoted
from verifier.formats.files import FilePath, name_of, plain_lines, read_text, write_text
from verifier.formats.plain_clauses import blocks, plain_clauses
from verifier.formula import (
    HARD,
    MAX_DIGITS,
    MAX_VARIABLE,
    MAX_WEIGHT,
    Clause,
    Cost,
    Formula,
    Source,
)

_TOO_LONG = 10**MAX_DIGITS
MAX_WEIGHT_SUM = 2**64 - 2

Form = Literal["new", "old", "cnf"]

_INTEGER = re.compile(r"[-+]?[0-9]+")
_DECIMAL = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WHOLE = re.compile(r"([-+]?[0-9]+)(\.0*)?")  # programs that count in floats write 3.0 for 3
_HARD_LINE = re.compile(r"^[ \t]*h\s", re.MULTILINE)
_clause = partial(tuple.__new__, Clause)  # as Clause._make, without a call into Python
_NO_HEADER_HINT = "if this is DIMACS CNF, add its 'p cnf' line"


def read_wcnf(path: FilePath) -> Formula:
    """Read a formula from a file, or from standard input for `-`. Raises `InputError`."""
    return parse_wcnf(read_text(path), name_of(path))


def parse_wcnf(text: str, name: str = "formula") -> Formula:
    """Read a formula from text. Raises `InputError`; see `Formula.warnings` for ambiguities.

    >>> parse_wcnf("h 1 2 0\\n3 -1 0").clauses[1]
    Clause(literals=(-1,), weight=3)
    """
    return _Reader(plain_lines(text), name).read()


def format_wcnf(formula: AnyFormula, form: Form = "new") -> str:
    """The formula as text. The form `cnf` is for soft clauses of weight 1 alone."""
    formula = as_formula(formula)
    return format_clauses(formula.clauses, formula.variables, form)


def format_clauses(clauses: Sequence[Clause], variables: int, form: Form) -> str:
    """Clauses as they are given, which may be with a literal twice."""
    if form == "new":
        return "".join(f"{clause}\n" for clause in clauses)
    if form == "old":
        top = sum(weight for _, weight in clauses if weight != HARD) + 1
        lines = [f"p wcnf {variables} {len(clauses)} {top}"]
        lines += [str(Clause(literals, min(weight, top))) for literals, weight in clauses]
    elif form == "cnf" and all(clause.weight == 1 for clause in clauses):
        lines = [f"p cnf {variables} {len(clauses)}"]
        lines += [" ".join(map(str, (*clause.literals, 0))) for clause in clauses]
    else:
        raise ValueError(f"the form {form!r} cannot hold this formula; use 'new' or 'old'")
    return "\n".join(lines) + "\n"


def write_wcnf(formula: AnyFormula, path: FilePath, form: Form = "new") -> None:
    write_text(path, format_wcnf(formula, form))


class _Reader:
    def __init__(self, text: str, name: str) -> None:
        self.text = text
        self.name = name
        self.line = 0
        self.form: Form = "new"
        self.header: tuple[int, int, int] | None = None  # its line, variables and clauses
        self.top: Cost = HARD
        self.clauses: list[Clause] = []
        self.lines = array("L")
        self.variables = 0
        self.soft_weight = 0
        self.warnings: list[str] = []
        self.above_top: int | None = None  # the first line with a weight above top
        self.stray_zero: int | None = None  # the first line with just a weight of 0
        self.ended = False  # by the trailer
        # The clause being read, if it has begun: its first line, its weight and its literals.
        self.open_line: int | None = None
        self.weight: Cost = 1
        self.literals: list[int] = []

    def read(self) -> Formula:
        first_line = 1
        for block, plain in blocks(self.text):
            if not (plain and self._plain_block(block, first_line)):
                for self.line, line in enumerate(block.split("\n"), first_line):
                    self._any_line(line.strip())
            first_line += block.count("\n")
        if self.open_line is not None:
            self.line = self.open_line
            self._fail("the last clause does not end with 0; the file may be cut off")
        self._warn_of_ambiguities()
        variables = max(self.variables, self.header[1] if self.header else 0)
        source = Source(self.name, self.text, self.lines, tuple(self.warnings))
        return Formula._read(tuple(self.clauses), variables, self.variables, source)

    def _plain_block(self, block: str, first_line: int) -> bool:
        """As `_any_line` on each line, unless that could end in an error or a new warning."""
        if self.ended or self.open_line is not None:
            return False
        if not (plain := plain_clauses(block, first_line, weighted=self.form != "cnf")):
            return False
        meaning: dict[Cost, Cost] = {}
        written = Counter(plain.weights)
        for weight in written:
            if weight in (HARD, self.top) or (self.above_top and self.top < weight < _TOO_LONG):
                meaning[weight] = HARD
            elif 0 < weight < min(self.top, MAX_WEIGHT + 1):
                meaning[weight] = weight
            else:
                return False
        self.soft_weight += sum(int(w) * n for w, n in written.items() if meaning[w] != HARD)
        weights = map(meaning.__getitem__, plain.weights)
        self.clauses += map(_clause, zip(plain.literals, weights, strict=True))
        self.lines.extend(plain.lines)
        self.variables = max(self.variables, plain.largest_variable)
        return True

    def _any_line(self, line: str) -> None:
        if not line or line[0] == "c":
            return
        if self.ended:
            if line != "0":
                self._fail("there is more after the '%' that ends the formula")
        elif line == "%":
            self.ended = True
        elif line[0] == "p":
            self._header(line.split())
        else:
            if line == "0" and self.open_line is None and self.form != "cnf":
                self.stray_zero = self.stray_zero or self.line
            for token in line.split():
                if token[0] == "c" and self.open_line is None:
                    break
                self._token(token)

    def _header(self, tokens: list[str]) -> None:
        if self.header or self.clauses or self.open_line is not None:
            self._fail("a 'p' line must come once, before the clauses")
        if "c" in tokens:
            del tokens[tokens.index("c") :]
        if (*tokens[:2], len(tokens)) not in {("p", "cnf", 4), ("p", "wcnf", 4), ("p", "wcnf", 5)}:
            self._fail("expected 'p cnf VARIABLES CLAUSES' or 'p wcnf VARIABLES CLAUSES [TOP]'")
        variables, clauses = (self._integer(token, "header count") for token in tokens[2:4])
        top = [self._integer(token, "weight") for token in tokens[4:]]
        if min(variables, clauses, *top) < 0:
            self._fail("the header has a negative number")
        self._require_variable(variables)
        self.form = "cnf" if tokens[1] == "cnf" else "old"
        self.header = (self.line, variables, clauses)
        self.top = top[0] if top else HARD

    def _token(self, token: str) -> None:
        if self.open_line is None:
            self.open_line = self.line
            if self.form != "cnf":
                self.weight = HARD if token == "h" else self._weight(self._integer(token, "weight"))
                return
        if token == "h" and self.form != "cnf":
            self._fail(f"the clause from line {self.open_line} does not end with 0")
        if literal := self._integer(token, "literal"):
            self._require_variable(abs(literal))
            self.variables = max(self.variables, abs(literal))
            self.literals.append(literal)
        else:
            self.clauses.append(Clause(tuple(dict.fromkeys(self.literals)), self.weight))
            self.lines.append(self.open_line)
            self.open_line, self.literals = None, []

    def _integer(self, token: str, role: str) -> int:
        if role == "weight" and (whole := _WHOLE.fullmatch(token)):
            token = whole[1]
        if not _INTEGER.fullmatch(token):
            if role == "weight" and _DECIMAL.fullmatch(token[:MAX_DIGITS]):
                self._fail(f"decimal weight {quoted(token)}: scale the weights to integers")
            self._fail(f"expected a {role}, found {quoted(token)}")
        if len(token) > MAX_DIGITS:
            self._fail(f"a number is past the limit of {MAX_DIGITS} digits")
        return int(token)

    def _weight(self, weight: int) -> Cost:
        if weight >= self.top:
            if weight > self.top and self.above_top is None:
                self.above_top = self.line
            return HARD
        if weight < 0:
            may_be_dimacs = not self.header and not _HARD_LINE.search(self.text)
            self._fail(f"negative weight {weight}" + f"; {_NO_HEADER_HINT}" * may_be_dimacs)
        if weight > MAX_WEIGHT:
            self._fail(f"weight {weight} is past the limit of 2^63 - 1")
        self.soft_weight += weight
        return weight

    def _require_variable(self, variable: int) -> None:
        if variable > MAX_VARIABLE:
            self._fail(f"variable {variable} is past the limit of {MAX_VARIABLE:,}")

    def _warn_of_ambiguities(self) -> None:
        if self.header:
            line, variables, clauses = self.header
            if clauses != len(self.clauses):
                self._warn(line, f"the header says {clauses} clauses, not {len(self.clauses)}")
            if variables < self.variables:
                self._warn(line, f"the header says {variables} variables, not {self.variables}")
        elif self.clauses and HARD not in map(itemgetter(1), self.clauses):
            self._warn_if_dimacs()
        if self.stray_zero is not None:
            self._warn(self.stray_zero, "this 0 is read as the weight of the clause that follows")
        if self.above_top is not None:
            self._warn(
                self.above_top,
                f"a weight is above top ({self.top}). Every weight >= top is read as hard; "
                "some tools read only weight = top as hard, and so solve another formula",
            )
        if self.soft_weight > MAX_WEIGHT_SUM:
            self._warn(None, "the soft weights sum to 2^64 - 1 or more, which many tools refuse")

    def _warn_if_dimacs(self) -> None:
        """Without a header the first number of a clause is its weight. Was it meant so?"""
        reading = f"there is no header, so each clause starts with its weight; {_NO_HEADER_HINT}"
        if self.ended or re.search(r"\.(cnf|dimacs)(\.(gz|xz|bz2))?$", self.name.lower()):
            self._warn(self.lines[0], reading)
        elif not all(map(itemgetter(0), self.clauses)):
            empty = indexOf(map(itemgetter(0), self.clauses), ())
            self._warn(self.lines[empty], f"this clause is empty: {reading}")

    def _warn(self, line: int | None, cause: str) -> None:
        self.warnings.append(located(self.name, line, cause))

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(self.name, self.line, cause)
