"""The branches that set only some literals to 0, when there are more than `MAX_FALSIFIED`.

Their theorems allow any part of the literals. The small formulas never have that many.
"""

from collections.abc import Iterator
from random import Random
from unittest.mock import patch

from proofs.framework import Check, Failure, Kind, Row, demand, fitted_formulas, show
from proofs.framework.firings import judge_firings
from proofs.framework.outcomes import kernel_outcomes
from proofs.papers.premises import rests
from reference.engine.declaration import Paper
from reference.engine.working import WorkingFormula
from reference.rules import neighbours
from reference.rules.low_degree import domination, resolve_or_falsify
from reference.rules.xiao import many_units
from verifier.certificate import Rewrite
from verifier.formula import Formula
from verifier.kernel import Rejected, Undecided

_SHAPES = [
    (domination, "x A, x B, -x y z C, -y -z D*, -z E*"),
    (resolve_or_falsify, "x A, x y B, -x y z C, -y -z D*, -z E*"),
    (many_units, "x, x A, -x y B, -x y z C, -y -z D*, -z E*"),
]


@Check
def lowered_limit(deep: bool) -> Iterator[None]:
    """With the limit lowered to 1 and to 2, the three rules that use it pass the checks of every
    firing, on 40 fitted formulas each."""
    for limit in 1, 2:
        for rule, shape in _SHAPES:
            formulas = fitted_formulas([shape], rule.weights, 2000 if deep else 40)
            with patch.object(neighbours, "MAX_FALSIFIED", limit):
                count = judge_firings(rule, formulas)
            yield from [None] * count


def _long_formula(rng: Random, heads: list[list[int]], negations: int) -> Formula:
    """Clauses of the variable 1, the last with a long rest, and so many clauses against that."""
    variables = range(2, neighbours.MAX_FALSIFIED + rng.randint(3, 12))
    rest = [rng.choice((v, -v)) for v in variables]
    others = [[-y, 99] for y in rng.sample(rest, min(negations, len(rest)))]
    if negations > 1:
        others.append([-y for y in rest])  # every literal satisfies this one, and it counts once
    return Formula.of((c, 1) for c in [*heads, [-1, *rest], *others, [-99]])


@Check
def real_limit(deep: bool) -> Iterator[None]:
    """Past the real limit, the second branch sets from 1 to that many literals of the rests to
    0, satisfies as many further clauses as the limit allows, and the kernel takes the step."""
    rng, limit = Random(0), neighbours.MAX_FALSIFIED
    heads = [[[1, 98], [1, 97]], [[1, 98], [1, 97]], [[1], [1, 98], [-1, 97]]]
    for (rule, _), first in zip(_SHAPES, heads, strict=True):
        for negations in (0, 1, 5, limit, 2 * limit) * (20 if deep else 1):
            formula = _long_formula(rng, first, negations)
            working = WorkingFormula(formula.clauses)
            step = rule(working, 1)
            if not isinstance(step, Rewrite):
                raise Failure(f"{rule.name} does not branch on {show(formula)}")
            false = {-c.literals[0] for c in step.children[1].add} - {1}
            allowed = set().union(*rests(working, 1), *rests(working, -1))
            demand(false <= allowed and 1 <= len(false) <= limit, f"{step} sets wrong literals")
            gained, most = (
                sum(any(-y in c.literals for y in ys) for c in working) for ys in (false, allowed)
            )
            demand(gained >= min(most, limit), f"{step} satisfies only {gained} further clauses")
            try:
                kernel_outcomes(formula, step)
            except (Rejected, Undecided) as refusal:
                raise Failure(f"the kernel does not take {step}: {refusal}") from None
            yield


ROWS = [Row("long-rests", Kind.LEMMA, [lowered_limit, real_limit], Paper.OURS)]
