"""Lines as rows of the dashboard."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db.models import Count, OuterRef, Q, QuerySet, Subquery
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingrade.accounts.models import Plant, User
from ingrade.alerts.models import Alert
from ingrade.desk.rows import Concern, Row
from ingrade.standards import msr
from qc.coverage import LONGEST_PERIOD
from qc.models import Line, Lot, LotHold, Machine, Sample, Void
from qc.oversight.models import ReviewAid
from qc.scl.evaluation.period import NOTICE, periods_of
from qc.scl.evaluation.wording import symbol
from qc.scl.models import RunningEvaluation
from qc.standing import BEHIND, Standing, standings_of

SOURCE = "lines"
_WEEK = timedelta(days=7)
_MISSED = Q(key__startswith="missed:") | Q(key__startswith="scl-missed:")
_CONCERNS: dict[str, Concern] = {
    msr.Status.OUT_OF_CONTROL: Concern.OUT_OF_CONTROL,
    msr.Status.SUSPECT: Concern.SUSPECT,
}


def line_rows(user: User, plants: dict[int, Plant]) -> list[Row]:
    visible = Line.objects.visible_to(user)
    found = standings_of(visible)
    rows = {line.pk: _row(line, standing, plants[line.plant_id]) for line, standing in found}
    _flag_held(visible, rows)
    _flag_missed(user, rows)
    _flag_untested(visible, rows)
    _flag_evaluations([line for line, _standing in found if line.scl_product_id], rows, plants)
    _flag_for_review(visible, rows)
    return list(rows.values())


def _row(line: Line, standing: Standing, plant: Plant) -> Row:
    machine = [Machine(pk=line.machine_id).topic] if line.machine_id else []
    row = Row(
        source=SOURCE,
        pk=line.pk,
        name=line.code,
        about=line.product,
        kind=line.grade.system if line.grade else "scl",
        topics=[line.topic, *machine],
        urgency=standing.urgency,
        tone=standing.tone,
        status=standing.title,
        text="" if standing.tone == "good" else standing.text,
        plant=plant,
        grade=line.grade.name if line.grade else "",
    )
    if concern := _CONCERNS.get(line.status):
        row.concerns[concern] = 1
        if line.pending:  # a new sample must not drop it from the top of the list
            tone = "bad" if concern == Concern.OUT_OF_CONTROL else "warn"
            row.flag(tone, _("Last checked: %s") % concern.label, line.get_absolute_url())
    if line.pending and standing.urgency == BEHIND:
        row.concerns[Concern.BEHIND] = 1
    return row


def _counts(grouped: QuerySet[Any, Any], rows: dict[int, Row]) -> list[tuple[Row, int]]:
    """A line that was added since the rows were read has none."""
    return [(rows[pk], count) for pk, count in grouped.order_by() if pk in rows]


def _flag_held(lines: QuerySet[Line], rows: dict[int, Row]) -> None:
    holds = LotHold.objects.unanswered().filter(episode__line__in=lines)
    for row, n in _counts(holds.count_lots_by("lot__line"), rows):
        row.concerns[Concern.HELD] = n
        text = ngettext("%d lot held", "%d lots held", n) % n
        row.flag("warn", text, reverse_lazy("qc:lots", args=[row.name]))
    shipped = holds.in_force().filter(reexamined=False, lot__shipments__isnull=False)
    for row, n in _counts(shipped.count_lots_by("lot__line"), rows):
        text = ngettext("%d held lot has shipped", "%d held lots have shipped", n) % n
        row.flag("bad", text, reverse_lazy("qc:lots", args=[row.name]))


def _flag_missed(user: User, rows: dict[int, Row]) -> None:
    alerts = Alert.objects.visible_to(user).filter(_MISSED, closed_at=None, cause_gone=False)
    missed = dict(alerts.order_by("pk").values_list("topic", "pk"))
    for row in rows.values():
        if alert := missed.get(row.topics[0]):
            row.concerns[Concern.MISSED] = 1
            row.flag("warn", _("Tests missed"), Alert(pk=alert).get_absolute_url())


def _flag_untested(lines: QuerySet[Line], rows: dict[int, Row]) -> None:
    """Only a run raises an alert for a missed sample, and a plant may record lots and no run."""
    overdue = Lot.objects.filter(ended_at__lte=timezone.now() - LONGEST_PERIOD, dispositions=None)
    made = overdue.filter(line=OuterRef("pk")).order_by("-ended_at").values("ended_at")
    tested = Sample.objects.current().filter(line=OuterRef("pk")).order_by("-tested_at")
    latest = lines.filter(scl_product=None).order_by()
    for pk, made_at, tested_at in latest.values_list(
        "pk", Subquery(made[:1]), Subquery(tested.values("tested_at")[:1])
    ):
        row = rows.get(pk)
        if row and made_at and (tested_at is None or tested_at < made_at - LONGEST_PERIOD):
            row.concerns[Concern.MISSED] = 1
            row.flag("warn", _("Lots with no sample"), reverse_lazy("qc:lots", args=[row.name]))


def _flag_evaluations(
    lines: Sequence[Line], rows: dict[int, Row], plants: dict[int, Plant]
) -> None:
    now = timezone.now()
    running = RunningEvaluation.objects.filter(line__in=lines).defer("margins")
    judged = {(each.line_id, each.starts): each.findings["values"] for each in running}
    for line, period in zip(lines, periods_of(lines), strict=True):
        today, row = plants[line.plant_id].day_of(now), rows[line.pk]
        url = reverse_lazy("scl_qc:evaluations", args=[line.code])
        for value in judged.get((line.pk, period.starts), ()):
            if value["warning"] == "short":
                row.flag("bad", _("%s not supported") % symbol(value), url)
            elif value["warning"]:
                row.flag("warn", _("%s at risk") % symbol(value), url)
        if today >= period.due_on - NOTICE:
            is_late = today > period.due_on
            text = _("Evaluation overdue since %s") if is_late else _("Evaluation due by %s")
            row.flag("bad" if is_late else "warn", text % period.due_on.isoformat(), url)
            row.concerns[Concern.DUE] = 1


def _flag_for_review(lines: QuerySet[Line], rows: dict[int, Row]) -> None:
    since = timezone.now() - _WEEK
    corrections = Sample.objects.filter(supersedes__isnull=False, recorded_at__gte=since)
    for changes in (corrections, Void.objects.filter(at__gte=since)):
        counted = changes.filter(line__in=lines).values_list("line").annotate(n=Count("pk"))
        for row, n in _counts(counted, rows):
            row.concerns[Concern.CORRECTED] += n
    for row in rows.values():
        if n := row.concerns[Concern.CORRECTED]:
            text = ngettext("%d correction", "%d corrections", n) % n
            row.flag("idle", text, reverse_lazy("qc:history", args=[row.name], fragment="changes"))
    aids = ReviewAid.objects.recent().filter(line__in=lines)
    for row, n in _counts(aids.values_list("line").annotate(n=Count("pk")), rows):
        row.concerns[Concern.TO_LOOK_AT] = n
        url = reverse_lazy("oversight:review_aids", query={"line": row.name})
        row.flag("idle", _("%d to look at") % n, url)
