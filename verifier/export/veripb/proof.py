"""Walk a certificate, and write the proof of its result."""

from collections.abc import Callable, Iterable, Iterator
from typing import assert_never

from verifier import certificate as steps
from verifier.certificate import Step, child_count
from verifier.export.veripb import cores, direct, encoding, leaves
from verifier.export.veripb.branch import Branch
from verifier.export.veripb.facts import clause_fact, either_way
from verifier.export.veripb.literals import name, of_formula
from verifier.export.veripb.rewrite import rewrite
from verifier.export.veripb.writer import Writer
from verifier.formula import INFINITY, Formula, model_of
from verifier.kernel import Undecided
from verifier.kernel.store import Store
from verifier.result import Result

MAX_PROOF_BYTES = 2**33


def proof_text(result: Result, poll: Callable[[], None]) -> Iterator[str]:
    size = 0
    for text in _proof(result, poll):
        if (size := size + len(text)) > MAX_PROOF_BYTES:
            raise Undecided(f"the proof is past the limit of {MAX_PROOF_BYTES:,} bytes")
        yield text


def _proof(result: Result, poll: Callable[[], None]) -> Iterator[str]:
    formula, claimed = result.formula, max(0, result.claimed_bound or 0)
    if claimed and result.certificate is None:
        raise ValueError("a lower bound cannot be exported without its certificate")
    # To cost more than all soft clauses together is to have no solution.
    bound = formula.soft_weight + 1 if claimed == INFINITY else int(claimed)

    branch = _start(formula, poll)
    writer = branch.writer
    enough = writer.threshold(encoding.objective(formula), bound)
    branch.enter_below(enough, branch.store)
    for number, clause in enumerate(formula.clauses, 1):
        if not clause.literals:
            branch.pay(clause.weight, branch.facts[number])
    for _ in _walk(
        branch, iter(result.certificate.steps if result.certificate else [steps.Paid()])
    ):
        yield writer.take_text()
    branch.leave()
    unit = writer.refuting[-enough.output]
    proved = writer.add([(1, enough.reached), (bound, unit.id), (bound, writer.at_root)])
    yield writer.take_text()

    lower = "INF" if claimed == INFINITY else bound
    upper = "INF"
    if result.assignment is not None:
        model = model_of(result.assignment)
        true = " ".join(map(name, encoding.solution(formula, model)))
        upper = f"{formula.cost(model)} : {true}"
    yield f"output NONE;\nconclusion BOUNDS {lower} : {proved} {upper};\n"
    yield "end pseudo-Boolean proof;\n"


def _start(formula: Formula, poll: Callable[[], None]) -> Branch:
    """A soft unit's blocker is its negation. Every other clause has its constraint."""
    constraints = enumerate(encoding.constraints(formula), 1)
    facts = {number: clause_fact(id, literals) for id, (number, literals) in constraints}
    writer = Writer(len(facts))
    for number, clause in enumerate(formula.clauses, 1):
        if encoding.is_soft_unit(clause):
            facts[number] = either_way(of_formula(clause.literals[0]))
    return Branch(writer, Store.of(formula), facts, poll)


def _walk(branch: Branch, certificate: Iterator[Step]) -> Iterator[None]:
    """Refute the branch, with a pause after each step.

    A step with children is an iterator, which enters the next child when the last is refuted.
    It yields whether the child needs a proof. To refute its last child refutes its own branch.
    """
    parents: list[Iterator[bool]] = [iter([True])]
    while parents:
        needed = next(parents[-1], None)
        if needed is None:
            parents.pop()
            continue
        while needed and not _refuted(branch):
            branch.poll()
            step = next(certificate)
            children = _take(branch, step)
            yield
            if children is not None:
                parents.append(iter(children))
                break
        else:
            _skip_subtree(certificate)


def _refuted(branch: Branch) -> bool:
    """A branch is closed as soon as it has paid the bound, whatever steps the certificate adds."""
    if branch.empty_clause is None and branch.store.paid >= branch.bound:
        branch.close(branch.budget)
    return branch.empty_clause is not None


def _skip_subtree(certificate: Iterator[Step]) -> None:
    unread = 1
    while unread:
        unread += child_count(next(certificate)) - 1


def _take(branch: Branch, step: Step) -> Iterable[bool] | None:
    """Prove and apply the step. Gives its children, or None if the same branch goes on."""
    match step:
        case steps.Lemma():
            cores.lemma(branch, step)
        case steps.Select():
            cores.select(branch, step)
        case steps.Core():
            cores.core(branch, step)
        case steps.Assign():
            direct.assign(branch, step)
        case steps.Harden():
            direct.harden(branch, step)
        case steps.Autarky():  # it only removes clauses, and the budget may count too much
            branch.store.assign(set(step.literals))
        case steps.Relax():
            for number in step.clauses:
                branch.store.reweigh(number, step.weight)
        case steps.Rewrite():
            return rewrite(branch, step)
        case steps.Split():
            return _split(branch, step)
        case steps.Part():
            return _part(branch, step)
        case steps.Paid():
            raise ValueError("the certificate does not prove the result's bound")
        case steps.CoverBlocks():
            leaves.cover_blocks(branch, step)
        case steps.CoverOrder():
            leaves.cover_order(branch, step)
        case steps.Linear():
            leaves.linear(branch, step)
        case _:
            assert_never(step)
    return None if child_count(step) else ()


def _split(branch: Branch, step: steps.Split) -> Iterator[bool]:
    branch.store.mark()
    branch.enter(branch.image(step.literal))
    direct.make_true(branch, {step.literal})
    yield True
    branch.leave()
    branch.store.rewind()
    direct.make_true(branch, {-step.literal})
    yield True


def _part(branch: Branch, step: steps.Part) -> Iterator[bool]:
    """Refute that the clauses' blockers weigh less than the cost, and then trade them for it."""
    store = branch.store
    enough = branch.writer.threshold(branch.cost_terms(step.clauses), step.cost)
    branch.enter_below(enough, store.part(step.clauses))
    yield True
    branch.leave()
    branch.pay_threshold(enough)
    for number in step.clauses:
        if store.weights[number] != INFINITY:
            store.remove(number)
    store.paid += step.cost
    yield True
