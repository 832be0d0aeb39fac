"""A theorem's symbols with concrete values: literals for its rests, and numbers for its weights."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import Any, TypeAlias

import z3

from proofs.framework.amounts import Amount, Term
from proofs.framework.patterns import AllFalse, Family, Literal, Pattern, Rest
from verifier.formula import HARD, Clause, Cost

Valuation: TypeAlias = dict[int, int]  # by Z3's number for each symbol

_OPERATIONS: Mapping[int, Callable[..., Any]] = {
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
    z3.Z3_OP_NOT: operator.not_,
    z3.Z3_OP_AND: lambda *terms: all(terms),
    z3.Z3_OP_OR: lambda *terms: any(terms),
    z3.Z3_OP_IMPLIES: lambda premise, conclusion: not premise or conclusion,
    z3.Z3_OP_ITE: lambda condition, then, otherwise: then if condition else otherwise,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_DISTINCT: operator.ne,
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_ADD: lambda *terms: sum(terms),
    z3.Z3_OP_SUB: operator.sub,
    z3.Z3_OP_MUL: operator.mul,
}


def reader(term: Term) -> Callable[[Valuation], Any]:
    """The term as a Python function, which is far quicker to ask than Z3. Unset symbols are 0."""
    if z3.is_int_value(term):
        number = term.as_long()
        return lambda values: number
    if term.decl().kind() == z3.Z3_OP_UNINTERPRETED:
        key = term.get_id()
        return lambda values: values.get(key, 0)
    operation, parts = _OPERATIONS[term.decl().kind()], [reader(part) for part in term.children()]
    return lambda values: operation(*[part(values) for part in parts])


@cache
def _weight_reader(pattern: Pattern) -> Callable[[Valuation], Cost]:
    return cost_reader(pattern.weight)


def cost_reader(amount: Amount) -> Callable[[Valuation], Cost]:
    hard, number = reader(amount.hard), reader(amount.number)
    return lambda values: HARD if hard(values) else int(number(values))


def add(values: Valuation, symbol: Amount, weight: Cost) -> None:
    """Add a weight to the value of a symbol."""
    if weight == HARD:
        values[symbol.hard.get_id()], weight = True, 1  # its number then plays no part
    key = symbol.number.get_id()
    values[key] = values.get(key, 0) + int(weight)


@dataclass
class Instance:
    """What each symbol stands for. Named variables are numbered from 1, before all others."""

    numbers: Mapping[Literal, int]
    rests: dict[Rest, frozenset[int]] = field(default_factory=dict)
    members: dict[Family, list[Clause]] = field(default_factory=dict)
    values: Valuation = field(default_factory=dict)  # of the weights and the counts
    clauses: list[Clause] = field(default_factory=list)  # the left-hand side, with F

    def degree(self, *literals: Literal | Rest) -> int:
        """The number of clauses that hold all of these."""
        wanted = {x for part in literals for x in self._literals(part)}
        return sum(wanted.issubset(clause.literals) for clause in self.clauses)

    def units(self, literal: Literal) -> int:
        return sum(clause.literals == (self.numbers[literal],) for clause in self.clauses)

    def common(self, family: Family) -> set[int]:
        """The literals that are in each of the family's rests."""
        held = [set(member.literals) for member in self.members[family]]
        return set.intersection(*held) if held else set()

    def written(self, patterns: Iterable[Pattern]) -> Iterator[Clause]:
        """The clauses that the patterns stand for. A pattern of weight 0 stands for none."""
        for pattern in patterns:
            plain = [part for part in pattern.parts if isinstance(part, Literal | Rest)]
            fixed = {x for part in plain for x in self._literals(part)}
            negated = [self.rests[p.rest] for p in pattern.parts if isinstance(p, AllFalse)]
            weight = _weight_reader(pattern)(self.values)
            if weight != HARD and any(len(rest) != 1 for rest in negated):
                raise ValueError("a soft clause can negate only a rest made by `literal`")
            own = [Clause((), weight)] if weight else []
            members = self.members[pattern.family] if pattern.family else own
            for member, false in product(members, product(*negated)):
                literals = {*fixed, *member.literals, *(-x for x in false)}
                yield Clause(tuple(sorted(literals, key=abs)), member.weight)

    def valuation(self, true: set[int]) -> Valuation:
        """The value of every symbol, when these unnamed literals are the true ones."""
        values = dict(self.values)
        for rest, literals in self.rests.items():
            values[rest.outside.get_id()] = not true.isdisjoint(literals)
            for literal, held in rest.holds.items():
                values[held.get_id()] = self.numbers[literal] in literals
        named = {number: literal for literal, number in self.numbers.items()}
        for family, members in self.members.items():
            for body, weight in members:
                exposed = family.exposed[
                    tuple(named[x] for x in sorted(body, key=abs) if x in named)
                ]
                add(values, exposed if true.isdisjoint(body) else family.satisfied, weight)
        return values

    def _literals(self, part: Literal | Rest) -> Iterable[int]:
        return self.rests[part] if isinstance(part, Rest) else [self.numbers[part]]
