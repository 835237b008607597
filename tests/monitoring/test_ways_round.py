"""Ways in which a shift or a review could be made to go away, each of them closed."""

from datetime import date, timedelta

import pytest

from derivation.actions.data_sets import void_data_set
from ingrade.alerts.models import Alert
from ingrade.errors import Refused
from ingrade.standards import InputError
from monitoring.actions.baselines import state_values
from monitoring.actions.programs import amend_program
from monitoring.history import today
from tests.cast import browser_of, run_jobs
from tests.monitoring.agency import MOE, MOR, undone
from tests.monitoring.lumber import lumber_csv


def test_a_step_2_that_a_correction_overturns_confirms_the_shift(agency):
    agency.open().test(0.8)
    agency.correct(agency.test(1).data_sets()[0], lumber_csv(0.8))
    run_jobs()

    agency.do("act_on_correction")

    assert (agency.state, [due.what for due in agency.history.dues]) == (
        "confirmed",
        ["evaluation"],
    )
    alert = Alert.objects.filter(kind="monitoring.action_level").latest("pk")
    assert "a downward shift is confirmed" in alert.title


def test_a_step_2_that_is_planned_small_is_short_and_says_so(cast, agency):
    agency.open(mills=6).test(0.8)
    for smaller in ({"pieces": 2}, {"mills": None}):
        with pytest.raises(InputError, match="can't be made smaller"):
            amend_program(cast.engineer, agency.program, edition=agency.program.edition, **smaller)
    agency.do("plan_round", pieces=2, mills=2)
    with pytest.raises(InputError, match=r"has 2 of 60 pieces.* 2 of 6 mills"):
        agency.add(lumber_csv(0.8, n=2))

    found = agency.add(lumber_csv(0.8, n=2), reason="No budget")

    browser = browser_of(cast.inspector)
    for text in (browser.get(found.get_absolute_url()).text, agency.report()):
        assert "harder to find: No.2 2x4 MOR has 2 of 60 pieces" in text
        assert "2 of 6 mills. Reason: No budget" in text


def test_old_tests_clear_no_shift(agency):
    header, *rows = (first := lumber_csv()).splitlines(keepends=True)
    agency.open().add(first, on=date(2010, 1, 1))
    agency.test(1, on=date(2015, 1, 1))
    agency.test(0.8, on=date(2020, 1, 1))

    with pytest.raises(Refused, match="60 of these pieces are already in"):
        agency.add(b"".join([header, *rows[::-1]]))
    with pytest.raises(InputError, match="older than those of 2020-01-01"):
        agency.test(1, on=date(2019, 12, 31))
    agency.do("start_reassessment")
    with pytest.raises(InputError, match="older than those of 2020-01-01"):
        agency.test(1, on=date(2019, 12, 31))


def test_a_round_that_lost_its_strengths_is_flagged_and_meets_no_review(cast, agency):
    agency.open().add(lumber_csv(without=["mor"]), close=False)
    found = agency.add(lumber_csv(without=["moe"]))
    void_data_set(cast.engineer, found.data_sets()[1], "Another species' file")
    run_jobs()

    assert f"{MOR} has no data left" in Alert.objects.get().summary
    with pytest.raises(Refused, match="No round has been tested"):
        agency.do("submit_results")


def test_a_published_value_is_fixed_while_tests_are_judged_against_it(cast, agency):
    def state(published):
        return state_values(cast.engineer, agency.program, published=published, source="The rules")

    agency.open().test(0.8)
    agency.do("start_evaluation")
    assert state({MOR: 1650}).details["replaced"] == {MOR: 1700}
    run_jobs()
    agency.do("respond")

    for lower in ({MOR: 1300}, {"No.2 2x12 MOR": 900}):
        with pytest.raises(Refused, match="can't change now"):
            state(lower)
    assert state({MOR: 1650, "No.2 2x4 UTS": 900}).details["replaced"] == {}


def test_a_fall_in_a_value_that_is_not_on_record_does_not_end_unchanged(agency):
    agency.open(published={MOE: 1_500_000}).do("start_reassessment")
    agency.test(0.8)
    agency.do("derive")

    with pytest.raises(Refused, match=f"Record the published value of {MOR} first"):
        agency.do("end_unchanged")
    assert agency.report().count("the GQI check is not run") == 1


def test_returned_values_are_still_owed_an_answer_once_they_are_dropped(agency):
    agency.open(approved_on=today() - timedelta(100)).do("start_reassessment")
    agency.test(1.2)
    agency.do("derive")
    agency.second_engineer_approves()
    agency.do("submit_values")
    agency.do("return_values")
    agency.do("derive")
    agency.do("end_unchanged")

    assert (agency.state, [due.what for due in agency.history.dues]) == ("routine", ["returned"])


def test_a_submission_that_is_never_approved_does_not_end_the_reviews(agency, set_clock):
    set_clock("2035-06-01")
    agency.open(approved_on=date(2034, 1, 10)).test(1)
    agency.do("submit_results")

    set_clock("2040-06-02")

    assert "approval of the last review is overdue" in Alert.objects.get().title


def test_a_cell_that_tests_found_low_stays_among_the_affected(agency):
    first = agency.open().test(0.8)
    agency.do("start_evaluation")
    with undone():
        agency.correct(first.data_sets()[0], lumber_csv(0.8, e_level=0.7))
        run_jobs()
        assert agency.history.affected == [MOR, MOE]
    agency.do("respond", affected=[MOR, MOE])
    agency.add(lumber_csv(1, e_level=0.7))

    with pytest.raises(InputError, match=f"found {MOE} low"):
        agency.do("respond", affected=[MOR])
