"""Each line's latest routine results, in a few queries however long its history is."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext as _

from ingrade.accounts.models import User
from ingrade.desk.rows import Row
from ingrade.desk.sparklines import Sparkline, sparkline
from ingrade.standards import msr
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.ui.figures import plant_time
from qc.models import Line, Result, Sample
from qc.scl.models import SclResult

_POINTS = 40


def fill_in(user: User, rows: Sequence[Row]) -> None:
    last = Sample.objects.current().filter(line=OuterRef("pk")).order_by("-tested_at")
    shown = Line.objects.filter(pk__in=[row.pk for row in rows])
    lines = shown.annotate(last=Subquery(last.values("tested_at")[:1])).only("code").in_bulk()
    drawn = sparklines_of(shown)
    for row in rows:
        line = lines[row.pk]
        row.url, row.sparkline = line.get_absolute_url(), drawn.get(row.pk)
        row.last = plant_time(line.last, row.plant) if line.last else _("No sample yet")


def sparklines_of(lines: QuerySet[Line]) -> dict[int, Sparkline | None]:
    drawn = {}
    routine = Result.objects.filter(result=msr.Result.NONE, measured__gt=0)
    fields = ("moe_sum", "measured", "signals", "line__grade__e")
    for pk, found in _latest(routine, lines.filter(scl_product=None), fields).items():
        label = _("Mean E of the last %d samples, with the grade's E dashed") % len(found)
        means = [total / count for total, count, _signals, _e in found]
        drawn[pk] = sparkline(label, means, [bool(each[2]) for each in found], found[0][3])
    bending = SclResult.objects.filter(test=QaTest.BENDING, is_retest=False)
    for pk, found in _latest(bending, lines.exclude(scl_product=None), ("figures",)).items():
        strong = [figures for (figures,) in found if Measure.MOR in figures]
        label = _("Mean MOR of the last %d samples") % len(strong)
        fired = [any(each["signals"] for each in figures.values()) for figures in strong]
        drawn[pk] = sparkline(label, [figures[Measure.MOR]["mean"] for figures in strong], fired)
    return drawn


def _latest(
    results: QuerySet[Any], lines: QuerySet[Line], fields: Sequence[str]
) -> dict[int, list[tuple[Any, ...]]]:
    newest = results.filter(line=OuterRef("pk")).order_by("-tested_at").values("tested_at")
    starts = lines.annotate(since=Subquery(newest[_POINTS - 1 : _POINTS]))
    wanted = Q(pk__in=[])
    for pk, since in starts.values_list("pk", "since"):
        wanted |= Q(line=pk, tested_at__gte=since) if since else Q(line=pk)
    found = defaultdict(list)
    for pk, *values in results.filter(wanted).values_list("line", *fields):
        found[pk].append(tuple(values))
    return {pk: points[-_POINTS:] for pk, points in found.items()}
