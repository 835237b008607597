from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from derivation.end_use.sources import Offer, source
from ingrade.accounts.models import User
from ingrade.alerts.kinds import evidence
from ingrade.alerts.models import Alert
from ingrade.alerts.topics import register_topic
from ingrade.standards.end_use import Kind, Published
from ingrade.ui.registry import Context, menu_item, panel
from ingrade.ui.requests import PageRequest
from qc import notices, to_do
from qc.checks.findings import KIND, lots_to_recall
from qc.control_chart import control_chart
from qc.models import Episode, Grade, Line, Result
from qc.permissions import ENTER_TESTS, SET_UP_LINE, SPEAK_FOR_AGENCY
from qc.standing import standing_of
from qc.views.lots import lot_rows
from qc.views.samples import piece_rows
from qc.views.tables import result_rows

menu_item(_("Lines"), "qc:lines", order=10)
menu_item(_("Machines"), "qc:machines", order=12)
menu_item(_("May it ship?"), "qc:look_up", order=14)


def _sees_line(code: str, user: User) -> bool:
    return Line.objects.visible_to(user).filter(code=code).exists()


register_topic("line", _sees_line)


@source("machine", _("Machine grades"), Kind.MACHINE, order=30)
def machine_grades(user: User) -> Iterator[Offer]:
    for grade in Grade.objects.all():
        values = {"fb": grade.fb, "ft": grade.ft, "fc": grade.fc, "e": grade.e}
        yield Offer(str(grade.pk), grade.name, Published(Kind.MACHINE, values))


@panel("home", "qc/tasks_panel.html", order=7)
def tasks(request: PageRequest) -> Context | None:
    inspected = Line.objects.filter(plant__in=SPEAK_FOR_AGENCY.plants(request.user))
    found = to_do.plans_to_approve(inspected)
    return {"tasks": found} if found else None


@panel("line", "qc/tasks.html", order=0)
def line_tasks(request: PageRequest, line: Line) -> Context:
    just_it = Line.objects.filter(pk=line.pk)
    own = to_do.plant_tasks(just_it) if request.actor.may(ENTER_TESTS, line) else []
    return {"tasks": [*own, *to_do.flags(line)]}


@panel("setup", "qc/setup_panel.html", order=10)
def setup(request: PageRequest) -> Context | None:
    plants = SET_UP_LINE.plants(request.user)
    lines = Line.objects.filter(plant__in=plants).select_related("plant", "grade", "machine")
    return {"lines": lines} if plants.exists() else None


@evidence(KIND, "qc/evidence.html")
def signal(request: PageRequest, alert: Alert) -> Context:
    episode = Episode.objects.visible_to(request.user).get(pk=alert.evidence["episode"])
    line = episode.line
    results = line.results.select_related("sample")
    before = list(results.filter(tested_at__lt=episode.started_at).reverse()[:40])[::-1]
    since = results.filter(tested_at__gte=episode.started_at)
    if end := episode.ended_at or episode.hold_until:
        since = since.filter(tested_at__lte=end)
    during = list(since[:200])
    first = episode.first_sample
    standing = standing_of(line)
    return {
        "line": line,
        "episode": episode,
        "standing": standing,
        "steps": [step for step in standing.steps if request.actor.may(step.permission, line)],
        "chart": control_chart(line, before + during, si=request.user.si)
        if before or during
        else None,
        "rows": result_rows(line, [r for r in during if r.signals or r.result][:10]),
        "pieces": piece_rows(first, Result.objects.filter(sample=first).first()) if first else None,
        "recall": lot_rows(line, lots_to_recall(episode)),
        "lots": lot_rows(
            line, line.lots.filter(holds__episode=episode).prefetch_related("shipments")[:30]
        ),
        "changed": line.samples.changed_since(episode.raised_at)[:10],
        "decisions": episode.decisions.select_related("by"),
    }


@evidence(notices.KIND, "qc/notice.html")
def notice(request: PageRequest, alert: Alert) -> Context:
    return {"url": alert.evidence["url"]}
