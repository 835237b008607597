from django.utils.translation import gettext_lazy as _

from ingrade.accounts.models import User
from ingrade.alerts.kinds import evidence
from ingrade.alerts.models import Alert
from ingrade.alerts.topics import register_topic
from ingrade.ui.registry import Context, menu_item, panel, sees_results
from ingrade.ui.requests import PageRequest
from qc.checks.findings import KIND
from qc.control_chart import control_chart
from qc.models import Episode, Line, Result
from qc.permissions import SET_UP_LINE
from qc.standing import standing_of
from qc.views.line import standings
from qc.views.samples import piece_rows
from qc.views.tables import result_rows

menu_item(_("Lines"), "qc:lines", order=10)


def _sees_line(code: str, user: User) -> bool:
    return Line.objects.visible_to(user).filter(code=code).exists()


register_topic("line", _sees_line)


@panel("home", "qc/lines_panel.html", order=5)
def lines(request: PageRequest) -> Context | None:
    if not sees_results(request.user):
        return None
    rows = standings(request)
    return {"rows": rows[:12], "count": len(rows)}


@panel("setup", "qc/setup_panel.html", order=10)
def setup(request: PageRequest) -> Context | None:
    plants = SET_UP_LINE.plants(request.user)
    lines = Line.objects.filter(plant__in=plants).select_related("plant", "grade")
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
        "changed": line.samples.changed_since(episode.raised_at)[:10],
        "decisions": episode.decisions.select_related("by"),
    }
