"""Read and write result files."""

import json
import operator
import re
from itertools import islice
from typing import Any, cast, get_args

from verifier.certificate import Certificate, Linear
from verifier.errors import InputError, located, quoted
from verifier.formats import json_values
from verifier.formats.certificate_json import format_certificate, parse_certificate
from verifier.formats.files import FilePath, name_of, read_text, write_text
from verifier.formats.json_values import Malformed, integer, record, string
from verifier.formats.wcnf import format_wcnf, parse_wcnf
from verifier.result import Result, Status

FORMAT = "maxsat-result/1"
# Written only where the `linear` leaf is used, so that all else opens in every release.
LINEAR_FORMAT = "maxsat-result/2"
_CLAIMS = ("status", "cost", "lower_bound", "assignment")
_KNOWN = {"format", "instance", *_CLAIMS, "algorithm", "statistics", "certificate"}


def write_result(result: Result, path: FilePath) -> None:
    """Write the file whole or not at all. The same result gives the same bytes."""
    write_text(path, format_result(result))


def format_result(result: Result) -> str:
    formula = result.formula
    # The text as it was read keeps its line numbers. The new form cannot name unused variables.
    if formula.source:
        instance = formula.source.text
    else:
        all_named = formula.variables == formula.largest_variable
        instance = format_wcnf(formula, "new" if all_named else "old")
    fields = {
        "format": LINEAR_FORMAT if _first_linear_step(result.certificate) else FORMAT,
        **{name: getattr(result, name) for name in (*_CLAIMS, "algorithm")},
        "statistics": dict(result.statistics) or None,
        "instance": instance,
    }
    encode = json.JSONEncoder(default=operator.index).encode  # statistics may count in numpy
    lines = [f'"{key}": {encode(value)}' for key, value in fields.items() if value is not None]
    if result.certificate is not None:
        lines.append(f'"certificate": {format_certificate(result.certificate)}')
    return "{" + ",\n ".join(lines) + "}\n"


def _first_linear_step(certificate: Certificate | None) -> int | None:
    steps = certificate.steps if certificate else ()
    return next((index for index, step in enumerate(steps, 1) if type(step) is Linear), None)


def read_result(path: FilePath) -> Result:
    """Read a result file, or standard input for `-`. Raises `InputError`."""
    return parse_result(read_text(path), name_of(path))


def parse_result(text: str, name: str = "result") -> Result:
    try:
        fields = record(json_values.loads(text), "a result")
        return _result({key: value for key, value in fields.items() if value is not None}, name)
    except json.JSONDecodeError as error:
        raise InputError(name, error.lineno, _syntax_error(error, text)) from None
    except Malformed as error:
        raise InputError(name, _line_of(error, text), str(error)) from None


def _syntax_error(error: json.JSONDecodeError, text: str) -> str:
    cause = f"invalid JSON at column {error.colno}: {error.msg.removesuffix(' at')}"
    if not text.strip():
        return "it is empty"
    if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
        return f"{cause}; it may be cut off"
    if text[error.pos] in "]}" and text[: error.pos].rstrip().endswith(","):
        return f"{cause}; JSON allows no comma before {quoted(text[error.pos])}"
    found = text[error.pos : error.pos + 20].partition("\n")[0]
    return f"{cause}, found {quoted(found)}"


def _line_of(error: Malformed, text: str) -> int:
    """The line of the field, or else line 1, on which the object starts."""
    keys = re.finditer(rf'(?<!\\)"{re.escape(error.key)}"\s*:', text)
    found = next(islice(keys, error.occurrence - 1, None), None)
    return text.count("\n", 0, found.start() if found else 0) + 1


def _result(fields: dict[str, Any], name: str) -> Result:
    if (version := string(fields.get("format"), "format")) not in (FORMAT, LINEAR_FORMAT):
        known = f"{FORMAT} and {LINEAR_FORMAT}"
        raise Malformed(f"unknown format {quoted(version)}; this release reads {known}", "format")
    for key in fields.keys() - {"certificate"}:
        json_values.require_shallow(fields[key], key)
    status = string(fields.get("status"), "status")
    if status not in get_args(Status):
        known = ", ".join(get_args(Status))
        raise Malformed(f"unknown status {quoted(status)}; expected one of {known}", "status")

    cost = assignment = None
    if status == "unsatisfiable":
        if fields.keys() & {"cost", "assignment"}:
            raise Malformed("an unsatisfiable result can have no cost or assignment", "status")
    elif status == "optimum" or fields.keys() & {"cost", "assignment"}:
        cost = integer(fields.get("cost"), "cost")
        assignment = string(fields.get("assignment"), "assignment")
        if not re.fullmatch("[01]*", assignment):
            raise Malformed("'assignment' may hold only the characters 0 and 1", "assignment")
    lower_bound = fields.get("lower_bound")
    certificate = parse_certificate(fields["certificate"]) if "certificate" in fields else None
    if version == FORMAT and (index := _first_linear_step(certificate)):
        cause = f"a 'linear' step needs the format {LINEAR_FORMAT}, and this file says {FORMAT}"
        raise Malformed(f"certificate step {index}: {cause}", "step", index)
    return Result(
        parse_wcnf(string(fields.get("instance"), "instance"), f"the instance in {name}"),
        cast(Status, status),
        cost,
        assignment,
        None if lower_bound is None else integer(lower_bound, "lower_bound"),
        string(fields.get("algorithm", ""), "algorithm") or None,
        record(fields.get("statistics", {}), "statistics"),
        certificate,
        tuple(
            located(name, None, f"the unknown field {quoted(key)} is not checked")
            for key in fields
            if key not in _KNOWN
        ),
    )
