"""The four ways in which the paper branches. Each gives no branches where it does not apply."""

from collections import Counter

from reference.algorithms.sakai.tree import Branch
from reference.engine.declaration import Paper, Weights, construction
from reference.engine.working import LiveClause, WorkingFormula


@construction({Paper.SAKAI: "Figure 2, lines 04 to 09"}, Weights.ANY)
def width_split(formula: WorkingFormula, width: int) -> list[Branch]:
    """Take the first l literals of a longer clause. Either one of them is true, and they replace
    the clause as a hard clause, or all of them are false.
    """
    for clause in formula:
        if len(clause.literals) > width:
            prefix = sorted(clause.literals, key=abs)[:width]
            return [Branch(cut=clause, prefix=prefix), Branch([-literal for literal in prefix])]
    return []


def frequencies(formula: WorkingFormula, k: int) -> Counter[int]:
    """The paper's freq_k: how often each variable occurs in clauses of at least k literals.

    The keys are its var_k, and the total is its L_k.
    """
    return Counter(
        abs(literal)
        for clause in formula
        if len(clause.literals) >= k
        for literal in clause.literals
    )


@construction({Paper.SAKAI: "Figure 1, lines 02 to 05; Lemmas 7 and 8"}, Weights.ANY)
def greedy_split(formula: WorkingFormula, k: int) -> list[Branch]:
    """Branch on a variable that is most frequent in clauses of at least k >= 2 literals. On
    average, their total length shrinks by at least a share of (k + 2)/2n.
    """
    frequency = frequencies(formula, k)
    if not frequency:
        return []
    return both_values(max(sorted(frequency), key=frequency.__getitem__))


@construction({Paper.SAKAI: "Lemmas 9 and 11"}, Weights.ANY)
def wide_variable_split(formula: WorkingFormula, k: int) -> list[Branch]:
    """Branch on a variable of a clause with at least k literals. After at most L_k such splits,
    every clause is shorter than k.
    """
    for clause in formula:
        if len(clause.literals) >= k:
            return both_values(min(map(abs, clause.literals)))
    return []


@construction({Paper.SAKAI: "proof of Lemma 5"}, Weights.ANY)
def hard_clause_split(formula: WorkingFormula) -> list[Branch]:
    """In Max 2-SAT, make a hard unit clause true; if there is none, try the three assignments
    that satisfy a hard clause of two literals. At most 3^(n/2) formulas result, all of them soft.
    """
    if forced := forced_literal(formula):
        return forced
    for clause in formula:
        if clause.hard:
            return _three_assignments(clause)
    return []


def independent_hard_clauses(formula: WorkingFormula) -> list[list[Branch]]:
    """The branches for each clause of Lemma 5's maximal set I, once no hard unit is left."""
    taken: set[int] = set()
    levels = []
    for clause in formula:
        if clause.hard and taken.isdisjoint(map(abs, clause.literals)):
            taken.update(map(abs, clause.literals))
            levels.append(_three_assignments(clause))
    return levels


def _three_assignments(clause: LiveClause) -> list[Branch]:
    x, y = sorted(clause.literals, key=abs)
    return [Branch([x, y]), Branch([x, -y]), Branch([-x, y])]


def forced_literal(formula: WorkingFormula) -> list[Branch]:
    """The one branch that a hard unit clause leaves."""
    for clause in formula:
        if len(clause.literals) == 1 and clause.hard:
            return [Branch([*clause.literals])]
    return []


def both_values(variable: int) -> list[Branch]:
    return [Branch([-variable]), Branch([variable])]
