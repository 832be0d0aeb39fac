"""Core-guided search by OLL.

Assume that the soft literals hold. While the SAT solver finds a core among them, pay for it and
put a counter of its false literals in its place. A model of all the softs costs what was paid.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Final

from verifier.formula import HARD, Clause
from verifier.search.autarky import unsettled_clauses
from verifier.search.cores import TRIAL_CONFLICTS, Cores
from verifier.search.groups import Implications
from verifier.search.ledger import Ledger
from verifier.search.local_search import LocalSearch
from verifier.search.objective import Objective, Settled, Soft, end_if_settled
from verifier.search.oracle import Contradiction, Oracle, counted_oracle
from verifier.search.parts import Parts
from verifier.search.run import Disagreement, Run
from verifier.search.structure import dominant_weight

# A second solver is loaded for heavy clauses if it may save one selector for so many hard clauses.
_CLAUSES_PER_SELECTOR: Final = 10
_POLL_EVERY: Final = 4096


def search(run: Run, pause: Callable[[int], None] = lambda work: None) -> None:
    """Report models and lower bounds to the run, until they answer its question.

    Once there is a model, `pause` is called between SAT calls with the work done so far: a
    repeatable count, some millions in a second. It may give another search a turn on the same run.
    """
    formula = run.formula
    ledger = Ledger(len(formula.clauses), formula.variables)
    unavoidable = sum(weight for literals, weight in formula.clauses if not literals)
    run.prove(unavoidable, ledger.snapshot())
    if run.settled:
        return
    with counted_oracle(run, ledger) as oracle:
        objective = Objective(run, ledger, oracle, int(unavoidable))
        try:
            with suppress(Settled):
                _Search(run, ledger, oracle, objective, pause).optimise()
        except Contradiction:
            objective.close()


class _Search:
    def __init__(
        self,
        run: Run,
        ledger: Ledger,
        oracle: Oracle,
        objective: Objective,
        pause: Callable[[int], None],
    ) -> None:
        self.run = run
        self.pause = pause
        self.ledger = ledger
        self.oracle = oracle
        self.objective = objective
        self.hard: dict[int, tuple[int, ...]] = {}
        self.soft: dict[int, Clause] = {}
        self.kept_true: frozenset[int] = frozenset()  # in clauses that no solver is given
        self.sort_clauses()
        self.unavoidable = objective.paid
        self.cores = Cores(run, objective, oracle)
        self.parts = Parts(run, ledger, objective, oracle)
        self.local_search = LocalSearch(run, self.hard.values(), self.soft.values())

    def sort_clauses(self) -> None:
        """Into hard and soft, without those that cost nothing or that a known model settles."""
        clauses, model = self.run.formula.clauses, self.run.model
        numbered: Iterable[tuple[int, Clause]] = enumerate(clauses, 1)
        if model is not None:
            numbered = [
                (n, clauses[n - 1]) for n in unsettled_clauses(clauses, model, self.run.poll)
            ]
            self.kept_true = model.difference(abs(x) for _, c in numbered for x in c.literals)
        for number, clause in numbered:
            if not number % _POLL_EVERY:
                self.run.poll()
            literals, weight = clause
            if weight == HARD:
                self.hard[number] = literals
            elif literals and weight:
                self.soft[number] = clause

    def optimise(self) -> None:
        """Ends only by `Settled`, `Contradiction` or `Stopped`."""
        self.load_hard_clauses()
        self.try_heavy_clauses()
        self.add_softs()
        self.oracle.before_call = self.between_calls
        self.pay_for_groups()
        self.objective.harden()
        stratum = self.objective.next_stratum(self.objective.softs)
        while True:
            self.pay_for_cores(stratum)
            model = self.offer_model(self.oracle)
            if self.objective.waiting:
                self.cores.extend_counters()
            elif stratum := self.objective.next_stratum(self.objective.softs, model):
                self.run.statistics["strata"] += 1
            else:
                raise Disagreement("a model of every soft literal costs more than was paid")
            self.objective.harden()

    def load_hard_clauses(self) -> None:
        """Afterwards the run has a model."""
        self.oracle.prefer(literals[0] for literals, _ in self.soft.values() if len(literals) == 1)
        self.oracle.add_all(self.hard)
        if self.run.model is None:
            self.oracle.solve([])
            self.offer_model(self.oracle)

    def try_heavy_clauses(self) -> None:
        """Look for a model of the clauses that each outweigh all lighter ones together.

        Many files write hard clauses so. Such a model hardens them, before they get selectors.
        """
        weight = dominant_weight(clause.weight for clause in self.soft.values())
        heavy = {n: clause.literals for n, clause in self.soft.items() if clause.weight >= weight}
        selectors = sum(len(literals) > 1 for literals in heavy.values())
        if weight >= self.objective.gap or selectors * _CLAUSES_PER_SELECTOR <= len(self.hard):
            return
        scrap = Ledger(len(self.run.formula.clauses))
        with counted_oracle(self.run, scrap) as oracle, suppress(Contradiction):
            oracle.add_all(self.hard | heavy)
            if oracle.attempt([], TRIAL_CONFLICTS):
                self.offer_model(oracle)

    def add_softs(self) -> None:
        """Harden each soft clause, or give it a literal with a variable of its own."""
        softs, gap = self.objective.softs, self.objective.gap
        heavy, relaxed = {}, {}
        for number, (literals, weight) in self.soft.items():
            if weight >= gap:
                heavy[number] = literals
                continue
            literal = literals[0]
            if len(literals) == 1 and literal not in softs and -literal not in softs:
                softs[literal] = Soft(number, int(weight))
                continue
            selector = self.ledger.select(number)
            softs[-selector.variable] = Soft(selector.soft, int(weight))
            relaxed[selector.hard] = (*literals, selector.variable)
        self.oracle.prefer(softs)
        self.objective.harden_clauses(heavy)
        self.oracle.add_all(relaxed)

    def offer_model(self, oracle: Oracle) -> set[int]:
        """Report the solver's model if it is the best so far. Give its true literals."""
        model = oracle.model()
        cost = sum(weight for literals, weight in self.soft.values() if model.isdisjoint(literals))
        if self.unavoidable + cost < self.run.cost:
            variables = self.run.formula.variables
            self.run.offer(self.kept_true.union(x for x in model if 0 < x <= variables))
            end_if_settled(self.run)
        return model

    def between_calls(self) -> None:
        self.run.poll()
        work = self.oracle.work()
        self.local_search.keep_pace(work)
        end_if_settled(self.run)
        self.pause(work)
        end_if_settled(self.run)

    def pay_for_groups(self) -> None:
        weights = {literal: soft.weight for literal, soft in self.objective.softs.items()}
        implications = Implications(self.oracle.clauses.items())
        for group in implications.groups(weights, self.run.poll):
            self.run.statistics["at-most-one groups"] += 1
            self.objective.pay_group(group, implications)

    def pay_for_cores(self, stratum: int) -> None:
        """Pay until the solver has a model of the softs of that weight or more."""
        literals = list(self.objective.softs)
        while True:
            work = self.oracle.work()
            literals = self.objective.at_least(stratum, literals)
            core = self.oracle.solve(literals)
            if core is None:
                return
            self.cores.pay(core)
            if self.parts.due_after(core, self.oracle.work() - work):
                self.cores.extend_counters()
                self.parts.solve()
                literals = list(self.objective.softs)
