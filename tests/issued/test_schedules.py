from datetime import UTC, date, datetime, time, timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied

from ingrade.errors import Refused
from ingrade.issued.actions.schedules import run_schedules, start_schedule, stop_schedule
from ingrade.issued.kinds import KINDS
from ingrade.issued.models import Issue, Report, Schedule
from ingrade.issued.periods import Every
from ingrade.jobs.models import Job
from ingrade.jobs.schedules import queue_due_schedules
from ingrade.standards import InputError
from tests.cast import run_jobs
from tests.qc.mill import PACIFIC


def start(cast, every=Every.DAY, at=time(7), kind="plant", by=None, **options):
    return start_schedule(by or cast.manager, KINDS[kind], cast.plant, every, at, **options)


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def periods():
    return [(str(r.first), str(r.last)) for r in Report.objects.order_by("pk")]


# Vancouver went from 02:00 to 03:00 on 9 March 2025, and from 02:00 to 01:00 on 2 November.
@pytest.mark.parametrize(
    ("eve", "at", "runs", "hours"),
    [
        ("03-07", time(0), ["03-08 08:00", "03-09 08:00", "03-10 07:00"], 23),
        ("03-07", time(1, 30), ["03-08 09:30", "03-09 09:30", "03-10 08:30"], 23),
        ("03-07", time(2, 30), ["03-08 10:30", "03-09 10:30", "03-10 09:30"], 23),
        ("10-31", time(0), ["11-01 07:00", "11-02 07:00", "11-03 08:00"], 25),
        ("10-31", time(1, 30), ["11-01 08:30", "11-02 08:30", "11-03 09:30"], 25),
        ("10-31", time(2, 30), ["11-01 09:30", "11-02 10:30", "11-03 10:30"], 25),
    ],
)
def test_one_report_a_day_across_both_clock_changes(cast, eve, at, runs, hours):
    """Field fault 13."""
    now, ran = utc(f"2025-{eve} 20:00"), []
    with time_machine.travel(now, tick=False) as clock:
        start(cast, at=at)
        while now < utc(f"2025-{eve} 12:00") + timedelta(days=3):
            # Each half hour of the small hours, when the clocks change.
            now += (
                timedelta(minutes=30)
                if 6 <= now.hour < 11
                else timedelta(hours=(6 - now.hour) % 24)
            )
            clock.move_to(now)
            run_schedules()
            ran += [f"{now:%m-%d %H:%M}"] * (Job.objects.count() - len(ran))

    assert ran == runs
    reports = list(Report.objects.order_by("pk"))
    assert [report.first for report in reports] == [
        date.fromisoformat(f"2025-{eve}") + timedelta(n) for n in range(3)
    ]
    assert [(r.ends - r.starts) / timedelta(hours=1) for r in reports] == [24, 24, hours]


@pytest.mark.parametrize(
    ("every", "back", "expected"),
    [
        (
            Every.DAY,
            "2024-01-02",
            [(day, day) for day in ("2023-12-30", "2023-12-31", "2024-01-01")],
        ),
        (Every.WEEK, "2024-01-14", [("2023-12-25", "2023-12-31"), ("2024-01-01", "2024-01-07")]),
        (
            Every.MONTH,
            "2024-03-01",
            [
                ("2023-12-01", "2023-12-31"),
                ("2024-01-01", "2024-01-31"),
                ("2024-02-01", "2024-02-29"),
            ],
        ),
        (Every.YEAR, "2025-06-01", [("2023-01-01", "2023-12-31"), ("2024-01-01", "2024-12-31")]),
    ],
)
def test_an_outage_delays_each_period_and_drops_none(cast, every, back, expected):
    with time_machine.travel(utc("2023-12-30 20:00")) as clock:
        start(cast, every)
        clock.move_to(utc(f"{back} 20:00"))
        run_schedules()
        run_schedules()

    assert periods() == expected
    assert Job.objects.count() == len(expected)


def test_a_shift_is_reported_once_it_has_ended(cast):
    with time_machine.travel(datetime(2025, 1, 6, 12, tzinfo=PACIFIC).astimezone(UTC)) as clock:
        day = start(cast, at=time(18, 30), kind="shift", shift="Day")
        whole = start(cast, at=time(0), kind="shift")
        assert f"{day.due_at:%d %H:%M}, {whole.due_at:%d %H:%M}" == "06 18:30, 07 06:00"

        clock.move_to(utc("2025-01-07 14:01"))
        queue_due_schedules()
        run_jobs()

    issues = Issue.objects.order_by("through")
    assert [(each.report.starts, each.through, each.is_interim) for each in issues] == [
        (utc("2025-01-06 14:00"), utc("2025-01-07 02:00"), False),
        (utc("2025-01-06 14:00"), utc("2025-01-07 14:00"), False),
    ]


def test_a_schedule_whose_shift_is_gone_says_so_and_holds_up_no_other(cast):
    with time_machine.travel(utc("2025-01-06 20:00")) as clock:
        lost = start(cast, kind="shift", shift="Day")
        start(cast)
        cast.plant.shifts.filter(name="Day").update(name="Days")
        clock.shift(timedelta(days=1))
        run_schedules()

    assert periods() == [("2025-01-06", "2025-01-06")]
    assert "no shift called “Day”" in Schedule.objects.get(pk=lost.pk).error


def test_a_plant_cannot_stop_its_agencys_schedule_and_a_stopped_one_issues_nothing(cast):
    with time_machine.travel(utc("2025-01-06 20:00")) as clock:
        schedule = start(cast, by=cast.inspector)
        with pytest.raises(PermissionDenied, match="Only Agency"):
            stop_schedule(cast.manager, schedule)
        stop_schedule(cast.engineer, schedule)
        clock.shift(timedelta(days=3))
        run_schedules()

    assert periods() == []


def test_the_schedule_of_a_plants_former_agency_can_be_stopped(cast):
    schedule = start(cast, by=cast.inspector)
    cast.plant.agency = cast.other_agency
    cast.plant.save()
    schedule.refresh_from_db()

    stop_schedule(cast.manager, schedule)

    schedule.refresh_from_db()
    assert schedule.stopped_at


def test_a_schedule_is_refused_twice_over_or_to_a_stranger_or_for_a_missing_shift(cast):
    start(cast)
    with pytest.raises(Refused, match="already running"):
        start(cast)
    with pytest.raises(InputError, match="Nobody called “outsider”"):
        start(cast, recipients=["outsider"])
    with pytest.raises(InputError, match="no shift"):
        start(cast, kind="shift", shift="Swing")
    with pytest.raises(InputError, match="covers one day"):
        start(cast, Every.WEEK, kind="shift", shift="Day")
    with pytest.raises(PermissionDenied):
        start(cast, by=cast.operator)
    assert Schedule.objects.count() == 1
