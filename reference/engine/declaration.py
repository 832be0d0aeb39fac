"""How a rule is declared: once, with its name, its sources and the weights it is valid for.

The docs' table of rules, the proofs' coverage check and the statistics all start from here.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any, TypeVar

from reference.engine.working import WorkingFormula
from verifier.certificate import Step


class Paper(Enum):
    ABOVE_MATCHING = "Alferov, Bliznets and Brilliantov 2024"
    BLIZNETS_GOLOVNEV = "Bliznets and Golovnev 2012"
    XIAO = "Xiao 2022"
    DANTSIN_WOLPERT = "Dantsin and Wolpert 2006"
    SAKAI = "Sakai, Seto, Tamaki and Teruyama 2015"
    VAN_ROOIJ = "van Rooij and Bodlaender 2011"
    OURS = "ours"


class Weights(Enum):
    ANY = "any weights, and hard clauses"
    UNIT_OR_HARD = "weight 1, and hard clauses"
    UNIT = "weight 1"


@dataclass(frozen=True, eq=False)
class Declared:
    """A statement from a paper, and the function that carries it out."""

    function: Callable[..., Any]
    sources: Mapping[Paper, str]  # where each paper states it
    weights: Weights

    @cached_property
    def name(self) -> str:
        return self.function.__name__.replace("_", "-")

    @property
    def statement(self) -> str:
        """The first paragraph of the function's docstring."""
        return " ".join((inspect.getdoc(self.function) or "").split("\n\n")[0].split())

    def labelled(self, step: Step | None) -> Step | None:
        return None if step is None else replace(step, rule=self.name)


class LocalRule(Declared):
    """Looks at the formula around one literal, the paper's x, and gives a step or nothing."""

    def __call__(self, formula: WorkingFormula, literal: int) -> Step | None:
        return self.labelled(self.function(formula, literal))

    def firings(self, formula: WorkingFormula) -> Iterator[Step]:
        """Every step that the rule offers on the formula."""
        for variable in formula.variables():
            yield from filter(None, (self(formula, variable), self(formula, -variable)))


class GlobalRule(Declared):
    """Looks at the whole formula, and gives a step or nothing."""

    def __call__(self, formula: WorkingFormula) -> Step | None:
        return self.labelled(self.function(formula))

    def firings(self, formula: WorkingFormula) -> Iterator[Step]:
        """Every step that the rule offers on the formula."""
        return filter(None, [self(formula)])


DECLARED: dict[str, Declared] = {}

_Kind = TypeVar("_Kind", bound=Declared)
_Function = TypeVar("_Function", bound=Callable[..., Any])


def _register(declared: _Kind) -> _Kind:
    if DECLARED.setdefault(declared.name, declared) is not declared:
        raise ValueError(f"{declared.name} is declared twice")
    return declared


def local_rule(
    sources: Mapping[Paper, str], weights: Weights
) -> Callable[[Callable[[WorkingFormula, int], Step | None]], LocalRule]:
    """Declare a rule that changes nothing itself, and checks all of its own side conditions.

    It may assume valid weights, and that no clause is empty, free or a tautology.
    """
    return lambda function: _register(LocalRule(function, sources, weights))


def global_rule(
    sources: Mapping[Paper, str], weights: Weights
) -> Callable[[Callable[[WorkingFormula], Step | None]], GlobalRule]:
    """As `local_rule`, for a rule that needs a view of the whole formula."""
    return lambda function: _register(GlobalRule(function, sources, weights))


def construction(
    sources: Mapping[Paper, str], weights: Weights
) -> Callable[[_Function], _Function]:
    """Declare a function that carries out a paper's lemma, and is not a rule of the engine."""

    def declare(function: _Function) -> _Function:
        _register(Declared(function, sources, weights))
        return function

    return declare
