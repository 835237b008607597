"""What is waiting for a person, beside the lines' standing."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingrade.alerts.models import Alert
from ingrade.standards import msr
from ingrade.ui.figures import plant_time
from qc import notices
from qc.dues import calibrations_due, samples_due
from qc.models import Hold, Line, LotHold, Machine, PlanVersion
from qc.models.samples import MODES
from qc.standing import entry_url


@dataclass(frozen=True)
class Task:
    tone: str
    about: object
    text: str
    url: str


def plant_tasks(lines: QuerySet[Line]) -> list[Task]:
    return [*machines_to_check(lines), *lots_to_settle(lines), *samples_to_test(lines)]


def lots_to_settle(lines: QuerySet[Line]) -> list[Task]:
    """Held lots whose fate is known, and that wait only for someone to record it."""
    holds = LotHold.objects.unanswered().filter(episode__line__in=lines)
    in_force = holds.in_force().values("lot")
    tasks = []
    for code, n in holds.fated(Hold.REGRADE).count_lots_by("lot__line__code"):
        text = ngettext(
            "%d held lot must be regraded or rejected.",
            "%d held lots must be regraded or rejected.",
            n,
        )
        tasks.append(Task("warn", code, text % n, reverse("qc:lots", args=[code])))
    for code, n in holds.exclude(lot__in=in_force).count_lots_by("lot__line__code"):
        text = ngettext("%d held lot can be released.", "%d held lots can be released.", n)
        tasks.append(Task("warn", code, text % n, reverse("qc:lots", args=[code])))
    return tasks


def plans_to_approve(lines: QuerySet[Line]) -> list[Task]:
    later = PlanVersion.objects.filter(line=OuterRef("line"), number__gt=OuterRef("number"))
    waiting = PlanVersion.objects.filter(~Exists(later), line__in=lines, approval=None)
    text = _("Plan version %d awaits the agency's approval.")
    return [
        Task("idle", v.line, text % v.number, v.get_absolute_url())
        for v in waiting.select_related("line")
    ]


def samples_to_test(lines: QuerySet[Line]) -> list[Task]:
    running = lines.filter(runs__isnull=False, runs__end=None).prefetch_related("plant__shifts")
    return [
        Task(
            "idle",
            line,
            _("A %(mode)s sample is due by %(time)s.")
            % {
                "mode": str(dict(MODES)[due.mode]).lower(),
                "time": plant_time(due.ends, line.plant),
            },
            entry_url(line, msr.Purpose.ROUTINE, due.mode),
        )
        for line in running
        if not line.pending
        for due in samples_due(line)
    ]


def machines_to_check(lines: QuerySet[Line]) -> list[Task]:
    tasks = []
    for machine in Machine.objects.filter(pk__in=lines.values("machine")).select_related("plant"):
        url = reverse("qc:calibrate", args=[machine.pk])
        for due in calibrations_due(machine):
            values = {"check": due.check.label, "at": plant_time(due.at, machine.plant)}
            if due.has_failed:
                tasks.append(
                    Task("bad", machine, _("%(check)s: the last one failed.") % values, url)
                )
            elif due.is_overdue:
                tasks.append(Task("warn", machine, _("%(check)s: due since %(at)s.") % values, url))
    return tasks


def flags(line: Line) -> list[Task]:
    """An event on its machine, or a missed sample, flags a line until the agency reviews it."""
    topics = [each.topic for each in (line, line.machine) if each]
    alerts = Alert.objects.filter(topic__in=topics, kind=notices.KIND, closed_at=None)
    alerts = alerts.exclude(line.kind.unflagged)
    return [Task(a.tone, _("Flag"), a.title, a.get_absolute_url()) for a in alerts[:3]]
