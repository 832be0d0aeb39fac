"""The instances that a solver supports."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias, get_args

from verifier.features import FEATURES
from verifier.formats.wcnf import MAX_WEIGHT_SUM, Form, format_clauses
from verifier.formula import HARD, MAX_WEIGHT, Clause, is_tautology

# Clauses as they are written. Unlike those of a `Formula`, they may hold a literal twice.
Draft: TypeAlias = tuple[Clause, ...]


@dataclass(frozen=True, kw_only=True)
class Domain:
    """By default, all that the MaxSAT Evaluation's format allows, with up to 100 variables."""

    form: Form = "new"
    unweighted: bool = False  # every soft clause has weight 1
    max_weight: int = MAX_WEIGHT
    max_total: int = MAX_WEIGHT_SUM  # of the soft weights
    max_variables: int = 100  # that occur in clauses
    max_occurrences: int | None = None  # clauses that hold one variable
    without: Collection[str] = ()  # names from `FEATURES`

    def __post_init__(self) -> None:
        if self.form not in get_args(Form):
            raise ValueError(f"unknown format {self.form!r}; choose from new, old, cnf")
        if unknown := set(self.without).difference(FEATURES):
            raise ValueError(f"unknown feature {min(unknown)!r}; choose from {', '.join(FEATURES)}")
        limits = [self.max_weight, self.max_total, self.max_variables, self.max_occurrences]
        if any(limit is not None and limit < 1 for limit in limits):
            raise ValueError("the limits on weights and variables must be at least 1")

    @property
    def heaviest(self) -> int:
        """The largest weight of a soft clause."""
        return 1 if self._unit_weights else min(self.max_weight, self.total, MAX_WEIGHT)

    @property
    def total(self) -> int:
        """The largest sum of soft weights. In the old form, top must be a valid weight too."""
        return min(self.max_total, MAX_WEIGHT - 1 if self.form == "old" else MAX_WEIGHT_SUM)

    @property
    def _unit_weights(self) -> bool:
        return self.unweighted or self.form == "cnf"

    def allows(self, feature: str) -> bool:
        if feature == "zero-weights" and self._unit_weights:
            return False
        return feature not in self.without and (feature, self.form) != ("hard-clauses", "cnf")

    def fit(self, clauses: Iterable[Clause]) -> Draft:
        """A nearby instance of the domain: the same one, if it is in the domain already."""
        kept = self._fit_weights(self._fit_literals(self._fit_occurrences(clauses)))
        if not kept and not self.allows("empty-formula"):
            kept = [Clause((1,))]
        return tuple(kept) if self.allows("gaps") else without_gaps(kept)

    def text(self, draft: Draft) -> str:
        """The file that a solver is given."""
        return format_clauses(draft, max(variables_of(draft), default=0), self.form)

    def _fit_occurrences(self, clauses: Iterable[Clause]) -> Iterator[Clause]:
        counts: Counter[int] = Counter()
        for literals, weight in clauses:
            kept = tuple(x for x in literals if counts[abs(x)] != self.max_occurrences)
            if kept or not literals:
                counts.update(set(map(abs, kept)))
                yield Clause(kept, weight)

    def _fit_literals(self, clauses: Iterable[Clause]) -> list[Clause]:
        kept = []
        seen: set[frozenset[int]] = set()
        variables: set[int] = set()
        for literals, weight in clauses:
            distinct = frozenset(literals)
            unwanted = {
                "empty-clauses": not distinct,
                "tautologies": is_tautology(distinct),
                "duplicate-clauses": distinct in seen,
            }
            if any(holds and not self.allows(feature) for feature, holds in unwanted.items()):
                continue
            if len(variables.union(map(abs, literals))) > self.max_variables:
                continue
            if not self.allows("repeated-literals"):
                literals = tuple(dict.fromkeys(literals))
            seen.add(distinct)
            variables.update(map(abs, literals))
            kept.append(Clause(literals, weight))
        return kept

    def _fit_weights(self, clauses: list[Clause]) -> list[Clause]:
        lightest = 0 if self.allows("zero-weights") else 1
        hard = HARD if self.allows("hard-clauses") else 1
        weights = [hard if clause.hard else max(lightest, clause.weight) for clause in clauses]
        room = self.total
        due = sum(0 < weight < HARD for weight in weights)  # each later one needs room for 1
        kept = []
        for clause, weight in zip(clauses, weights, strict=True):
            if 0 < weight < HARD:
                due -= 1
                weight = min(weight, self.heaviest, room - due)
                if weight < 1:
                    continue
                room -= int(weight)
            kept.append(Clause(clause.literals, weight))
        return kept


def variables_of(clauses: Iterable[Clause]) -> list[int]:
    return sorted({abs(literal) for clause in clauses for literal in clause.literals})


def renamed(clauses: Iterable[Clause], names: dict[int, int]) -> Draft:
    """Put the literal `names[v]` in the place of each variable v that it has."""
    both = names | {-variable: -literal for variable, literal in names.items()}
    return tuple(Clause(tuple(both.get(x, x) for x in c.literals), c.weight) for c in clauses)


def without_gaps(clauses: Collection[Clause]) -> Draft:
    return renamed(clauses, {old: new for new, old in enumerate(variables_of(clauses), 1)})
