"""Programs as rows of the dashboard."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from ingrade.accounts.models import Plant, User
from ingrade.desk.rows import URGENCY_OF, Concern, Row
from ingrade.desk.sparklines import Sparkline, sparkline
from ingrade.jobs.health import Progress
from ingrade.standards.d1990.lifecycle import State
from monitoring import trends
from monitoring.findings import topic_of
from monitoring.history import History, today
from monitoring.models import Program
from monitoring.standing import Standing, standings_of

SOURCE = "programs"
_AT_THE_LEVEL = (State.ACTION_LEVEL, State.STEP_2, State.STEP_2_CLOSED, State.CONFIRMED)


def program_rows(user: User, plants: dict[int, Plant]) -> list[Row]:
    programs = Program.objects.visible_to(user).exclude(state=State.RETIRED)
    return [_row(standing) for standing in standings_of(programs)]


def _row(standing: Standing) -> Row:
    program, history = standing.program, standing.history
    row = Row(
        source=SOURCE,
        pk=program.pk,
        name=program.species,
        about=_("D1990 monitoring"),
        kind="program",
        topics=[topic_of(program)],
        urgency=URGENCY_OF[standing.tone],
        tone=standing.tone,
        status=standing.label,
        text="" if history.state == State.ROUTINE else standing.next,
        url=program.get_absolute_url(),
        sparkline=_medians(history),
    )
    for notice in standing.notices:
        row.flag(notice.tone, notice.text, notice.url or row.url)
    if history.decided:
        row.last = _("Round of %s") % history.verdicts[history.decided[-1].pk].on.isoformat()
    row.concerns[Concern.ACTION_LEVEL] = int(history.state in _AT_THE_LEVEL)
    row.concerns[Concern.BEHIND] = int(standing.progress in (Progress.STALE, Progress.FAILED))
    row.concerns[Concern.DUE] = sum(d.deadline.warning(today()) is not None for d in history.dues)
    return row


def _medians(history: History) -> Sparkline | None:
    """Of the cell that warns or, with none, the first."""
    lines = sorted(trends.lines(history), key=lambda line: not line.is_warning)
    points = [own for _round, own in lines[0].points] if lines else []
    if not points:
        return None
    label = _("%s: the median of each round, with the action level dashed") % lines[0].cell
    medians = [own["levels"]["median"]["value"] for own in points]
    return sparkline(label, medians, [own["shifted"] for own in points], points[-1]["action_level"])


def fill_in(user: User, rows: Sequence[Row]) -> None:
    """Programs are few, so their rows are complete from the start."""
