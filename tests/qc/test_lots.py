from datetime import time

import pytest

from ingrade.accounts.models import Shift
from ingrade.errors import Refused
from ingrade.setup.actions.organisations import save_plant
from ingrade.standards import InputError
from qc.actions.lots import correct_lot
from qc.actions.shipping import dispose, record_shipment
from qc.models import Disposition, Line, Lot
from qc.to_do import lots_to_settle
from tests.cast import browser_of, run_jobs
from tests.imports.pages import import_by_page, problems_on
from tests.qc.mill import TWO_LOW, Mill, shift

RELEASED, REGRADED, REJECTED = Disposition.Outcome


def drift(mill):
    """The sum is last zero in shift 1, and signals in shift 3."""
    for number, value in enumerate(["1.60", "1.60", "1.35", "1.35"]):
        mill.test(shift(number), [value] * 5)


def test_a_mean_e_signal_holds_back_to_the_last_zero_sum(mill):
    mill.lot(0), mill.lot(1)
    drift(mill)
    mill.lot(2), mill.lot(3)

    assert mill.reasons() == ["clear", "held", "held", "held"]
    assert "(lots 1, 2, 3) and test 30 more pieces" in mill.standing.text


def test_a_run_of_breaks_holds_back_to_before_the_run(mill):
    for number, broke in enumerate([1, 0, 1, 1, 1]):
        mill.test(shift(number), broke=broke)
    mill.lot("before", shift(0, 0), shift(1))
    mill.lot("after", shift(1), shift(1, 12))

    assert mill.reasons() == ["clear", "held"]


def test_routine_samples_extend_the_hold_until_a_retest_passes(mill):
    mill.test(shift(0), TWO_LOW)
    mill.test(shift(1))
    mill.retest(shift(1, 6))
    mill.lot("during", shift(1, 0), shift(1, 6))
    mill.lot("since", shift(1, 6), shift(1, 12))

    assert mill.reasons() == ["awaits_release", "clear"]


def test_a_held_lot_is_released_by_a_named_person(mill):
    drift(mill)
    lots = [mill.lot(2), mill.lot(3)]
    mill.retest(shift(3, 4))
    client = browser_of(mill.cast.manager)
    assert "2 held lots can be released" in client.get("/").text

    client.post(f"{mill.url}lots/", {"outcome": "released", "lots": [lot.pk for lot in lots]})

    assert mill.reasons() == ["clear", "clear"]
    assert mill.clearance(2).text == "Released by manager."


def test_voiding_the_retest_holds_a_released_lot_again(mill):
    mill.test(shift(0), TWO_LOW)
    lot, retest = mill.lot(0), mill.retest(shift(0, 4))
    dispose(mill.cast.manager, mill.line, [lot], RELEASED)

    mill.void(retest)
    assert mill.reasons() == ["held"]

    mill.retest(shift(0, 5))
    assert mill.reasons() == ["awaits_release"]


def test_after_a_failed_retest_lots_are_regraded_or_rejected_and_never_released(mill):
    drift(mill)
    one, other = mill.lot(2), mill.lot(3)
    mill.retest(shift(3, 4), "1.40")
    mill.repair(shift(3, 5))
    mill.witness(mill.qualify(shift(3, 6)))
    manager = mill.cast.manager

    with pytest.raises(Refused, match="must be regraded"):
        dispose(manager, mill.line, [one], RELEASED)
    with pytest.raises(InputError):
        dispose(manager, mill.line, [one], REGRADED, "")
    dispose(manager, mill.line, [one], REGRADED, "No. 2")
    with pytest.raises(Refused, match="Regraded by manager"):
        dispose(manager, mill.line, [one, other], REJECTED, "Chipped")
    assert mill.reasons() == ["regraded", "must_regrade"]


def test_nothing_ships_or_is_released_while_the_checks_lag(mill):
    mill.test(shift(0))
    clear = mill.lot(0, ends=shift(0))
    mill.test(shift(1), TWO_LOW)
    held = mill.lot(1)
    mill.retest(shift(1, 4))

    mill.test(shift(2), check=False)

    assert mill.reasons() == ["pending", "pending"]
    with pytest.raises(Refused, match="not up to date"):
        record_shipment(mill.cast.operator, clear, "BOL 1")
    with pytest.raises(Refused, match="not up to date"):
        dispose(mill.cast.manager, mill.line, [held], RELEASED)


def test_every_shift_of_a_lot_needs_a_full_sample(mill):
    mill.test(shift(0))
    mill.test(shift(1), ["1.6"] * 4)
    mill.lot("long", shift(0, 0), shift(1, 1))
    assert "2025-01-06 18:00 PST to 2025-01-07 06:00 PST" in mill.clearance("long").text

    mill.test(shift(4), lots=["LONG"])

    assert mill.reasons() == ["clear"]


def test_the_plans_interval_sets_what_a_lot_needs(cast):
    mill = Mill(cast, sampling_hours=4)
    mill.test(shift(0, 1))
    mill.lot("a", shift(0, 0), shift(0, 4)), mill.lot("b", shift(0, 4), shift(0, 8))

    assert mill.reasons() == ["clear", "unsampled"]


def test_a_mel_lot_needs_its_days_tension_sample_too(cast):
    mill = Mill(cast, grade="M-11")
    mill.test(shift(0))
    mill.lot(0)
    assert "No full tension sample" in mill.clearance(0).text

    mill.test(shift(1, 10), [None] * 5, mode="tension")

    assert mill.reasons() == ["clear"]


def test_a_lot_that_a_failing_sample_names_is_held_whenever_it_was_made(mill):
    mill.test(shift(0)), mill.test(shift(2))
    mill.lot(0)

    mill.void(mill.test(shift(3), TWO_LOW, lots=["0"]))

    assert mill.reasons() == ["held"]


def test_a_hold_that_reaches_shipped_lots_lists_them_for_recall(mill):
    mill.test(shift(0)), mill.test(shift(1))
    for number in (0, 1):
        record_shipment(mill.cast.operator, mill.lot(number), f"Truck {number}")

    mill.test(shift(2), TWO_LOW)

    (alert,) = mill.alerts
    assert (alert.evidence["recall"], alert.get_severity_display()) == (["1"], "Critical")
    page = browser_of(mill.cast.inspector).get(alert.get_absolute_url()).text
    assert "Recall lot 1." in page
    assert "Truck 1" in page


def test_a_lot_that_left_without_clearance_is_recorded_and_reported(mill):
    lot, client = mill.lot(0), browser_of(mill.cast.operator)
    assert "may not ship" in client.post(lot.get_absolute_url(), {"reference": "BOL 9"}).text
    assert not lot.shipments.exists()

    client.post(lot.get_absolute_url(), {"reference": "BOL 9", "has_left": "on"})

    assert [alert.title for alert in mill.alerts] == ["west-1650: a lot shipped without clearance"]


def test_shipping_staff_get_may_ship_or_hold(mill):
    mill.test(shift(0))
    mill.lot(0), mill.lot(1)

    def answer(who, number):
        return browser_of(who).get("/lots/", {"number": number}).text

    assert "Lot 0: May ship" in answer(mill.cast.reader, " 0 ")
    assert "Lot 1: Hold" in answer(mill.cast.reader, "1")
    assert "Lot 99: Hold" in answer(mill.cast.reader, "99")
    assert "No lot has this number" in answer(mill.cast.outsider, "0")


def test_new_times_take_a_lot_out_of_a_hold_only_by_a_second_person(mill):
    drift(mill)
    lot, times = mill.lot(3), (shift(0, 0), shift(0, 12))
    with pytest.raises(Refused, match="manager who didn't record it"):
        correct_lot(mill.cast.operator, lot, *times, "Wrong day", seen=0)

    correct_lot(mill.cast.manager, lot, *times, "Wrong day", seen=0)

    assert mill.reasons() == ["clear"]
    assert mill.alerts[-1].title == "west-1650: a held lot was corrected"


def test_lots_are_typed_and_bad_times_stay_in_the_form(mill):
    client, url = browser_of(mill.cast.operator), f"{mill.url}lots/"
    data = {"number": "4411", "started_at": "2025-01-06 06:00", "ended_at": "2025-01-06 18:00"}

    backwards = client.post(url, data | {"ended_at": "2025-01-06 05:00"})
    client.post(url, data)
    again = client.post(url, data | {"ended_at": "2025-01-06 19:00"})

    assert "must end after it starts" in backwards.text
    assert "already given with other times" in again.text
    assert Lot.objects.get().ended_at == shift(0, 12)


def test_lots_are_imported_all_or_nothing(mill):
    rows = "lot,started_at,ended_at\n1,2025-01-06 06:00,2025-01-06 18:00\n"

    def upload(text):
        return import_by_page(browser_of(mill.cast.operator), f"{mill.url}lots/import/", text)

    assert "row 3" in problems_on(upload(rows + "2,2025-01-07 06:00,2025-01-06 18:00\n"))
    assert not Lot.objects.exists()
    upload(rows), upload(rows)
    run_jobs()
    assert Lot.objects.get().started_at == shift(0, 0)


def test_a_break_with_no_e_leaves_the_mean_unchecked_and_clears_nothing(mill):
    mill.lot(0)

    mill.test(shift(0), [None, *["1.24"] * 4], broke=1)
    assert mill.reasons() == ["unsampled"]

    mill.test(shift(0, 3), [None, *["1.60"] * 5], broke=1)
    assert mill.reasons() == ["clear"]


def test_a_short_sample_does_not_shorten_a_hold(mill):
    mill.test(shift(0))
    mill.lot("between", shift(0), shift(0, 8))
    mill.test(shift(0, 9), ["1.60"])

    mill.test(shift(0, 10), broke=5)

    assert mill.reasons() == ["held"]


def test_one_sample_stands_for_one_shift_however_many_lots_it_names(mill):
    for number in range(3):
        mill.lot(number)
    mill.lot("long", shift(3, 0), shift(4, 12))

    mill.test(shift(2), lots=["0", "1"])
    mill.test(shift(3), lots=["long"])

    assert mill.reasons() == ["unsampled", "clear", "unsampled", "unsampled"]
    assert [mill.clearance(number).may_ship for number in range(3)] == [False, True, False]


@pytest.mark.parametrize("change", ["shifts", "zone"])
def test_new_shifts_or_a_new_zone_do_not_clear_past_lots(mill, change):
    mill.test(shift(0, 10))
    mill.lot(0), mill.lot(1, ends=shift(1, 1))
    plant = mill.line.plant
    shifts = list(plant.shifts.all())
    if change == "zone":
        plant.time_zone = "America/Halifax"
    else:
        shifts = [Shift(name="All day", starts=time(6), ends=time(6))]

    save_plant(mill.cast.admin, plant, shifts)

    assert mill.reasons() == ["clear", "unsampled"]


def test_the_agency_is_told_when_new_times_clear_an_unsampled_lot(mill):
    mill.test(shift(0))

    correct_lot(
        mill.cast.operator, mill.lot(1), shift(0, 0), shift(0, 12), "Slip", seen=0, number="A"
    )

    assert (mill.clearance("A").may_ship, len(mill.alerts)) == (True, 1)


@pytest.mark.parametrize("change", ["void", "reject"])
def test_the_agency_is_told_when_shipped_lumber_loses_its_clearance(mill, change):
    sample, lot = mill.test(shift(0)), mill.lot(0)
    record_shipment(mill.cast.operator, lot, "Truck")

    if change == "void":
        mill.void(sample)
    else:
        dispose(mill.cast.operator, mill.line, [lot], REJECTED, "Wrong stamp")

    assert ["shipped lumber: lot 0." in alert.summary for alert in mill.alerts] == [True]


def test_a_failing_late_sample_clears_no_other_lot_of_the_shift_that_it_stands_for(mill):
    mill.lot("named", shift(0, 0), shift(0, 6)), mill.lot("beside", shift(0, 6), shift(0, 12))
    mill.test(shift(2))

    mill.test(shift(3), broke=5, lots=["named"])
    assert mill.reasons() == ["held", "unsampled"]

    mill.retest(shift(3, 4))
    assert mill.reasons() == ["awaits_release", "clear"]


def test_a_shift_whose_own_sample_signals_is_not_cleared_by_one_of_older_lumber(mill):
    mill.lot(0), mill.lot("morning", shift(1, 0), shift(1, 6))
    mill.test(shift(1, 7), lots=["0"])

    mill.test(shift(1, 8), broke=5)
    mill.retest(shift(1, 9), broke=9)

    assert mill.reasons() == ["clear", "unsampled"]


def test_voiding_a_late_sample_tells_of_every_lot_that_shipped_on_it(mill):
    mill.lot("named", shift(0, 0), shift(0, 6))
    beside = mill.lot("beside", shift(0, 6), shift(0, 12))
    sample = mill.test(shift(3), lots=["named"])
    record_shipment(mill.cast.operator, beside, "Truck")

    mill.void(sample)

    assert ["shipped lumber: lot beside." in alert.summary for alert in mill.alerts] == [True]


def test_a_lot_that_was_held_needs_its_release_even_if_the_retest_turns_out_earlier(mill):
    mill.test(shift(0), TWO_LOW), mill.test(shift(1))
    mill.lot(1)

    mill.retest(shift(0, 4))

    assert mill.reasons() == ["awaits_release"]


def test_a_lot_made_before_the_witness_came_needs_a_release_and_no_regrading(mill):
    mill.test(shift(0), TWO_LOW), mill.retest(shift(0, 3), "1.30"), mill.repair(shift(0, 4))
    qualification = mill.qualify(shift(0, 12))
    mill.test(shift(1))
    mill.lot(0), mill.lot(1)

    mill.witness(qualification)

    assert mill.reasons() == ["must_regrade", "awaits_release"]
    assert {task.text for task in lots_to_settle(Line.objects.all())} == {
        "1 held lot must be regraded or rejected.",
        "1 held lot can be released.",
    }


def test_a_lot_that_a_second_hold_reaches_is_not_offered_for_release(mill):
    mill.lot(0)
    mill.test(shift(0), TWO_LOW), mill.retest(shift(0, 3))

    mill.test(shift(0, 4), TWO_LOW)

    assert (mill.reasons(), lots_to_settle(Line.objects.all())) == (["held"], [])
