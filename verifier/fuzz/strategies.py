"""Hypothesis strategies for MaxSAT instances."""

from collections.abc import Sequence
from functools import lru_cache

from hypothesis import strategies as st

from verifier.formula import Formula
from verifier.fuzz.making.dice import Dice
from verifier.fuzz.making.domain import Domain, Draft
from verifier.fuzz.making.instances import instance
from verifier.fuzz.making.shapes import SHAPES

__all__ = ["SHAPES", "formulas", "wcnf_texts"]

# Hypothesis also draws constants that it finds in the source of imported modules. Choices are made
# in a range that has none, so that a seed's instances do not depend on what else was imported.
_BASE = 3**14


def formulas(
    domain: Domain | None = None, shapes: Sequence[str] | None = None
) -> st.SearchStrategy[Formula]:
    """Formulas of the domain, from the named `SHAPES` or from all of them."""
    return drafts(domain or Domain(), shapes).map(Formula.of)


def wcnf_texts(
    domain: Domain | None = None, shapes: Sequence[str] | None = None
) -> st.SearchStrategy[str]:
    """The same as the text of files, in which a clause can also hold a literal twice."""
    domain = domain or Domain()
    return drafts(domain, shapes).map(domain.text)


def drafts(domain: Domain, shapes: Sequence[str] | None = None) -> st.SearchStrategy[Draft]:
    names = list(SHAPES if shapes is None else shapes)
    if not names or set(names).difference(SHAPES):
        raise ValueError(f"the shapes must be one or more of {', '.join(SHAPES)}")

    @st.composite
    def maxsat_instances(draw: st.DrawFn) -> Draft:
        dice = Dice(lambda n: draw(_choices(n)) - _BASE if n > 1 else 0)
        return instance(dice, domain, dice.pick(names))

    return maxsat_instances()


@lru_cache(maxsize=1024)
def _choices(n: int) -> st.SearchStrategy[int]:
    return st.integers(_BASE, _BASE + n - 1)
