"""Section 4: a variable of degree 3 lowers k, or gives a (1,6)-, (2,4)- or (3,3)-branching.

Its clauses are (x A), (x B) and (not x C). No Simplification Rule applies, nor Corollary 1:
so A and B have at least two literals each, and A, B and C are consistent.
"""

from reference.algorithms.bliznets_golovnev.lemma_2 import lemma_2
from reference.branching.outcomes import Move, move
from reference.engine.working import WorkingFormula
from reference.rules.bliznets_golovnev import shadowing_singleton, twin_clauses
from reference.rules.low_degree import resolve_or_falsify, simple_branch
from reference.rules.neighbours import clauses_of, dominators, of_type, ordered, rests


def any_degree_3(formula: WorkingFormula) -> Move | None:
    """Theorem 2 for the first variable of degree 3, if there is one."""
    x = next(of_type(formula, 2, 1), None)
    return None if x is None else theorem_2(formula, x)


def theorem_2(formula: WorkingFormula, x: int) -> Move:
    """The move for the (2,1)-literal x."""
    a, b = sorted(rests(formula, x), key=len)
    [c] = rests(formula, -x)
    union = a | b | c
    ln = {number for y in union for number in formula.numbers_holding(-y)}  # Definition 1
    if len(ln) > 3:
        return move("Theorem 2, LN above 3", resolve_or_falsify(formula, x))
    if special := _special_domination(formula, union):
        return special
    # Without domination, the negations' sets of clauses are an antichain in LN. Two clauses
    # leave room for two such sets (Lemma 8), and three clauses for three (Lemma 9).
    if len(ln) < 3:
        return move("Lemma 8", twin_clauses(formula, x))
    if len(a) >= 3:
        return move("Lemma 10", twin_clauses(formula, x))
    return _lemma_11(formula, x, ordered(a), b)


def _special_domination(formula: WorkingFormula, union: set[int]) -> Move | None:
    """Not y dominates not z, for y and z in A, B or C. With y = 0, z is pure."""
    for z in ordered(union):
        for y in (-not_y for not_y in dominators(formula, -z) if -not_y in union):
            lemma = "Lemma 6" if formula.degree(-y) >= 2 else "Lemma 7"
            return move(lemma, simple_branch(formula, y))
    return None


def _lemma_11(formula: WorkingFormula, x: int, a: list[int], b: set[int]) -> Move:
    """A is (y z), and not y and not z occur once or twice each."""
    once = [y for y in a if formula.degree(-y) == 1]
    if not once:
        y = next(y for y in a if y in b)
        return move("Lemma 11, Case 2", simple_branch(formula, y))
    for y in once:
        if not formula.is_singleton(y):
            return lemma_2(formula, y, "Lemma 11, Case 1.1")
    for y in once:
        outside = set(formula.holding(y)).difference(clauses_of(formula, x))
        if formula.degree(y) > 2 and outside:
            return move("Lemma 11, Case 1.2", simple_branch(formula, y))
    if any(formula.degree(y) > 2 for y in once):
        return move("Lemma 11, Case 1.3", shadowing_singleton(formula, x))
    # Case 1.4: y has degree 3 too, so x and y can change places.
    if not formula.is_singleton(x):
        return lemma_2(formula, x, "Lemma 11, Case 1.4, as Case 1.1")
    # In the second branch of both subcases two singletons share a clause of length 2. The paper
    # sets one to the other's negation; Rules 5 and 3 then do just that.
    if len(once) == 2:
        return move("Lemma 11, Case 1.4.1", simple_branch(formula, x))
    [z] = set(a).difference(once)
    return move("Lemma 11, Case 1.4.2", simple_branch(formula, z))
