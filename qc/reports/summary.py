"""What a report of lines says first."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ingrade.alerts.models import Alert
from ingrade.issued.kinds import Tone, worst
from ingrade.reports import Grid, Paragraph, Sheet
from qc.reports.record import Record, Tally, critical
from qc.wording import lots_text

_NAMED = 6


def tone_of(records: Sequence[Record], alerts: Sequence[Alert]) -> Tone:
    """A line that made nothing, and is in no trouble, takes nothing from the others."""
    tones = [each.tone for each in records if each.tests or each.tone != "idle"]
    return "bad" if critical(alerts) else worst(tones)


def headline(records: Sequence[Record], alerts: Sequence[Alert]) -> str:
    tally = Tally.of(records)
    said = [_tested(records, tally)]
    counted = (
        (_("Samples missed: %s."), tally.missed),
        (_("Samples corrected or voided: %s."), tally.revised),
        (_("Holds: %s."), tally.holds),
        (_("Lots made: %s."), tally.lots),
        (_("Of these, not cleared to ship: %s."), tally.uncleared),
    )
    said += [text % f"{count:,}" for text, count in counted if count]
    if escaped := [lot.number for each in records for lot in each.escaped]:
        said.append(_("Shipped, and not cleared: %s.") % lots_text(escaped))
    return " ".join([*said, *_standings(records), *warnings(alerts)])


def warnings(alerts: Sequence[Alert]) -> list[str]:
    titles = "; ".join(_first_few(critical(alerts)))
    return [_("Critical alerts still open: %s.") % titles] if titles else []


def _first_few(named: Sequence[str]) -> list[str]:
    return [*named[:_NAMED], *[_("and %d more") % len(named[_NAMED:])] * (len(named) > _NAMED)]


def _tested(records: Sequence[Record], tally: Tally) -> str:
    if not tally.samples:
        return _("No sample was tested in this period.")
    said = ngettext("%s sample was tested.", "%s samples were tested.", tally.samples)
    said %= f"{tally.samples:,}"
    if unchecked := tally.samples - sum(len(each.results) for each in records):
        said += " " + _("Not checked yet: %s.") % f"{unchecked:,}"
    if tally.signals:
        return f"{said} {_('Signalled or failed: %s.') % f'{tally.signals:,}'}"
    return said if unchecked else f"{said} {_('None signalled.')}"


def _standings(records: Sequence[Record]) -> list[str]:
    if len(records) == 1:
        return [_("When this was issued, the line stood at: %s.") % records[0].standing.title]
    others = [each for each in by_urgency(records) if each.standing.tone != "good"]
    if not others:
        return [_("When this was issued, every line was in control.")] if records else []
    named = _first_few([f"{each.line} ({each.standing.title})" for each in others])
    return [_("Lines to look at when this was issued: %s.") % ", ".join(named)]


def by_urgency(records: Sequence[Record]) -> list[Record]:
    return sorted(records, key=lambda each: (each.urgency, -each.tally.signals))


def versions_text(record: Record) -> str:
    return ", ".join(
        str(each.number) if each.is_approved else _("%d (not approved)") % each.number
        for each in record.versions
    )


def overview(records: Sequence[Record], *, with_plants: bool = False) -> Grid:
    header = [_("Line"), _("Plan"), _("When issued"), *Tally.header()]
    rows = [
        [
            f"{each.line}{f', {each.line.plant}' * with_plants}\n{each.line.product}",
            versions_text(each),
            each.standing.title,
            *each.tally,
        ]
        for each in by_urgency(records)
    ]
    return Grid(header, rows, "wll")


def overview_sheet(records: Sequence[Record]) -> Sheet:
    header = [_("Plant"), _("Line"), _("Product"), _("Plan version"), _("When issued")]
    rows = [
        [r.line.plant, r.line, r.line.product, versions_text(r), r.standing.title, *r.tally]
        for r in by_urgency(records)
    ]
    return Sheet(_("Lines"), [*header, *Tally.header()], rows)


def key_to_overview() -> Paragraph:
    said = _(
        "Plan: its version. Signals: samples that signalled or failed. Missed: samples owed by a "
        "running machine and not tested. Changed: samples corrected or voided. Not cleared: lots "
        "finished in the period and not cleared to ship when this was issued. "
        "Times are the plant's."
    )
    return Paragraph(said, "note")
