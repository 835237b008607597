"""Nothing but a recorded re-examination frees a lot whose test is missing, pending or failed."""

from datetime import date, timedelta

import pytest
import time_machine

from derivation.scl.actions.products import report_process_change
from ingrade.alerts.models import Area, Severity
from ingrade.errors import Refused
from ingrade.setup.actions.organisations import save_plant
from ingrade.standards.d5456.control import Frequency
from qc.actions.holds import lift_hold
from qc.actions.lots import correct_lot
from qc.models import Disposition, Episode, LotHold, Shipment
from qc.scl.actions.corrective import record_corrective_action
from qc.scl.actions.records import keep_record
from qc.scl.models import Record
from tests.cast import api_of, browser_of, run_jobs
from tests.scl.plant import ONE_LOW, OPENED, SclPlant, day


def test_no_page_or_route_frees_a_lot_whose_test_is_missing_pending_or_failed(cast, lsl):
    lsl.made(0, but=["internal_bond"])
    lsl.made(1, 2, 3, but=["bending"])
    lsl.test(1, values=ONE_LOW), lsl.test(2, values=ONE_LOW)
    lsl.retest(2, values=ONE_LOW * 2)
    people = [browser_of(who) for who in (cast.manager, cast.inspector, cast.admin)]
    api = api_of(cast.manager)

    def try_everything(lots):
        for lot in lots:
            for browser in people:
                for url in (lot.get_absolute_url(), f"{lsl.url}lots/"):
                    browser.post(url, {"outcome": "released", "lots": lot.pk, "note": "Please"})
                browser.post(lot.get_absolute_url(), {"reference": "Truck"})
            made = {"number": lot.number, "started_at": lot.started_at, "ended_at": lot.ended_at}
            again = api.post("/api/v1/lines/lsl/lots", made, "application/json").json()
            assert again["may_ship"] is False
        assert not Disposition.objects.exists()
        assert not Shipment.objects.exists()

    for episode in lsl.line.episodes.all():
        for browser in people:
            browser.post(f"/holds/{episode.pk}/lift/", {"reason": "Please"})
    for model in (Disposition, Episode, LotHold, Shipment):
        for action in ("add", *(f"{e.pk}/change" for e in model.objects.all()[:1])):
            url = f"/admin/qc/{model.__name__.lower()}/{action}/"
            assert people[2].post(url, {"hold": "released"}).status_code in (403, 404)
    run_jobs()
    assert lsl.reasons() == ["unsampled", "held", "must_regrade", "unsampled"]
    try_everything(lsl.line.lots.all()[:3])
    lsl.test(3, check=False)
    assert lsl.reasons()[3] == "pending"
    try_everything(lsl.line.lots.all()[3:])

    lsl.retest(1)  # the same requests do work once they should
    held = lsl.line.lots.get(number="1")
    people[0].post(held.get_absolute_url(), {"outcome": "released", "lots": held.pk})
    people[0].post(held.get_absolute_url(), {"reference": "Truck"})
    assert Shipment.objects.get().was_cleared


def test_a_lot_waits_for_every_piece_of_every_required_test(lvl):
    lvl.made(0, but=["tension"])
    lvl.test(0, "tension", count=4)
    lvl.retest(0, "tension")  # is no routine sample
    lvl.test(0, "tension", at=day(0, -1))  # is from before the lot was made
    assert lvl.clearances()[0].text == "Pieces still to be tested: tension (1)."

    lvl.test(0, "tension", count=1)
    assert lvl.reasons() == ["clear"]


def test_a_new_plant_tests_twice_as_many_for_ninety_days(cast):
    new = SclPlant(cast, new_since=OPENED)
    new.made(89, 90)
    assert new.reasons() == ["unsampled", "clear"]


def test_nothing_ships_on_a_plan_that_the_agency_has_not_approved(cast):
    plant = SclPlant(cast, approved=False)
    plant.made(0)
    assert plant.reasons() == ["unqualified"]


def test_only_a_full_and_later_re_examination_clears_a_failure(lvl):
    lvl.made(0, but=["bending"])
    lvl.retest(0, at=day(0, 9))
    lvl.test(0, values=ONE_LOW)
    lvl.test(0, at=day(0, 11))
    lvl.retest(0, count=9)
    lvl.retest(0, "tension")
    assert (lvl.reasons(), lvl.line.status) == (["held"], "suspect")

    passed = lvl.retest(0, at=day(0, 13))
    assert (lvl.reasons(), lvl.line.status) == (["awaits_release"], "in_control")
    lvl.dispose("released", 0)
    assert lvl.reasons() == ["clear"]

    lvl.void(passed)
    assert lvl.reasons() == ["held"]


def test_a_failed_re_examination_is_final_and_calls_for_a_corrective_action(cast, lvl):
    lvl.made(0, but=["bending"])
    lvl.test(0, values=ONE_LOW)
    failed = lvl.retest(0, values=ONE_LOW)  # short, but past saving
    lvl.retest(0, at=day(0, 14))
    assert (lvl.reasons(), lvl.line.status) == (["must_regrade"], "out_of_control")

    record_corrective_action(cast.operator, lvl.line.failures.get(), "Glue", "New batch")
    assert (lvl.reasons(), lvl.line.status) == (["must_regrade"], "in_control")

    lvl.void(failed)
    assert lvl.reasons() == ["held"]


def test_correcting_a_failure_away_needs_a_second_person(cast, lvl):
    lvl.made(0, but=["bending"])
    failed = lvl.test(0, values=ONE_LOW, check=False)  # before the checks have even seen it

    lvl.correct(failed, 0)
    assert lvl.reasons() == ["held"]

    lift_hold(cast.manager, lvl.line.episodes.get(), "The sheet reads 9429")
    assert lvl.reasons() == ["awaits_release"]


def test_a_failed_lot_cannot_escape_by_a_new_number_or_by_being_recorded_late(cast, lvl):
    lvl.test(0, values=ONE_LOW)
    (lot,) = lvl.made(0)
    assert lvl.reasons() == ["held"]
    second = cast.add("second", "plant_manager", cast.plant)

    with pytest.raises(Refused, match="keeps its number"):
        correct_lot(second, lot, lot.started_at, lot.ended_at, "Slip", seen=0, number="A")


def test_a_late_failure_reaches_every_lot_of_its_period(lsl):
    lsl.made(0, 1, 6, 7)
    lsl.ship(0)

    lsl.test(1, "thickness_swell", [16] * 5, at=day(9))

    assert lsl.reasons() == ["held", "held", "held", "clear"]
    (alert,) = lsl.alerts("episode")
    assert (alert.severity, "Recall lot 0." in alert.summary) == (Severity.CRITICAL, True)
    assert alert.title in browser_of(lsl.cast.reader).get(f"/lots/{lsl.line.lots.first().pk}/").text

    lsl.retest(6, "thickness_swell", at=day(10))
    assert lsl.reasons() == ["held", "held", "awaits_release", "clear"]
    lsl.retest(1, "thickness_swell", at=day(11))
    assert lsl.reasons() == ["awaits_release"] * 3 + ["clear"]


@pytest.fixture
def weekly(cast):
    """Lots wait for a weekly moisture sample."""
    with time_machine.travel(day(0, -1)):
        plant = SclPlant(cast)
        plant.reschedule("moisture", usual=Frequency(3, 168), increased=Frequency(3, 24))
    return plant


def test_a_weekly_sample_stands_for_its_week_whatever_the_zone_becomes(cast, weekly):
    weekly.made(0, 6, 7, but=["moisture"])
    sample = weekly.test(0, "moisture")
    assert weekly.reasons() == ["clear", "clear", "unsampled"]

    cast.plant.time_zone = "Pacific/Auckland"  # where Sunday's lot would be Monday's
    save_plant(cast.admin, cast.plant, list(cast.plant.shifts.all()))
    assert weekly.reasons() == ["clear", "clear", "unsampled"]

    weekly.ship(6)
    weekly.void(sample)
    assert "shipped lumber: lot 6." in weekly.alerts("withdrawn")[0].summary


def test_lots_wait_for_equipment_to_pass_the_calibration_that_it_failed(cast, lvl):
    def calibrate(on, passed):
        record = Record(kind="calibration", subject="Tester", done_by="Lab", text="Read")
        record.day, record.passed = on, passed
        keep_record(cast.operator, lvl.line, record)

    lvl.made(0, 1)
    calibrate(OPENED + timedelta(days=1), False)
    assert lvl.reasons() == ["clear", "uncalibrated"]
    assert [alert.area for alert in lvl.alerts()] == [Area.SCL]

    calibrate(OPENED + timedelta(days=2), True)
    assert lvl.reasons() == ["clear", "clear"]
    before, during = (clearance.text for clearance in lvl.clearances())
    assert "calibration" not in before
    assert "Tester was out of calibration" in during


def test_lots_made_since_a_change_that_lowered_the_properties_are_not_covered(cast, lvl):
    lvl.made(0, 2)
    change = {"description": "New resin", "lowers_properties": True}

    report_process_change(cast.manager, lvl.product, changed_on=date(2025, 1, 7), **change)
    run_jobs()

    assert (lvl.reasons(), lvl.line.status) == (["clear", "unqualified"], "unqualified")


@pytest.mark.parametrize(
    ("hours", "reason"), [(9, "awaits_release"), (10, "awaits_release"), (13, "held")]
)
def test_a_release_does_not_answer_a_failure_that_is_entered_after_it(lvl, hours, reason):
    lvl.made(0, but=["bending"])
    lvl.test(0, values=ONE_LOW), lvl.retest(0)  # at hours 10 and 12
    lvl.dispose("released", 0)

    lvl.test(0, values=[5000] * 5, at=day(0, hours))

    assert lvl.reasons() == [reason]
