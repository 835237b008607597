"""When a line owes a sample: each shift, or each interval of its plan; in tension, each day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import pairwise
from zoneinfo import ZoneInfo

from django.db.models import prefetch_related_objects

from ingrade.accounts.models import Plant, Shift
from ingrade.standards import msr
from qc.checks.history import Plans
from qc.models import Line

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """From `starts`, up to but not including `ends`."""

    mode: msr.Mode
    starts: datetime
    ends: datetime


def _calendar(plant: Plant, day: date) -> tuple[datetime, list[Shift]]:
    """When a production day begins, which is with its first shift, and its shifts."""
    zone, shifts = plant.zone, list(plant.shifts.all())
    if past := next((c for c in plant.past_calendars.all() if day <= c.last_day), None):
        zone = ZoneInfo(past.time_zone)
        hours = [map(time.fromisoformat, shift) for shift in past.shifts]
        shifts = [Shift(starts=starts, ends=ends) for starts, ends in hours]
    return datetime.combine(day, shifts[0].starts if shifts else time(), zone), shifts


def zone_on(plant: Plant, day: date) -> tzinfo | None:
    """The time zone that the plant had on this day."""
    prefetch_related_objects([plant], "shifts", "past_calendars")
    return _calendar(plant, day)[0].tzinfo


def _cuts(plant: Plant, day: date, hours: int | None) -> list[datetime]:
    """The edges of one production day's periods."""
    first, shifts = _calendar(plant, day)
    assert isinstance(first.tzinfo, ZoneInfo)
    if hours:
        # Added on the plant's clock, so that a change of clocks doesn't move later periods.
        inner = [first + timedelta(hours=n) for n in range(0, 24, hours)]
    else:
        spans = [shift.on(day, first.tzinfo) for shift in shifts]
        inner = [edge for span in spans for edge in (span.starts, span.ends)]
    starts, ends = first.astimezone(UTC), _calendar(plant, day + _DAY)[0].astimezone(UTC)
    cuts = {cut.astimezone(UTC) for cut in inner}
    return [starts, *sorted(cut for cut in cuts if starts < cut < ends), ends]


def periods(line: Line, plans: Plans, starts: datetime, ends: datetime) -> Iterator[Period]:
    """The periods in which production from `starts` to `ends` falls."""
    plant = line.plant
    prefetch_related_objects([plant], "shifts", "past_calendars")
    day, last = plant.day_of(starts) - 2 * _DAY, plant.day_of(ends) + _DAY
    while day <= last:
        day_starts, day_ends = _cuts(plant, day, 24)
        if day_starts < ends and starts < day_ends:
            plan = plans.at(max(day_starts, starts)).plan
            cuts = _cuts(plant, day, plan.sampling_hours)
            owed = [Period(msr.Mode.BENDING, *edges) for edges in pairwise(cuts)]
            if plan.tension_daily:
                owed.append(Period(msr.Mode.TENSION, day_starts, day_ends))
            yield from (each for each in owed if each.starts < ends and starts < each.ends)
        day += _DAY


def periods_at(line: Line, plans: Plans, moment: datetime) -> list[Period]:
    return list(periods(line, plans, moment, moment + timedelta(microseconds=1)))
