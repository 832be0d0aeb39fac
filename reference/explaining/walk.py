"""Follow a certificate through the kernel, and describe each step by the clauses it meets."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple, assert_never

from verifier import certificate as steps
from verifier.certificate import KINDS, Step, child_count
from verifier.errors import printable, shortened
from verifier.formula import HARD, Clause, Cost
from verifier.kernel.replay import Replay
from verifier.kernel.store import Store
from verifier.result import Result

_MOST_LITERALS = 8
_MOST_CLAUSES = 5


class Visit(NamedTuple):
    number: int
    step: Step
    label: str
    action: str  # empty for a step that is neither a branch nor among the first few
    depth: int
    branch: str | None  # what the branch assumes, if the step is its first
    aside: bool  # whether the step is inside the proof of a part's cost
    paid: Cost  # before the step
    pays: Cost


class _Fork(NamedTuple):
    step: Step
    child: int
    depth: int
    aside: bool


def walk(result: Result, described: int) -> Iterator[Visit]:
    """Raises the kernel's `Rejected` or `Undecided` at a step that it does not accept."""
    replay = Replay(result.formula, result.claimed_bound or 0, lambda: None)
    waiting: list[_Fork] = []
    fork: _Fork | None = None
    depth, aside = 0, False
    for number, step in enumerate(result.certificate.steps if result.certificate else (), 1):
        branch = None
        if fork:
            if fork.child + 1 < child_count(fork.step):
                waiting.append(fork._replace(child=fork.child + 1))
            is_part = isinstance(fork.step, steps.Part)
            depth = fork.depth + (not is_part or fork.child == 0)
            aside = fork.aside or (is_part and fork.child == 0)
            branch = None if is_part else _assumption(fork.step, fork.child)
        store = replay.goal.store if replay.goal else Store()
        paid, children = store.paid, child_count(step)
        action = _action(step, store) if number <= described or children > 1 else ""
        replay.take(step)
        pays = store.paid - paid if children == 1 and store.paid > paid else 0
        label = printable(shortened(step.rule or KINDS[type(step)]))
        yield Visit(number, step, label, action, depth, branch, aside, paid, pays)
        if children == 0:
            fork = waiting.pop() if waiting else None
        else:
            fork = _Fork(step, 0, depth, aside) if children > 1 else None
    if result.certificate:
        replay.finish()


def clause_text(clause: Clause) -> str:
    """(1 -2) for weight 1, 3:(1 -2) for weight 3, and h:(1 -2) for a hard clause."""
    weight = "" if clause.weight == 1 else "h:" if clause.hard else f"{clause.weight}:"
    literals = sorted(clause.literals, key=abs)
    return f"{weight}({_some(map(str, literals), len(literals), _MOST_LITERALS, ' ')})"


def _some(items: Iterable[str], count: int, most: int, separator: str = ", ") -> str:
    shown = separator.join(islice(items, most))
    return shown if count <= most else f"{shown} and {count - most:,} more"


def _clauses(clauses: Collection[Clause]) -> str:
    return _some(map(clause_text, clauses), len(clauses), _MOST_CLAUSES) or "nothing"


def _values(literals: Collection[int]) -> str:
    return _some((f"x{abs(x)} = {int(x > 0)}" for x in literals), len(literals), _MOST_CLAUSES)


def _assumption(step: Step, child: int) -> str:
    if isinstance(step, steps.Split):
        return _values([step.literal if child == 0 else -step.literal])
    assert isinstance(step, steps.Rewrite)
    add, pay = step.children[child]
    units = [c.literals[0] for c in add if c.weight == HARD and len(c.literals) == 1]
    others = [c for c in add if c.weight != HARD or len(c.literals) != 1]
    parts = [_values(units), others and f"add {_clauses(others)}", pay and f"pay {pay}"]
    return "; ".join(str(part) for part in parts if part) or "add nothing"


def _action(step: Step, store: Store) -> str:
    def named(numbers: Collection[int]) -> str:
        present = (clause_text(store.clause(n)) for n in numbers if n in store.literals)
        return _some(present, len(numbers), _MOST_CLAUSES) or "nothing"

    match step:
        case steps.Assign() | steps.Autarky():
            first = step.literals[:_MOST_CLAUSES]
            satisfied = dict.fromkeys(n for literal in first for n in store.holding(literal))
            return f"set {_values(step.literals)}, satisfying {named(satisfied)}"
        case steps.Split():
            return f"branch on x{abs(step.literal)}"
        case steps.Rewrite(children=[(add, _)]):
            verb = f"replace {named(step.remove)} by {_clauses(add)}"
            return verb if add else f"delete {named(step.remove)}"
        case steps.Rewrite():
            pivots = _some((f"x{v}" for v in step.pivots), len(step.pivots), _MOST_CLAUSES)
            removal = f", without {named(step.remove)}" if step.remove else ""
            return f"branch {len(step.children)} ways on {pivots or 'no variable'}{removal}"
        case steps.Relax():
            lower = f"lower {named(step.clauses)} to weight {step.weight}"
            return lower if step.weight else f"drop {named(step.clauses)}"
        case steps.Part():
            return f"show that {named(step.clauses)} alone cost {step.cost}, and pay that"
        case steps.Harden():
            return f"make {named(step.clauses)} hard: to falsify one reaches the bound"
        case steps.Lemma():
            lemma = clause_text(Clause(step.literals, HARD))
            return f"derive {lemma} by unit propagation through {named(step.hints)}"
        case steps.Select():
            return f"stand a new variable in for each of {named(step.clauses)}"
        case steps.Core():
            return f"not all of {named(step.softs)} can hold"
        case steps.Paid():
            return "a hard clause is false" if store.paid == HARD else "the bound is reached"
        case steps.CoverBlocks():
            return f"covering {len(step.blocks):,} separate blocks of clauses reaches the bound"
        case steps.CoverOrder():
            return f"a smallest cover of {named(step.order)} reaches the bound"
        case steps.Linear():
            return _linear_sum(step, store)
        case _:
            assert_never(step)


def _linear_sum(step: steps.Linear, store: Store) -> str:
    pairs = zip(step.clauses, step.multipliers, strict=False)  # the kernel has yet to check it
    terms = [(store.clause(n), y) for n, y in pairs if n in store.literals]
    texts = (f"{y} * {clause_text(clause)}" for clause, y in terms)
    added = _some(texts, len(terms), _MOST_CLAUSES, " + ") or "nothing"
    if terms and all(clause.hard for clause, _ in terms):
        return f"no values, even fractional ones, satisfy the sum {added}"
    scale = "" if step.scale == 1 else f", over {step.scale},"
    return f"even at fractional values, the sum {added}{scale} reaches the bound"
