"""HiGHS as a MaxSAT solver, on a file read by python-sat: python run_highs.py FILE

A soft unit clause goes into the objective. Any other soft clause gets a variable of its own.
"""

import sys
from itertools import chain

import highspy
import numpy as np
from pysat.formula import WCNF

formula = WCNF(from_file=sys.argv[1])
costs, rows, paid = [0] * formula.nv, list(formula.hard), 0
for clause, weight in zip(formula.soft, formula.wght, strict=True):
    if len(clause) == 1:
        costs[abs(clause[0]) - 1] += weight if clause[0] < 0 else -weight
        paid += weight if clause[0] > 0 else 0
    else:
        costs.append(weight)
        rows.append([*clause, len(costs)])

literals = np.fromiter(chain.from_iterable(rows), np.int32)
lengths = np.fromiter(map(len, rows), np.int32)
starts = np.cumsum(lengths, dtype=np.int32) - lengths
negated = np.bincount(np.repeat(np.arange(len(rows)), lengths), literals < 0, len(rows))
count = len(costs)
columns = np.arange(count, dtype=np.int32)

highs = highspy.Highs()
for option, value in ("output_flag", False), ("mip_rel_gap", 0.0), ("threads", 1):
    highs.setOptionValue(option, value)
highs.addVars(count, np.zeros(count), np.ones(count))
highs.changeColsCost(count, columns, np.array(costs, float))
highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
unbounded, signs = np.full(len(rows), np.inf), np.sign(literals).astype(float)
highs.addRows(len(rows), 1 - negated, unbounded, len(literals), starts, abs(literals) - 1, signs)
highs.run()

status = highs.getModelStatus()
if status == highspy.HighsModelStatus.kOptimal:
    values = [value > 0.5 for value in highs.getSolution().col_value]
    cost = paid + sum(cost for cost, value in zip(costs, values, strict=True) if value)
    print(f"s OPTIMUM FOUND\no {cost}")
    print("v", "".join("01"[value] for value in values[: formula.nv]))
else:
    print("s UNSATISFIABLE" if status == highspy.HighsModelStatus.kInfeasible else "s UNKNOWN")
