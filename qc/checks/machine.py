"""What happened on a line's grading machine, as the checks need it."""

from collections import defaultdict
from datetime import datetime, timedelta
from decimal import Decimal

from django.db.models import OuterRef, Subquery

from ingrade.standards import msr
from qc.checks.clock import ticks
from qc.models import Calibration, Episode, Line, SettingChange

# How far a failed calibration reaches back when none of its kind ever passed.
_FIRST_DOUBT = timedelta(days=1)


def machine_events(line: Line, after: datetime) -> list[msr.MachineEvent]:
    calibrations = Calibration.objects.filter(machine=line.machine_id, void=None)
    # A bar can read true while lumber doesn't, so one kind of check doesn't vouch for the other.
    earlier = calibrations.filter(passed=True, kind=OuterRef("kind"), at__lt=OuterRef("at"))
    passed = earlier.reverse().values("at")[:1]
    failed = calibrations.filter(passed=False, at__gt=after).annotate(since=Subquery(passed))
    changes = SettingChange.objects.filter(machine=line.machine_id, at__gt=after).exclude(before="")
    return [
        *(
            msr.MachineEvent(ticks(at), msr.Signal.CALIBRATION, ticks(since or at - _FIRST_DOUBT))
            for at, since in failed.values_list("at", "since")
        ),
        *(msr.MachineEvent(ticks(c.at), msr.Signal.SETTING, ticks(c.at)) for c in changes),
    ]


def setting_moved(episode: Episode, retested_at: datetime, plan: msr.Plan) -> bool:
    """Whether any setting moved too far between the held production and its retest."""
    changes = SettingChange.objects.filter(
        machine=episode.line.machine_id, at__gt=episode.hold_from, at__lte=retested_at
    )
    values: dict[str, list[Decimal]] = defaultdict(list)
    for change in changes:
        values[change.name] += [Decimal(text) for text in (change.before, change.after) if text]
    return any(msr.setting_moved(each, plan.setting_tolerance) for each in values.values())
