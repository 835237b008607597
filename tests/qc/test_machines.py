from decimal import Decimal

import pytest

from ingrade.alerts.models import Alert
from ingrade.errors import Refused
from ingrade.standards import InputError, msr
from qc.actions.holds import lift_hold
from qc.actions.machines import record_calibration, record_setting, void_calibration
from qc.models import Calibration, Check
from tests.cast import browser_of, run_jobs
from tests.qc.mill import TWO_LOW, Mill, shift


def bar_check(mill, at, reading):
    done = record_calibration(
        mill.cast.operator,
        mill.line.machine,
        kind=Check.BAR,
        reference=[Decimal("2.05")],
        readings=[Decimal(reading)],
        at=at,
    )
    run_jobs()
    return done


def set_to(mill, at, value, before=None):
    values = {"after": Decimal(value), "before": before and Decimal(before)}
    record_setting(
        mill.cast.operator, mill.line.machine, name="Boundary", reason="Why", at=at, **values
    )
    run_jobs()


@pytest.mark.parametrize(
    ("reading", "passed"), [("2.091", True), ("2.0911", False), ("2.009", True), ("2.0089", False)]
)
def test_a_calibration_on_its_tolerance_passes(mill, reading, passed):
    assert bar_check(mill, shift(0), reading).passed is passed


def test_a_failed_calibration_holds_or_flags_each_line_as_its_plan_says(cast, mill):
    flagged = Mill(cast, "flagged", on_failed_calibration=msr.Response.FLAG)
    elsewhere = Mill(cast, "east", plant=cast.other_plant)
    mill.test(shift(0)), mill.test(shift(1))
    mill.lot(0), mill.lot(1)
    bar_check(mill, shift(1, 0), "2.05")

    bar_check(mill, shift(2, 0), "2.20")

    assert [m.line.status for m in (mill, flagged, elsewhere)] == ["suspect", *["in_control"] * 2]
    assert mill.reasons() == ["clear", "held"]
    assert "a calibration failed" in browser_of(cast.operator).get(flagged.url).text
    summary = Alert.objects.get(topic=mill.line.machine.topic).summary
    assert "hold production: west-1650. These lines are flagged: flagged." in summary


def test_voiding_a_failed_calibration_lifts_no_hold(mill):
    void_calibration(mill.cast.manager, bar_check(mill, shift(0), "2.20"), "Wrong bar")
    run_jobs()

    assert mill.standing.title == "Hold awaits review"
    episode = mill.line.episodes.get()
    with pytest.raises(Refused, match="second person"):
        lift_hold(mill.cast.manager, episode, "Mine")
    assert "Wrong bar" in browser_of(mill.cast.inspector).get(f"/holds/{episode.pk}/lift/").text


def test_a_setting_change_flags_by_default_and_holds_where_the_plan_says(cast, mill):
    strict = Mill(cast, "strict", on_setting_change=msr.Response.HOLD)
    set_to(mill, shift(0), "1.30")
    assert not Alert.objects.exists()

    set_to(mill, shift(1), "1.31")

    assert (mill.line.status, strict.line.status) == ("in_control", "suspect")
    assert "a setting changed" in browser_of(cast.operator).get(mill.url).text


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        (["1.339"], "awaits_release"),
        (["1.3391"], "must_regrade"),
        (["1.32", "1.345"], "must_regrade"),
        (["1.26"], "must_regrade"),
    ],
)
def test_a_retest_does_not_clear_lumber_if_the_setting_moved_over_3_percent(mill, steps, reason):
    set_to(mill, shift(0, 0), "1.30")
    mill.test(shift(0)), mill.test(shift(1), TWO_LOW)
    mill.lot(1)
    for place, value in enumerate(steps):
        set_to(mill, shift(1, 3 + place), value)

    mill.retest(shift(1, 8))

    assert (mill.standing.title, mill.reasons()) == ("In control", [reason])


def test_a_setting_change_recorded_after_the_retest_still_counts(mill):
    mill.test(shift(0), TWO_LOW)
    mill.lot(0)
    mill.retest(shift(0, 8))

    set_to(mill, shift(0, 4), "1.40", before="1.30")

    assert mill.reasons() == ["must_regrade"]


def test_a_setting_must_follow_the_last_on_record(mill):
    set_to(mill, shift(1), "1.30")

    with pytest.raises(InputError, match=r"last recorded value is 1\.30"):
        set_to(mill, shift(2), "1.40", before="1.39")
    with pytest.raises(InputError, match="later change"):
        set_to(mill, shift(0), "1.40")


def test_the_machines_page_draws_the_drift(mill):
    client, url = browser_of(mill.cast.operator), mill.line.machine.get_absolute_url()
    check = {"kind": "lab", "reference": "1.5 2.5"}
    for readings in ("1.5 2.54", "1.6 2.6"):
        client.post(f"{url}calibrate/", check | {"readings": readings})
    for readings, cause in [
        ("1,5 2,5", "no comma"),
        ("1.5", "for each"),
        ("1500 2500", "same unit"),
    ]:
        assert cause in client.post(f"{url}calibrate/", check | {"readings": readings}).text

    (chart,) = client.get(url).context["charts"]
    assert [s.values for s in chart.panes[0].series] == [[1, 5], [3, 3], [-3, -3], [None, 5]]
    assert Calibration.objects.count() == 2


def test_two_bars_errors_do_not_cancel(mill):
    bars = {"reference": [Decimal("1.2"), Decimal(2)], "readings": [Decimal("1.5"), Decimal("1.7")]}

    done = record_calibration(mill.cast.operator, mill.line.machine, kind=Check.BAR, **bars)

    assert (done.passed, done.error) == (False, 25)


def test_lots_wait_for_the_machine_to_pass_the_check_that_it_failed(mill):
    bar_check(mill, shift(0), "2.46")
    mill.retest(shift(0, 4))
    mill.test(shift(1)), mill.lot(1)
    assert mill.reasons() == ["uncalibrated"]

    bar_check(mill, shift(2), "2.05")

    assert mill.reasons() == ["clear"]


def test_during_a_hold_a_new_settings_name_needs_its_earlier_value(mill):
    mill.test(shift(0), TWO_LOW)

    with pytest.raises(InputError, match="This name is new"):
        set_to(mill, shift(0, 3), "1.90")


def test_a_pass_entered_late_moves_the_start_of_a_later_failures_hold(mill):
    mill.test(shift(1)), mill.lot(1)
    bar_check(mill, shift(9), "2.20")
    assert mill.reasons() == ["clear"]  # with no pass on record, the hold goes back a day

    bar_check(mill, shift(0), "2.05")

    assert mill.reasons() == ["held"]


def test_a_pass_does_not_mend_a_failure_that_followed_it_in_the_same_minute(mill):
    bar_check(mill, shift(0), "2.05"), bar_check(mill, shift(0), "2.46")
    mill.retest(shift(0, 4))
    mill.test(shift(1)), mill.lot(1)

    assert mill.reasons() == ["uncalibrated"]


def test_a_good_bar_check_does_not_shorten_the_hold_of_a_failed_lab_comparison(mill):
    for number in range(4):
        mill.test(shift(number)), mill.lot(number)
    lab = {"machine": mill.line.machine, "kind": Check.LAB, "reference": [Decimal(2)]}
    record_calibration(mill.cast.operator, readings=[Decimal(2)], at=shift(1, 0), **lab)
    bar_check(mill, shift(4, 0), "2.05")

    record_calibration(mill.cast.operator, readings=[Decimal("2.4")], at=shift(4, 1), **lab)
    run_jobs()

    assert mill.reasons() == ["clear", "held", "held", "held"]
