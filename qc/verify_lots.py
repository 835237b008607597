"""Lots and holds may change, so nothing seals them. They are checked against what they rest on."""

import json
from collections.abc import Iterator
from datetime import datetime

from ingrade.audit import chain
from ingrade.audit.models import Event
from ingrade.standards import msr
from qc.models import Decision, Hold, Line

_STOPPED = (msr.Status.SUSPECT, msr.Status.OUT_OF_CONTROL)


def lot_faults(line: Line) -> Iterator[str]:
    recorded = _recorded_lots(line)
    for lot in line.lots.iterator():
        named = f"qc_lot {lot.pk} ({lot.number!r})"
        if (times := recorded.pop(lot.number, None)) is None:
            yield f"{named} is in no audit event."
        elif times != [lot.started_at, lot.ended_at]:
            starts, ends = (each.isoformat() for each in times)
            yield f"{named} has other times than the audit trail's, {starts} to {ends}."
    yield from (f"lot {number!r} is in the audit trail, and is gone." for number in recorded)


def _recorded_lots(line: Line) -> dict[str, list[datetime]]:
    actions = ("lots.recorded", "lots.withdrawn", "lot.corrected")
    events = Event.objects.filter(within=chain.name_of(line), action__in=actions)
    lots: dict[str, list[datetime]] = {}
    for action, text in events.order_by("sequence").values_list("action", "text").iterator():
        details = json.loads(text)["details"]
        if action == "lot.corrected":
            gone, new = [details["before"]], [details["after"]]
        elif action == "lots.withdrawn":
            gone, new = details["lots"], []
        else:
            gone, new = [], details["lots"]
        for number, *_times in gone:
            lots.pop(number, None)
        for number, *times in new:
            lots[number] = [datetime.fromisoformat(each) for each in times]
    return lots


def hold_faults(line: Line) -> Iterator[str]:
    lifted = line.episodes.filter(hold=Hold.LIFTED)
    for episode in lifted.exclude(decisions__kind=Decision.Kind.HOLD_LIFTED):
        yield f"the hold of qc_episode {episode.pk} is lifted, and nobody decided so."
    if line.scl_product_id:  # its holds reach lots by each test's schedule, and not by time
        return
    episodes = list(line.episodes.all())
    if line.status in _STOPPED and not any(episode.is_open for episode in episodes):
        yield f"its status is {line.status}, and qc_episode has no open hold."
    for episode in episodes:
        if episode.is_open and (episode.hold_until or episode.hold == Hold.RELEASED):
            yield f"the hold of qc_episode {episode.pk} is ended, and no test has passed."
        made = line.lots.filter(ended_at__gt=episode.hold_from)
        if episode.hold_until:
            made = made.filter(started_at__lt=episode.hold_until)
        for lot in made.exclude(holds__episode=episode):
            hold = f"the hold of qc_episode {episode.pk}"
            yield f"lot {lot.number!r} was made during {hold}, and isn't held."
