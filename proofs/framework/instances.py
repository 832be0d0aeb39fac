"""Tie a theorem to a rule's code: on the theorem's left-hand side, the code gives its right."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, product
from random import Random
from typing import NamedTuple, TypeAlias

import z3

from proofs.framework.amounts import amount
from proofs.framework.concrete import Instance, add, cost_reader, reader
from proofs.framework.evidence import Finding, demand
from proofs.framework.formulas import DRAWN_WEIGHTS, show
from proofs.framework.outcomes import engine_in_child, outcome_of
from proofs.framework.patterns import Literal, Rest
from proofs.framework.sketch import Sketch
from proofs.framework.theorems import Theorem
from reference.engine.declaration import GlobalRule, LocalRule, Weights
from reference.engine.working import WorkingFormula
from verifier.certificate import Step, child_count
from verifier.formula import HARD, INFINITY, Clause, Cost, Formula, is_tautology

INSTANCES = 20
INSTANCES_DEEP = 500
_PATIENCE = 3000  # draws in a row that do not fit
_UNNAMED = 4

# A branch, in a form that can be compared: the weight of each clause. The empty one is the cost.
Branch: TypeAlias = frozenset[tuple[frozenset[int], Cost]]


class Sides(NamedTuple):
    left: Formula
    right: Counter[Branch]


@dataclass(frozen=True)
class Instances:
    """The check that a rule's code does what its theorem says."""

    rule: LocalRule | GlobalRule
    theorem: Theorem

    @property
    def name(self) -> str:
        return f"{self.theorem.name}-instances"

    @property
    def summary(self) -> str:
        limits = "; ".join(self.theorem.sketch.limits)
        where = f", in which {limits}" if limits else ""
        return f"Tied: the code gives the theorem's clauses on {INSTANCES} of its instances{where}."

    def run(self, deep: bool) -> Finding:
        listed = instances(self.theorem, self.rule.weights, INSTANCES_DEEP if deep else INSTANCES)
        demand(len(listed) >= INSTANCES, "too few formulas fit the theorem and the rule's weights")
        for left, right in listed:
            steps = list(self.rule.firings(WorkingFormula(left.clauses)))
            demand(steps, f"the code does not fire on {show(left)}")
            same = any(_code_branches(left, step) == right for step in steps)
            demand(same, f"the code does not give the theorem's right-hand side on {show(left)}")
        return Finding(f"{len(listed)} instances", (show(listed[0].left),), len(listed))


@cache
def instances(theorem: Theorem, weights: Weights, count: int) -> list[Sides]:
    """Distinct formulas of the theorem's pattern. Nothing here looks at a rule or at its row.

    Where the hard clauses contradict, any step is right. Only a theorem about that gets those.
    """
    refutes = all(z3.is_true(amount(pay).hard) for _, pay in theorem.sketch.right)
    drawn = islice(_sides(theorem.sketch, weights), count + _PATIENCE)
    return list(islice((each for each in drawn if each.right or refutes), count))


def _sides(sketch: Sketch, weights: Weights) -> Iterator[Sides]:
    pays = [cost_reader(amount(pay)) for _, pay in sketch.right]
    for instance in _fitting(sketch, weights):
        left = Formula.of(instance.clauses)
        children = [
            [*instance.written(patterns), Clause((), pay(instance.values))]
            for (patterns, _), pay in zip(sketch.right, pays, strict=True)
        ]
        yield Sides(left, _branches(left, children))


def _fitting(sketch: Sketch, weights: Weights) -> Iterator[Instance]:
    """Drawn instances that meet the theorem's premises, whatever the unnamed variables are."""
    rng, seen = Random(0), set()
    # The side conditions come first, as they are what fails.
    premises = [reader(term) for term in [*sketch.conditions.values(), z3.And(sketch.meanings)]]
    unnamed = range(len(sketch.named) + 1, len(sketch.named) + 1 + _UNNAMED)
    assignments = list(map(set, product(*((-v, v) for v in unnamed))))
    misses = 0
    while (misses := misses + 1) <= _PATIENCE:
        instance = _drawn(sketch, weights, unnamed, rng)
        clauses = tuple(instance.clauses)
        usual = all(c.weight and not is_tautology(c.literals) for c in clauses)
        if clauses in seen or not (
            all(c.literals for c in clauses) and (usual or sketch.degenerate)
        ):
            continue
        valuations = map(instance.valuation, assignments)
        if all(test(instance) for test in sketch.limits.values()) and all(
            premise(values) for values in valuations for premise in premises
        ):
            seen.add(clauses)
            misses = 0
            yield instance


def _drawn(sketch: Sketch, weights: Weights, unnamed: Sequence[int], rng: Random) -> Instance:
    numbers = {x: v for v, x in enumerate(sketch.named, 1)}
    numbers |= {-x: -v for x, v in numbers.items()}
    instance = Instance(numbers)
    drawn = DRAWN_WEIGHTS[weights if rng.random() < 0.7 else Weights.UNIT]

    def body(named: Iterable[Literal], size: int) -> list[int]:
        outside = [rng.choice((v, -v)) for v in rng.sample(unnamed, size)]
        return [*(numbers[x] for x in named), *outside]

    for rest in sketch.rests:
        held = [rng.choice((x, -x)) for x in rest.holds if x.positive and rng.random() < 0.4]
        single = rest in sketch.single
        literals = body([], 1) if single else body(held, rng.choice((0, 1, 1, 2)))
        instance.rests[rest] = frozenset(literals)
    for family in sketch.families:
        is_f = family is sketch.F  # its clauses each get an unnamed literal, so none is a unit
        own = (*drawn, 0) if sketch.degenerate and not is_f else drawn
        signs = rng.choices(list(family.exposed), k=rng.choice((0, 1, 1, 2, 3)))
        instance.members[family] = [
            Clause(tuple(body(held, rng.randint(is_f, 2))), rng.choice(own)) for held in signs
        ]
    if sketch.padded:
        instance.members[sketch.F] += [Clause(tuple(s * v for v in unnamed)) for s in (1, -1) * 3]
    for part, sources in sketch.unions.items():
        bodies = [instance.rests[s] for s in sources if isinstance(s, Rest)]
        members = [c for s in sources if not isinstance(s, Rest) for c in instance.members[s]]
        united = set[int]().union(*bodies, *(member.literals for member in members))
        instance.rests[part] = frozenset(x for x in united if abs(x) in unnamed)
    for symbol in sketch.weights:
        add(instance.values, symbol, rng.choice(drawn))
    for symbol in sketch.totals:
        add(instance.values, symbol, rng.randint(0, 3))
    for clause in instance.written(sketch.left):
        in_copies = weights is not Weights.ANY and 1 < clause.weight < HARD
        instance.clauses += (
            [Clause(clause.literals)] * int(clause.weight) if in_copies else [clause]
        )
    return instance


def _code_branches(formula: Formula, step: Step) -> Counter[Branch]:
    engines = (engine_in_child(formula, step, child) for child in range(child_count(step)))
    outcomes = (outcome_of(engine.formula) for engine in engines)
    return _branches(formula, [[*o.clauses.values(), Clause((), o.paid)] for o in outcomes])


def _branches(formula: Formula, children: Iterable[Sequence[Clause]]) -> Counter[Branch]:
    """Propagate each child's new hard units, add up equal clauses, and drop it if infeasible."""
    branches: Counter[Branch] = Counter()
    for clauses in children:
        while new := _hard_units(clauses) - _hard_units(formula.clauses):
            x = min(new)
            kept = (c for c in clauses if x not in c.literals)
            clauses = [Clause(tuple(y for y in c.literals if y != -x), c.weight) for c in kept]
        weights: dict[frozenset[int], Cost] = {}
        for literals, weight in clauses:
            weights[frozenset(literals)] = weights.get(frozenset(literals), 0) + weight
        if weights[frozenset()] < INFINITY:
            branches[frozenset(weights.items())] += 1
    return branches


def _hard_units(clauses: Iterable[Clause]) -> Counter[int]:
    return Counter(c.literals[0] for c in clauses if c.hard and len(c.literals) == 1)
