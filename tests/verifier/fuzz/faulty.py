"""A correct solver that shares no code with the verifier, and realistic bugs to switch on."""

import ctypes
import itertools
from collections import Counter

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

# Each bug, and the kinds of fault in which it may show.
WRONG = {"wrong-cost", "not-optimal", "hard-clause-violated", "not-unsatisfiable"}
BUGS = {
    "weights-in-32-bits": WRONG,
    "cost-in-signed-64-bits": {"wrong-cost"},
    "weights-as-doubles": WRONG,
    "duplicate-softs-dropped": WRONG,
    "weight-0-is-hard": WRONG,
    "empty-soft-ignored": {"wrong-cost"},
    "empty-hard-ignored": {"hard-clause-violated"},
    "tautology-loses-its-pair": WRONG,
    "repeated-literal-is-tautology": WRONG,
    "opposite-units-cancel-for-free": {"wrong-cost"},
    "hard-is-weight-2^32": {"hard-clause-violated"},
    "pure-literals-ignore-softs": {"not-optimal"},
    "resolution-keeps-larger-weight": WRONG,
    "strata-are-lexicographic": {"not-optimal"},
    "cores-are-disjoint": WRONG,
    "model-by-count-of-variables": {"short-model"},
    "model-in-a-64-bit-word": WRONG,
    "empty-formula-crashes": {"crash-ValueError"},
}


def solve(text, bug=None):
    """The log for a file in the new form."""
    clauses = read(text, bug)
    used = {abs(int(word)) for line in text.splitlines() for word in line.split()[1:-1]}
    if bug == "empty-formula-crashes":
        max(len(literals) for _, literals in clauses)
    true = optimise(preprocessed(clauses, bug))
    if true is None:
        return "s UNSATISFIABLE\n"
    cost = cost_of(clauses, true)
    if bug == "opposite-units-cancel-for-free":
        cost = cost_of(preprocessed(clauses, bug), true)
    if bug in ("resolution-keeps-larger-weight", "cores-are-disjoint"):
        cost = miscounted(clauses, bug, cost)
    if bug == "cost-in-signed-64-bits":
        cost = ctypes.c_int64(cost).value
    if bug == "model-in-a-64-bit-word":
        true = {(v - 1) % 64 + 1 for v in true}
    variables = len(used) if bug == "model-by-count-of-variables" else max(used, default=0)
    model = " ".join(f"{v if v in true else -v:+}" for v in range(1, variables + 1))
    return f"s OPTIMUM FOUND\no {cost}\nv {model}\n"


def read(text, bug):
    """(weight, literals) pairs, with None for the weight of a hard clause."""
    clauses = []
    for first, *rest, _ in map(str.split, text.splitlines()):
        weight, literals = None if first == "h" else int(first), frozenset(map(int, rest))
        if weight is not None and bug == "weights-in-32-bits":
            weight %= 2**32
        if weight is not None and bug == "weights-as-doubles":
            weight = int(float(weight))
        if bug == "weight-0-is-hard":
            weight = weight or None
        if bug == "tautology-loses-its-pair":
            literals = frozenset(x for x in literals if -x not in literals)
        dropped = {
            "duplicate-softs-dropped": (weight, literals) in clauses,
            "empty-soft-ignored": not literals and weight is not None,
            "empty-hard-ignored": not literals and weight is None,
            "repeated-literal-is-tautology": len(set(map(abs, literals))) < len(rest),
        }
        if not dropped.get(bug):
            clauses.append((weight, literals))
    return clauses


def preprocessed(clauses, bug):
    if bug == "opposite-units-cancel-for-free":
        units = Counter()
        for weight, literals in clauses:
            if weight and len(literals) == 1:
                units[min(literals)] += weight
        rest = [(w, c) for w, c in clauses if not w or len(c) != 1]
        return rest + [(max(0, w - units[-x]), {x}) for x, w in units.items()]
    if bug == "hard-is-weight-2^32" and optimise(clauses) is not None:
        return [(2**32 if weight is None else weight, c) for weight, c in clauses]
    if bug == "pure-literals-ignore-softs":
        hard = {x for weight, literals in clauses if weight is None for x in literals}
        return clauses + [(None, {x}) for x in hard if -x not in hard]
    if bug == "strata-are-lexicographic":
        rank = {w: i for i, w in enumerate(sorted({w for w, _ in clauses if w}))}
        return [(w and len(clauses) ** rank[w], c) for w, c in clauses]
    return clauses


def miscounted(clauses, bug, cost):
    """A cost that comes from the solver's reasoning, and not from its model."""
    if bug == "cores-are-disjoint":  # it pays for each hard clause over negated soft units
        units = {min(c): w for w, c in clauses if w and len(c) == 1}
        cores = {c for w, c in clauses if w is None and c and all(-x in units for x in c)}
        return max(cost, sum(min(units[-x] for x in core) for core in cores))
    occurrences = Counter(x for _, literals in clauses for x in literals)
    for (v, c), (w, d) in itertools.combinations(clauses, 2):
        for x in c:
            if v and w and -x in d and occurrences[x] == occurrences[-x] == 1:
                rest = [clause for clause in clauses if clause not in ((v, c), (w, d))]
                resolved = [*rest, (max(v, w), (c - {x}) | (d - {-x}))]
                return cost_of(resolved, optimise(resolved))
    return cost


def cost_of(clauses, true):
    return sum(w for w, c in clauses if w and not any((x > 0) == (abs(x) in true) for x in c))


def optimise(clauses):
    """The true variables of a best model, or None."""
    if any(weight is None and not literals for weight, literals in clauses):
        return None
    formula = WCNF()
    for weight, literals in clauses:
        if literals and weight != 0:
            formula.append(sorted(literals), weight)
    with RC2(formula) as solver:
        model = solver.compute()
    return None if model is None else {x for x in model if x > 0}
