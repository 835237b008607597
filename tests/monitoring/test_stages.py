"""Evaluation and reassessment, on simulated lumber."""

from datetime import timedelta

import pytest

from derivation.actions.derivations import start_derivation
from derivation.actions.exclusions import exclude_piece
from derivation.published import published_derivation
from ingrade.errors import Refused
from ingrade.standards import InputError
from monitoring.actions.uploads import Upload
from monitoring.history import today
from monitoring.values import side_by_side
from tests.cast import browser_of, run_jobs
from tests.monitoring.agency import MOE, MOR
from tests.monitoring.lumber import MATRIX, lumber_csv


@pytest.fixture
def evaluating(agency):
    agency.open().test(0.8)
    agency.do("start_evaluation")
    return agency


def test_a_response_must_be_whole(evaluating):
    for given, field in (
        ({"cause": " "}, "cause"),
        ({"implications": ""}, "implications"),
        ({"responses": []}, "responses"),
        ({"acceptable_range": 5}, "acceptable_range"),
        ({"affected": [MOE]}, "affected"),
        ({"affected": [MOR, "No.2 2x8 UTS"]}, "affected"),
    ):
        with pytest.raises(InputError) as refusal:
            evaluating.do("respond", **given)
        assert (refusal.value.field, evaluating.state) == (field, "evaluation")


def test_confirmation_tests_are_judged_against_the_stated_range(evaluating):
    evaluating.do("respond", affected=[MOR, MOE])
    with pytest.raises(InputError, match="before the response"):
        evaluating.test(1, on=today() - timedelta(1))
    with pytest.raises(Refused, match="no results for"):
        evaluating.add(lumber_csv(without=["moe"]))

    # 1,676 * 0.96 rounds to 1,600, which is 94.1 % of 1,700; * 0.98 rounds to 1,650.
    assert "94.1 % of the published value" in evaluating.test(0.96).result.summary[0]["verdict"]
    assert evaluating.state == "evaluation"
    evaluating.do("respond")
    evaluating.test(0.98)
    evaluating.do("resolve")
    assert evaluating.state == "routine"


def test_a_simulated_matrix_goes_through_reassessment(cast, agency):
    original = Upload(lumber_csv(cells=MATRIX), "a.csv").store(cast.engineer, cast.agency, "First")
    old = start_derivation(cast.engineer, cast.agency, [original], name="Old", species="Pine")
    run_jobs()
    agency.second_engineer_approves(old, today() - timedelta(400))
    agency.open(old, species="Pine", published=None)

    with pytest.raises(InputError) as refusal:
        agency.do("start_reassessment", cause="")
    assert refusal.value.field == "cause"
    with pytest.raises(InputError, match="departs from the original matrix"):
        agency.do("start_reassessment", matrix=[MOR, MOE])
    assert len(agency.do("start_reassessment").round.required) == 12
    agency.add(lumber_csv(1, cells=MATRIX[:3]), close=False)
    found = agency.add(lumber_csv(0.8, cells=MATRIX[3:]))

    differing = {cell["cell"] for cell in found.result.summary if cell["shifted"]}
    assert differing == {f"No.2 {size} MOR" for size in ("2x4", "2x8", "2x10")}
    new = agency.do("derive").derivation
    changes = {str(v.target): v.change for v in side_by_side(found.baseline, agency.history.draft)}
    assert changes["No.2 2x12 MOR"] == pytest.approx(-0.2, abs=0.02)
    assert changes["SS 2x12 MOR"] == changes["No.2 2x12 MOE"] == 0
    with pytest.raises(Refused, match="no longer support"):
        agency.do("end_unchanged")
    with pytest.raises(Refused, match="second engineer"):
        agency.do("submit_values")

    agency.second_engineer_approves()
    agency.do("submit_values")
    assert published_derivation(cast.agency, "Pine") == old
    effective = today() + timedelta(30)
    agency.do("approve_values", effective_on=effective)

    for day, derivation in ((effective - timedelta(1), old), (effective, new)):
        assert published_derivation(cast.agency, "Pine", day) == derivation
        assert agency.program.baseline_on(day).derivation == derivation
    browser = browser_of(cast.inspector)
    assert f"in force from {effective}" in browser.get(agency.url).text
    assert browser.get(found.get_absolute_url()).context["folded"]
    assert agency.do("start_reassessment").round.baseline.derivation == new


def test_after_new_values_rounds_meet_the_new_baseline(cast, agency):
    agency.open().do("start_reassessment")
    agency.test(0.8)
    agency.do("derive")
    agency.second_engineer_approves()
    agency.do("submit_values")
    agency.do("approve_values")

    cell = agency.test(0.8).result.summary[0]

    assert (agency.state, cell["published"]) == ("routine", 1350)  # 0.8 * 1,676, rounded
    assert "Before that: Simulated pine, baseline" in browser_of(cast.engineer).get(agency.url).text


def test_stronger_lumber_may_end_with_nothing_changed(cast, agency):
    agency.open().do("start_reassessment")
    assert "significantly higher" in agency.test(1.2).result.summary[0]["verdict"]
    agency.do("derive")

    entry = agency.do("end_unchanged")

    assert agency.state == "routine"
    assert type(entry.derivation).objects.get().state == "withdrawn"
    assert agency.program.baselines.count() == 1


def test_values_whose_data_changed_are_derived_again(cast, agency):
    agency.open().do("start_reassessment")
    found = agency.test(0.8)
    agency.do("derive")
    agency.second_engineer_approves()
    exclude_piece(cast.engineer, found.data_sets()[0], 1, "Decayed")
    run_jobs()

    with pytest.raises(Refused, match="Derive the values again"):
        agency.do("submit_values")


def test_starting_again_needs_a_reason_and_drops_the_draft(agency):
    agency.open().do("start_reassessment")
    agency.test(1.2)
    agency.do("derive")
    with pytest.raises(InputError) as refusal:
        agency.do("start_reassessment", cause="")
    assert refusal.value.field == "cause"
    agency.do("start_reassessment")
    agency.do("cancel_round")

    with pytest.raises(Refused, match="was withdrawn"):
        agency.do("end_unchanged")
