from django.utils.translation import gettext_lazy as _

from derivation.end_use.sources import DOUBTS, source
from ingrade.accounts.models import Organisation, User
from ingrade.alerts.kinds import evidence
from ingrade.alerts.models import Alert
from ingrade.desk.rows import SOURCES, Source
from ingrade.standards.end_use import Kind
from ingrade.ui.registry import Context, menu_item
from ingrade.ui.requests import PageRequest
from monitoring import desk, end_use, findings, trends
from monitoring.models import Program
from monitoring.standing import standing_of
from monitoring.trend_charts import Drawn
from monitoring.views.programs import next_steps
from monitoring.views.rounds import round_context


def _is_of_agency(user: User) -> bool:
    return any(post.organisation.kind == Organisation.Kind.AGENCY for post in user.posts)


menu_item(_("Monitoring"), "monitoring:programs", order=20, shown_to=_is_of_agency)
source(end_use.SOURCE, _("Monitored grades"), Kind.VISUAL, order=15)(end_use.stated_values)
DOUBTS.append(end_use.doubts_about)
SOURCES[desk.SOURCE] = Source([("program", _("Monitoring"))], desk.program_rows, desk.fill_in)


def _evidence(request: PageRequest, alert: Alert) -> Context:
    program = Program.objects.visible_to(request.user).get(pk=alert.evidence["program"])
    standing = standing_of(program)
    history, si = standing.history, request.user.si
    by_number = {found.number: found for found in history.rounds.values()}
    lines = trends.lines(history) if not history.is_pending else []
    return {
        "program": program,
        "standing": standing,
        "results": [
            round_context(request, history, by_number[number])
            for number in alert.evidence.get("rounds", ())
        ],
        "lines": [
            Drawn(line, si)
            for line in lines
            if line.points and line.cell == alert.evidence.get("cell")
        ],
        **next_steps(request, history),
    }


for _kind in (findings.ACTION_LEVEL, findings.CORRECTION, findings.TREND, findings.DEADLINE):
    evidence(_kind, "monitoring/evidence.html")(_evidence)
