"""The check job's steps for machine-graded lumber."""

from dataclasses import fields
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from ingrade.standards import msr
from qc.checks.clock import moment, ticks
from qc.checks.episodes import reconcile
from qc.checks.history import Plans, events_after, read_stretch
from qc.kinds import Computed
from qc.models import Line, Sample

_POINT_FIELDS = [field.name for field in fields(msr.Points)]
_RESULT_FIELDS = ["sample", "tested_at", "place", "version", *_POINT_FIELDS]


class MachineGradedReplay:
    def __init__(
        self, line: Line, plans: Plans, after: datetime, state: dict[str, Any] | None
    ) -> None:
        self.line, self.plans, self.start = line, plans, after
        self.state = msr.State.from_json(state) if state else msr.State()
        self.events = events_after(line, plans, after)
        self.ended: list[msr.Episode] = []

    def advance(self, samples: QuerySet[Sample], after: datetime, end: datetime | None) -> Computed:
        plans = self.plans
        stretch = read_stretch(self.line, plans, samples)
        later = (event for event in self.events if ticks(after) < event.at)
        due = [event for event in later if end is None or event.at <= ticks(end)]
        replay = msr.replay(stretch.samples, plans.at(after).plan, due, self.state)
        self.state = replay.state
        self.ended += [episode for episode in replay.episodes if episode.ended_at is not None]
        columns = [
            stretch.samples.key.tolist(),
            stretch.times,
            stretch.places,
            [plans.at(at).pk for at in stretch.times],
            *(getattr(replay.points, name).tolist() for name in _POINT_FIELDS),
        ]
        through = end or max([after, *stretch.times[-1:], *(moment(event.at) for event in due)])
        rows = list(zip(*columns, strict=True))
        return Computed(through, self.state.as_json(), _RESULT_FIELDS, rows)

    def conclude(self, line: Line) -> None:
        line.status = self.state.status
        line.save(update_fields=["status"])
        reconcile(line, self.plans, [*self.ended, *filter(None, [self.state.episode])], self.start)
