"""A plain search whose certificates depend on no library, so that the corpus's bytes do not.

It is not trusted: the kernel checks what it writes.
"""

from collections import Counter

from verifier.certificate import Certificate, Paid, Split, Step
from verifier.formula import INFINITY, Clause, Cost, Formula, assignment_of
from verifier.result import Result

NAME = "corpus"


def solve_by_splits(formula: Formula, max_steps: int) -> Result | None:
    """Branch and bound with only the cost paid as its bound. None if that takes too many steps."""
    best: Cost = INFINITY
    model: list[int] = []
    steps: list[Step] = []
    waiting: list[tuple[list[Clause], Cost, list[int]]] = [(list(formula.clauses), 0, [])]
    while waiting:
        if len(steps) >= max_steps:
            return None
        clauses, paid, path = waiting.pop()
        paid += sum(clause.weight for clause in clauses if not clause.literals)
        clauses = [clause for clause in clauses if clause.literals and clause.weight]
        if not clauses and paid < best:
            best, model = paid, [literal for literal in path if literal > 0]
        if paid >= best:
            steps.append(Paid())
            continue
        literal = _choose(clauses, best - paid if best < INFINITY else INFINITY)
        steps.append(Split(literal))
        waiting += [(_assigned(clauses, x), paid, [*path, x]) for x in (-literal, literal)]
    certificate = Certificate(steps, NAME)
    if best == INFINITY:
        return Result(formula, "unsatisfiable", certificate=certificate)
    assignment = assignment_of(model, formula.variables)
    return Result(formula, "optimum", int(best), assignment, certificate=certificate)


def _choose(clauses: list[Clause], budget: Cost) -> int:
    """A unit that must hold, or else the literal that is most frequent in short clauses."""
    scores: Counter[int] = Counter()
    for literals, weight in clauses:
        if len(literals) == 1 and weight >= budget:
            return literals[0]
        for literal in literals:
            scores[literal] += 4 ** max(0, 3 - len(literals))
    return max(scores, key=lambda x: (scores[x] * scores[-x], scores[x], x))


def _assigned(clauses: list[Clause], true: int) -> list[Clause]:
    return [
        Clause(tuple(x for x in c.literals if x != -true), c.weight) if -true in c.literals else c
        for c in clauses
        if true not in c.literals
    ]
