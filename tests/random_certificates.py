"""Certificates built at random, step by step, with long lists and deep trees.

Each step is a guess, aimed near the edge of its rule, and the kernel alone says whether it stays.
So a kernel that lets too much through soon builds a proof of a false bound here.
"""

import random
from itertools import count, product
from typing import NamedTuple

from verifier import certificate as steps
from verifier.formula import HARD, Clause, Formula
from verifier.kernel import Rejected, verify_lower_bound
from verifier.kernel.cores import Totalizer
from verifier.kernel.replay import Replay

MAX_STEPS = 100
MAX_LITERALS = 16  # of a goal that a guess solves by brute force


class Case(NamedTuple):
    formula: Formula
    bound: int | float
    steps: tuple
    accepted: bool  # by the kernel


def cases(seed, count):
    """That many cases: whole proofs of the optimum, each followed by near misses.

    A near miss has a higher bound, a changed formula, or one guess that the kernel refused.
    """
    rng = random.Random(seed)
    made = 0
    while True:
        formula = small_formula(rng)
        bound = least_cost(formula.clauses)
        builder = Builder(formula, bound, rng)
        if not builder.finish():
            continue
        proof = tuple(builder.steps)
        tries = [(formula, bound, proof), (_changed(formula, rng), bound, proof)]
        if bound != HARD:
            tries.append((formula, bound + 1, proof))
        for place, guess in rng.sample(builder.refused, min(2, len(builder.refused))):
            leaves = (steps.Paid(),) * steps.child_count(guess)
            after = proof[place:] if leaves else proof[_end_of_subtree(proof, place) :]
            tries.append((formula, bound, (*proof[:place], guess, *leaves[1:], *after)))
        for arguments in tries:
            if made == count:
                return
            made += 1
            yield Case(*arguments, accepts(*arguments))


def accepts(formula, bound, proof):
    try:
        verify_lower_bound(formula, bound, proof)
    except Rejected:
        return False
    return True


def least_cost(clauses):
    """By trying every assignment, with no code of the product."""
    if not (literals := [x for clause in clauses for x in clause[0]]):
        return sum(weight for _, weight in clauses)
    x = max(literals, key=literals.count)
    paid = sum(weight for members, weight in clauses if not members)
    if paid == HARD:
        return HARD
    return paid + min(
        least_cost([(set(c) - {-true}, w) for c, w in clauses if c and true not in c])
        for true in (x, -x)
    )


def small_formula(rng):
    """Unit clauses on most variables, and longer clauses that mostly oppose them."""
    variables = range(1, rng.randint(4, 7) + 1)
    weights = rng.choice([(1,), (1,), (1, 2, 3), (1, 2, 2**62 + 1)])
    sign = {v: rng.choice((1, -1)) for v in variables}
    mixed, hard = rng.choice((0, 0.2, 0.5)), rng.choice((0, 0.3, 0.9))
    clauses = [([-sign[v] * v], rng.choice(weights)) for v in variables if rng.random() < 0.85]
    for _ in range(rng.randint(3, 10)):
        chosen = rng.choices(variables, k=rng.choice((1, 1, 2, 2, 2, 3, 4)))
        literals = [sign[v] * v * (-1 if rng.random() < mixed else 1) for v in chosen]
        clauses.append((literals, HARD if rng.random() < hard else rng.choice(weights)))
    if rng.random() < 0.15:
        clauses.append(rng.choice([([], 1), ([1], 0)]))
    rng.shuffle(clauses)
    return Formula.of(clauses)


def _changed(formula, rng):
    clauses = list(formula.clauses)
    index = rng.randrange(len(clauses))
    literals, weight = clauses[index]
    lighter = 1 if weight == HARD else max(0, weight - 1)
    extra = rng.choice((1, -1)) * rng.randint(1, formula.variables)
    clauses[index] = rng.choice([(literals, lighter), ((*literals, extra), weight)])
    return Formula.of(clauses)


def _end_of_subtree(proof, place):
    waiting = 1
    while waiting:
        waiting += steps.child_count(proof[place]) - 1
        place += 1
    return place


class Builder:
    """Guesses steps towards a bound. Where `careful`, it takes none that loses the bound."""

    def __init__(self, formula, bound, rng, careful=True):
        self.formula, self.bound, self.rng, self.careful = formula, bound, rng, careful
        self.steps, self.refused = [], []
        self.replay = Replay(formula, bound, lambda: None)
        self.fresh = count(formula.variables + 1)
        self._look()

    def finish(self):
        """Whether the steps came to be a whole proof."""
        while self.replay.goal is not None:
            if len(self.steps) > MAX_STEPS or not self._advance():
                return False
        return True

    def _look(self):
        self.store, self.goal = self.replay.goal
        self.clauses = {n: self.store.clause(n) for n in self.store.literals}
        self.literals = sorted({x for clause in self.clauses.values() for x in clause.literals})

    def _advance(self):
        rng = self.rng
        self._look()
        if self.literals and self.store.paid < self.goal:
            for guess in self.blocks, self.order, self.linear:
                if rng.random() < 0.6 and self._take(guess()):
                    return True
            inner = [self.assign, self.assign, self.autarky, self.relax, self.harden, self.lemma]
            inner += [self.select, self.core, self.core, self.part, self.rewrite]
            for guess in rng.sample(inner, 4 if len(self.steps) < 12 else 1):
                if (step := guess()) and self._take(step):
                    return True
            return self._take(steps.Split(rng.choice(self.literals) * rng.choice((1, -1))))
        return self._take(steps.Paid())

    def _take(self, step):
        try:
            self.replay.take(step)
        except Rejected:
            self.refused.append((len(self.steps), step))
            if isinstance(step, steps.Core | steps.Relax | steps.Harden | steps.Select):
                # These may be refused when half applied.
                self.replay = Replay(self.formula, self.bound, lambda: None)
                for earlier in self.steps:
                    self.replay.take(earlier)
                self.store = self.replay.goal.store
            return False
        self.steps.append(step)
        return True

    def _some(self, items, least=1):
        items = list(items)
        size = max(least, self.rng.choice((1, 2, 3, 3, 3, 4, 5)))
        return tuple(self.rng.sample(items, min(size, len(items))))

    def _mostly(self, right, anything):
        """Some of the right items, and at times one more of any kind, at any place."""
        chosen = list(self._some(right))
        if self.rng.random() < 0.3 and (others := [x for x in anything if x not in chosen]):
            chosen.insert(self.rng.randint(0, len(chosen)), self.rng.choice(others))
        return tuple(chosen)

    def _numbers(self, condition):
        return [n for n, clause in self.clauses.items() if condition(clause)]

    def _keeps_bound(self, clauses, paid=0):
        return not self.careful or self.store.paid + paid + least_cost(clauses) >= self.goal

    def _elements(self):
        units = {c.literals[0] for c in self.clauses.values() if len(c.literals) == 1}
        chosen, used = [], set()
        for number in self.rng.sample(list(self.clauses), len(self.clauses)):
            literals = self.clauses[number].literals
            fits = all(-x in units and -x not in used for x in literals)
            if fits or self.rng.random() < 0.03:
                chosen.append(number)
                used.update(literals)
        return chosen

    def blocks(self):
        """Mostly, a block shares no literal with the blocks before it."""
        blocks = []
        for number in self._elements():
            literals = set(self.clauses[number].literals)
            met = [b for b in blocks if any(literals & set(self.clauses[n].literals) for n in b)]
            if not met or self.rng.random() < 0.15:
                blocks.append([number])
            elif len(met) == 1:
                met[0].append(number)
        return steps.CoverBlocks(tuple(map(tuple, blocks)))

    def order(self):
        return steps.CoverOrder(tuple(self._elements()))

    def linear(self):
        """Multipliers for some long clauses, and unit clauses that balance their loads."""
        scale = self.rng.choice((1, 2, 3))
        long = self._some(self._numbers(lambda c: len(c.literals) > 1 or c.hard))
        taken = {n: self.rng.randint(0, scale) * min(self.clauses[n].weight, 3) for n in long}
        for number in self._numbers(lambda c: len(c.literals) == 1):
            [x], weight = self.clauses[number]
            load = sum(y for n, y in taken.items() if -x in self.clauses[n].literals)
            if load and number not in taken:
                taken[number] = min(load, scale * weight + (self.rng.random() < 0.1))
        return steps.Linear(tuple(taken), tuple(taken.values()), scale)

    def assign(self):
        units = {abs(c.literals[0]): c.literals[0] for c in self.clauses.values()}
        literals = self._some(units.values())
        others = [x for x in self.literals if x not in literals and -x not in literals]
        if self.rng.random() < 0.3 or not others:
            return steps.Assign(literals)

        def witness(x):
            near = [y for c in self.clauses.values() if -x in c.literals for y in c.literals]
            choices = [[y for y in near if y in others] or others, others, [next(self.fresh)]]
            return self.rng.choice(self.rng.choice(choices))

        return steps.Assign(literals, tuple(map(witness, literals)))

    def autarky(self):
        """Start from some literals, and satisfy each clause that they touch, or all but one."""
        true = list({abs(x): x for x in self._some(self.literals)[:2]}.values())
        for x in true:  # grows as it is read
            for literals, _ in self.clauses.values():
                free = [y for y in literals if -y not in true]
                if -x in literals and free and set(true).isdisjoint(literals):
                    true += [self.rng.choice(free)] * (self.rng.random() < 0.9)
        while len(true) < 3:
            true.append(next(self.fresh))
        return steps.Autarky(tuple(self.rng.sample(true, len(true))))

    def relax(self):
        if len(self.literals) > MAX_LITERALS:
            return None
        numbers, weight = self._some(self.clauses), self.rng.choice((0, 1, 1, 2))
        after = [(c[0], weight) if n in numbers else c for n, c in self.clauses.items()]
        return self._keeps_bound(after) and steps.Relax(numbers, weight)

    def harden(self):
        heavy = self._numbers(lambda c: not c.hard and self.store.paid + c.weight >= self.goal)
        return steps.Harden(numbers) if (numbers := self._mostly(heavy, self.clauses)) else None

    def lemma(self):
        """Propagate from some literals, and at times pass over a literal or a soft clause."""
        literals = self._some(self.literals)
        false, hints = set(literals), []
        usable = self._numbers(lambda c: c.hard or self.rng.random() < 0.05)
        while True:
            rests = {n: sorted(set(self.clauses[n].literals) - false) for n in usable}
            width = 1 + (self.rng.random() < 0.1)
            if not (ready := [n for n in usable if n not in hints and len(rests[n]) <= width]):
                return steps.Lemma(literals, tuple(hints)) if hints else None
            hints.append(max(ready, key=lambda n: (len(rests[n]), self.rng.random())))
            if not rests[hints[-1]]:
                return steps.Lemma(literals, tuple(hints))
            false.add(-rests[hints[-1]][0])

    def _fresh(self, size):
        variables = [next(self.fresh) for _ in range(size)]
        if variables and self.rng.random() < 0.15:
            variables[self.rng.randrange(size)] = abs(self.rng.choice(self.literals + variables))
        return tuple(variables)

    def select(self):
        numbers = self._some(self._numbers(lambda c: not c.hard and len(c.literals) > 1))
        return numbers and steps.Select(numbers, self._fresh(len(numbers)))

    def core(self):
        units = self._numbers(lambda c: not c.hard and len(c.literals) == 1)
        unit_of = {-self.clauses[n].literals[0]: n for n in units}
        cores = self._numbers(lambda c: c.hard and sum(x not in unit_of for x in c.literals) < 2)
        if not cores:
            return None
        clause = self.rng.choice(cores)
        softs = [unit_of[x] for x in self.clauses[clause].literals if x in unit_of]
        softs += [n for n in self._some(units)[:2] if n not in softs][: max(0, 4 - len(softs))]
        if not softs:
            return None
        weight = min(self.clauses[n].weight for n in softs) + (self.rng.random() < 0.1)
        levels = len(softs) if self.careful else self.rng.randint(0, len(softs))
        totalizer, needed = Totalizer(softs), count(1)
        for _ in range(levels):
            totalizer.grow(needed)
        return steps.Core(clause, tuple(softs), weight, levels, self._fresh(next(needed) - 1))

    def part(self):
        if len(self.literals) > MAX_LITERALS:
            return None
        numbers = self._some(self.clauses, least=len(self.clauses) // 2)
        cost = min(least_cost([self.clauses[n] for n in numbers]), 2**63)
        cost += not self.careful and self.rng.random() < 0.2
        rest = [c for n, c in self.clauses.items() if c.hard or n not in numbers]
        return cost and self._keeps_bound(rest, cost) and steps.Part(numbers, cost)

    def rewrite(self):
        """A child for each value of some pivots, or three that differ only in what they pay."""
        rng = self.rng
        if rng.random() < 0.4:
            removed = self._some(self.clauses)
            same = tuple(self.clauses[n] for n in removed)
            pays = rng.sample([0, rng.randint(1, 2), rng.randint(0, 2)], 3)
            return steps.Rewrite((), removed, tuple(steps.Child(same, pay) for pay in pays))
        pivots = self._some(sorted(set(map(abs, self.literals))))[: rng.choice((1, 2, 2, 3))]
        removed = tuple(self._numbers(lambda c: any(abs(x) in pivots for x in c.literals)))
        children = []
        for true in product(*((v, -v) for v in pivots)):
            add = [
                Clause(tuple(x for x in literals if -x not in true), weight)
                for literals, weight in map(self.clauses.get, removed)
                if set(true).isdisjoint(literals)
            ]
            pay = sum(weight for literals, weight in add if not literals and weight != HARD)
            children.append(steps.Child(tuple(c for c in add if c.literals or c.hard), pay))
        rng.shuffle(children)
        if rng.random() < 0.2:
            children.pop(rng.randrange(len(children)))
        return steps.Rewrite(pivots, removed, tuple(children))
