"""The output of `z3 -wcnf -model` and of `toulbar2 -s`, as `s`, `o` and `v` lines."""

import re
from collections.abc import Iterator, Sequence

from verifier.errors import InputError, located
from verifier.formats.log_lines import (
    NOT_A_BIT,
    OPTIMUM,
    SATISFIABLE,
    UNKNOWN,
    UNSATISFIABLE,
    Line,
    StatusLine,
    ValuesLine,
    cost_line,
    values_line,
)

_Z3_STATUS = {"sat": OPTIMUM, "unsat": UNSATISFIABLE, "unknown": UNKNOWN}
_Z3_VALUE = re.compile(r"\(define-fun k!([0-9]+) \(\) Bool (true|false)\)")
_TOULBAR2_COST = re.compile(r"(New solution|Optimum|Primal bound): (\S+)")
_TOULBAR2_LISTED = re.compile(r"[0-9]+ solution\((\S+)\):(.*)")
_TOULBAR2_STATUS = {"Optimum": OPTIMUM, "Primal bound": SATISFIABLE}
_TOULBAR2_REFUTED = ("No solution in ", "No solution found by initial propagation")
_TOULBAR2_BOUND = re.compile(r"(?:Initial lower.*|Optimality gap|Dual bound): \[?([0-9]{1,40})")


def native_lines(texts: Sequence[tuple[int, str]], name: str, warnings: list[str]) -> list[Line]:
    """What the numbered lines claim in either program's words. It adds to the warnings."""
    lines = [*_z3(texts, name, warnings), *_toulbar2(texts, name, warnings)]
    return sorted(lines, key=lambda line: line.number)


def _z3(texts: Sequence[tuple[int, str]], name: str, warnings: list[str]) -> Iterator[Line]:
    """A status, then one definition for each variable, then the cost."""
    starts = [index for index, (_, text) in enumerate(texts) if text in _Z3_STATUS]
    for start, end in zip(starts, [*starts[1:], len(texts)], strict=False):
        (first, word), *rest = texts[start:end]
        yield StatusLine(first, _Z3_STATUS[word])
        body = " ".join(text for _, text in rest)
        values = _Z3_VALUE.findall(body)
        if word != "sat":
            if values:
                cause = f"z3 says {word}, so the model and the bounds that follow are not judged"
                warnings.append(located(name, first, cause))
            continue
        if len(values) < body.count("k!"):
            raise InputError(name, first, "z3's model after this line is cut off or damaged")
        if values:
            literals = " ".join(("+" if truth == "true" else "-") + v for v, truth in values)
            yield values_line(literals, name, next(n for n, text in rest if "k!" in text))
        for number, text in rest:
            if re.fullmatch(r"[-\[]?[0-9]\S*|\(- [0-9]+\)", text):
                yield cost_line(text, name, number)


def _toulbar2(texts: Sequence[tuple[int, str]], name: str, warnings: list[str]) -> Iterator[Line]:
    """Each new cost, with its bits on the next line, and at the end a status."""
    previous, optimum = "", 0
    for number, text in texts:
        if found := _TOULBAR2_COST.match(text):
            yield (line := cost_line(found[2], name, number))
            if found[1] == "Optimum":
                optimum = line.cost
            if found[1] in _TOULBAR2_STATUS:
                yield StatusLine(number, _TOULBAR2_STATUS[found[1]])
        elif found := _TOULBAR2_LISTED.match(text):
            yield cost_line(found[1], name, number)
            yield values_line(found[2].strip(), name, number)
        elif previous.startswith("New solution:") and re.fullmatch(r"[-0-9\s]+", text):
            if NOT_A_BIT.search(text):
                raise InputError(name, number, "toulbar2's solution has values other than 0 and 1")
            yield ValuesLine(number, text)
        elif text.startswith(_TOULBAR2_REFUTED):
            yield StatusLine(number, UNSATISFIABLE)
        previous = text
    for number, text in texts:
        if (found := _TOULBAR2_BOUND.match(text)) and int(found[1]) > optimum:
            warnings.append(located(name, number, "toulbar2's running lower bounds are not judged"))
            break
