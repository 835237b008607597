"""A period of a machine-graded line as an archive."""

from collections.abc import Iterator
from dataclasses import fields
from datetime import datetime
from typing import Any, get_args

from ingrade.archives.contents import OPTIONS, Archive, recomputes
from ingrade.standards import msr
from ingrade.standards.msr.events import Event
from qc.archives.periods import RESULTS, Period, plans_in
from qc.archives.samples import read_samples
from qc.checks.clock import ticks
from qc.checks.history import events_after, to_sample
from qc.models import Line, Result

_COUNTS = ("measured", "moe_sum", "low", "proofed", "broken", "tested", "low_run", "break_run")
_COLUMNS = (
    "sample",
    "tested_at",
    "plan",
    *_COUNTS,
    "mean_moe",
    "cusum",
    "signals",
    "test",
    "status",
)
_EVENTS = {kind.__name__: kind for kind in get_args(Event)}


def add_results(archive: Archive, period: Period) -> None:
    line, through = period.line, ticks(period.through)
    events = [
        {"kind": type(event).__name__, **vars(event)}
        for event in events_after(line, period.plans, period.after)
        if event.at <= through and not isinstance(event, msr.PlanChange)
    ]
    archive.add_json(OPTIONS, period.options | {"size": line.size, "events": events})
    numbers = dict(line.plans.values_list("pk", "number"))
    rows = (_row(result, numbers[result.version_id]) for result in period.results.iterator(2000))
    archive.add_table(RESULTS, _COLUMNS, rows)


def _row(result: Result, plan: int) -> list[object]:
    return [
        *(result.sample_id, result.tested_at, plan),
        *(getattr(result, name) for name in _COUNTS),
        *(None if result.mean is None else float(result.mean), float(result.sum)),
        " ".join(msr.signal_names(result.signals)),
        msr.Result(result.result).name.lower() if result.result else "",
        result.line_status.value,
    ]


def _event(kind: str, **values: Any) -> Event:
    if "signal" in values:
        values["signal"] = msr.Signal(values["signal"])
    event: Event = _EVENTS[kind](**values)
    return event


@recomputes("machine-graded-line")
def differences(archive: Archive) -> Iterator[str]:
    options = archive.json(OPTIONS)
    plans, after = plans_in(options), datetime.fromisoformat(options["after"])
    beam = Line(size=options["size"]).beam(plans.versions[0].plan.span)
    current = [sample for sample in read_samples(archive) if sample.is_current]
    samples = msr.Samples.of(
        [to_sample(s.key, s.tested_at, s.purpose, s.mode, s.gauge, s.pieces, beam) for s in current]
    )
    events: list[Event] = [change for change in plans.changes() if change.at > ticks(after)]
    events += [_event(**each) for each in options["events"]]
    state = msr.State.from_json(options["state_before"])
    points = msr.replay(samples, plans.at(after).plan, events, state).points
    columns = {field.name: getattr(points, field.name).tolist() for field in fields(points)}
    results = (
        Result(sample_id=s.key, tested_at=s.tested_at, **{n: c[place] for n, c in columns.items()})
        for place, s in enumerate(current)
    )
    rows = (_row(result, plans.at(result.tested_at).number) for result in results)
    return archive.compare_table(RESULTS, _COLUMNS, rows)
