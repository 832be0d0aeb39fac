"""Certificates as JSON. A step is an object with its kind under "step", and the step's fields."""

import dataclasses
import json
from collections.abc import Callable
from typing import Any

from verifier.certificate import KINDS, Certificate, Child, Rewrite, Step, Steps
from verifier.errors import quoted
from verifier.formats.json_values import Malformed, array, integer, integers, record, string
from verifier.formula import HARD, Clause

_CLASSES = {kind: step_class for step_class, kind in KINDS.items()}
# Each kind's fields, with their defaults. A field at its default is not written.
_FIELDS = {
    kind: {field.name: field.default for field in dataclasses.fields(step_class)}
    for step_class, kind in KINDS.items()
}
_KEYS = {kind: {"step", *fields} for kind, fields in _FIELDS.items()}


def format_certificate(certificate: Certificate) -> str:
    """One step to a line."""
    encode = json.JSONEncoder(separators=(",", ":")).encode
    steps = ",\n  ".join(encode(_step_object(step)) for step in certificate.steps)
    return f'{{"by": {json.dumps(certificate.by)}, "steps": [\n  {steps}]}}'


def _step_object(step: Step) -> dict[str, object]:
    kind = KINDS[type(step)]
    written: dict[str, object] = {"step": kind}
    for name, default in _FIELDS[kind].items():
        if (value := getattr(step, name)) != default:
            written[name] = value
    if isinstance(step, Rewrite):
        written["children"] = [
            {"add": [["h" if c.hard else c.weight, *c.literals] for c in add], "pay": pay}
            for add, pay in step.children
        ]
    return written


def parse_certificate(value: object) -> Certificate:
    """Check the types only. What the numbers mean is the kernel's business."""
    fields = record(value, "certificate", ("by", "steps"))
    steps = []
    for index, item in enumerate(array(fields.get("steps"), "steps"), 1):
        try:
            steps.append(_step(item))
        except Malformed as error:
            raise Malformed(f"certificate step {index}: {error}", "step", index) from None
    exact = tuple.__new__(Steps, steps)  # their types have just been checked
    return Certificate(exact, string(fields.get("by", ""), "by"))


def _step(value: object) -> Step:
    kind = string(record(value, "step").get("step"), "step")
    if kind not in _FIELDS:
        raise Malformed(f"{quoted(kind)} is not a kind of step")
    given = record(value, kind, _KEYS[kind])
    arguments = {
        name: _READERS.get(name, integers)(given.get(name), name)
        for name, default in _FIELDS[kind].items()
        if name in given or default is dataclasses.MISSING
    }
    return _CLASSES[kind](**arguments)


def _clause(value: object) -> Clause:
    if not (items := array(value, "add")):
        raise Malformed("a clause must start with its weight, or with 'h'")
    weight = HARD if items[0] == "h" else integer(items[0], "weight")
    return Clause(integers(items[1:], "add"), weight)


def _children(value: object, key: str) -> tuple[Child, ...]:
    children = []
    for item in array(value, key):
        child = record(item, key, ("add", "pay"))
        add = tuple(map(_clause, array(child.get("add", []), "add")))
        children.append(Child(add, integer(child.get("pay", 0), "pay")))
    return tuple(children)


def _blocks(value: object, key: str) -> tuple[tuple[int, ...], ...]:
    return tuple(integers(block, key) for block in array(value, key))


# Every other field is an array of integers.
_READERS: dict[str, Callable[[object, str], Any]] = {
    "rule": string,
    "children": _children,
    "blocks": _blocks,
    **dict.fromkeys(("literal", "weight", "cost", "clause", "levels", "scale"), integer),
}
