"""What a plan can answer, when the search shows it a reduced formula."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from reference.engine.working import WorkingFormula
from verifier.certificate import Step

# Looks at a reduced child. It gives None if reductions have removed what it was to branch on.
FollowUp: TypeAlias = Callable[[WorkingFormula], "Move | None"]


class Move(NamedTuple):
    """One case of a paper: its name, its step, and how it goes on in each child."""

    case: str
    step: Step
    then: tuple[FollowUp | None, ...]

    def follow_up(self, child: int) -> FollowUp | None:
        return self.then[child] if child < len(self.then) else None


def move(case: str, step: Step | None, *then: FollowUp | None) -> Move:
    """The move of a case which has made sure that its rule applies."""
    assert step is not None, f"{case} uses a rule outside its premise"
    return Move(case, step, then)


@dataclass(frozen=True)
class Rehearsed:
    """A follow-up that repeats a trial: the child's reductions, then the next move, if any.

    How far reductions get depends on their order, so only a repetition is sure to match a trial.
    """

    reductions: tuple[Step, ...]
    following: Move | None

    def __call__(self, formula: WorkingFormula) -> Move | None:
        return self.following


class Closed(list[Step]):
    """This branch is a leaf. These steps prove that it holds no assignment that matters."""


class HandedOver(list[Step]):
    """Another strategy has closed this branch, and has recorded all the steps itself."""


@dataclass(frozen=True)
class LookAgain:
    """The plan has offered a better assignment, or has changed the formula itself."""

    def __bool__(self) -> bool:
        return False


NamedOutcome: TypeAlias = Move | Closed | HandedOver | LookAgain
# A bare step is a move without a name. The plans of release 0.1.0 answer with a list for `Closed`,
# [] for `HandedOver` and None for `LookAgain`: that is why two are lists, and the third is false.
Outcome: TypeAlias = NamedOutcome | Step | list[Step] | None


def named(outcome: Outcome) -> NamedOutcome:
    """The outcome in the one form that the search acts on."""
    match outcome:
        case Move() | LookAgain():
            return outcome
        case None:
            return LookAgain()
        case list():
            return Closed(outcome) if outcome else HandedOver()
        case step:
            return move("", step)
