"""The lines of a proof, and the ids of the constraints that they derive.

The checker takes definitions only outside subproofs. So a branch is no subproof, but a guard: a
variable that is true exactly in that branch. What is derived there holds if the guard is true.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from verifier.export.veripb.facts import TRIVIAL, Fact, Gate, clause_fact, either_way, hints_for
from verifier.export.veripb.literals import auxiliary, clause_text, name, weighted_sum

Sum: TypeAlias = list[tuple[int, int]]  # (multiplier, id of a constraint)

TRUE = auxiliary(1)

# One constraint implies this many outer guards at most, so that memory is linear in the depth.
_GUARDS_AT_ONCE = 128


class Threshold(NamedTuple):
    """The output is true exactly if a weighted sum of literals reaches the degree."""

    output: int
    degree: int
    excess: int  # the most by which the sum can pass degree - 1
    reached: int  # the id of: sum + degree * (not output) >= degree
    missed: int  # the id of: sum - excess * output <= degree - 1


class _Scope(NamedTuple):
    guard: int
    outer_guards: tuple[int, ...]  # the ids that lead from it to the guards of the outer branches
    entered: int  # the id of: the guard is true, or the outer one or the branch's literal is false
    ids: set[int]  # to delete when the branch is closed


class Writer:
    def __init__(self, constraints: int) -> None:
        self._lines = ["pseudo-Boolean proof version 3.0\n", f"f {constraints};\n"]
        self._last_id = constraints
        self._variables = 0
        true, root = self._fresh(), self._fresh()
        self._scopes = [_Scope(root, (), TRIVIAL, set())]
        # For each literal that is known to be false here, the unit that says so.
        self.refuting = {-TRUE: Fact(self._define(clause_text([true]), true), (true,))}
        self.at_root = self._define(clause_text([root]), root)

    def take_text(self) -> str:
        """What was written since the last call."""
        text = "".join(self._lines)
        self._lines.clear()
        return text

    def threshold(self, terms: Sequence[tuple[int, int]], degree: int) -> Threshold:
        """Define a variable by (coefficient, literal) pairs."""
        output = self._fresh()
        excess = max(0, sum(coefficient for coefficient, _ in terms) - degree + 1)
        reached = missed = TRIVIAL
        if degree:
            text = weighted_sum([(degree, -output), *terms])
            reached = self._define(f"{text}>= {degree}", -output)
        if excess:
            text = weighted_sum([(excess, output), *((c, -literal) for c, literal in terms)])
            missed = self._define(f"{text}>= {excess}", output)
        return Threshold(output, degree, excess, reached, missed)

    def gate(self, literals: Iterable[int]) -> Gate:
        """The disjunction. Fewer than two literals need no new variable."""
        inputs = tuple(dict.fromkeys(literals)) or (-TRUE,)
        if len(inputs) == 1:
            return Gate(inputs[0], inputs, either_way(inputs[0]), TRIVIAL)
        return self.new_gate(inputs)

    def new_gate(self, inputs: tuple[int, ...]) -> Gate:
        output, _, _, reached, missed = self.threshold([(1, x) for x in inputs], 1)
        return Gate(output, inputs, clause_fact(reached, (-output, *inputs)), missed)

    def propagate(self, literals: Iterable[int], reasons: Iterable[Fact | Gate]) -> Fact:
        """Derive a clause by unit propagation over the reasons, in their order."""
        claim = clause_fact(self._last_id + 1, literals)
        if claim.id != TRIVIAL:
            self._rup(claim.literals, hints_for(claim.literals, reasons, self.refuting))
        return claim

    def contradict(self, literals: Iterable[int], parts: Sum) -> Fact:
        """Derive a clause from a sum that cannot hold when the clause is false."""
        claim = clause_fact(TRIVIAL, literals)
        if len(claim.literals) == 2 and claim.literals[0] == -claim.literals[1]:
            return claim
        total = self.add(parts)
        claim = claim._replace(id=self._rup(claim.literals, [total]))
        self.delete([total])
        return claim

    def add(self, parts: Sum, divisor: int = 1, weakening: Iterable[int] = ()) -> int:
        """Add constraints, and for each literal of `weakening` that it is at least 0. Divide."""
        operands = [f"{id}" if n == 1 else f"{id} {n} *" for n, id in parts if n and id != TRIVIAL]
        operands += map(name, weakening)
        # In pairs, then pairs of pairs: the checker copies both sides of each addition.
        while len(operands) > 1:
            pairs = zip(operands[::2], operands[1::2], strict=False)
            operands = [f"{a} {b} +" for a, b in pairs] + operands[len(operands) // 2 * 2 :]
        total = operands[0] if operands else f"{name(TRUE)} 0 *"
        return self._derive(f"pol {total};\n" if divisor == 1 else f"pol {total} {divisor} d;\n")

    def delete(self, ids: Iterable[int]) -> None:
        """Free the checker's memory of those among the constraints that this branch derived."""
        own = self._scopes[-1].ids
        gone = own.intersection(ids)
        own -= gone
        self._delete(gone)

    def enter(self, literal: int) -> Fact:
        """Open the branch in which the literal is true. Gives the unit that says so."""
        outer, depth = self._scopes[-1], len(self._scopes)
        self._scopes.append(scope := _Scope(0, (), TRIVIAL, set()))
        outside = self.new_gate((-outer.guard, -literal))
        both = outside.no_input
        implied, farther = (depth - 1) % _GUARDS_AT_ONCE + 1, outer.outer_guards
        chain = f"{both} {name(-literal)} + s {implied} *"
        if implied > 1:  # the outer guard's first constraint becomes a part of this one
            chain, farther = f"{chain} {farther[0]} +", farther[1:]
        outer_guards = (self._derive(f"pol {chain};\n"), *farther)
        self._scopes[-1] = _Scope(-outside.output, outer_guards, outside.some_input.id, scope.ids)
        return Fact(self._derive(f"pol {both} {name(-outer.guard)} + s;\n"), (literal,))

    def leave(self, literal: int, empty_clause: Fact) -> Fact:
        """Close the branch of the literal. Gives the unit that says that it is false."""
        scope = self._scopes.pop()
        unit = self.add([(1, scope.entered), (1, empty_clause.id)])
        if len(self._scopes) > 1:  # otherwise the proof is at its end
            self._delete(scope.ids)
        return Fact(unit, (-literal,))

    def _rup(self, literals: Sequence[int], hints: list[int]) -> int:
        scope = self._scopes[-1]
        claim = clause_text([*literals, -scope.guard])
        ids = " ".join(map(str, [*scope.outer_guards, *hints]))
        return self._derive(f"rup {claim} : ~ {ids};\n")

    def _define(self, constraint: str, satisfying: int) -> int:
        """Add a constraint that a literal of a new variable satisfies."""
        self._last_id += 1  # for its negation
        witness = f"{name(abs(satisfying))} -> {int(satisfying > 0)}"
        return self._derive(f"red {constraint} : {witness} : subproof\nqed;\n")

    def _derive(self, text: str) -> int:
        self._lines.append(text)
        self._last_id += 1
        self._scopes[-1].ids.add(self._last_id)
        return self._last_id

    def _delete(self, ids: Collection[int]) -> None:
        if ids:
            self._lines.append(f"deld {' '.join(map(str, sorted(ids)))};\n")

    def _fresh(self) -> int:
        self._variables += 1
        return auxiliary(self._variables)
