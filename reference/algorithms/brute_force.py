"""The plainest statement of the problem: try every assignment."""

from itertools import compress, product

from reference.algorithms.confirmation import confirm
from reference.options import Options, OutsideDomain
from verifier.search.run import Run

MAX_VARIABLES = 30


def brute_force(run: Run, options: Options) -> None:
    variables = run.formula.used_variables()
    if len(variables) > MAX_VARIABLES:
        raise OutsideDomain(f"it takes at most {MAX_VARIABLES} variables, not {len(variables)}")
    for values in product((False, True), repeat=len(variables)):
        run.poll()
        run.offer(compress(variables, values))
        run.statistics["assignments"] += 1
        if run.settled:
            break
    confirm(run)
