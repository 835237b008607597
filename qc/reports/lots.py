"""A lot's record: the tests that stand for it, its holds, and what became of it."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import TypeVar
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.accounts.actors import Subject
from ingrade.audit.models import Event
from ingrade.issued.kinds import UNCHECKED, Content, digest, worst
from ingrade.issued.periods import Period
from ingrade.reports import Block, Heading
from qc.clearance import clearances
from qc.models import Decision, Line, Lot, LotHold, LotMention, Sample
from qc.reports import summary, tables
from qc.reports.base import OfLine, OfLines
from qc.reports.charts import control_charts
from qc.reports.line import line_facts
from qc.reports.record import Record, Test, has_escaped

_Model = TypeVar("_Model", bound=models.Model)
# A sample that names no lot can still stand for one that ended this long before.
_STANDS_FOR = timedelta(days=8)


def _of_its_holds(record: Record, lot: Lot) -> QuerySet[Sample]:
    """The signals that began them, and the retests that decided them."""
    signals = Sample.objects.filter(pk__in=lot.holds.values("episode__first_sample"))
    return signals | record.reporter.retests(lot)


def _tests(record: Record, lot: Lot) -> list[Test]:
    lot.line = record.line
    rows = record.line.kind.tests_of(lot)["rows"]
    stand = Sample.objects.filter(pk__in=[row["result"].pk for row in rows])
    return record.judged((stand | _of_its_holds(record, lot)).current().in_order())


def _revised(record: Record, lot: Lot, tests: Sequence[Test]) -> QuerySet[Sample]:
    """Withdrawn versions of its tests, retests and signals, and of any sample of the lot itself."""
    own = [*_of_its_holds(record, lot), *(test.sample for test in tests)]
    firsts = [each.original_id or each.pk for each in own]
    revised = record.line.samples.published().exclude(correction=None, void=None)
    during = revised.filter(tested_at__range=(lot.started_at, lot.ended_at))
    unnamed = [each.pk for each in during if not each.lots]
    named = LotMention.objects.filter(key=lot.key).values_list("sample", flat=True)
    return revised.filter(Q(pk__in=[*firsts, *unnamed, *named]) | Q(original__in=firsts))


def _story(
    record: Record, lot: Lot, tests: Sequence[Test]
) -> list[tuple[datetime, str, object, str]]:
    """Its holds, changed tests, dispositions and shipments: when, what, who, and the rest."""
    story: list[tuple[datetime, str, object, str]] = []
    for hold in LotHold.objects.filter(lot=lot).with_fate().select_related("episode"):
        episode = hold.episode
        fate = _("Cleared by its re-examination") if hold.reexamined else tables.fate_of(episode)
        if hold.fate != episode.hold:
            fate = _("Made after the test that ended the hold")
        story.append(
            (
                episode.started_at,
                _("Held"),
                "InGrade",
                f"{tables.cause_of(record, episode)} {_('When issued')}: {fate}.",
            )
        )
    for old in _revised(record, lot, tests):
        change, at, by, why = tables.revision_of(record, old)
        what, *values = change.splitlines()
        story.append((at, what, by, "\n".join([_("Sample %s") % old, *values, why])))
    lifts = record.line.decisions.filter(
        kind=Decision.Kind.HOLD_LIFTED, episode__in=lot.holds.values("episode")
    )
    story += [(each.at, str(each), each.by, each.text) for each in lifts]
    story += [(each.at, str(each), each.by, each.note) for each in lot.dispositions.all()]
    story += [
        (
            each.at,
            _("Shipped") if each.was_cleared else _("Shipped, not cleared"),
            each.by,
            str(each),
        )
        for each in lot.shipments.all()
    ]
    return sorted(story, key=lambda entry: entry[0])


def _tables(record: Record, lots: Sequence[Lot]) -> tuple[list[Test], tables.Table, tables.Table]:
    """The tests, and tables of them and of the stories, by lot."""
    own = {lot: _tests(record, lot) for lot in lots}
    tests = [(lot, test) for lot in lots for test in own[lot]]
    table = tables.samples(_("Tests"), [(record, test) for _lot, test in tests])
    rows = [[lot, *row[1:]] for (lot, _test), row in zip(tests, table.rows, strict=True)]
    told = [
        [lot, record.local(at), *rest]
        for lot in lots
        for at, *rest in _story(record, lot, own[lot])
    ]
    header = [_("Lot"), _("When"), _("What"), _("By"), _("Record")]
    return (
        list({test.sample.pk: test for _lot, test in tests}.values()),
        tables.Table(table.title, [_("Lot"), *table.header[1:]], rows, table.align),
        tables.Table(_("Holds, decisions and shipments"), header, told, "llllw"),
    )


class OfLots(OfLines[_Model]):
    """Unlike a period's report, a lot's record follows the lot to the end."""

    def lots(self, subject: _Model, record: Record) -> QuerySet[Lot]:
        return record.scope.lots

    def basis(self, subject: _Model, period: Period) -> dict[str, str]:
        (record,) = self.records(subject, period, si=False)
        lots = list(self.lots(subject, record))
        times = [(lot.pk, lot.number, lot.started_at, lot.ended_at) for lot in lots]
        fates = [
            [
                clearance.reason,
                [(test.sample.pk, test.badge.tone) for test in _tests(record, lot)],
                list(
                    lot.holds.values_list("episode", "episode__hold", "reexamined").order_by("pk")
                ),
                [lot.dispositions.count(), lot.shipments.count()],
            ]
            for lot, clearance in zip(lots, clearances(record.line, lots), strict=True)
        ]
        basis = {"lots": digest(times), "fates": digest(fates)}
        return basis | ({UNCHECKED: "1"} if record.line.pending else {})

    def changes(
        self, subject: _Model, period: Period, since: datetime, parts: Collection[str]
    ) -> Iterator[str]:
        return super().changes(subject, period, since, [*parts, "samples"])

    def reach(self, events: Sequence[Event]) -> datetime | None:
        since = super().reach(events)
        return since and since - _STANDS_FOR


class LotRecord(OfLots[Lot]):
    name = "lot"
    title = gettext_lazy("Lot record")
    about = gettext_lazy("Whether the lot may ship, the tests that stand for it, and its history.")
    order = 45
    model = Lot
    subject_label = gettext_lazy("Lot")
    has_period = False

    def label(self, subject: Lot) -> str:
        line = subject.line
        return f"{_('Lot %s') % subject}, {line.code}, {line.product}, {line.plant}"

    def owner(self, subject: Lot) -> Subject:
        return subject.line

    def zone(self, subject: Lot) -> ZoneInfo:
        return subject.line.plant.zone

    def lines(self, subject: Lot) -> QuerySet[Line]:
        return Line.objects.filter(pk=subject.line_id)

    def lots(self, subject: Lot, record: Record) -> QuerySet[Lot]:
        return Lot.objects.filter(pk=subject.pk)

    def period(self, subject: Lot, first: date, last: date, shift: str = "") -> Period:
        super().period(subject, first, last, shift)  # refuses a shift
        day_of, starts, ends = subject.line.plant.day_of, subject.started_at, subject.ended_at
        return Period(day_of(starts), day_of(ends), starts, ends)

    def content(self, subject: Lot, period: Period, *, si: bool) -> Content:
        (record,) = self.records(subject, period, si)
        (clearance,) = clearances(record.line, [subject])
        tests, *listed = _tables(record, [subject])
        line = record.line
        last = max([period.ends, *(test.sample.tested_at for test in tests)])
        around = line.samples.current().filter(tested_at__lte=last).in_order().reverse()[:40]
        charted = record.judged(
            Sample.objects.filter(pk__in=list(around.values_list("pk", flat=True))).in_order()
        )
        pieces = tables.pieces(record, tests)
        blocks: list[Block] = [*tables.sections(listed, first=1)]
        if results := [test.result for test in charted if test.result]:
            blocks.append(Heading(_("The line's samples up to this lot's")))
            blocks += control_charts(record, results, brief=True)
        blocks += tables.Table(
            _("Pieces, as entered"), pieces.header, list(pieces.rows), "lwll"
        ).blocks()
        verdict = {"title": clearance.title, "text": clearance.text}
        said = [_("When this was issued: %(title)s. %(text)s") % verdict]
        if has_escaped(subject, clearance):
            said.append(_("It has already shipped."))
        warnings = summary.warnings(record.waiting)
        return Content(
            tone=worst([clearance.tone, "warn" if warnings else "good"]),
            summary=" ".join([*said, *warnings]),
            facts=line_facts(record),
            blocks=blocks,
            sheets=[*(table.sheet for table in listed), pieces],
        )


class LotRecords(OfLots[Line], OfLine):
    name = "lots"
    title = gettext_lazy("Lot records")
    about = gettext_lazy(
        "The record of every lot that a line finished in a period. For one lot, open its page."
    )
    order = 40

    def content(self, subject: Line, period: Period, *, si: bool) -> Content:
        records = self.records(subject, period, si)
        (record,) = records
        tests, *listed = _tables(record, [lot for lot, _clearance in record.lots])
        lots = tables.lots(records)
        return Content(
            tone=summary.tone_of(records, record.waiting),
            summary=summary.headline(records, record.waiting),
            facts=line_facts(record),
            blocks=[
                *tables.sections([lots], first=1),
                *control_charts(record, record.results, brief=True),
                *tables.sections(listed),
            ],
            sheets=[*(table.sheet for table in [lots, *listed]), tables.pieces(record, tests)],
        )
