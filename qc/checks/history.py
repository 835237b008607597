"""A line's facts, read into the form that the library replays."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from ingrade.standards import msr
from ingrade.standards.msr.events import Event
from ingrade.standards.units import Reading
from qc.checks.clock import ticks
from qc.checks.machine import machine_events
from qc.models import Decision, Line, Piece, PlanVersion, Sample
from qc.models.samples import parsed_readings
from qc.sample_table import to_piece


class Plans:
    """Which version judges each moment."""

    def __init__(self, of: Line | list[PlanVersion]) -> None:
        versions = list(of.plans.select_related("approval")) if isinstance(of, Line) else of
        approved = [version for version in versions if version.is_approved]
        self.approved = bool(approved)
        self.versions = approved or versions[-1:]
        self.change_times = [version.approval.effective_at for version in self.versions[1:]]

    def at(self, moment: datetime) -> PlanVersion:
        return self.versions[bisect_right(self.change_times, moment)]

    def changes(self) -> list[msr.PlanChange]:
        later = zip(self.change_times, self.versions[1:], strict=True)
        return [msr.PlanChange(ticks(at), version.plan) for at, version in later]


def events_after(line: Line, plans: Plans, after: datetime) -> list[Event]:
    if not plans.approved:
        return []  # nothing qualifies a line on a plan that the agency hasn't approved
    events: list[Event] = [change for change in plans.changes() if change.at > ticks(after)]
    events += machine_events(line, after)
    openings = line.decisions.filter(kind=Decision.Kind.OPENING)  # a later one corrects an earlier
    for decision in line.decisions.filter(at__gt=after):
        at = ticks(decision.at)
        match decision.kind:
            case Decision.Kind.OPENING if decision == openings.latest("pk"):
                events.append(msr.Opening(at, **decision.details))
            case Decision.Kind.CORRECTIVE_ACTION:
                events.append(msr.CorrectiveAction(at))
            case Decision.Kind.WITNESS if decision.sample_id:
                events.append(msr.Witness(at, decision.sample_id))
    return events


@dataclass(frozen=True)
class Stretch:
    samples: msr.Samples
    times: list[datetime]
    places: list[int]


def read_stretch(line: Line, plans: Plans, samples: QuerySet[Sample]) -> Stretch:
    """`samples` are in order."""
    heads = list(samples.values_list("pk", "original", "tested_at", "purpose", "mode", "gauge"))
    pieces = defaultdict(list)
    rows = Piece.objects.filter(sample__in=[head[0] for head in heads])
    for sample, entered, broke in rows.values_list("sample", "entered", "broke"):
        pieces[sample].append((parsed_readings(entered), broke))
    beam = line.beam(plans.versions[0].plan.span)  # a piece with a load has its own span
    converted = [
        to_sample(key, at, purpose, mode, gauge, pieces[key], beam)
        for key, _, at, purpose, mode, gauge in heads
    ]
    return Stretch(msr.Samples.of(converted), [h[2] for h in heads], [h[1] or h[0] for h in heads])


def to_sample(
    key: int,
    at: datetime,
    purpose: str,
    mode: str,
    gauge: str,
    pieces: Iterable[tuple[Mapping[str, Reading], bool | None]],
    beam: msr.Beam,
) -> msr.Sample:
    test = (msr.Mode(mode), beam, msr.Gauge(gauge))
    judged = [to_piece(readings, broke, *test) for readings, broke in pieces]
    return msr.Sample(key, ticks(at), judged, msr.Purpose(purpose), test[0])
