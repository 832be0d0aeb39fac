"""A result as the proof text of the proved checker: its claim, and then a step to a line."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import assert_never

from verifier import certificate as steps
from verifier.clock import Clock
from verifier.export import cases
from verifier.formula import HARD, INFINITY, Cost, model_of
from verifier.kernel.replay import Replay
from verifier.kernel.store import Store
from verifier.result import Result


def proof_lines(result: Result, clock: Clock) -> Iterator[str]:
    yield _claim(result) + "\n"
    bound = result.claimed_bound or 0
    proof = result.certificate.steps if result.certificate and bound > 0 else [steps.Paid()]
    # Only these steps need the clauses at hand, so most proofs are written without a replay.
    needy = (steps.Rewrite, steps.CoverBlocks, steps.CoverOrder)
    last = max((i for i, step in enumerate(proof) if isinstance(step, needy)), default=-1)
    replay = Replay(result.formula, bound, clock.poll) if last >= 0 else None
    unknown = Store()
    for index, step in enumerate(proof):
        clock.poll()
        store = replay.goal.store if replay and replay.goal else unknown
        yield from (line + "\n" for line in step_lines(step, store, clock))
        if replay and index < last:
            replay.take(step)


def _claim(result: Result) -> str:
    bound = max(result.claimed_bound or 0, 0)
    if bound == INFINITY:
        return "unsatisfiable"
    if result.assignment is None:
        return f"at-least {bound}"
    model = _group(sorted(model_of(result.assignment)))
    if result.status == "optimum":
        return f"optimum {result.cost} {model}"
    return f"between {bound} {result.cost} {model}"


def step_lines(step: steps.Step, store: Store, clock: Clock) -> Iterator[str]:
    """Every leaf becomes steps that pay, and then `paid`."""
    match step:
        case steps.Lemma():
            # The kernel does not look at hints after the conflict, so they may be anything.
            hints = (
                step.hints if min(step.hints, default=1) > 0 else [h for h in step.hints if h > 0]
            )
            yield f"lemma {_group(step.literals)} {_group(hints)}"
        case steps.Select():
            yield f"select {_group(step.clauses)} {_group(step.variables)}"
        case steps.Core():
            yield f"pay-core {step.clause} {_group(step.softs)} {step.weight} {_totalizer(step)}"
        case steps.Assign():
            given = step.witnesses or step.literals
            witnesses = (w or x for w, x in zip(given, step.literals, strict=True))
            yield f"assign {_group(step.literals)} {_group(witnesses)}"
        case steps.Autarky():
            yield f"autarky {_group(step.literals)}"
        case steps.Relax():
            yield f"reweigh {step.weight} {_group(step.clauses)}"
        case steps.Harden():
            yield f"reweigh h {_group(step.clauses)}"
        case steps.Split():
            yield f"split {step.literal}"
        case steps.Part():
            yield f"part {_group(step.clauses)} {step.cost}"
        case steps.Rewrite():
            yield _rewrite(step, cases.argue(store, step, clock.poll))
        case steps.Linear():
            yield _linear(step.scale, step.clauses, step.multipliers)
        case steps.CoverBlocks():
            yield from _blocks(step, store)
        case steps.CoverOrder():
            units = _costly_units(store)
            literals = {x for number in step.order for x in store.literals[number]}
            yield f"pay-cover {_group(step.order)} {_group(sorted(units[x] for x in literals))}"
        case steps.Paid():
            pass
        case _:
            assert_never(step)
    if steps.child_count(step) == 0:
        yield "paid"


def _group(items: Iterable[object]) -> str:
    return " ".join(["(", *map(str, items), ")"])


def _weight(weight: Cost) -> str:
    return "h" if weight == HARD else str(weight)


def _totalizer(step: steps.Core) -> str:
    """What each counter means, the clauses that link them in the kernel's order, and the levels."""
    size = len(step.softs)
    ranges = [(0, size)]
    for start, end in ranges if step.levels else ():
        if end - start > 1:
            ranges += [(start, (start + end) // 2), ((start + end) // 2, end)]
    names = {(i, i + 1, 1): -(i + 1) for i in range(size)}  # an input is minus its position
    fresh = iter(step.counters)
    meanings, links = [], []
    for level in range(1, step.levels + 1):
        ranges = [(start, end) for start, end in ranges if end - start >= max(level, 2)]
        for start, end in reversed(ranges):
            counter = names[start, end, level] = next(fresh)
            meanings.append(_group((counter, start, end, level)))
            middle = (start + end) // 2
            for left in range(max(0, level - (end - middle)), min(level, middle - start) + 1):
                halves = [(start, middle, left), (middle, end, level - left)]
                links.append(_group((counter, *(names[half] for half in halves if half[2]))))
    levels = (names[0, size, level] for level in range(2, step.levels + 1))
    return f"{_group(meanings)} {_group(links)} {_group(levels)}"


def _rewrite(step: steps.Rewrite, argument: cases.Argument) -> str:
    children = (
        _group((pay, *(_group((_weight(weight), *literals)) for literals, weight in add)))
        for add, pay in step.children
    )
    fields = step.pivots, step.remove, argument.shared, children, map(_node, argument.nodes)
    return "rewrite " + " ".join(map(_group, fields))


def _node(node: cases.Node) -> str:
    """The proof text counts payers and children from 1."""
    if isinstance(node, cases.Question):
        return _group([_group(node.literals)])
    if isinstance(node, cases.Conflict):
        return str(node.payer + 1)
    payments = (
        _group(_group((payer + 1, 0 if amount == HARD else amount)) for payer, amount in sources)
        for sources in node.payments
    )
    return _group((node.child + 1, _group(node.pivots), _group(payments)))


def _linear(scale: int, clauses: Sequence[int], multipliers: Sequence[int]) -> str:
    return f"linear {scale} {_group(clauses)} {_group(multipliers)}"


def _blocks(step: steps.CoverBlocks, store: Store) -> Iterator[str]:
    """Add each element once, and each literal's unit as often as cancels the literal."""
    units = _costly_units(store)
    for block in step.blocks:
        covers = Counter(x for number in block for x in sorted(store.literals[number]))
        clauses = [*block, *(units[x] for x in covers)]
        yield _linear(max(covers.values()), clauses, [*[1] * len(block), *covers.values()])


def _costly_units(store: Store) -> dict[int, int]:
    """For each literal that costs something when it is true, the unit clause that says so."""
    return {
        -next(iter(literals)): number
        for number, literals in store.literals.items()
        if len(literals) == 1 and store.weights[number] >= 1
    }
