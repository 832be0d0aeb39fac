"""The rewrite condition, and the three shortcuts in the kernel's query for it."""

from collections.abc import Iterator
from itertools import product
from random import Random

import numpy as np
import z3

from proofs.framework import (
    Amount,
    Check,
    Costs,
    Kind,
    Row,
    Size,
    Sketch,
    Term,
    all_formulas,
    clause,
    cost,
    demand,
    key_step,
    least,
    show,
)
from proofs.kernel.soundness import accepted, always, judge_steps, numbers_of, subsets
from verifier.certificate import Child, Rewrite
from verifier.formula import HARD, Clause, Formula


@key_step
def condition(s: Sketch) -> None:
    """For two pivots and two children, with any clauses: a rewrite keeps the least cost."""
    x, y = s.variables("x y")
    removed, shared = clause(s.family("removed")), clause(s.family("shared"))
    children = [(clause(s.family(f"added{i}")), s.count(f"pay{i}")) for i in (1, 2)]
    s.before(removed, shared)
    for added, pay in children:
        s.after(added, shared, pay=pay)
    after = least(*(s.best([added, shared]) + pay for added, pay in children))
    s.given("the least costs over the pivots agree", s.best([removed, shared]) == after)
    s.given("every clause with a pivot takes part", s.F.lacks(x, -x, y, -y))


@key_step
def one_more_choice(s: Sketch) -> None:
    """The other clauses' cost comes out of a minimum, however many choices it is over."""
    a, b, beside_a, beside_b = map(s.amount, ["a", "b", "others_beside_a", "others_beside_b"])
    s.given("the other clauses cost the same under both choices", beside_a == beside_b)
    s.claim(least(a + beside_a, b + beside_b) == least(a, b) + beside_a)


@key_step
def twins(s: Sketch) -> None:
    """Under all values, literals p and q cost what p alone costs at the value of p or q."""
    p, q = s.variables("p q")
    C = s.family("C", without=[p, q])
    s.before(clause(p, q, C))
    s.given("they share all their clauses", s.F.lacks(p, q))
    s.given("neither is negated", s.F.lacks(-p, -q))
    for values in s.assignments():
        merged = frozenset([p if p in values or q in values else -p, -q])
        both, one = [clause(p, q, C), clause(s.F)], [clause(p, C), clause(s.F)]
        s.claim(cost(both, values) == cost(one, merged))


def _capped(s: Sketch, name: str, top: Term) -> tuple[Amount, Term]:
    """A true cost, and what the query makes of it: a false hard clause adds `top`."""
    true = s.amount(name)
    return true, z3.If(true.hard, top + s.count(f"{name}_beyond_top"), true.number)


@key_step
def threshold(s: Sketch) -> None:
    """Weigh a hard clause as `top`. Two least costs differ exactly if just one of them is at
    most some threshold t."""
    top, t = s.count("top"), s.integer("t")
    (before, low_before), (after, low_after) = _capped(s, "before", top), _capped(s, "after", top)
    finite = [z3.Implies(true.soft, true.number < top) for true in (before, after)]
    s.given("top is above every finite cost", *finite)
    s.given("t is below top", t < top)
    s.claim(z3.Implies((low_before <= t) != (low_after <= t), before != after))
    lower = z3.If(low_before < low_after, low_before, low_after)
    separates = z3.And(lower < top, (low_before <= lower) != (low_after <= lower))
    s.claim(z3.Implies(before != after, separates))


@key_step
def least_below_threshold(s: Sketch) -> None:
    """The lesser of two costs is at most t exactly if one of them is."""
    a, b, t = s.amount("a"), s.amount("b"), s.integer("t")
    s.claim((least(a, b) <= t) == z3.Or(a <= t, b <= t))


def _holds(formula: Formula, step: Rewrite) -> bool:
    """The condition, from tables of costs."""
    n = formula.variables
    pivots = {sign * pivot for pivot in step.pivots for sign in (1, -1)}
    numbered = dict(enumerate(formula.clauses, 1))
    removed = [numbered.pop(number) for number in step.remove]
    shared = [kept for kept in numbered.values() if pivots.intersection(kept.literals)]
    axes = tuple(n - pivot for pivot in step.pivots)
    before, *after = (
        Costs([*shared, *own], n, pay).table.reshape([2] * n).min(axis=axes)
        for own, pay in [Child(tuple(removed)), *step.children]
    )
    return bool(np.array_equal(before, np.min(after, axis=0)))


def _small_rewrites(formula: Formula) -> Iterator[Rewrite]:
    """The first clause or all go; nothing, a payment or one unit comes."""
    outcomes = [Child(), Child(pay=1), Child((Clause((2,)),)), Child((Clause((-1,), HARD),))]
    for pivots, child in product([(), (1,), (1, 2)], outcomes):
        for remove in dict.fromkeys([tuple(numbers_of(formula))[:1], tuple(numbers_of(formula))]):
            yield Rewrite(pivots, remove, (child,))


def _drawn_rewrite(rng: Random) -> tuple[Formula, Rewrite]:
    """A resolution or a split, among long clauses with twins, often with one small fault."""

    def drawn(*literals: int) -> Clause:
        rest = [rng.choice((v, v, -v)) for v in (2, 3) if rng.random() < 0.5]
        rest += rng.choice([[], [4, 5], [4, 5], [4], [-4, -5]])
        return Clause((*literals, *rest), rng.choice((1, 2, 3, HARD)))

    first, second = drawn(1), drawn(-1)
    others = [drawn(*rng.choice([(), (), (1,), (-1,)])) for _ in range(rng.randint(0, 2))]
    C, D = Clause(first.literals[1:], first.weight), Clause(second.literals[1:], second.weight)
    resolvent = Clause(tuple({*C.literals, *D.literals}), min(C.weight, D.weight))
    children = rng.choice([[Child((resolvent,))], [Child((C,)), Child((D,))]])
    (literals, weight), position = children[-1].add[0], rng.randrange(5)
    shorter = literals[:position] + literals[position + 1 :]
    faults = [Clause(shorter, weight), Clause(literals, rng.choice((1, 3, HARD)))]
    if rng.random() < 0.6:
        children[-1] = Child((rng.choice(faults),), rng.choice((0, 0, 0, 1)))
    pivots = rng.choice(subsets((1, 2))[1:])
    return Formula((first, second, *others), 5), Rewrite(pivots, (1, 2), tuple(children))


@Check
def rewrite_code(deep: bool) -> Iterator[None]:
    """The kernel takes a rewrite exactly if tables of costs meet the condition: on short rewrites
    of every formula up to 2 variables and 2 clauses, and on 300 drawn ones with twin literals."""
    rng = Random(0)
    small = all_formulas(Size(2, 3 if deep else 2, (1, 2, HARD) if deep else (1, HARD)))
    cases = [(formula, step) for formula in small for step in _small_rewrites(formula)]
    cases += [_drawn_rewrite(rng) for _ in range(20_000 if deep else 300)]
    offered: dict[Formula, list[Rewrite]] = {}
    for formula, step in cases:
        right = (accepted(formula, step, HARD) is not None) == _holds(formula, step)
        demand(right, f"on {show(formula)}, the kernel misjudges {step}")
        offered.setdefault(formula, []).append(step)
    yield from judge_steps(offered, offered.__getitem__, always)


ROWS = [
    Row(
        "kernel-rewrite",
        Kind.KERNEL,
        [condition, one_more_choice, twins, threshold, least_below_threshold, rewrite_code],
    )
]
