"""Errors that a user can cause, and text that is safe to show them."""


class InputError(Exception):
    """A file cannot be read or written. The message gives the file, the line and the cause."""

    def __init__(self, name: str, line: int | None, cause: str) -> None:
        super().__init__(name, line, cause)
        self.name, self.line, self.cause = name, line, cause

    def __str__(self) -> str:
        return located(self.name, self.line, self.cause)


def located(name: str, line: int | None, cause: str) -> str:
    return f"{name}: {cause}" if line is None else f"{name}, line {line}: {cause}"


def printable(text: str) -> str:
    """Escape control characters, so that text from a file cannot steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def shortened(text: str, width: int = 60) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def quoted(text: str) -> str:
    """A short, safe quotation of text from a file."""
    return f"'{printable(shortened(text))}'"


def shown(value: object) -> str:
    """A short, safe picture of a value from a caller."""
    return printable(shortened(repr(value)))
