"""An SCL line's results, as reports give them."""

from collections.abc import Sequence
from datetime import datetime
from statistics import fmean, stdev
from typing import ClassVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingrade.reports import Block, Grid, Sheet
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.ui.charts import Chart
from qc.models import Episode, Line, Lot, PlanVersion, Sample
from qc.reports.basis import Scope
from qc.reports.record import Test
from qc.scl import wording
from qc.scl.control_chart import control_chart
from qc.scl.forms.plans import LIMITS
from qc.scl.models import SclResult
from qc.scl.program import plan_of
from qc.scl.views.plans import limit_rows
from qc.scl.views.tables import badge_of, means_text
from qc.wording import Badge


class SclReporter:
    verdict_fields: ClassVar[Sequence[str]] = ("version", "outcome", "figures")

    def __init__(self, line: Line, si: bool) -> None:
        self.line, self.si = line, si

    def badge(self, result: SclResult) -> Badge:
        return badge_of(result)

    def figures(self, result: SclResult) -> str:
        return "; ".join(
            filter(None, [means_text(result, self.si), wording.causes_text(result.causes)])
        )

    def statistics(self, results: Sequence[SclResult]) -> list[tuple[object, object]]:
        """Of the routine samples' adjusted results."""
        routine = [result.figures for result in results if not result.is_retest]
        found: list[tuple[object, object]] = []
        for measure in Measure:
            if pieces := [v for each in routine for v in each.get(measure, {}).get("adjusted", ())]:
                mean, least = (wording.figure(f(pieces), measure, self.si) for f in (fmean, min))
                values = {"n": f"{len(pieces):,}", "mean": mean, "least": least}
                said = _("Pieces: %(n)s. Mean %(mean)s, lowest %(least)s") % values
                if len(pieces) > 1 and fmean(pieces):
                    said += _(", COV %.1f %%") % (100 * stdev(pieces) / fmean(pieces))
                found.append((wording.MEASURES[measure], said))
        basis = _("Routine samples, each result adjusted by the plan's ratio")
        return [(_("Basis"), basis), *found] if found else []

    def charts(self, results: Sequence[SclResult]) -> list[Chart]:
        by_test = ([result for result in results if result.test == test] for test in QaTest)
        return [chart for own in by_test if (chart := control_chart(self.line, own, si=self.si))]

    def limits(self, version: PlanVersion) -> Block:
        rows = [[name, *cells] for name, cells in limit_rows(plan_of(version), self.si).items()]
        return Grid(["", _("Ratio"), _("Control level"), *LIMITS.values()], rows, "w")

    def sheet(self, tests: Sequence[Test]) -> Sheet:
        si, zone = self.si, self.line.plant.zone
        numbers = {version.pk: version.number for version in self.line.plans.all()}
        measures = [m for m in Measure if any(t.result and m in t.result.figures for t in tests)]
        header = [_("Tested"), _("Sample"), _("Purpose"), _("Test"), _("Lot"), _("Verdict")]
        header += [_("Plan version"), *(_("%s, mean") % wording.heading(m, si) for m in measures)]
        rows = []
        for sample, result, badge in tests:
            row: list[object] = [sample.tested_at.astimezone(zone), sample.label]
            row += [sample.get_purpose_display(), sample.get_mode_display()]
            row += [", ".join(sample.lots), badge.text]
            if result:
                means = {m: each["mean"] for m, each in result.figures.items()}
                row.append(numbers[result.version_id])
                row += [
                    wording.converted(means[m], m, si) if m in means else None for m in measures
                ]
            rows.append(row)
        decimals = {7 + n: wording.shown_as(each, si)[1] for n, each in enumerate(measures)}
        formats = {at: f"#,##0.{'0' * count}".rstrip(".") for at, count in decimals.items()}
        return Sheet(self.line.code, header, rows, formats, charted=list(formats)[:3])

    def cause(self, episode: Episode) -> str:
        failure = episode.failure
        values = {"lot": failure.lot_number, "test": wording.name_of(failure.test)}
        values["causes"] = wording.causes_text(failure.causes)
        return _("Lot %(lot)s failed in %(test)s (%(causes)s).") % values

    def missed(self, scope: Scope) -> list[tuple[str, datetime, datetime]]:
        """Its lots owe the tests, so one that is missing shows as a lot that isn't cleared."""
        return []

    def retests(self, lot: Lot) -> QuerySet[Sample]:
        """The lot's own tests have them."""
        return Sample.objects.none()
