"""Make a failing instance smaller, for as long as it fails in the same way.

Hypothesis simplifies the choices that made it. That keeps it within the shapes, so edits of the
clauses themselves follow. Each edit gives candidates in a fixed order, and the first to fail wins.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import combinations, islice

from verifier.formula import Clause
from verifier.fuzz.making.domain import Domain, Draft, renamed, variables_of, without_gaps
from verifier.fuzz.making.instances import BOUNDARIES
from verifier.fuzz.running.drawing import Case, shrink_choices
from verifier.fuzz.running.trial import Trial
from verifier.fuzz.running.workers import Workers

MAX_RUNS = 2000
_HYPOTHESIS_RUNS = 30
_TIMEOUT_RUNS = 50  # what a run that times out counts as
_FEW = 12  # edits of pairs wait until there are no more clauses than this


def size(draft: Draft) -> tuple[int, ...]:
    """The order in which one instance is smaller than another."""
    literals = [literal for clause in draft for literal in clause.literals]
    return (
        len(draft),
        len(literals),
        len(set(map(abs, literals))),
        sum(int(clause.weight) or 2 for clause in draft if not clause.hard),  # 1 is plainer than 0
        sum(map(abs, literals)),
    )


class Shrinker:
    """`case` and `trial` are the smallest failure so far, whenever the work is stopped."""

    def __init__(self, workers: Workers, domain: Domain, case: Case, trial: Trial) -> None:
        self.case, self.trial = case, trial
        self._workers, self._domain = workers, domain
        self._tried: set[str] = set()
        self._runs = 0

    def shrink(self) -> bool:
        """Whether it got to an instance that no edit improves, within its budget of runs."""
        if self.trial.kind != "timeout":  # each step down costs a whole time-out, so take few
            shrink_choices(self._domain, self.case, self._fails, _HYPOTHESIS_RUNS)
        previous = None
        while previous != self.case and self._runs < MAX_RUNS:
            previous = self.case
            length = len(self.case.draft)
            while length:
                self._apply(partial(_without_clauses, length))
                length = min(length // 2, len(self.case.draft))
            for edit in _EDITS:
                self._apply(edit)
        return self._runs < MAX_RUNS

    def _fails(self, draft: Draft) -> bool:
        case = Case(self._domain.text(draft), draft)
        return self._note(case, self._workers.trial(case))

    def _note(self, case: Case, trial: Trial) -> bool:
        self._tried.add(case.text)
        self._runs += _TIMEOUT_RUNS if trial.kind == "timeout" else 1
        same = (trial.verdict, trial.kind) == (self.trial.verdict, self.trial.kind)
        if same and size(case.draft) < size(self.case.draft):
            self.case, self.trial = case, trial
        return same

    def _apply(self, edit: Callable[[Draft], Iterable[Draft]]) -> None:
        """After a success, go on from the same place among the smaller instance's candidates."""
        start: int | None = 0
        while start is not None:
            start = self._first_failure(islice(enumerate(edit(self.case.draft)), start, None))

    def _first_failure(self, candidates: Iterable[tuple[int, Draft]]) -> int | None:
        places: dict[str, int] = {}
        limit = size(self.case.draft)

        def untried() -> Iterator[Case]:
            for place, candidate in candidates:
                draft = self._domain.fit(candidate)
                text = self._domain.text(draft)
                if size(draft) < limit and text not in self._tried and text not in places:
                    places[text] = place
                    yield Case(text, draft)

        if self._runs < MAX_RUNS:
            with closing(self._workers.trials(untried())) as trials:
                for case, trial in trials:
                    if self._note(case, trial):
                        return places[case.text]
                    if self._runs >= MAX_RUNS:
                        break
        return None


def _with(draft: Draft, index: int, clause: Clause) -> Draft:
    return (*draft[:index], clause, *draft[index + 1 :])


def _without_clauses(length: int, draft: Draft) -> Iterator[Draft]:
    for start in range(0, len(draft), length):
        yield draft[:start] + draft[start + length :]


def _renumbered(draft: Draft) -> Iterator[Draft]:
    yield without_gaps(draft)
    variables = variables_of(draft)
    for place, variable in enumerate(variables):
        lowest = variables[place - 1] + 1 if place else 1
        for number in lowest, lowest + 1, (lowest + variable) // 2, variable - 1:
            if lowest <= number < variable:
                yield renamed(draft, {variable: number})


def _with_a_variable_set(draft: Draft) -> Iterator[Draft]:
    for variable in variables_of(draft):
        for true in variable, -variable:
            left = [clause for clause in draft if true not in clause.literals]
            yield tuple(Clause(tuple(x for x in c.literals if x != -true), c.weight) for c in left)


def _without_a_literal(draft: Draft) -> Iterator[Draft]:
    for index, (literals, weight) in enumerate(draft):
        for place in range(len(literals)):
            yield _with(draft, index, Clause(literals[:place] + literals[place + 1 :], weight))


def _with_variables_merged(draft: Draft) -> Iterator[Draft]:
    for kept, merged in combinations(variables_of(draft), 2) if len(draft) <= _FEW else ():
        yield renamed(draft, {merged: kept})
        yield renamed(draft, {merged: -kept})


def _with_clauses_merged(draft: Draft) -> Iterator[Draft]:
    """A fault that needs a large sum of weights may not need many clauses."""
    soft = [index for index, clause in enumerate(draft) if not clause.hard]
    for index, other in combinations(soft, 2):
        if len(draft) <= _FEW or other == index + 1:
            heavier = Clause(draft[index].literals, draft[index].weight + draft[other].weight)
            yield _with(draft[:other] + draft[other + 1 :], index, heavier)


def _with_all_weights_lower(draft: Draft) -> Iterator[Draft]:
    weights = sorted({int(clause.weight) for clause in draft if not clause.hard} - {0})
    changes: list[dict[int, int]] = [
        dict.fromkeys(weights, 1),
        {weight: rank for rank, weight in enumerate(weights, 1)},
        *(
            {w: w - base + floor for w in weights if w >= base}
            for base in weights[:_FEW]
            for floor in (1, 3, *BOUNDARIES)
            if floor < base
        ),
        *({w: max(1, w // divisor) for w in weights} for divisor in (2**16, 10, 2)),
        *({weight: lower} for weight in weights for lower in _lower(weight)),
    ]
    for change in changes:
        yield tuple(
            c._replace(weight=change[int(c.weight)]) if c.weight in change else c for c in draft
        )


def _with_a_weight_lower(draft: Draft) -> Iterator[Draft]:
    for index, clause in enumerate(draft):
        for weight in [] if clause.hard else _lower(int(clause.weight)):
            yield _with(draft, index, Clause(clause.literals, weight))


def _lower(weight: int) -> list[int]:
    """A few telling weights. To bisect would take some sixty runs for each clause."""
    power = 1 << max(0, weight.bit_length() - 1)
    edges = [edge + step for edge in BOUNDARIES for step in (-1, 0, 1)]
    steps = [weight // 2, power, power + 1, weight - 1 if weight < 20 else 1]
    return sorted({1, *(lower for lower in (2, 3, *edges, *steps) if 0 < lower < weight)})


_EDITS = (
    _with_a_variable_set,
    _with_clauses_merged,
    _without_a_literal,
    _with_variables_merged,
    _renumbered,
    _with_all_weights_lower,
    _with_a_weight_lower,
)
