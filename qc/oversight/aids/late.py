"""Samples that were entered long after their test, though the line was there to take them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.db.models import F
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from qc.models import Line, Sample
from qc.oversight.models import ReviewAid

LATE = timedelta(hours=24)
# It lets the index on the time of test bound the search.
_FURTHEST_BACK = timedelta(days=730)


def typed_late(line: Line, since: datetime) -> Iterator[ReviewAid]:
    """One for each day of typing. It is the first entry that counts, even if corrected since."""
    late = line.samples.filter(
        batch=None,
        supersedes=None,
        recorded_at__gte=since,
        tested_at__gte=max(since - _FURTHEST_BACK, _set_up_at(line)),
        tested_at__lt=F("recorded_at") - LATE,
    )
    days = defaultdict(list)
    for sample in late:
        days[line.plant.day_of(sample.recorded_at)].append(sample)
    for samples in days.values():
        at = max(sample.recorded_at for sample in samples)
        yield _aid(max(samples, key=_delay), len(samples), at)


def new_late_files(line: Line, since: datetime) -> Iterator[ReviewAid]:
    """One for each file that has none yet."""
    judged = line.review_aids.filter(kind=ReviewAid.Kind.LATE_FILE).values("sample__batch")
    set_up_at = _set_up_at(line)
    for batch in line.batches.filter(publication__at__gte=since).exclude(pk__in=judged):
        late = batch.samples.filter(tested_at__gte=set_up_at, tested_at__lt=batch.started_at - LATE)
        if oldest := late.order_by("tested_at").first():
            aid = _aid(oldest, late.count(), batch.started_at)
            aid.kind, aid.text = ReviewAid.Kind.LATE_FILE, f"{batch}: {aid.text}"
            yield aid


def _set_up_at(line: Line) -> datetime:
    """Not a file's "history" box, which would let a plant excuse its own lateness."""
    return line.plans.earliest("number").proposed_at


def _aid(latest: Sample, count: int, at: datetime) -> ReviewAid:
    hours = _delay(latest) // timedelta(hours=1)
    delay = _("%d hours") % hours if hours < 72 else _("%d days") % (hours // 24)
    text = ngettext(
        "%(n)d sample was entered %(delay)s after its test.",
        "%(n)d samples were entered up to %(delay)s after their tests.",
        count,
    ) % {"n": count, "delay": delay}
    return ReviewAid(line=latest.line, sample=latest, kind=ReviewAid.Kind.LATE, at=at, text=text)


def _delay(sample: Sample) -> timedelta:
    return sample.recorded_at - sample.tested_at
