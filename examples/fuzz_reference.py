"""A campaign against each algorithm, within its domain: python fuzz_reference.py [EXAMPLES [SEED]]

Each result is judged by its own certificate. Half of the small instances get no pruning.
"""

import sys
from dataclasses import replace
from functools import partial

import reference
from verifier.fuzz import Domain, fuzz

UNWEIGHTED = Domain(max_weight=1, without=["hard-clauses"])
DOMAINS = {
    "auto": Domain(),
    "above-matching": Domain(max_weight=1, max_variables=30),
    "bounded-occurrence": replace(UNWEIGHTED, max_occurrences=4),
    "bliznets-golovnev": replace(UNWEIGHTED, max_variables=30),
    "bliznets-golovnev-n3": replace(UNWEIGHTED, max_occurrences=3),
    "xiao": replace(UNWEIGHTED, max_variables=30),
    "dantsin-wolpert": replace(UNWEIGHTED, max_variables=12),
    "dantsin-wolpert-b": replace(UNWEIGHTED, max_variables=12),
    "sakai-poly": Domain(max_variables=12),
    "sakai-exp": Domain(max_total=2**53 - 1, max_variables=12),
    "core-guided": Domain(),
    "linear": Domain(max_variables=30),
    "brute-force": Domain(max_variables=10),
}


def solve(algorithm, formula):
    pruning = len(formula.used_variables()) > 10 or len(formula.clauses) % 2 == 0
    options = reference.Options(pruning=pruning)
    return reference.solve(formula, algorithm, time_limit=60, options=options)


def main(examples=500, seed=0):
    passed = True
    for algorithm in reference.ALGORITHMS:
        campaign = fuzz(partial(solve, algorithm), DOMAINS[algorithm], examples=examples, seed=seed)
        print(f"{algorithm}: {campaign}", flush=True)
        passed &= bool(campaign)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
