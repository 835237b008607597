from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.accounts.models import Plant
from ingrade.alerts.models import Alert
from ingrade.issued.kinds import Content
from ingrade.issued.periods import Period
from ingrade.reports import Block, Facts, Heading, Paragraph
from qc.reports import summary, tables
from qc.reports.base import OfPlant
from qc.reports.charts import control_charts
from qc.reports.record import Record, still_open


class PlantQc(OfPlant):
    name = "plant"
    title = gettext_lazy("Plant QC report")
    about = gettext_lazy(
        "The monthly report to the agency: every line's results and charts, with its signals, "
        "holds, corrections and calibrations."
    )
    order = 20

    def content(self, subject: Plant, period: Period, *, si: bool) -> Content:
        records, (scope,) = self.records(subject, period, si), self.scopes(subject, period)
        exceptions = [
            tables.flagged(records),
            tables.missed(records),
            tables.holds(records),
            tables.decisions(records),
            tables.revisions(records),
        ]
        machines = tables.machines(scope)
        alerts = tables.alerts(Alert.objects.filter(scope.during("raised_at"), plant=subject))
        waiting = still_open(Q(plant=subject))
        unreviewed = tables.open_alerts(waiting)
        return Content(
            tone=summary.tone_of(records, waiting),
            summary=summary.headline(records, waiting),
            facts=plant_facts(subject),
            blocks=[
                *(Heading(_("Lines")), summary.overview(records), summary.key_to_overview()),
                *(block for each in summary.by_urgency(records) for block in _line(each)),
                *tables.sections([*exceptions, tables.lots(records, every=False), machines]),
                *tables.sections([alerts, unreviewed], first=1),
            ],
            sheets=[
                summary.overview_sheet(records),
                *(each.reporter.sheet(each.tests) for each in records if each.tests),
                *(table.sheet for table in [*exceptions, tables.lots(records), machines, alerts]),
                unreviewed.sheet,
            ],
        )


def plant_facts(plant: Plant) -> list[tuple[object, object]]:
    return [
        (_("Agency"), plant.agency),
        (_("Plan versions"), _("Given for each line below")),
    ]


def _line(record: Record) -> Iterator[Block]:
    is_troubled = record.standing.tone in ("warn", "bad")
    if record.results or is_troubled:
        yield Heading(f"{record.line}: {record.line.product}", 2)
    if is_troubled:
        said = _("When this was issued: %(title)s. %(text)s") % vars(record.standing)
        yield Paragraph(said, "bad" if record.standing.tone == "bad" else "warn")
    if results := record.results:
        yield Facts(record.reporter.statistics(results))
        yield from control_charts(record, results, brief=True)
