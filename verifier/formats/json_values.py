"""Strict readings of JSON values. Each raises `Malformed` with the cause."""

import json
import re
from collections.abc import Collection
from typing import Any

from verifier.errors import quoted, shortened
from verifier.formula import MAX_DIGITS

MAX_NESTING = 32
_TOO_LONG = 10**MAX_DIGITS


class Malformed(ValueError):
    """`key` names the field, so that its line can be found."""

    def __init__(self, cause: str, key: str = "", occurrence: int = 1) -> None:
        super().__init__(cause)
        self.key, self.occurrence = key, occurrence


def loads(text: str) -> object:
    """As `json.loads`, without duplicate keys. Syntax errors stay `json.JSONDecodeError`."""
    try:
        return json.loads(text, object_pairs_hook=_without_duplicates)
    except RecursionError:
        raise _too_deep("") from None
    except (Malformed, json.JSONDecodeError):
        raise
    except ValueError:  # Python's own limit on the digits of an integer
        raise _too_long("a number", "") from None


def _without_duplicates(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise Malformed(f"duplicate key {quoted(key)}", key, occurrence=2)
            seen.add(key)
    return fields


def require_shallow(value: object, key: str) -> None:
    level: list[Any] = [value]
    for _ in range(MAX_NESTING):
        level = [v.values() if isinstance(v, dict) else v for v in level if _nests(v)]
        if not level:
            return
        level = [item for container in level for item in container]
    raise _too_deep(key)


def integer(value: object, key: str) -> int:
    """A number, or a string of digits for writers whose numbers have 53 bits."""
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+", value):
        if len(value) > MAX_DIGITS:
            raise _too_long(f"'{key}'", key)
        return int(value)
    if type(value) is not int:
        raise _expected("an integer", value, key)
    if abs(value) >= _TOO_LONG:
        raise _too_long(f"'{key}'", key)
    return value


def integers(value: object, key: str) -> tuple[int, ...]:
    items = array(value, key)
    if {int}.issuperset(map(type, items)) and sum(map(abs, items)) < _TOO_LONG:
        return tuple(items)
    return tuple(integer(item, key) for item in items)


def string(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise _expected("a string", value, key)
    return value


def array(value: object, key: str) -> list[Any]:
    if not isinstance(value, list):
        raise _expected("an array", value, key)
    return value


def record(value: object, key: str, allowed: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise _expected("an object", value, key)
    if allowed is not None and (unknown := value.keys() - allowed):
        raise Malformed(f"'{key}' has the unknown field {quoted(min(unknown))}", key)
    return value


def _nests(value: object) -> bool:
    return isinstance(value, dict | list)


def _expected(kind: str, value: object, key: str) -> Malformed:
    if _nests(value):
        found = "an array" if isinstance(value, list) else "an object"
    else:
        found = "missing" if value is None else shortened(json.dumps(value))
    return Malformed(f"'{key}' must be {kind}, and is {found}", key)


def _too_long(what: str, key: str) -> Malformed:
    return Malformed(f"{what} is past the limit of {MAX_DIGITS} digits", key)


def _too_deep(key: str) -> Malformed:
    return Malformed(f"the JSON is past the limit of {MAX_NESTING} levels of nesting", key)
