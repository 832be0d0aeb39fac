"""Branch and bound with no core-guided search beside it."""

from verifier.certificate import Certificate, Paid
from verifier.formula import INFINITY, is_tautology
from verifier.search.linear.branch_and_bound import BranchAndBound
from verifier.search.local_search import LocalSearch
from verifier.search.oracle import solve_hard
from verifier.search.run import BY_LINEAR, Run

_FIRST_MODEL_WORK = 300_000  # after this much without a model, a SAT solver is asked for one


def search(run: Run) -> None:
    """Report models and lower bounds to the run, until they answer its question."""
    clauses = {
        number: clause
        for number, clause in enumerate(run.formula.clauses, 1)
        if clause.literals and clause.weight and not is_tautology(clause.literals)
    }
    hard = {number: clause.literals for number, clause in clauses.items() if clause.hard}
    soft = [clause for clause in clauses.values() if not clause.hard]
    local_search = LocalSearch(run, hard.values(), soft)
    tree = BranchAndBound(run)
    for _ in tree.steps():
        run.poll()
        if run.model is None and tree.work > _FIRST_MODEL_WORK and not run.settled:
            _decide(run, hard)
        if run.model is not None and not run.settled:
            local_search.keep_pace(tree.work)
        if run.settled:
            return


def _decide(run: Run, hard: dict[int, tuple[int, ...]]) -> None:
    """The relaxation is a poor guide to a first model, where the hard clauses are tight."""
    answer = solve_hard(hard, len(run.formula.clauses), run.poll)
    if isinstance(answer, set):
        run.offer(answer)
    else:
        certificate = Certificate((*answer, Paid()), by=BY_LINEAR)
        run.prove(INFINITY, lambda: certificate)
