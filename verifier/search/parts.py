"""Search in parts of a large formula.

A SAT call takes time for the whole formula, which is too dear when there are thousands of small
cores. So each neighbourhood gets a solver of its own. Its cores are cores of the whole.
"""

from typing import Final

from verifier.search.cores import TRIAL_CONFLICTS, Cores
from verifier.search.ledger import Ledger
from verifier.search.objective import Objective
from verifier.search.oracle import Oracle, counted_oracle
from verifier.search.run import Run
from verifier.search.structure import neighbourhoods

# The formula is split once it has had many short cores, which cost as much as to split it would.
_MANY_CORES: Final = 8
_SPLITTING_WORK_PER_LITERAL: Final = 12
_SHORT_CORE: Final = 600
_FIRST_SIZE: Final = 300  # literals
_GROWTH: Final = 6


class Parts:
    """Decides when to split, and solves the parts: small ones first, then ever larger ones."""

    def __init__(self, run: Run, ledger: Ledger, objective: Objective, whole: Oracle) -> None:
        self._run = run
        self._ledger = ledger
        self._objective = objective
        self._whole = whole
        self._payer = Cores(run, objective, whole)
        self._size = _FIRST_SIZE
        self._cores = self._work = 0
        # Each variable's literal in the latest model of a part. Later solvers start from these.
        self._phases: dict[int, int] = {}

    def due_after(self, core: list[int], work: int) -> bool:
        """Note a core of the whole formula and the work it took. Tell whether to split now."""
        self._cores += len(core) < _SHORT_CORE
        self._work += work
        return self._work >= _SPLITTING_WORK_PER_LITERAL * self._whole.size and self._promising()

    def _promising(self) -> bool:
        return self._cores >= _MANY_CORES and self._whole.size > _GROWTH * self._size

    def solve(self) -> None:
        """Pay for the cores within parts. No counter may be waiting, and none is left so."""
        statistics = self._run.statistics
        while self._promising():
            before = statistics["cores"]
            for part in neighbourhoods(self._whole.clauses, self._size, self._run.poll):
                with counted_oracle(self._run, self._ledger) as oracle:
                    self._solve_part(oracle, part)
            self._cores = statistics["cores"] - before
            statistics["cores in parts"] += self._cores
            self._size *= _GROWTH
        self._cores = self._work = 0

    def _solve_part(self, oracle: Oracle, part: list[int]) -> None:
        clauses = self._whole.clauses
        negated = dict.fromkeys(-literal for number in part for literal in clauses[number])
        oracle.prefer(self._phases.get(abs(literal), literal) for literal in negated)
        oracle.add_all({number: clauses[number] for number in part})
        model = sorted(self._optimise(oracle, self._objective.at_least(1, negated)))
        self._phases.update((abs(literal), literal) for literal in model)
        self._whole.attempt(model, conflicts=1, decisions=1)  # a solver keeps the values it tries

    def _optimise(self, oracle: Oracle, literals: list[int]) -> set[int]:
        """OLL on these softs, given up when it gets hard. Give the last model."""
        objective, cores = self._objective, self._payer.within(oracle)
        model: set[int] = set()
        stratum = objective.next_stratum(literals)
        while stratum:
            answer = oracle.attempt(objective.at_least(stratum, literals), TRIAL_CONFLICTS)
            if answer is None:
                break
            if isinstance(answer, list):
                cores.pay(answer)
            elif objective.waiting:
                literals += cores.extend_counters()
            else:
                model = oracle.model()
                stratum = objective.next_stratum(literals, model)
        cores.extend_counters()
        return model
