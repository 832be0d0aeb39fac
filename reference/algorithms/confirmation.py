"""Certificates for the algorithms that enumerate, and so have no short trace of their own."""

from verifier.search.run import Disagreement, Run


def confirm(run: Run) -> None:
    """Take a finished algorithm's word that nothing costs less than `run.limit`, and prove it.

    The proof comes from `verifier.search`, which may not add an assignment of its own.
    """
    if run.settled:
        return
    from verifier.search import search

    claimed = run.limit
    second = Run(run.formula, run.max_cost, run.clock)
    if run.model is not None:
        second.offer(run.model)
    search(second)
    if second.cost < claimed:
        raise Disagreement(f"the algorithm missed an assignment of cost {second.cost}")
    run.prove(second.lower_bound, second.certificate)
