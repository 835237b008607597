from datetime import datetime, timedelta

import pytest
import time_machine

from ingrade.alerts.models import Alert
from ingrade.errors import Refused
from ingrade.jobs.schedules import queue_due_schedules
from ingrade.standards import InputError
from qc.actions.runs import end_run, start_run
from qc.checks.history import Plans
from qc.models import Line, Machine
from qc.sampling import periods
from tests.cast import browser_of, run_jobs
from tests.qc.mill import PACIFIC, TWO_LOW, Mill, shift


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(shift(0, 0), tick=False) as traveller:
        yield traveller


def start(*mills):
    return start_run(mills[0].cast.operator, mills[0].line.machine, [m.line for m in mills])


def watch_at(clock, moment):
    clock.move_to(moment)
    queue_due_schedules()
    run_jobs()


def test_a_shift_that_ran_without_a_sample_is_noticed_once(cast, mill, clock):
    other, idle = Mill(cast, "west-2100", "2100f-1.8E"), Mill(cast, "idle")
    start(mill, other)
    clock.move_to(shift(0))
    other.test(shift(0), ["1.9"] * 5)
    home = browser_of(cast.operator).get("/").text
    assert home.count("sample is due by 2025-01-06 18:00 PST") == 1

    watch_at(clock, shift(0, 12.25))
    assert not Alert.objects.exists()  # fault 1: neither a shift just over nor the next is overdue
    watch_at(clock, shift(1, 1))
    watch_at(clock, shift(1, 2))

    assert [len(each.alerts) for each in (mill, other, idle)] == [1, 0, 0]
    assert "2025-01-06 06:00 PST to 2025-01-06 18:00 PST" in mill.alerts[0].summary


def test_an_outage_drops_no_missed_shift_and_a_series_is_one_alert(mill, clock):
    start(mill)
    clock.move_to(shift(3, 1))
    end_run(mill.cast.operator, mill.line.machine)

    watch_at(clock, shift(200))

    assert ["Samples missed: 4." in alert.summary for alert in mill.alerts] == [True]


def test_a_late_entry_answers_a_missed_shift(mill, clock):
    start(mill)
    watch_at(clock, shift(1, 1))

    mill.test(shift(0))
    watch_at(clock, shift(1, 2))

    assert [alert.cause_gone for alert in mill.alerts] == [True]


def test_mel_owes_a_tension_sample_each_day(cast, clock):
    mill = Mill(cast, grade="M-11")
    start(mill)
    clock.move_to(shift(1))
    mill.test(shift(0)), mill.test(shift(1))

    watch_at(clock, shift(2, 1))

    assert ["no full tension sample" in alert.summary for alert in mill.alerts] == [True]


def test_an_overdue_calibration_is_noticed_while_the_machine_runs(mill, clock):
    Machine.objects.update(bar_hours=4)
    start(mill)

    watch_at(clock, shift(0, 3))
    assert not Alert.objects.exists()
    watch_at(clock, shift(0, 5))

    assert Alert.objects.get().title == "Grader 1: a calibration is overdue"


def test_a_new_run_ends_the_last_and_is_of_one_size(cast, mill, clock):
    other = Mill(cast, "west-2x6")
    Line.objects.filter(code="west-2x6").update(size="2x6")
    first = start(mill)
    with pytest.raises(InputError, match="one size and one species"):
        start(mill, other)
    clock.move_to(shift(0, 5))

    url = f"{mill.line.machine.get_absolute_url()}start/"
    browser_of(cast.operator).post(url, {"lines": [other.pk]})

    assert first.ended_at == shift(0, 5)
    assert list(mill.line.machine.runs.last().lines.all()) == [other.line]


def test_a_line_that_is_out_of_control_may_not_run(mill, clock):
    clock.move_to(shift(1))
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 3), "1.40")

    with pytest.raises(Refused, match="out of control"):
        start(mill)


@pytest.mark.parametrize(("day", "hours"), [((2025, 3, 8), 11), ((2024, 11, 2), 13)])
def test_the_night_shift_follows_the_plants_clock_when_it_changes(mill, day, hours):
    evening = datetime(*day, 20, tzinfo=PACIFIC)

    (night,) = periods(mill.line, Plans(mill.line), evening, evening + timedelta(hours=1))

    assert night.ends - night.starts == timedelta(hours=hours)
