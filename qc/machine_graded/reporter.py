"""A machine-graded line's results, as reports give them."""

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction
from typing import ClassVar

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ingrade.reports import Block, Facts, Sheet
from ingrade.standards import msr
from ingrade.ui.charts import Chart
from ingrade.ui.figures import converted, figure, unit_label
from qc.checks.history import Plans
from qc.control_chart import control_chart
from qc.coverage import LONGEST_PERIOD, Sampled
from qc.entries import EARLIEST
from qc.models import Episode, Line, Lot, PlanVersion, Result, Sample
from qc.models.samples import MODES
from qc.reports.basis import Scope
from qc.reports.record import Test
from qc.sampling import Period, periods
from qc.wording import Badge, badge_of, causes_sentence


class MachineGradedReporter:
    verdict_fields: ClassVar[Sequence[str]] = (
        "version",
        "cusum",
        "low",
        "broken",
        "signals",
        "result",
        "status",
    )

    def __init__(self, line: Line, si: bool) -> None:
        self.line, self.si = line, si
        self.versions = {version.pk: version for version in line.plans.all()}

    def badge(self, result: Result) -> Badge:
        return badge_of(result, self.versions[result.version_id].plan)

    def figures(self, result: Result) -> str:
        said = []
        if result.measured:
            values = {
                "e": figure(result.mean, "moe", self.si),
                "low": result.low,
                "n": result.measured,
            }
            said.append(_("E %(e)s, %(low)d of %(n)d low") % values)
        if result.proofed:
            said.append(_("%(broken)d of %(proofed)d broke") % vars(result))
        return ", ".join(said)

    def statistics(self, results: Sequence[Result]) -> list[tuple[object, object]]:
        """Of the routine samples, since retests follow trouble and would skew them."""
        routine = [result for result in results if result.result == msr.Result.NONE]
        found: list[tuple[object, object]] = [(_("Routine samples"), f"{len(routine):,}")]
        if measured := sum(result.measured for result in routine):
            mean = Fraction(sum(result.moe_sum for result in routine), measured)
            grade = self.versions[routine[-1].version_id].plan.e
            values = {"mean": figure(mean, "moe", self.si), "e": figure(grade, "moe", self.si)}
            found.append((_("Mean E"), _("%(mean)s, against the grade's %(e)s") % values))
            found.append((_("Under the minimum E"), _share(sum(r.low for r in routine), measured)))
        for mode, name in (
            (msr.Mode.BENDING, _("Broke in bending")),
            (msr.Mode.TENSION, _("Broke in tension")),
        ):
            own = [result for result in routine if result.sample.mode == mode]
            if proofed := sum(result.proofed for result in own):
                found.append((name, _share(sum(result.broken for result in own), proofed)))
        return found

    def charts(self, results: Sequence[Result]) -> list[Chart]:
        return [control_chart(self.line, results, si=self.si)]

    def limits(self, version: PlanVersion) -> Block:
        plan, si = version.plan, self.si
        counts = vars(plan) | {"min_e": figure(plan.min_e, "moe", si)}
        counts |= {
            "reference": figure(plan.cusum_reference, "moe", si),
            "limit": figure(plan.cusum_limit, "stress", si),
            "mean": figure(plan.retest_mean, "moe", si),
            "fb": figure(plan.fb, "stress", si),
        }
        hourly = _("%(sample_size)d pieces every %(sampling_hours)s hours")
        rules = [
            (_("Sampling"), hourly if plan.sampling_hours else _("%(sample_size)d pieces a shift")),
            (_("Mean E"), _("CUSUM with the reference %(reference)s and the limit %(limit)s")),
            (
                _("Minimum E"),
                _(
                    "%(min_e)s. A signal at %(low_in_sample)d low pieces in a sample, or at "
                    "a low piece in each of %(low_run)d samples running"
                ),
            ),
            (
                _("Strength"),
                _(
                    "Proof stress of %(bending_factor)s × Fb of %(fb)s. A signal at "
                    "%(breaks_in_sample)d breaks in a sample, or at a break in each of "
                    "%(break_run)d samples running"
                ),
            ),
            (
                _("Retest"),
                _(
                    "%(retest_size)d pieces, against a mean E of %(mean)s, with at most "
                    "%(retest_low)d low and %(retest_breaks)d broken"
                ),
            ),
        ]
        if plan.tension_daily:
            counts["ft"] = figure(plan.ft, "stress", si)
            rules.append((_("Tension"), _("Daily, at %(tension_factor)s × Ft of %(ft)s")))
        return Facts([(name, rule % counts) for name, rule in rules])

    def sheet(self, tests: Sequence[Test]) -> Sheet:
        si, zone = self.si, self.line.plant.zone
        header = [_("Tested"), _("Sample"), _("Purpose"), _("Test"), _("Lots"), _("Verdict")]
        header += [
            f"{_('Mean E')} ({unit_label('moe', si)})",
            f"{_('CUSUM')} ({unit_label('stress', si)})",
        ]
        header += [_("With an E"), _("Low"), _("Proof-loaded"), _("Broke"), _("Plan version")]
        rows = []
        for sample, result, badge in tests:
            row: list[object] = [sample.tested_at.astimezone(zone), sample.label]
            row += [sample.get_purpose_display(), sample.get_mode_display()]
            row += [", ".join(sample.lots), badge.text]
            if result:
                row += [
                    result.mean and converted(result.mean, "moe", si),
                    converted(result.sum, "stress", si),
                ]
                row += [result.measured, result.low, result.proofed, result.broken]
                row.append(self.versions[result.version_id].number)
            rows.append(row)
        formats = {6: "0.00" if si else "0.000", 7: "#,##0.0" if si else "#,##0"}
        return Sheet(self.line.code, header, rows, formats, charted=[6, 7])

    def cause(self, episode: Episode) -> str:
        return causes_sentence(episode.signals)

    def missed(self, scope: Scope) -> list[tuple[str, datetime, datetime]]:
        """Each is counted in the period in which its time ran out."""
        period, plans = scope.period, Plans(self.line)
        owed: dict[Period, None] = {}
        for run in scope.runs.select_related("end"):
            starts = max(run.started_at, period.starts - LONGEST_PERIOD)
            ends = min(run.ended_at or period.ends, period.ends)
            ran = periods(self.line, plans, starts, ends) if starts < ends else ()
            owed |= {each: None for each in ran if period.starts < each.ends <= period.ends}
        sampled = Sampled(self.line, plans, list(owed), EARLIEST)
        return [(str(dict(MODES)[p.mode]), p.starts, p.ends) for p in owed if p not in sampled]

    def retests(self, lot: Lot) -> QuerySet[Sample]:
        during = Q(pk__in=[])
        for starts, ends in lot.holds.values_list("episode__started_at", "episode__ended_at"):
            during |= Q(tested_at__gte=starts) & (Q(tested_at__lte=ends) if ends else Q())
        return Sample.objects.filter(during, line=self.line, purpose=msr.Purpose.RETEST)


def _share(count: int, pieces: int) -> str:
    values = {"count": f"{count:,}", "pieces": f"{pieces:,}", "share": 100 * count / pieces}
    return _("%(count)s of %(pieces)s pieces (%(share).1f %%)") % values
