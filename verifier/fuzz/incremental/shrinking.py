"""Shorten a sequence of calls while its kind of fault stays."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import combinations, permutations

from verifier.fuzz.incremental.calls import Call, operations_in
from verifier.fuzz.incremental.session import Session

MAX_RUNS = 2_000
_RUNS_PER_TIMEOUT = 50

_Calls = tuple[Call, ...]


class Shrinker:
    """`best` is the smallest failing session so far, whenever the shrinking is stopped."""

    def __init__(
        self, run: Callable[[Sequence[Call]], Session], operations: Collection[str], first: Session
    ) -> None:
        self.best = first
        self._run, self._operations = run, operations
        self._tried: set[_Calls] = set()
        self._runs = 0

    def shrink(self) -> bool:
        """True once no edit helps, and False if the runs are used up before that."""
        improved = True
        while improved:
            # The dearer edits are tried only when the cheaper ones have nothing left.
            improved = any(self._apply(edits) for edits in _EDITS)
        return self._runs < MAX_RUNS

    def _apply(self, edits: Callable[[_Calls], Iterator[_Calls]]) -> bool:
        start = self.best
        while any(map(self._improves, edits(tuple(self.best.calls)))):
            pass
        return self.best is not start

    def _improves(self, calls: _Calls) -> bool:
        if self._runs >= MAX_RUNS or calls in self._tried or _size(calls) >= _size(self.best.calls):
            return False
        self._tried.add(calls)
        if not operations_in(calls).issubset(self._operations):
            return False
        session = self._run(calls)
        self._runs += _RUNS_PER_TIMEOUT if session.trial.kind == "timeout" else 1
        if session.trial.kind != self.best.trial.kind:
            return False
        self.best = session
        return True


def _size(calls: Sequence[Call]) -> tuple[int, ...]:
    literals = [literal for call in calls for literal in call.literals]
    variables = set(map(abs, literals))
    weight, negated = sum(call.weight for call in calls), sum(literal < 0 for literal in literals)
    return len(calls), len(literals), len(variables), weight, sum(variables), negated


def _variables(calls: _Calls) -> list[int]:
    return list(dict.fromkeys(abs(literal) for call in calls for literal in call.literals))


def _without_runs(calls: _Calls) -> Iterator[_Calls]:
    length = len(calls)
    while length := length // 2:
        for start in range(0, len(calls), length):
            yield calls[:start] + calls[start + length :]


def _without_variables(calls: _Calls) -> Iterator[_Calls]:
    """Give a variable a value: calls that it settles go, and clauses lose its other literal."""
    for variable in _variables(calls):
        for true in variable, -variable:
            yield tuple(
                call._replace(literals=tuple(n for n in call.literals if n != -true))
                for call in calls
                if true not in call.literals and call.literals != (-true,)
            )


def _shorter_clauses(calls: _Calls) -> Iterator[_Calls]:
    for index, (method, literals, _) in enumerate(calls):
        for place in range(len(literals) if method == "add_hard" else 0):
            shorter = Call(method, literals[:place] + literals[place + 1 :])
            yield (*calls[:index], shorter, *calls[index + 1 :])


def _renamed(calls: _Calls, names: Mapping[int, int]) -> _Calls:
    def rename(literal: int) -> int:
        return names.get(literal, literal) if literal > 0 else -names.get(-literal, -literal)

    return tuple(call._replace(literals=tuple(map(rename, call.literals))) for call in calls)


def _plainer_variables(calls: _Calls) -> Iterator[_Calls]:
    variables = _variables(calls)
    for order in variables, sorted(variables):
        yield _renamed(calls, {old: new for new, old in enumerate(order, 1)})
    for variable in variables:
        yield _renamed(calls, {variable: -variable})
    for old, new in permutations(variables, 2):
        yield _renamed(calls, {old: new})
        yield _renamed(calls, {old: -new})


def _lighter_weights(calls: _Calls) -> Iterator[_Calls]:
    weights = sorted({call.weight for call in calls} - {0})
    ranks = {weight: rank for rank, weight in enumerate(weights, 1)}
    for change in ranks, {weight: weight // 2 or 1 for weight in weights}:
        yield tuple(call._replace(weight=change.get(call.weight, 0)) for call in calls)
    for index, call in enumerate(calls):
        steps = (call.weight >> shift for shift in range(1, call.weight.bit_length()))
        for weight in (1, *(call.weight - step for step in steps)) if call.weight else ():
            yield (*calls[:index], call._replace(weight=weight), *calls[index + 1 :])


def _without_pairs(calls: _Calls) -> Iterator[_Calls]:
    for pair in combinations(range(len(calls)), 2):
        yield tuple(call for index, call in enumerate(calls) if index not in pair)


_EDITS = (
    _without_runs,
    _without_variables,
    _shorter_clauses,
    _plainer_variables,
    _lighter_weights,
    _without_pairs,
)
