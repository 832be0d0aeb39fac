"""Each bug is caught within the default budget, and shrunk to at most six clauses."""

from functools import cache, partial

import pytest

from tests.verifier.fuzz import faulty
from verifier import check
from verifier.clock import Stopped
from verifier.fuzz import Domain
from verifier.fuzz.campaigns.campaign import DEFAULT_EXAMPLES, run_campaign
from verifier.fuzz.running import drawing
from verifier.fuzz.running.functions import crash
from verifier.fuzz.running.trial import formula_of, judge_output


@pytest.fixture(scope="module", autouse=True)
def draw_each_batch_once():
    """These campaigns all have the same seed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(drawing, "_batch", cache(drawing._batch))
        yield


def subject(bug, text, clock):
    try:
        log = faulty.solve(text, bug)
    except ValueError as error:
        return crash(error)
    return judge_output(log, formula_of(text), clock, strict=True)


def stop_after_one_finding(campaign, activity):
    if campaign.findings and not activity:
        raise Stopped


@pytest.mark.parametrize("bug", faulty.BUGS)
def test_a_bug_is_caught_and_shrunk(bug):
    campaign = run_campaign(partial(subject, bug), Domain(), watch=stop_after_one_finding)
    [(kind, finding)] = campaign.faults.items()
    assert kind in faulty.BUGS[bug]
    assert finding.shrunk and finding.repeats
    assert len(finding.formula.clauses) <= 6
    assert finding.expected.certificate and check(finding.expected, finding.formula)


def test_a_correct_solver_raises_no_alarm():
    campaign = run_campaign(partial(subject, None), Domain())
    assert campaign.counts == {("verified", ""): DEFAULT_EXAMPLES}
    assert campaign
