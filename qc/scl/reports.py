"""The cumulative evaluation (D5456 10.6) as it stands at the end of a period."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from derivation.scl.models import CertifiedValues
from ingrade.accounts.models import User
from ingrade.issued.kinds import Content, register, worst
from ingrade.issued.periods import Period
from ingrade.reports import Block, Grid, Heading, Sheet
from ingrade.standards.d5456.control import Measure
from ingrade.ui.figures import plant_time
from qc.checks.history import Plans
from qc.models import Line
from qc.reports.base import OfLine
from qc.reports.line import line_facts, standing_text
from qc.scl.evaluation import report, wording
from qc.scl.evaluation.findings import findings_of
from qc.scl.evaluation.period import Data, period_at, read_data
from qc.scl.evaluation.period import Period as Evaluated
from qc.scl.program import plan_of
from qc.scl.wording import converted, heading


class CumulativeEvaluation(OfLine):
    name = "evaluation"
    title = gettext_lazy("Cumulative evaluation")
    about = gettext_lazy(
        "Whether an SCL product's tests support its design values, on all the data from the last "
        "formal evaluation to the end of the period."
    )
    order = 50

    def subjects(self, user: User) -> QuerySet[Line]:
        return super().subjects(user).exclude(scl_product=None)

    def basis(self, subject: Line, period: Period) -> dict[str, str]:
        """It rests on the samples alone, so it needn't wait for the checks."""
        return {"data": _read(subject, period)[2].digest}

    def changes(
        self, subject: Line, period: Period, since: datetime, parts: Collection[str]
    ) -> Iterator[str]:
        whole = replace(period, starts=_read(subject, period)[1].starts)
        said = list(super().changes(subject, whole, since, ["samples"]))
        if "data" in parts:
            yield from said or [_("The lots that are left out have changed.")]

    def content(self, subject: Line, period: Period, *, si: bool) -> Content:
        (record,) = self.records(subject, period, si)
        values, evaluated, data = _read(subject, period)
        findings = findings_of(values.values, plan_of(Plans(subject).at(period.ends)), data)
        told, plant = wording.conclusion(findings, si), subject.plant
        formal = _("This report is no formal evaluation, and changes no design value.")
        blocks: list[Block] = [*report.body(findings, data.rows, si), *_formal(subject, period)]
        return Content(
            tone=worst([told["tone"]]),
            summary=f"{_('On these data: %s.') % told['title']} {told['text']} {formal}",
            facts=[
                (_("Data from"), plant_time(evaluated.starts, plant)),
                (_("Standard"), "ASTM D5456, 10.6"),
                (_("Design values"), values),
                *line_facts(record),
                (_("Lots tested"), f"{findings['lots']:,}"),
                (_("Lots downgraded or rejected"), f"{findings['rejected_lots']:,}"),
                (_("Formal evaluation due"), evaluated.due_on),
                (_("The line when issued"), standing_text(record)),
            ],
            blocks=blocks,
            sheets=list(_sheets(findings, data, si)),
        )


def _read(line: Line, period: Period) -> tuple[CertifiedValues, Evaluated, Data]:
    values, evaluated = period_at(line, period.ends)
    return values, evaluated, read_data(line, evaluated, period.ends - datetime.resolution)


def _formal(line: Line, period: Period) -> Iterator[Block]:
    signed = line.evaluations.filter(signature__at__lt=period.ends).select_related("signature__by")
    rows = [
        [
            each,
            plant_time(each.ends, line.plant),
            wording.conclusion(each.findings)["title"],
            each.signature.by,
        ]
        for each in signed.defer("data")
    ]
    if rows:
        yield Heading(_("Formal evaluations"), clause="10.6.1")
        yield Grid(["", _("Data up to"), _("Conclusion"), _("Signed by")], rows, "llwl")


def _sheets(findings: wording.Value, data: Data, si: bool) -> Iterator[Sheet]:
    values = findings["values"]
    rows = [[label, *cells] for label, cells in wording.table(values, si)]
    yield Sheet(_("Values in force"), ["", *map(wording.symbol, values)], rows)
    for value in values:
        measure = Measure(value["measure"])
        header = [_("Tested"), _("Lot"), _("Raw: %s") % heading(measure, si), _("Adjusted")]
        pieces = [
            [
                date.fromisoformat(row["day"]),
                row["lot"],
                *(converted(each, measure, si) for each in (raw, raw * value["ratio"])),
                row["left_out"],
                row["why"],
            ]
            for row in data.rows
            for raw in row["raw"].get(measure, ())
        ]
        yield Sheet(wording.symbol(value), [*header, _("Left out"), _("Why")], pieces, charted=[3])


register(CumulativeEvaluation())
