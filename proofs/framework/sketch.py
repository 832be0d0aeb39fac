"""The sheet on which a theorem is stated."""

from collections.abc import Callable, Iterable
from itertools import chain, product

import z3

from proofs.framework.amounts import Amount, Quantity, Term, amount, least
from proofs.framework.concrete import Instance
from proofs.framework.patterns import Family, Literal, Pattern, Rest, Values, clause, cost


class Sketch:
    """Symbols, named side conditions, and a claim.

    A rule's theorem calls `variables`, then `before`, and `after` once for each branch. The claim
    is then that, whatever the unnamed variables are, the least cost over the named ones is the
    same before and after. So the optimum is kept, and to rebuild an assignment with the best
    values of the named variables loses nothing. Any other theorem calls `claim`.
    """

    F: Family  # the remaining formula, on both sides: any clauses, unless a condition limits it

    def __init__(self) -> None:
        self.meanings: list[Term] = []
        self.conditions: dict[str, Term] = {}
        self.claims: list[Term] = []
        self._names: set[str] = set()
        self.named: list[Literal] = []
        self.rests: list[Rest] = []
        self._amounts: list[Amount] = []
        self._shown: dict[str, Amount | Term] = {}
        self.left: list[Pattern] = []
        self.right: list[tuple[list[Pattern], Quantity]] = []
        # The proof reads none of these. They say how to make formulas for the rule's code.
        self.families: list[Family] = []
        self.weights: list[Amount] = []
        self.totals: list[Amount] = []
        self.single: list[Rest] = []
        self.unions: dict[Rest, tuple[Rest | Family, ...]] = {}
        self.limits: dict[str, Callable[[Instance], object]] = {}
        self.degenerate = False  # whether they may hold free clauses and tautologies
        self.padded = True  # whether F holds each unnamed literal often, so that no rule fits it

    # Symbols

    def variables(self, names: str) -> list[Literal]:
        """Name the variables that the rule sets or may flip. Call this once, and first."""
        self.named = [Literal(self._new(name)) for name in names.split()]
        self.F = self.family("F")
        return self.named

    def rest(self, name: str, without: Iterable[Literal] = ()) -> Rest:
        """The rest of one clause. It may hold any named variable but those of `without`."""
        literals = [lit for variable in self._except(without) for lit in (variable, -variable)]
        holds = {literal: z3.Bool(f"{name}_holds_{literal}") for literal in literals}
        self.rests.append(Rest(name, z3.Bool(self._symbol(name)), holds))
        return self.rests[-1]

    def literal(self, name: str, without: Iterable[Literal] = ()) -> Rest:
        """A literal that the rule does not flip. The proof takes it as any rest."""
        self.single.append(self.rest(name, without))
        return self.single[-1]

    def part(self, name: str, *sources: Rest | Family) -> Rest:
        """Any of the unnamed literals of these rests. On small formulas the code takes them all."""
        part = self.rest(name, without=self.named)
        true = [s.outside if isinstance(s, Rest) else s.satisfied >= 1 for s in sources]
        self.define(z3.Implies(part.outside, z3.Or(true)))
        self.unions[part] = sources
        return part

    def family(self, name: str, without: Iterable[Literal] = ()) -> Family:
        """The rests of any number of clauses, of any weights, hard ones too."""
        choices = [[(), (variable,), (-variable,)] for variable in self._except(without)]
        signs = [tuple(chain.from_iterable(choice)) for choice in product(*choices)]
        exposed = {lits: self._amount("_".join([name, *map(str, lits)])) for lits in signs}
        self.families.append(Family(name, exposed, self._amount(f"{name}_satisfied")))
        return self.families[-1]

    def weight(self, name: str) -> Amount:
        """The weight of a clause: a positive integer, or infinity."""
        self._shown[name] = weight = self._amount(name)
        self.weights.append(weight)
        self.define(weight.number >= 1)
        return weight

    def amount(self, name: str) -> Amount:
        """A cost or a total weight: a natural number, or infinity."""
        self._shown[name] = symbol = self._amount(name)
        self.totals.append(symbol)
        return symbol

    def integer(self, name: str) -> Term:
        self._shown[name] = z3.Int(self._symbol(name))
        return self._shown[name]

    def count(self, name: str) -> Term:
        """A natural number."""
        count = self.integer(name)
        self.define(count >= 0)
        self.totals.append(amount(count))
        return count

    def boolean(self, name: str) -> Term:
        self._shown[name] = z3.Bool(self._symbol(name))
        return self._shown[name]

    # The statement

    def define(self, *meanings: Term) -> None:
        """Say what symbols mean. Unlike a side condition, this is never dropped."""
        self.meanings += meanings

    def given(self, name: str, *conditions: Term) -> None:
        """Add a side condition. Z3 must find a counterexample when it is dropped."""
        self.conditions[self._new(name)] = z3.And(conditions)

    def only(self, name: str, test: Callable[[Instance], object]) -> None:
        """Limit the formulas on which the code must give this statement. The proof is not limited.

        This is for what a rule asks beyond soundness, and for choices that it leaves free.
        """
        self.limits[self._new(name)] = test

    def before(self, *patterns: Pattern) -> None:
        """The clauses, beside F, that the rule finds."""
        self.left = [*patterns, clause(self.F)]

    def after(self, *patterns: Pattern, pay: Quantity = 0) -> None:
        """The clauses that stand in their place in one branch."""
        self.right.append(([*patterns, clause(self.F)], pay))

    def branch(self, *patterns: Pattern) -> None:
        """A branch that keeps the clauses and adds these: `s.branch(hard(-x), hard(-D))`."""
        self.right.append(([*self.left, *patterns], 0))

    def claim(self, *claims: Term) -> None:
        self.claims += claims

    def assignments(self) -> list[Values]:
        """All values of the named variables."""
        return list(map(frozenset, product(*([v, -v] for v in self.named))))

    def best(self, patterns: Iterable[Pattern]) -> Amount:
        """The least cost of the clauses, over the named variables."""
        listed = list(patterns)
        return least(*(cost(listed, values) for values in self.assignments()))

    # For `Theorem`

    def conclude(self) -> None:
        """Claim that the least costs agree: each threshold is met on both sides, or on neither."""
        if not self.right:
            return
        assignments, threshold = self.assignments(), z3.Int(self._symbol("threshold"))
        before = [cost(self.left, values) for values in assignments]
        after = [cost(child, values) + pay for child, pay in self.right for values in assignments]
        self._shown |= {"cost before": least(*before), "cost after": least(*after)}
        met = [z3.Or([each <= threshold for each in side]) for side in (before, after)]
        self.claim(met[0] == met[1])

    def wishes(self) -> list[Term]:
        """What makes a counterexample short, most wanted first."""
        absent = [z3.And(symbol.soft, symbol.number == 0) for symbol in self._amounts]
        plain = [z3.Not(held) for rest in self.rests for held in rest.holds.values()]
        light = [symbol <= limit for limit in (9, 1) for symbol in self._amounts]
        return [*absent, *plain, *light]

    def show(self, model: Term) -> str:
        """A model as a formula, in which each rest is one variable that a hard unit fixes."""
        clauses = [text for pattern in self.left for text in pattern.instances(model)]
        for rest in self.rests:
            clauses.append(f"h: {'' if model.eval(rest.outside, True) else '-'}{rest.name}")
        values = []
        for name, symbol in self._shown.items():
            value = symbol.value(model) if isinstance(symbol, Amount) else model.eval(symbol, True)
            values.append(f"{name} = {value}")
        return " with ".join(", ".join(texts) for texts in (clauses, values) if texts)

    def _except(self, literals: Iterable[Literal]) -> list[Literal]:
        excluded = {literal.variable for literal in literals}
        return [literal for literal in self.named if literal.variable not in excluded]

    def _amount(self, name: str) -> Amount:
        symbol = Amount(z3.Bool(f"{name}_is_hard"), z3.Int(self._symbol(name)))
        self.define(symbol.number >= 0)
        self._amounts.append(symbol)
        return symbol

    def _symbol(self, name: str) -> str:
        """The name for Z3. With its suffix it is no word of SMT-LIB, such as `true` or `abs`."""
        return f"{self._new(name)}_"

    def _new(self, name: str) -> str:
        # Z3 takes two symbols of one name as the same, which would weaken a theorem unseen.
        if name in self._names:
            raise ValueError(f"the name {name!r} is used twice")
        self._names.add(name)
        return name
