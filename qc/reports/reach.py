"""How far back in a plant's history its latest audit events reach."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from django.apps import apps
from django.db.models import Min, Q

from ingrade.audit.models import Event
from ingrade.issued.kinds import ALWAYS
from qc.models import Episode, Lot, LotMention
from qc.models.lots import lot_key

# For the things that change every day, where their own times are.
_TIMES = {
    "qc.sample": ("tested_at", "supersedes__tested_at"),
    "qc.importbatch": ("samples__tested_at",),
    "qc.calibration": ("at",),
    "qc.settingchange": ("at",),
    "qc.run": ("started_at",),
    "qc.episode": ("hold_from",),
}


def reach_of(events: Sequence[Event]) -> datetime | None:
    """The checks raise alerts, so an alert's event stands for the holds that they found."""
    ours = [each for each in events if each.subject.startswith(("qc.", "scl", "alerts."))]
    if not ours or ours[0].plant_id is None:
        return None
    earliest = min(_times(ours), default=ours[0].at)
    # A hold reaches back to the last good sample, and a retest clears all that it reached.
    stirred = Q(hold_until=None) | Q(hold_until__gte=earliest) | Q(ended_at__gte=earliest)
    episodes = Episode.objects.filter(stirred | Q(raised_at__gte=earliest))
    held = episodes.filter(line__plant=ours[0].plant_id).aggregate(at=Min("hold_from"))["at"]
    return min(earliest, held or earliest)


def _times(events: Sequence[Event]) -> Iterator[datetime]:
    subjects = defaultdict(list)
    for event in events:
        label, _, pk = event.subject.partition(":")
        if label in _TIMES:
            subjects[label].append(int(pk))
        elif event.action.startswith("lots.") or event.action == "lot.shipped":
            yield from _of_lots(event)
        else:  # anything rare, or new, has every report looked at
            yield event.at if label.startswith("alerts.") else ALWAYS
    for label, pks in subjects.items():
        found = apps.get_model(label)._default_manager.filter(pk__in=pks)
        yield from filter(None, found.aggregate(*(Min(field) for field in _TIMES[label])).values())
    named = Lot.objects.filter(line__plant=events[0].plant_id)
    mentions = LotMention.objects.filter(sample__in=subjects.get("qc.sample", ()))
    yield from named.filter(key__in=mentions.values("key")).values_list("ended_at", flat=True)


def _of_lots(event: Event) -> Iterator[datetime]:
    details = json.loads(event.text)["details"]
    if event.action == "lots.recorded":
        yield from (datetime.fromisoformat(ended) for _number, _started, ended in details["lots"])
    else:
        keys = map(lot_key, details.get("lots") or [details["number"]])
        lots = Lot.objects.filter(line__plant=event.plant_id, key__in=keys)
        yield from lots.values_list("ended_at", flat=True)
