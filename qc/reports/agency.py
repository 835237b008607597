from collections.abc import Iterator, Sequence
from itertools import pairwise
from zoneinfo import ZoneInfo

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingrade.accounts.actors import Subject
from ingrade.accounts.models import Organisation, User
from ingrade.alerts.models import Alert
from ingrade.issued.kinds import ANNEXES, Content
from ingrade.issued.periods import Period
from ingrade.reports import Block, Grid, Heading, Paragraph, Sheet, head_of
from qc.models import Line
from qc.reports import summary, tables
from qc.reports.base import OfLines
from qc.reports.basis import Scope
from qc.reports.charts import by_day
from qc.reports.record import Record, Tally, still_open


class AgencySummary(OfLines[Organisation]):
    name = "agency"
    title = gettext_lazy("Agency summary")
    about = gettext_lazy("Every plant, line and monitoring program of an agency, worst first.")
    order = 60
    model = Organisation
    subject_label = gettext_lazy("Agency")

    def subjects(self, user: User) -> QuerySet[Organisation]:
        own = [post.organisation_id for post in user.posts]
        return Organisation.objects.filter(kind=Organisation.Kind.AGENCY, pk__in=own)

    def owner(self, subject: Organisation) -> Subject:
        return subject

    def zone(self, subject: Organisation) -> ZoneInfo:
        """That of the plant whose day ends last."""
        now, zones = timezone.now(), [plant.zone for plant in subject.inspected_plants.all()]
        return min(
            zones,
            key=lambda zone: now.astimezone(zone).replace(tzinfo=None),
            default=ZoneInfo("UTC"),
        )

    def lines(self, subject: Organisation) -> QuerySet[Line]:
        return Line.objects.filter(plant__agency=subject)

    def scopes(self, subject: Organisation, period: Period) -> list[Scope]:
        plants = subject.inspected_plants.order_by("pk")
        return [Scope(Line.objects.filter(plant=p), period.in_zone(p.zone)) for p in plants]

    def content(self, subject: Organisation, period: Period, *, si: bool) -> Content:
        records = self.records(subject, period, si)
        waiting = still_open(Q(plant__agency=subject) | Q(organisation=subject))
        plants, (plot, days) = _plants(subject, records, waiting), by_day(records, period)
        exceptions = [
            tables.open_alerts(waiting),
            tables.holds(records),
            tables.lots(records, every=False),
            tables.missed(records),
            tables.revisions(records),
        ]
        annexed = [block for annex in ANNEXES[self.name] for block in annex(subject)]
        companies = Organisation.objects.filter(plants__agency=subject).distinct()
        heads = [head_of(company) for company in companies]
        return Content(
            tone=summary.tone_of(records, waiting),
            summary=summary.headline(records, waiting),
            facts=[
                (_("Days"), _("Each plant's own. The times above are the westernmost plant's.")),
                (_("Plan versions"), _("Given for each line below")),
            ],
            blocks=[
                *plants.blocks(),
                plot,
                *(
                    Heading(_("Lines")),
                    summary.overview(records, with_plants=True),
                    summary.key_to_overview(),
                ),
                *annexed,
                *tables.sections(exceptions),
                Heading(_("The companies' audit chains")),
                *(Paragraph(head, "note") for head in heads),
            ],
            sheets=[
                plants.sheet,
                summary.overview_sheet(records),
                *_sheets_of(annexed),
                days,
                *(table.sheet for table in exceptions),
                Sheet(_("Audit chains"), [_("Head")], [[head] for head in heads]),
            ],
        )


def _sheets_of(blocks: Sequence[Block]) -> Iterator[Sheet]:
    for heading, grid in pairwise(blocks):
        if isinstance(heading, Heading) and isinstance(grid, Grid):
            yield Sheet(heading.text, grid.header, grid.rows)


def _plants(
    agency: Organisation, records: Sequence[Record], waiting: Sequence[Alert]
) -> tables.Table:
    """In the order of their worst lines."""
    worst_first = [each.line.plant for each in summary.by_urgency(records)]
    rows = []
    for plant in dict.fromkeys([*worst_first, *agency.inspected_plants.all()]):
        days = [plant.day_of(alert.raised_at) for alert in waiting if alert.plant_id == plant.pk]
        own = [each for each in records if each.line.plant_id == plant.pk]
        worst = min((each.standing for each in own), key=lambda s: s.urgency, default=None)
        named = [f"{plant}\n{plant.organisation}", worst and worst.title]
        rows.append([*named, *Tally.of(own), len(days), min(days, default=None)])
    header = [_("Plant"), _("Worst line"), *Tally.header(), _("Open alerts"), _("Oldest")]
    return tables.Table(_("Plants"), header, rows, "wl")
