from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.alerts.models import Alert
from ingrade.issued.kinds import Content
from ingrade.issued.periods import Period
from ingrade.reports import Block, Facts, Heading, Paragraph
from ingrade.ui.figures import plant_time
from qc.models import Line, PlanVersion
from qc.reports import summary, tables
from qc.reports.base import OfLine
from qc.reports.charts import control_charts
from qc.reports.record import Record


class LineReport(OfLine):
    name = "line"
    title = gettext_lazy("Line report")
    about = gettext_lazy("One line's charts, limits, samples, holds, lots and corrections.")
    order = 30
    most_days = 50_000

    def content(self, subject: Line, period: Period, *, si: bool) -> Content:
        records = self.records(subject, period, si)
        (record,) = records
        alerts = Alert.objects.filter(record.scope.during("raised_at"), topic=subject.topic)
        listed = [
            tables.holds(records),
            tables.decisions(records),
            tables.revisions(records),
            tables.missed(records),
            tables.alerts(alerts),
            tables.lots(records),
            *([tables.machines(record.scope)] if subject.machine_id else []),
        ]
        every = tables.every_sample(records)
        blocks: list[Block] = []
        if results := record.results:
            blocks += [Heading(_("Results")), Facts(record.reporter.statistics(results))]
            blocks += control_charts(record, results)
        for version in record.versions:
            blocks += [Heading(_("Limits of plan version %d") % version.number)]
            blocks += [Paragraph(approval_of(version), "note"), record.reporter.limits(version)]
        return Content(
            tone=summary.tone_of(records, record.waiting),
            summary=summary.headline(records, record.waiting),
            facts=[*line_facts(record), (_("When issued"), standing_text(record))],
            blocks=[*blocks, *tables.sections([*listed[:5], every, *listed[5:]], first=1)],
            sheets=[
                record.reporter.sheet(record.tests),
                tables.pieces(record, record.tests),
                *(table.sheet for table in listed),
            ],
        )


def line_facts(record: Record) -> list[tuple[object, object]]:
    line = record.line
    return [
        (_("Company"), line.organisation),
        (_("Agency"), line.plant.agency),
        *([(_("Machine"), line.machine)] if line.machine_id else []),
        (_("Plan version"), summary.versions_text(record)),
    ]


def standing_text(record: Record) -> str:
    return f"{record.standing.title}. {record.standing.text}"


def approval_of(version: PlanVersion) -> str:
    if not version.is_approved:
        return _("The agency has not approved this version.")
    approval = version.approval
    values = {"by": approval.by, "letter": approval.letter}
    values["at"] = plant_time(approval.recorded_at, version.line.plant)
    if approval.letter:
        return _("Approved on paper (%(letter)s), as %(by)s recorded at %(at)s.") % values
    return _("Approved by %(by)s at %(at)s.") % values
