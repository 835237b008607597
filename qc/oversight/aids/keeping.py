"""Bringing a line's review aids up to date."""

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from qc.models import Line
from qc.oversight.aids.changes import new_changes
from qc.oversight.aids.late import new_late_files, typed_late
from qc.oversight.aids.values import odd_values
from qc.oversight.models import RECENT, LookedThrough, ReviewAid

# The samples whose values are compared. It bounds the cost, however long the history is.
LOOKED_AT = 300


def behind(lines: QuerySet[Line]) -> QuerySet[Line]:
    return lines.exclude(looked__revision=F("revision"))


def look_through(pk: int) -> None:
    """If the facts change meanwhile the line is behind again, and its next turn does the work."""
    line = Line.objects.select_related("plant", "grade").get(pk=pk)
    if line.pending:
        return
    newest = line.samples.current().order_by("-tested_at", "-pk")
    samples = list(newest[:LOOKED_AT])[::-1]
    since = timezone.now() - RECENT
    lasting = [*new_changes(line, since), *new_late_files(line, since)]
    others = [*typed_late(line, since), *odd_values(line, samples)]
    rebuilt = (ReviewAid.Kind.LATE, ReviewAid.Kind.REPEATED, ReviewAid.Kind.UNIFORM)
    with transaction.atomic():
        mark, is_new = LookedThrough.objects.select_for_update().get_or_create(
            line=line, defaults={"revision": line.revision}
        )
        if is_new or mark.revision < line.revision:
            line.review_aids.filter(kind__in=rebuilt).delete()
            for aid in lasting:  # another job may have stored it meanwhile
                line.review_aids.filter(sample=aid.sample, kind=aid.kind).delete()
            ReviewAid.objects.bulk_create([*lasting, *others])
            LookedThrough.objects.filter(line=line).update(revision=line.revision)
