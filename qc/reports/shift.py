from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime

from django.db.models import Q, prefetch_related_objects
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.accounts.models import Plant
from ingrade.accounts.models.organisations import ShiftSpan
from ingrade.issued.kinds import Content
from ingrade.issued.periods import DAY, Period, moment_of
from ingrade.reports import Block, Heading, Paragraph
from ingrade.standards import InputError
from qc.reports import summary, tables
from qc.reports.base import OfPlant
from qc.reports.charts import control_charts
from qc.reports.plant import plant_facts
from qc.reports.record import Record, count_signals, still_open

# A shift has a sample or two, so its chart takes in the samples before them.
_CHARTED = 30


class ShiftSummary(OfPlant):
    name = "shift"
    title = gettext_lazy("Shift summary")
    about = gettext_lazy(
        "For the handover: each shift's samples, signals, missed tests and lots. A shift belongs "
        "to the day on which it starts."
    )
    order = 10
    by_shift = True

    def period(self, subject: Plant, first: date, last: date, shift: str = "") -> Period:
        """A day runs from its first shift to the next day's, so that no hour is in no report."""
        if not shift:
            return Period(
                first, last, _day_starts(subject, first), _day_starts(subject, last + DAY)
            )
        spans = [span for span in subject.shifts_on(first) if span.name == shift]
        if not spans:
            raise InputError(_("The plant has no shift called “%s”.") % shift, field="shift")
        if first != last:
            raise InputError(_("A single shift's summary covers one day."), field="shift")
        starts, ends = spans[0].starts.astimezone(UTC), spans[-1].ends.astimezone(UTC)
        return Period(first, last, starts, ends, shift)

    def content(self, subject: Plant, period: Period, *, si: bool) -> Content:
        records, (scope,) = self.records(subject, period, si), self.scopes(subject, period)
        listed = [
            _shifts(subject, period, records),
            tables.every_sample(records),
            tables.missed(records),
            tables.holds(records),
            tables.lots(records),
            tables.decisions(records),
            tables.revisions(records),
            tables.machines(scope),
        ]
        waiting = still_open(Q(plant=subject))
        return Content(
            tone=summary.tone_of(records, waiting),
            summary=summary.headline(records, waiting),
            facts=plant_facts(subject),
            blocks=[
                *(Heading(_("Lines")), summary.overview(records), summary.key_to_overview()),
                *_to_do(records),
                *tables.sections(listed),
                *(block for each in records for block in _recent(each)),
            ],
            sheets=[summary.overview_sheet(records), *(table.sheet for table in listed)],
        )


def _day_starts(plant: Plant, day: date) -> datetime:
    spans = plant.shifts_on(day)
    return spans[0].starts.astimezone(UTC) if spans else moment_of(day, plant.zone)


def _shifts(plant: Plant, period: Period, records: Sequence[Record]) -> tables.Table:
    prefetch_related_objects([plant], "shifts")
    days = (period.first + n * DAY for n in range((period.last - period.first).days + 1))
    spans = [span for day in days for span in plant.shifts_on(day)]
    header = [_("Shift"), _("From"), _("To"), _("Samples"), _("Signals"), _("Missed"), _("Lots")]
    rows = [
        [span.name, span.starts, span.ends, *_counts(span, records)]
        for span in spans
        if period.starts <= span.starts < period.ends
    ]
    return tables.Table(_("Shifts"), header, rows, "wll")


def _counts(span: ShiftSpan, records: Sequence[Record]) -> list[int]:
    starts, ends = span.starts.astimezone(UTC), span.ends.astimezone(UTC)
    tests = [t for each in records for t in each.tests if starts <= t.sample.tested_at < ends]
    missed = sum(starts < end <= ends for each in records for _test, _start, end in each.missed)
    lots = sum(starts < lot.ended_at <= ends for each in records for lot, _said in each.lots)
    return [len(tests), count_signals(tests), missed, lots]


def _to_do(records: Sequence[Record]) -> Iterator[Block]:
    for each in summary.by_urgency(records):
        if each.standing.tone in ("warn", "bad"):
            said = f"{each.line}: {each.standing.title}. {each.standing.text}"
            yield Paragraph(said, "bad" if each.standing.tone == "bad" else "warn")


def _recent(record: Record) -> Iterator[Block]:
    if not record.results:
        return
    before = record.line.kind.results(record.line).filter(tested_at__lt=record.period.starts)
    wanted = max(0, _CHARTED - len(record.results))
    results = [*reversed(list(before.select_related("sample").reverse()[:wanted])), *record.results]
    if len(results) > 1:
        yield Heading(_("%s: its latest samples") % record.line, 2)
        yield from control_charts(record, results, brief=True)
