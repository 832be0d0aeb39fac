"""Files at the edges of the format, by name. To change one is to make a new edition."""

from collections.abc import Mapping


def _boundary(weight: int) -> str:
    """Two units that differ by 1, of which the lighter must be falsified."""
    return f"{weight} 1 0\n{weight - 1} -1 0\n"


def _forced_sum(*weights: int) -> str:
    return "".join(f"h {v} 0\n{weight} -{v} 0\n" for v, weight in enumerate(weights, 1))


# What the MaxSAT Evaluation's rules allow.
STANDARD: Mapping[str, str] = {
    "empty-file": "",
    "only-comments": "c nothing here\nc\n",
    "only-hard": "h 1 2 0\nh -1 0\n",
    "only-soft": "1 1 0\n1 -1 2 0\n1 -2 0\n",
    "all-satisfied": "h 1 2 0\n3 1 0\n4 -2 0\n",
    "all-falsified": _forced_sum(3, 4),
    "unsatisfiable": "h 1 0\nh -1 0\n",
    "unsatisfiable-with-soft": "h 1 2 0\nh 1 -2 0\nh -1 2 0\nh -1 -2 0\n5 1 0\n",
    "empty-hard-clause": "h 0\n1 1 0\n",
    "empty-soft-clause": "3 0\n1 1 0\n",
    "only-empty-soft-clauses": "3 0\n4 0\n",
    "empty-clause-of-weight-0": "0 0\n1 1 0\n",
    "weight-0": "h 1 0\n0 -1 0\n",
    "only-weight-0": "0 1 0\n0 -1 0\n",
    "soft-tautology": "5 1 -1 0\n1 1 0\n2 -1 0\n",
    "hard-tautology": "h 1 -1 2 0\n1 -2 0\n",
    "repeated-literal": "h 1 1 0\n2 -1 -1 0\n",
    "duplicate-soft-units": "2 1 0\n2 1 0\n3 -1 0\n",
    "duplicate-soft-clauses": "h -1 0\nh -2 0\n2 1 2 0\n2 2 1 0\n",
    "opposite-units": "4 1 0\n4 -1 0\n",
    "soft-copy-of-hard": "h 1 2 0\n3 1 2 0\n1 -1 0\n2 -2 0\n",
    "gap-in-variables": "h 2 1000 0\n1 -2 0\n2 -1000 0\n",
    "comments-between-clauses": "c h -1 0\nh 1 0\nc 9 -1 0\n2 -1 0\nc the end\n",
    "long-comment": f"c {'x' * 5000}\nh 1 0\n2 -1 0\n",
    **{f"weight-2-to-{n}": _boundary(2**n) for n in (31, 32)},
    "weight-past-2-to-53": _boundary(2**53 + 1),
    "largest-weight": _boundary(2**63 - 1),
    **{f"cost-2-to-{n}": _forced_sum(2 ** (n - 1), 2 ** (n - 1)) for n in (31, 32, 63)},
    "cost-past-2-to-53": _forced_sum(2**53, 1),
    "largest-cost": _forced_sum(2**63 - 1, 2**63 - 1),
    "old-no-clauses": "p wcnf 0 0 1\n",
    "old-plain": "c before the header\np wcnf 2 3 6\n6 1 2 0\n2 -1 0\n3 -2 0\n",
    "old-without-top": "p wcnf 2 3\n6 1 2 0\n7 -1 0\n8 -2 0\n",
    "old-unused-variables": "p wcnf 5 2 3\n3 1 0\n2 -1 0\n",
    "old-large-top": f"p wcnf 1 2 {2**63 - 1}\n{2**63 - 1} 1 0\n2 -1 0\n",
    "old-unsatisfiable": "p wcnf 1 3 2\n2 1 0\n2 -1 0\n1 1 0\n",
    "cnf-plain": "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n",
    "cnf-empty-clause": "p cnf 1 2\n0\n1 0\n",
}

# What real files hold, and a solver may fairly refuse or read in another way.
LOOSE: Mapping[str, str] = {
    "no-final-newline": "h 1 0\n2 -1 0",
    "windows-line-ends": "h 1 0\r\n2 -1 0\r\n",
    "tabs-and-spaces": " h\t1  2\t0 \n\t2 -1 0\n3   -2 0\t\n",
    "blank-lines": "\nh 1 0\n\n\n2 -1 0\n\n",
    "clause-across-lines": "h 1\n2 0\n2\n-1 0\n3 -2\n0\n",
    "clauses-on-one-line": "h 1 2 0 2 -1 0 3 -2 0\n",
    "comment-after-clause": "h 1 0 c it must hold\n2 -1 0 c 5 -1 0\n",
    "old-top-below-sum": "p wcnf 1 3 4\n4 1 0\n3 -1 0\n3 -1 0\n",
    "old-weight-above-top": "p wcnf 1 3 4\n5 1 0\n3 -1 0\n3 -1 0\n",
    "cnf-satlib-trailer": "p cnf 1 2\n1 0\n-1 0\n%\n0\n",
}
