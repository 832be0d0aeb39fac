"""The instance for the proved checker: the user's own text, if the specification covers it."""

import re

from verifier.formats.wcnf import format_wcnf
from verifier.formula import Formula

_COMMENT = re.compile(r"(?:^[ \t]*|(?<![^ \t\n])0[ \t]+)c[^\r\n\ud800-\udfff]*", re.MULTILINE)
_HEADER = re.compile(r"\A[ \t\n]*p[ \t]+w?cnf")
_NOT_COVERED = re.compile(r"[^0-9h \t\n-]|-0")


def own_text(formula: Formula) -> str | None:
    """The text that the formula was read from, unless it has more than the specification knows."""
    if formula.source is None:
        return None
    text = formula.source.text
    numbers = _HEADER.sub("", _COMMENT.sub("", text) if "c" in text else text)
    return None if _NOT_COVERED.search(numbers) else text


def instance_text(formula: Formula) -> str:
    text = own_text(formula)
    return format_wcnf(formula) if text is None else text


def rewriting_note(formula: Formula) -> str | None:
    """What the user must be told if the proved checker does not get their own text."""
    if own_text(formula) is not None:
        return None
    return (
        "the proved checker's specification does not cover the instance's own text, "
        "so it is given the formula as our reader understood it, written again"
    )
