"""Core-guided search by OLL.

Assume that the soft literals hold. While the SAT solver finds a core among them, pay for it and
put a counter of its false literals in its place. A model of all the softs costs what was paid.
"""

from collections.abc import Callable
from contextlib import suppress

from verifier.formula import Clause, is_tautology
from verifier.search.cores import Cores
from verifier.search.ledger import Ledger
from verifier.search.local_search import LocalSearch
from verifier.search.objective import Objective, Settled, Soft, end_if_settled
from verifier.search.oracle import Contradiction, Oracle, counted_oracle
from verifier.search.parts import Parts
from verifier.search.run import Disagreement, Run
from verifier.search.structure import at_most_one_groups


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
        for number, clause in enumerate(run.formula.clauses, 1):
            run.poll()
            if not clause.literals or not clause.weight or is_tautology(clause.literals):
                continue
            if clause.hard:
                self.hard[number] = clause.literals
            else:
                self.soft[number] = clause
        self.unavoidable = objective.paid
        self.cores = Cores(run, objective, oracle)
        self.parts = Parts(run, ledger, objective, oracle)
        self.local_search = LocalSearch(run, self.hard.values(), self.soft.values())

    def optimise(self) -> None:
        """Ends only by `Settled`, `Contradiction` or `Stopped`."""
        self.find_first_model()
        self.add_softs()
        self.oracle.before_call = self.between_calls
        self.pay_for_groups()
        self.objective.harden()
        stratum = self.objective.next_stratum(self.objective.softs)
        while True:
            self.pay_for_cores(stratum)
            model = self.offer_model()
            if self.objective.waiting:
                self.cores.extend_counters()
            elif stratum := self.objective.next_stratum(self.objective.softs, model):
                self.run.statistics["strata"] += 1
            else:
                raise Disagreement("a model of every soft literal costs more than was paid")
            self.objective.harden()

    def find_first_model(self) -> None:
        self.oracle.prefer(literals[0] for literals, _ in self.soft.values() if len(literals) == 1)
        for number, literals in self.hard.items():
            self.oracle.add(number, literals)
        self.oracle.solve([])
        self.run.offer(literal for literal in self.oracle.model() if literal > 0)
        end_if_settled(self.run)

    def add_softs(self) -> None:
        """Give each soft clause a literal with a variable of its own."""
        softs = self.objective.softs
        for number, (literals, weight) in self.soft.items():
            literal = literals[0]
            if len(literals) == 1 and literal not in softs and -literal not in softs:
                softs[literal] = Soft(number, int(weight))
                continue
            selector = self.ledger.select(number)
            softs[-selector.variable] = Soft(selector.soft, int(weight))
            self.oracle.prefer([-selector.variable])
            self.oracle.add(selector.hard, (*literals, selector.variable))

    def offer_model(self) -> set[int]:
        """Report the solver's model if it is the best so far. Give its true literals."""
        model = self.oracle.model()
        cost = sum(weight for literals, weight in self.soft.values() if model.isdisjoint(literals))
        if self.unavoidable + cost < self.run.cost:
            variables = self.run.formula.variables
            self.run.offer(literal for literal in model if 0 < literal <= variables)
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
        """Of k softs that exclude each other, k - 1 are false: a chain of binary cores."""
        weights = {literal: soft.weight for literal, soft in self.objective.softs.items()}
        binary = {tuple(c): number for number, c in self.oracle.clauses.items() if len(c) == 2}
        for group in at_most_one_groups(binary, weights, self.run.poll):
            self.run.statistics["at-most-one groups"] += 1
            any_so_far = group[0]
            for literal in group[1:]:
                core = [any_so_far, literal]
                clause = binary.get((-any_so_far, -literal)) or binary.get((-literal, -any_so_far))
                self.objective.pay(core, clause or self.oracle.refute(core), "at-most-one group")
                any_so_far = self.objective.extend(self.objective.waiting.pop(), self.oracle)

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
