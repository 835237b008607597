"""The tables that reports of lines share. Each is a section of the PDF and a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingrade.alerts.models import Alert
from ingrade.reports import Block, Grid, Heading, Paragraph, Sheet
from ingrade.ui.figures import GAP
from qc.models import Calibration, Episode, Hold, Piece, Sample, SettingChange, Shipment
from qc.reports.basis import Scope
from qc.reports.differences import column_title, differences
from qc.reports.record import Record, Test
from qc.wording import lots_text


@dataclass(frozen=True)
class Table:
    """Its first column is the line, machine or plant."""

    title: str
    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    align: str

    def blocks(self, *, first: int = 0) -> Iterator[Block]:
        """`first` leaves out the columns before it."""
        if self.rows:
            rows = [[_shown(cell) for cell in row[first:]] for row in self.rows]
            yield Heading(self.title)
            yield Grid(self.header[first:], rows, self.align[first:])

    @property
    def sheet(self) -> Sheet:
        return Sheet(self.title, self.header, self.rows)


def _shown(cell: object) -> object:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if isinstance(cell, bool):
        return _("Yes") if cell else _("No")
    return GAP if cell in (None, "") else cell


def sections(tables: Sequence[Table], *, first: int = 0) -> Iterator[Block]:
    """An empty one is named, so that the reader knows that it wasn't left out."""
    for table in tables:
        yield from table.blocks(first=first)
    if empty := [table.title for table in tables if not table.rows]:
        yield Paragraph(_("Nothing to report under: %s.") % "; ".join(empty), "note")


def samples(title: str, tests: Sequence[tuple[Record, Test]]) -> Table:
    header = [_("Line"), _("Tested"), _("Sample"), _("Result"), _("Verdict")]
    rows = [
        [
            record.line,
            record.local(sample.tested_at),
            _described(test),
            record.reporter.figures(result) if result else None,
            badge.text,
        ]
        for record, test in tests
        for sample, result, badge in [test]
    ]
    return Table(title, header, rows, "llwwl")


def _described(test: Test) -> str:
    sample = test.sample
    said = [sample.label, sample.get_mode_display(), lots_text(sample.lots) if sample.lots else ""]
    said += [sample.get_purpose_display().lower()] * (sample.purpose != "routine")
    said += [_("corrected")] * bool(sample.supersedes_id)
    return ", ".join(filter(None, said))


def every_sample(records: Sequence[Record]) -> Table:
    return samples(_("Samples"), [(each, test) for each in records for test in each.tests])


def flagged(records: Sequence[Record]) -> Table:
    tests = [
        (each, test)
        for each in records
        for test in each.tests
        if test.badge.tone in ("warn", "bad") or test.sample.purpose != "routine"
    ]
    return samples(_("Signals, retests, short samples"), tests)


def missed(records: Sequence[Record]) -> Table:
    rows = [
        [each.line, test, each.local(starts), each.local(ends)]
        for each in records
        for test, starts, ends in each.missed
    ]
    return Table(_("Missed samples"), [_("Line"), _("Test"), _("From"), _("To")], rows, "lwll")


def holds(records: Sequence[Record]) -> Table:
    header = [_("Line"), _("Began"), _("Cause"), _("Reached"), _("When issued")]
    rows = [
        [
            each.line,
            each.local(episode.started_at),
            cause_of(each, episode),
            lots_text(held) if (held := [h.lot.number for h in episode.lot_holds.all()]) else None,
            fate_of(episode),
        ]
        for each in records
        for episode in each.episodes
    ]
    return Table(_("Holds"), header, rows, "llwwl")


def cause_of(record: Record, episode: Episode) -> str:
    cause, gone = record.reporter.cause(episode), _("The results as changed since show no signal.")
    return f"{cause} {gone}" if episode.cause_gone else cause


def fate_of(episode: Episode) -> str:
    if episode.awaits_review:
        return _("Held, awaits review")
    # Whether each lot has been regraded by now is for its own row to say.
    return _("Regrade required") if episode.hold == Hold.REGRADE else episode.get_hold_display()


def lots(records: Sequence[Record], *, every: bool = True) -> Table:
    """Unless `every`, only those that aren't cleared, needed a decision or left without one."""
    header = [_("Line"), _("Lot"), _("Finished"), _("When issued"), _("Why"), _("Shipped")]
    rows = [
        [
            each.line,
            lot,
            each.local(lot.ended_at),
            clearance.title,
            clearance.text,
            "\n".join(_shipped(each, shipment) for shipment in lot.shipments.all()),
        ]
        for each in records
        for lot, clearance in each.lots
        if every
        or not clearance.may_ship
        or lot.dispositions.all()
        or not all(shipment.was_cleared for shipment in lot.shipments.all())
    ]
    return Table(_("Lots") if every else _("Lots held or decided"), header, rows, "llllwl")


def _shipped(record: Record, shipment: Shipment) -> str:
    day = record.local(shipment.at).date().isoformat()
    return day if shipment.was_cleared else _("%s, not cleared") % day


def revision_of(record: Record, old: Sample) -> tuple[str, datetime, str, str]:
    """What became of a corrected or voided sample: what, when, by whom and why."""
    if hasattr(old, "void"):
        return _("Voided"), old.void.at, str(old.void.by), old.void.reason
    new = old.correction
    what = "\n".join([_("Corrected"), *differences(record, old, new)])
    return what, new.recorded_at, str(new.recorded_by or "InGrade"), new.reason


def revisions(records: Sequence[Record]) -> Table:
    header = [_("Line"), _("Sample"), _("Change"), _("When"), _("By"), _("Reason")]
    rows = [
        [each.line, old, what, each.local(at), by, why]
        for each in records
        for old in each.revised
        for what, at, by, why in [revision_of(each, old)]
    ]
    return Table(_("Corrections and voids"), header, rows, "llwllw")


def decisions(records: Sequence[Record]) -> Table:
    header = [_("Line"), _("When"), _("Decision"), _("By"), _("Record")]
    rows = [
        [each.line, each.local(made.at), made, made.by, "\n".join(filter(None, said))]
        for each in records
        for made in each.scope.decisions.select_related("by")
        for said in [(made.details.get("cause"), made.text)]
    ]
    return Table(_("Decisions"), header, rows, "llllw")


def machines(scope: Scope) -> Table:
    header = [_("Machine"), _("When"), _("What"), _("Result"), _("By")]
    found: list[tuple[Calibration | SettingChange, str]] = []
    for check in scope.calibrations.select_related("machine__plant", "by", "void"):
        verdict = _("Passed") if check.passed else _("Failed")
        found.append((check, _("Voided: %s") % check.void if hasattr(check, "void") else verdict))
    found += [(each, each.reason) for each in scope.settings.select_related("machine__plant", "by")]
    rows = [
        [each.machine, each.at.astimezone(each.machine.plant.zone), each, result, each.by]
        for each, result in sorted(found, key=lambda pair: pair[0].at)
    ]
    return Table(_("Calibrations and settings"), header, rows, "llwwl")


def alerts(found: QuerySet[Alert]) -> Table:
    header = [_("Plant"), _("Raised"), _("Alert"), _("Severity"), _("When issued")]
    rows = [
        [
            alert.plant,
            alert.raised_at.astimezone(alert.plant.zone),
            alert.title,
            alert.get_severity_display(),
            _("Closed") if alert.closed_at else alert.get_stage_display(),
        ]
        for alert in found.select_related("plant").order_by("raised_at", "pk")
        if alert.plant
    ]
    return Table(_("Alerts raised"), header, rows, "llwll")


def open_alerts(found: Sequence[Alert]) -> Table:
    header = [_("Where"), _("Raised"), _("Alert"), _("Severity"), _("Review")]
    rows = [
        [
            alert.plant or alert.organisation,
            alert.plant.day_of(alert.raised_at) if alert.plant else alert.raised_at.date(),
            alert.title,
            alert.get_severity_display(),
            alert.get_stage_display() if alert.plant else _("Not reviewed"),
        ]
        for alert in found
    ]
    return Table(_("Alerts open when issued"), header, rows, "wlwll")


def pieces(record: Record, tests: Sequence[Test]) -> Sheet:
    """Each value with its unit, as it was entered."""
    by_pk = {test.sample.pk: test.sample for test in tests}
    ranges = {
        "sample__line": record.line,
        "sample__gte": min(by_pk, default=0),
        "sample__lte": max(by_pk, default=0),
    }
    stored = Piece.objects.filter(**ranges).order_by("sample__tested_at", "sample_id", "number")
    found = [piece for piece in stored if piece.sample_id in by_pk]
    names = sorted({name for piece in found for name in piece.entered})
    header = [_("Tested"), _("Sample"), _("Test"), _("Piece"), _("Broke")]
    header += [title for name in names for title in (column_title(name), _("Unit"))]
    rows = []
    for piece in found:
        sample, readings = by_pk[piece.sample_id], piece.readings
        row = [record.local(sample.tested_at), sample.label, sample.get_mode_display(), str(piece)]
        values = ((r.value, r.unit) if (r := readings.get(n)) else (None, None) for n in names)
        rows.append([*row, piece.broke, *(cell for pair in values for cell in pair)])
    return Sheet(_("Pieces"), header, rows)
