"""Settings that algorithms take, and how they refuse an input."""

from dataclasses import dataclass

from verifier.errors import shown
from verifier.formula import as_integer


class OutsideDomain(ValueError):
    """A named algorithm cannot take this formula or these options. The message says why."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each setting is read by the algorithms named beside it. `None` asks for the default."""

    pruning: bool = True  # the papers' algorithms: our bounds, cuts and component splitting
    blocks: int | None = None  # Dantsin and Wolpert's d
    width: int | None = None  # Sakai et al.'s l
    base_variables: int | None = None  # Sakai et al.'s n'

    def __post_init__(self) -> None:
        if self.pruning not in (True, False):
            raise ValueError(f"pruning {shown(self.pruning)} is not True or False")
        for name in "blocks", "width", "base_variables":
            if (value := getattr(self, name)) is not None:
                vars(self)[name] = as_integer(value, name)
