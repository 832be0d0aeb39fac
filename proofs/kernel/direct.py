"""Steps that assign variables or change weights."""

from collections.abc import Iterator
from itertools import product

import z3

from proofs.framework import Check, Kind, Row, Sketch, amount, clause, hard, key_step, theorem
from proofs.kernel.soundness import (
    always,
    judge_steps,
    kernel_formulas,
    literals_of,
    numbers_of,
    subsets,
)
from verifier.certificate import Assign, Autarky, Harden, Relax, Step
from verifier.formula import HARD, Formula


@key_step
def assign(s: Sketch) -> None:
    """x may be set true, if its unit clauses outweigh what setting x and a witness y can lose."""
    x, y = s.variables("x y")
    u = s.amount("u")
    saved = s.family("S", without=[x, y])
    A, B = s.family("A", without=[x]), s.family("B", without=[y])
    s.before(clause(x, weight=u), clause(-x, y, saved), clause(-x, A), clause(-y, B))
    s.branch(hard(x))
    s.given("the units weigh at least as much as the clauses at risk", u >= A.weight + B.weight)
    s.given("each clause with -x and without y is at risk", s.F.lacks(-x))
    s.given("each clause with -y is at risk", s.F.lacks(-y))


@Check
def assign_code(deep: bool) -> Iterator[None]:
    """Every literal with every witness, and pairs with each other's or none, on small formulas."""

    def steps(formula: Formula) -> Iterator[Step]:
        for literal, other in product(literals_of(formula), [0, *literals_of(formula)]):
            yield Assign((literal,), (other,) if other else ())
            if abs(literal) < abs(other):
                yield Assign((literal, other))
                yield Assign((literal, other), (-other, -literal))

    return judge_steps(kernel_formulas(deep), steps, always)


@theorem
def autarky(s: Sketch) -> None:
    """To make an autarky's literals true falsifies no clause that held before."""
    outside, inside = s.boolean("true_outside"), s.boolean("was_true_inside")
    touched, gains = s.boolean("has_one_of_the_variables"), s.boolean("has_one_of_the_literals")
    s.define(z3.Implies(z3.Or(inside, gains), touched))
    s.given(
        "a clause with one of the variables has one of the literals", z3.Implies(touched, gains)
    )
    s.claim(z3.Implies(z3.Or(outside, inside), z3.Or(outside, gains)))


@Check
def autarky_code(deep: bool) -> Iterator[None]:
    """Every set of literals, on the small formulas."""
    return judge_steps(
        kernel_formulas(deep), lambda f: map(Autarky, subsets(literals_of(f))[1:]), always
    )


@theorem
def relax(s: Sketch) -> None:
    """No assignment costs more after a clause's weight is changed."""
    old, new, others = s.amount("old"), s.amount("new"), s.amount("others")
    false = s.boolean("the_clause_is_false")
    s.given("the weight does not rise", new <= old)
    s.claim(new.when(false) + others <= old.when(false) + others)


@Check
def relax_code(deep: bool) -> Iterator[None]:
    """Each clause, and all clauses, at the weights -1 to 2, on the small formulas."""

    def steps(formula: Formula) -> Iterator[Step]:
        choices = {(number,) for number in numbers_of(formula)} | {tuple(numbers_of(formula))}
        return (Relax(clauses, weight) for clauses in sorted(choices) for weight in range(-1, 3))

    return judge_steps(kernel_formulas(deep), steps)


@theorem
def harden(s: Sketch) -> None:
    """An assignment that costs less than the bound still does after a clause is made hard."""
    paid, weight, others, bound = map(s.amount, ["paid", "weight", "others", "bound"])
    false = s.boolean("the_clause_is_false")
    s.given("the cost paid and the clause's weight reach the bound", paid + weight >= bound)
    before, after = (paid + amount(w).when(false) + others for w in (weight, HARD))
    s.claim(z3.Implies(before < bound, after < bound))


@Check
def harden_code(deep: bool) -> Iterator[None]:
    """Every set of clauses, on the small formulas."""
    return judge_steps(kernel_formulas(deep), lambda f: map(Harden, subsets(numbers_of(f))[1:]))


ROWS = [
    Row("kernel-assign", Kind.KERNEL, [assign, assign_code]),
    Row("kernel-autarky", Kind.KERNEL, [autarky, autarky_code]),
    Row("kernel-relax", Kind.KERNEL, [relax, relax_code]),
    Row("kernel-harden", Kind.KERNEL, [harden, harden_code]),
]
