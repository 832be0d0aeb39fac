"""Lemmas, selectors, and cores with their totalizer."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, count, permutations, product

import z3

from proofs.framework import (
    Check,
    Kind,
    Row,
    Size,
    Sketch,
    all_formulas,
    clause,
    demand,
    hard,
    key_step,
    theorem,
)
from proofs.kernel.soundness import (
    always,
    judge_steps,
    kernel_formulas,
    literals_of,
    numbers_of,
    subsets,
)
from verifier.certificate import Core, Lemma, Select, Step
from verifier.formula import HARD, Clause, Formula
from verifier.kernel.cores import Totalizer


@key_step
def propagation(s: Sketch) -> None:
    """Where the cost is finite and C is false, a hint xC makes x true."""
    x, C, weight = s.boolean("x"), s.boolean("C"), s.weight("weight")
    s.define(weight.when(z3.Not(z3.Or(x, C))).soft)
    s.given("the hint is hard", weight.hard)
    s.given("its other literals are false", z3.Not(C))
    s.claim(x)


@Check
def lemma_code(deep: bool) -> Iterator[None]:
    """Every lemma with every order of hints, up to 2 variables and 3 clauses."""

    def steps(formula: Formula) -> Iterator[Step]:
        orders = [order for hints in subsets(numbers_of(formula)) for order in permutations(hints)]
        lemmas = [literals for literals in subsets(literals_of(formula)) if len(literals) <= 2]
        return (Lemma(literals, hints) for literals, hints in product(lemmas, orders))

    return judge_steps(all_formulas(Size(3 if deep else 2, 3, (1, HARD))), steps, always)


@theorem
def select(s: Sketch) -> None:
    """A clause C may be replaced by a hard Cb, and a unit -b of C's weight."""
    (b,) = s.variables("b")
    C, w = s.rest("C"), s.weight("w")
    s.before(clause(C, weight=w))
    s.after(hard(C, b), clause(-b, weight=w))
    s.given("b is not in the formula", s.F.lacks(b), C.lacks(b))
    s.given("-b is not in the formula", s.F.lacks(-b), C.lacks(-b))


@Check
def select_code(deep: bool) -> Iterator[None]:
    """Each clause and each pair, with old, new and repeated selectors, on the small formulas."""

    def steps(formula: Formula) -> Iterator[Step]:
        new = formula.variables + 1
        for number, variable in product(numbers_of(formula), (-1, 1, 2, new)):
            yield Select((number,), (variable,))
        for variables in [(new,), (new, new), (new, -new), (new, new + 1)]:
            yield Select((1, 2), variables)

    return judge_steps(kernel_formulas(deep), steps, always)


@key_step
def core(s: Sketch) -> None:
    """With each counter at its meaning, a core's payment and new units cost no more than the
    weight taken from its units, and the same if it counts far enough."""
    false, levels, weight = s.count("false_units"), s.count("levels"), s.integer("weight")
    counted = z3.If(false < levels, false, levels)
    new_false = z3.If(counted >= 2, counted - 1, 0)  # the j from 2 to `levels` with false >= j
    s.given("a hard clause makes one of the units false", false >= 1)
    s.given("the weight is not negative", weight >= 0)
    s.claim(weight + weight * new_false <= weight * false)
    s.claim(z3.Implies(levels >= false, weight + weight * new_false == weight * false))


@key_step
def totalizer(s: Sketch) -> None:
    """With each counter at its meaning, every clause of the totalizer holds."""
    left, right, i, j, level = map(s.count, ["true_left", "true_right", "i", "j", "level"])
    s.given("the clause joins levels i and j to level i + j", level == i + j)
    s.claim(z3.Or(z3.Not(left >= i), z3.Not(right >= j), left + right >= level))


@key_step
def counter(s: Sketch) -> None:
    """A counter c may take its meaning M at no cost to the old clauses."""
    (c,) = s.variables("c")
    M = s.rest("M", without=[c])
    s.before()
    s.after(hard(-M, c), hard(M, -c))
    s.given("c is fresh", s.F.lacks(c, -c))


@Check
def core_code(deep: bool) -> Iterator[None]:
    """Cores of up to 3 clauses, with repeated, opposite, long and hard ones among them, at each
    weight and level, with right and wrong counters."""
    softs = [Clause((-1,)), Clause((-1,), 2), Clause((-2,), 2), Clause((1,)), Clause((-3,), 2)]
    softs += [Clause((-1, -2)), Clause((-2,), HARD)]
    firsts = [Clause((1,), HARD), Clause((1, 2), HARD), Clause((1, 2, 3), HARD), Clause((1, 2))]
    formulas = [
        Formula((first, *chosen), 3)
        for size in range(1, 5 if deep else 4)
        for first, chosen in product(firsts, combinations_with_replacement(softs, size))
    ]

    def steps(formula: Formula) -> Iterator[Step]:
        numbers = tuple(numbers_of(formula))[1:]
        for weight, levels in product((1, 2), range(len(numbers) + 2)):
            counters = tuple(range(4, 4 + _counters_needed(len(numbers), levels)))
            yield Core(1, numbers, weight, levels, counters)
            if counters and weight == 1:
                for last in [(), (1,), (4,), (-4,)]:
                    yield Core(1, numbers, weight, levels, (*counters[:-1], *last))

    def counts_all(step: Step) -> bool:
        return isinstance(step, Core) and step.levels == len(step.softs)

    return judge_steps(formulas, steps, counts_all)


def _counters_needed(inputs: int, levels: int) -> int:
    """One for each level that each range of two or more inputs can reach."""
    ranges = [inputs]
    for size in ranges:
        ranges += [size // 2, size - size // 2] if size > 1 else []
    return sum(min(size, levels) for size in ranges if size > 1)


@Check
def totalizer_code(deep: bool) -> Iterator[None]:
    """For up to 8 inputs, at every level and all values, it forces just the true counts."""
    for size in range(1, 13 if deep else 9):
        counters = Totalizer(range(1, size + 1))
        fresh, clauses = count(size + 1), []
        for levels in range(1, size + 1):
            clauses += counters.grow(fresh)
            for true in subsets(range(1, size + 1)):
                forced = _least_model(clauses, set(true))
                demand({v for v in forced if v <= size} == set(true), "it forces an input")
                for level in range(1, levels + 1):
                    right = (counters.at_least(level) in forced) == (len(true) >= level)
                    demand(right, "it miscounts")
                yield


def _least_model(clauses: Sequence[tuple[int, ...]], true: set[int]) -> set[int]:
    """What the clauses force. Each has one positive literal, its last."""
    size = -1
    while size < len(true):
        size = len(true)
        for *body, head in clauses:
            demand(head > 0 and max(body) < 0, "a clause does not have just one positive literal")
            if all(-literal in true for literal in body):
                true.add(head)
    return true


ROWS = [
    Row("kernel-lemma", Kind.KERNEL, [propagation, lemma_code]),
    Row("kernel-select", Kind.KERNEL, [select, select_code]),
    Row("kernel-core", Kind.KERNEL, [core, totalizer, counter, core_code, totalizer_code]),
]
