"""From a log's `v` lines to its models. A model takes one byte for each variable."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, groupby
from typing import Literal, NamedTuple

from verifier.formats.log_lines import NOT_A_BIT, CostLine, Line, ValuesLine
from verifier.formula import MAX_DIGITS, Formula

_FALSE, _TRUE, _UNSET = b"01?"
_SPACE = re.compile(r"\s")
_SLICE = 2**16  # a long line is split into words this many characters at a time


class Flaw(NamedTuple):
    fault: Literal["short-model", "contradictory-model"]
    message: str
    short: bool  # a contradictory model may lack values too


class LogModel(NamedTuple):
    number: int  # of its first line
    assignment: str  # a bit for each variable of the formula; 0 where it has no value
    flaw: Flaw | None
    oddity: str | None  # something that is allowed, but worth a warning


def models_of(
    lines: Iterable[Line], formula: Formula, poll: Callable[[], None]
) -> Iterator[LogModel]:
    """The models in order. An `o` line ends one, unless all `v` lines together are just one."""
    runs: list[list[ValuesLine]] = [[]]
    for line in lines:
        if isinstance(line, ValuesLine):
            runs[-1].append(line)
        elif isinstance(line, CostLine) and runs[-1]:
            runs.append([])
    runs = [run for run in runs if run]
    if len(runs) > 1 and next(_drafts(runs[0], formula)).flaw():
        merged = _drafts(list(chain(*runs)), formula)
        only = next(merged)
        if not (only.flaw() or only.repeats or only.extra or next(merged, None)):
            yield only.model()._replace(number=runs[-1][-1].number)
            return
    for run in runs:
        for draft in _drafts(run, formula):
            poll()
            yield draft.model()


class _Draft:
    """A model that is being read."""

    def __init__(self, number: int, formula: Formula) -> None:
        self.number = number
        self.formula = formula
        self.values = bytearray([_UNSET]) * formula.variables
        self.size = 0  # how many bits were given
        self.extra = False  # whether it has a variable that the formula has not
        self.repeats = False  # whether a variable came twice
        self.conflict: int | None = None  # the first variable with both values

    def add_bits(self, bits: str) -> None:
        fitting = bits[: max(0, len(self.values) - self.size)].encode()
        self.values[self.size : self.size + len(fitting)] = fitting
        self.size += len(bits)
        self.extra = self.size > len(self.values)

    def add_literals(self, literals: Iterable[int]) -> None:
        values, variables = self.values, len(self.values)
        for literal in literals:
            variable, value = (literal, _TRUE) if literal > 0 else (-literal, _FALSE)
            if variable > variables:
                self.extra = True
            elif values[variable - 1] == _UNSET:
                values[variable - 1] = value
            else:
                self.repeats = True
                if values[variable - 1] != value:
                    self.conflict = self.conflict or variable

    def has(self, variable: int) -> bool:
        return 0 < variable <= len(self.values) and self.values[variable - 1] != _UNSET

    def flaw(self) -> Flaw | None:
        used = self.formula.used_variables() if _UNSET in self.values else []
        missing = [variable for variable in used if self.values[variable - 1] == _UNSET]
        if self.conflict:
            message = f"variable {self.conflict} is both true and false"
            return Flaw("contradictory-model", message, bool(missing))
        if missing:
            count = f"{len(missing)} of the {len(used)} variables"
            return Flaw("short-model", f"{count} have no value; the first is {missing[0]}", True)
        return None

    def model(self) -> LogModel:
        oddity = None
        if self.extra:
            oddity = "the model has more variables than the formula"
        elif _UNSET in self.values:
            oddity = "the model leaves out variables that are in no clause"
        return LogModel(self.number, self.values.replace(b"?", b"0").decode(), self.flaw(), oddity)


def _drafts(run: Sequence[ValuesLine], formula: Formula) -> Iterator[_Draft]:
    """The models of `v` lines that no `o` line parts. There is at least one."""
    filled: list[ValuesLine] = []
    for line in run:
        terminator = line.text == "0" and filled and not _is_binary(filled[-1])
        if line.text and not terminator:
            filled.append(line)
    if not filled:
        yield _Draft(run[0].number, formula)
    blocks = [(binary, list(block)) for binary, block in groupby(filled, _is_binary)]
    forms = [(binary and _are_bits(b, len(blocks) == 1, formula), b) for binary, b in blocks]
    for bits, group in groupby(forms, lambda form: form[0]):
        lines = [line for _, block in group for line in block]
        yield from (_bit_drafts if bits else _literal_drafts)(lines, formula)


def _is_binary(line: ValuesLine) -> bool:
    return not NOT_A_BIT.search(line.text)


def _are_bits(block: Sequence[ValuesLine], alone: bool, formula: Formula) -> bool:
    """Words of 0s and 1s are bits, unless they make a whole model only as literals.

    `alone` says that no line beside them has other literals.
    """
    text = " ".join(line.text for line in block)
    if re.fullmatch(r"1\s+0", text) and (formula.variables == 1 or not alone):
        return False
    if text == "1" and not alone:
        return False
    if text.count("0") + text.count("1") >= formula.largest_variable:
        return True
    if re.search(rf"[01]{{{MAX_DIGITS + 1}}}", text):
        return True
    return alone and not set(_literals(text)) >= set(formula.used_variables())


def _bit_drafts(lines: Sequence[ValuesLine], formula: Formula) -> Iterator[_Draft]:
    """A line goes on with a model, unless that is whole and has no room for it."""
    drafts = [_Draft(lines[0].number, formula)]  # the one being read, and the whole one before it
    for number, text in lines:
        parts = ["".join(map("".join, _word_slices(text)))]
        if formula.variables > 1 and all(
            len(word) == formula.variables for word in chain.from_iterable(_word_slices(text))
        ):
            parts = text.split()
        for bits in parts:
            size = drafts[-1].size
            if size >= max(1, formula.largest_variable) and size + len(bits) > formula.variables:
                yield from drafts[:-1]
                drafts = [drafts[-1], _Draft(number, formula)]
            drafts[-1].add_bits(bits)
    if len(drafts) > 1 and drafts[1].size < formula.largest_variable:
        drafts.pop()  # too few for a model: they are the values of further variables
        drafts[0].extra = True
    yield from drafts


def _literal_drafts(lines: Sequence[ValuesLine], formula: Formula) -> Iterator[_Draft]:
    """A line goes on with a model, unless that is whole and already has its first variable."""
    draft = _Draft(lines[0].number, formula)
    for number, text in lines:
        if draft.has(abs(int(text[: MAX_DIGITS + 1].split()[0]))) and not draft.flaw():
            yield draft
            draft = _Draft(number, formula)
        draft.add_literals(_literals(text))
    yield draft


def _word_slices(text: str) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        space = _SPACE.search(text, start + _SLICE)
        end = space.start() if space else len(text)
        yield text[start:end].split()
        start = end


def _literals(text: str) -> Iterator[int]:
    return filter(None, map(int, chain.from_iterable(_word_slices(text))))


def literals_of(values: tuple[str, ...], used: list[int], variables: int) -> list[int]:
    """The literals that these words state, for a formula with these variables in its clauses.

    The judge reads models with `models_of`, which needs no list.
    """
    long = [word for word in values if len(word) > MAX_DIGITS]  # these can only be bits
    literals = [int(word) for word in values if len(word) <= MAX_DIGITS and int(word)]
    bits = "".join(values)
    if NOT_A_BIT.search(bits):
        return literals + _bit_literals(long)
    unfit = len(bits) < max(used, default=0) or (variables, values) == (1, ("1", "0"))
    if unfit and not long and set(literals) >= set(used):
        return literals
    repeated = variables > 1 and all(len(word) == variables for word in values)
    return _bit_literals(values if repeated else [bits])


def _bit_literals(models: Iterable[str]) -> list[int]:
    return [v if bit == "1" else -v for bits in models for v, bit in enumerate(bits, 1)]
