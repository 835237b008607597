"""Corrections and voids that took a failure off the record."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import Q
from django.utils.translation import gettext as _

from qc.checks.run import result_with
from qc.kinds import Faults
from qc.models import Line, Sample
from qc.oversight.models import ReviewAid

Kind = ReviewAid.Kind


def new_changes(line: Line, since: datetime) -> Iterator[ReviewAid]:
    """Each is judged once, on the line's history as it then stands."""
    judged = line.review_aids.filter(kind__in=(Kind.TURNED, Kind.HARMLESS)).values("sample")
    corrected = line.samples.filter(supersedes__isnull=False, recorded_at__gte=since)
    voided = line.voids.filter(at__gte=since)
    withdrawn = line.samples.filter(
        Q(pk__in=corrected.values("supersedes")) | Q(pk__in=voided.values("sample"))
    )
    for old in withdrawn.exclude(pk__in=judged).select_related("void__by", "correction"):
        yield _judged(line, old)


def _judged(line: Line, old: Sample) -> ReviewAid:
    before, after = line.kind.faults(result_with(line, old)), Faults()
    if new := getattr(old, "correction", None):
        after = line.kind.faults(result_with(line, new))
        at, who, why = new.recorded_at, new.recorded_by, new.reason
        how = _("%(who)s corrected it: %(why)s")
    else:
        at, who, why = old.void.at, old.void.by, old.void.reason
        how = _("%(who)s voided it: %(why)s")
    lost = ""
    if before.has_failed and not after.has_failed:
        lost = _("As first entered, this sample failed its checks.")
    elif before.pieces > after.pieces:
        lost = _("Low or broken pieces went from %(before)d to %(after)d.")
        lost %= {"before": before.pieces, "after": after.pieces}
    text = f"{lost} {how % {'who': who, 'why': why}}".strip()
    kind = Kind.TURNED if lost else Kind.HARMLESS
    return ReviewAid(line=line, sample=old, kind=kind, at=at, text=text)
