"""Where a program stands, what it owes, and what was done in a period."""

from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.accounts.actors import Subject
from ingrade.accounts.models import Organisation
from ingrade.audit.models import Event
from ingrade.issued.kinds import ALWAYS, UNCHECKED, Content, Kind, digest, worst
from ingrade.issued.periods import Period
from ingrade.reports import Block, Grid, Heading, Paragraph, Sheet
from ingrade.ui.figures import GAP
from monitoring import timeline, trends
from monitoring.history import History
from monitoring.models import Entry, Program, Round
from monitoring.models import Event as Happening
from monitoring.reports import rounds
from monitoring.standing import round_badge, standing_of
from monitoring.trend_charts import Drawn
from monitoring.wording import DUES


class MonitoringStatus(Kind[Program]):
    name = "monitoring"
    title = gettext_lazy("Monitoring status")
    about = gettext_lazy("A program's stage, deadlines, rounds and trend, and the period's record.")
    order = 70
    model = Program
    subject_label = gettext_lazy("Program")

    def owner(self, subject: Program) -> Subject:
        return subject

    def zone(self, subject: Program) -> ZoneInfo:
        return ZoneInfo("UTC")

    def is_checked(self, subject: Program) -> bool:
        return not History(subject).is_pending

    def basis(self, subject: Program, period: Period) -> dict[str, str]:
        history = History(subject)
        parts = {
            f"round {found.number}": digest([found.result.summary, found.result.error])
            for found in _decided(history, period)
        }
        entries = [entry.number for entry in history.entries if _is_in(entry, period)]
        return (
            parts | {"entries": digest(entries)} | ({UNCHECKED: "1"} if history.is_pending else {})
        )

    def changes(
        self, subject: Program, period: Period, since: datetime, parts: Collection[str]
    ) -> Iterator[str]:
        history = History(subject)
        decided = _decided(history, period)
        for item in timeline.items(history):
            entry = item.entry
            bears = entry.kind == Happening.CORRECT_DATA and item.round in decided
            if entry.recorded_at > since and (bears or _is_in(entry, period)):
                values = {"what": item.heading, "day": entry.on, "by": entry.by or "InGrade"}
                said = _("Recorded since, for %(day)s, by %(by)s: %(what)s.") % values
                yield f"{said} {entry.note}".strip()

    def reach(self, events: Sequence[Event]) -> datetime | None:
        """An entry may be dated years back, and a program has few reports."""
        return ALWAYS if any(each.action.startswith("program.") for each in events) else None

    def content(self, subject: Program, period: Period, *, si: bool) -> Content:
        standing = standing_of(subject)
        history = standing.history
        record = [
            [item.entry.on, item.in_full, item.entry.by or "InGrade", item.entry.clause]
            for item in timeline.items(history)
            if _is_in(item.entry, period)
        ]
        header = [_("Date"), _("What, and its evidence"), _("By"), _("Clause")]
        listed = _rounds(history)
        blocks: list[Block] = [*_dues(history), Heading(_("Rounds"), clause="D1990 14.2")]
        blocks.append(listed if listed.rows else Paragraph(_("None has been planned."), "note"))
        if not history.is_pending:
            blocks += rounds.trend(history, si)
        blocks.append(Heading(_("The record of the period")))
        blocks.append(
            Grid(header, record, "lwll")
            if record
            else Paragraph(_("Nothing was recorded."), "note")
        )
        said = [
            _("When this was issued, the program stood at: %s.") % standing.label,
            *(str(n.text) for n in standing.notices),
        ]
        if history.signal:
            shift = _("A downward shift was found in %s, and is not yet resolved.")
            said.insert(1, shift % ", ".join(history.triggers))
        return Content(
            tone=worst([standing.tone, *(notice.tone for notice in standing.notices)]),
            summary=" ".join(said),
            facts=[
                (_("Standard"), _("ASTM D1990, sections 13 to 16")),
                (_("Monitored cells"), ", ".join(subject.cells)),
                (_("Baseline"), subject.baseline_on(period.last).source),
                (_("Plan"), _plan(history)),
                (_("Next"), standing.next),
            ],
            blocks=blocks,
            sheets=[
                Sheet(_("Rounds"), listed.header, listed.rows),
                *([] if history.is_pending else _levels(history, si)),
                Sheet(_("Record"), header, record),
            ],
        )


def programs_of(agency: Organisation) -> Iterator[Block]:
    """For the agency's summary, worst first."""
    standings = map(standing_of, Program.objects.filter(organisation=agency))
    rows = [
        [each.program, each.label, " ".join(map(str, [*(n.text for n in each.notices), each.next]))]
        for each in sorted(standings, key=lambda each: -each.urgency)
    ]
    if rows:
        yield Heading(_("Monitoring programs"), clause="D1990 13 to 16")
        yield Grid([_("Program"), _("When issued"), _("Next")], rows, "llw")


def _is_in(entry: Entry, period: Period) -> bool:
    return period.first <= entry.on and _is_by(entry, period)


def _is_by(entry: Entry, period: Period) -> bool:
    """An interim report ends within a day, and entries have only their day."""
    last: date = period.ends.astimezone(UTC).date()
    return entry.on < last or (entry.on == last and entry.recorded_at < period.ends)


def _decided(history: History, period: Period) -> list[Round]:
    return [found for found in history.decided if _is_by(history.verdicts[found.pk], period)]


def _plan(history: History) -> str:
    """A program's terms have no number of their own: each amendment makes a version."""
    stated = [e for e in history.entries if e.kind in (Happening.OPEN, Happening.AMEND)]
    values = {"n": len(stated), "day": stated[-1].on, "pieces": history.program.pieces}
    return _("Version %(n)d, of %(day)s: %(pieces)d pieces a cell") % values


def _dues(history: History) -> Iterator[Block]:
    if rows := [[capfirst(DUES[due.what]), due.deadline.due] for due in history.dues]:
        yield Heading(_("Deadlines"), clause="D1990 13.1")
        yield Grid([_("What"), _("Due by")], rows, "wl")


def _rounds(history: History) -> Grid:
    rows = [
        [
            found.number,
            found.get_purpose_display() if found.destructive else _("Nondestructive"),
            found.result.tested_on or GAP,
            history.verdicts[found.pk].on if found.pk in history.verdicts else GAP,
            round_badge(history, found).text,
        ]
        for found in history.rounds.values()
    ]
    return Grid([_("Round"), _("Kind"), _("Tested"), _("Decided"), _("Verdict")], rows, "llllw")


def _levels(history: History, si: bool) -> Iterator[Sheet]:
    for drawn in (Drawn(line, si) for line in trends.lines(history) if line.points):
        named = (_("Median"), _("Mean"), _("5th percentile"), _("Action level"))
        header = [_("Tested"), *(f"{name} ({drawn.unit})" for name in named)]
        levels = map(drawn.level, ("median", "mean", "p05"))
        rows = list(zip(drawn.days, *levels, drawn.own("action_level"), strict=True))
        formats = dict.fromkeys(range(1, 5), "#,##0.00")
        yield Sheet(drawn.line.cell, header, rows, formats, charted=[1])
