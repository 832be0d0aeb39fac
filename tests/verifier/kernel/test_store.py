"""The store's short cuts change no verdict, and spare the work that they are meant to."""

from tests.random_certificates import accepts, cases
from tests.support import formula
from verifier.certificate import Core, Lemma, Paid, Part, Select
from verifier.kernel import store, verify_lower_bound
from verifier.kernel.store import Store


def test_verdicts_are_the_same_however_clauses_are_kept(monkeypatch):
    judged = list(cases(seed=3, count=200))
    monkeypatch.setattr(store, "_SHORT", 1)
    assert [accepts(*case[:3]) for case in judged] == [case.accepted for case in judged]
    monkeypatch.setattr(Store, "of", lambda given: Store(given.clauses))
    assert [accepts(*case[:3]) for case in judged] == [case.accepted for case in judged]


def test_a_variable_of_an_added_clause_is_not_fresh():
    instance = formula("h: 1, 1 2")
    for around in [], [Part((1, 2, 3), 0)]:
        for variable in 3, 4:
            proof = [Lemma((1, -3), (1,)), *around, Select((2,), (variable,))]
            proof += [Paid()] * (1 + len(around))
            assert accepts(instance, 0, proof) == (variable == 4)


def test_a_proof_by_cores_needs_no_index_of_the_formula(monkeypatch):
    monkeypatch.delattr(Store, "_seen_in")
    proof = [Select((4,), (3,)), Lemma((1, 2), (1,)), Core(7, (2, 3), 1, 2, (4, 5)), Paid()]
    assert verify_lower_bound(formula("h: 1 2, -1, -2, 1 -2"), 1, proof).total() == 4
