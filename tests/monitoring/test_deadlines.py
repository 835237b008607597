from datetime import date

import pytest

from ingrade.alerts.models import Alert, Severity
from ingrade.errors import Refused
from ingrade.standards import InputError
from monitoring.actions.submissions import Letter
from tests.cast import browser_of
from tests.monitoring.lumber import lumber_csv


def deadline_alerts():
    alerts = Alert.objects.filter(kind="monitoring.deadline", cause_gone=False)
    return [alert.title.removeprefix("Simulated pine: ") for alert in alerts]


def dues(agency):
    return {due.what: str(due.deadline.due) for due in agency.history.dues}


def test_an_approval_on_29_february_is_warned_of_at_12_6_and_1_months(agency, set_clock):
    set_clock("2032-03-01")
    agency.open(approved_on=date(2032, 2, 29))
    assert dues(agency) == {"review": "2037-02-28"}

    for day, said in {
        "2036-02-27": None,
        "2036-02-28": "due within 12 months",
        "2036-08-27": "due within 12 months",
        "2036-08-28": "due within 6 months",
        "2037-01-28": "due within a month",
        "2037-02-28": "due within a month",
        "2037-03-01": "overdue",
    }.items():
        set_clock(day)
        assert deadline_alerts() == ([f"the periodic review is {said}"] if said else []), day
    assert Alert.objects.get().severity == Severity.CRITICAL
    assert Alert.objects.get().notes.count() == 4


def test_submitting_meets_the_review_and_the_approval_starts_the_next(cast, agency, set_clock):
    set_clock("2035-06-01")
    agency.open(approved_on=date(2031, 1, 10)).test(1)
    assert deadline_alerts() == ["the periodic review is due within 12 months"]

    set_clock("2036-01-10")
    sent = agency.do("submit_results")
    with pytest.raises(Refused, match="awaits the authority"):
        agency.do("submit_results")
    set_clock("2036-03-05")
    assert (deadline_alerts(), dues(agency)) == ([], {})
    assert not agency.history.review.met_late

    with pytest.raises(InputError, match="can't be before 2036-01-10"):
        agency.do("approve_results", on=date(2036, 1, 9))
    answer = agency.do("approve_results", on=date(2036, 2, 29), letter=Letter("a.txt", b"Yes"))
    assert dues(agency) == {"review": "2041-02-28"}
    with pytest.raises(Refused, match="No round has been tested"):
        agency.do("submit_results")
    browser = browser_of(cast.inspector)
    assert browser.get(f"{agency.url}timeline/{sent.number}/file/").content.startswith(b"%PDF")
    assert browser.get(f"{agency.url}timeline/{answer.number}/file/").content == b"Yes"


def test_a_late_submission_is_recorded_as_late(cast, agency, set_clock):
    set_clock("2036-01-11")
    agency.open(approved_on=date(2031, 1, 10)).test(1)
    agency.do("submit_results")

    assert agency.history.review.met_late
    assert (
        "submitted after that day" in browser_of(cast.engineer).get(f"{agency.url}timeline/").text
    )


@pytest.mark.parametrize(("production", "is_enough"), [(1000, True), (1000.1, False)])
def test_a_large_species_needs_a_closed_destructive_round(agency, production, is_enough):
    agency.open(production=production).do("plan_round", destructive=False)
    agency.add(lumber_csv(without=["mor"]), justification="Static E")
    agency.test(1, close=False)

    if is_enough:
        assert agency.do("submit_results").details["rounds"] == [1]
    else:
        with pytest.raises(Refused, match="closed destructive round"):
            agency.do("submit_results")


def test_a_round_from_before_the_cycle_does_not_meet_it(agency):
    agency.open(approved_on=date(2020, 1, 1)).test(1, on=date(2019, 6, 1))
    with pytest.raises(Refused, match="since the last approval"):
        agency.do("submit_results")


@pytest.mark.parametrize("production", [1001, None])
def test_only_a_small_species_may_wait_over_five_years(agency, production):
    with pytest.raises(InputError, match="over five years"):
        agency.open(production=production, interval_years=6)
    assert agency.open(production=1000, interval_years=6).program.interval_years == 6


def test_a_submission_needs_the_program_s_texts(agency):
    agency.open(objectives="", production=None).test(1)
    with pytest.raises(Refused, match="annual production and objectives"):
        agency.do("submit_results")


def test_step_2_evaluations_and_returns_have_due_dates(agency, set_clock):
    set_clock("2035-01-31")
    agency.open().test(0.8)
    assert (dues(agency), deadline_alerts()) == ({"step_2": "2036-01-31"}, [])
    set_clock("2036-02-01")
    assert deadline_alerts() == ["step 2 is overdue"]

    agency.test(0.8)
    agency.do("start_evaluation")
    agency.do("submit_results")
    agency.do("return_results")
    assert dues(agency) == {"returned": "2036-05-01", "evaluation": "2037-02-01"}
    set_clock("2036-05-02")
    assert deadline_alerts() == ["the answer to the authority is overdue"]

    agency.do("submit_results")
    agency.do("start_reassessment")
    assert (dues(agency), deadline_alerts()) == ({"reassessment": "2038-05-02"}, [])
    agency.test(0.8)
    agency.do("derive")
    agency.second_engineer_approves()
    agency.do("submit_values")
    assert dues(agency) == {}
    agency.do("return_values", due_on=date(2036, 6, 1))
    assert dues(agency) == {"returned": "2036-06-01"}


def test_a_follow_up_of_the_last_cycle_is_submitted_but_meets_no_review(agency, set_clock):
    set_clock("2035-06-01")
    agency.open(approved_on=date(2031, 1, 1)).test(0.8, on=date(2035, 1, 1))
    agency.do("submit_results", on=date(2035, 1, 5))
    agency.do("start_reassessment", on=date(2035, 1, 9))
    agency.test(1.2, on=date(2035, 2, 1))
    agency.do("approve_results", on=date(2035, 3, 1))
    agency.do("derive")
    agency.second_engineer_approves()

    agency.do("submit_values")
    assert dues(agency) == {"review": "2040-03-01"}

    for kind in ("return_values", "derive", "end_unchanged", "submit_results"):
        agency.do(kind)
    assert dues(agency) == {"review": "2040-03-01"}
    agency.do("approve_results")
    assert dues(agency) == {"review": "2040-06-01"}
