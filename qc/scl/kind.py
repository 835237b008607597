from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.errors import Refused
from ingrade.standards import msr
from ingrade.standards.d5456 import control
from ingrade.standards.d5456.control import verdicts
from qc.kinds import Faults, Kind, Plan, View
from qc.models import Episode, Line, Lot, PlanVersion, Sample
from qc.models.lots import lot_key
from qc.scl import doubts, files, readings
from qc.scl.archive import add_results
from qc.scl.checks import findings, holds
from qc.scl.checks.replay import SclReplay
from qc.scl.clearing import clearing
from qc.scl.control_chart import points_of
from qc.scl.evaluation.running import queue_evaluation
from qc.scl.models import Outcome, SclResult
from qc.scl.program import Program, opened_at, plan_of, product_of
from qc.scl.reporter import SclReporter
from qc.scl.standing import prefetch_standing, standing
from qc.scl.views import corrective, history, line, plans, samples, tables

_PAGES: dict[str, View] = {
    "line": line.line_page,
    "live": line.live,
    "history": history.history,
    "plan": plans.plan_page,
    "plan_version": plans.plan_page,
    "propose_plan": plans.propose,
    "corrective_action": corrective.corrective_action,
    "sample": samples.sample_page,
    "correct": samples.correct,
}


class Scl(Kind):
    name = "scl"
    tabs = (
        ("today", _("Today"), "qc:line"),
        ("lots", _("Lots"), "qc:lots"),
        ("history", _("Charts"), "qc:history"),
        ("evaluation", _("Evaluation"), "scl_qc:evaluations"),
        ("plan", _("Plan"), "qc:plan"),
        ("records", _("Records"), "scl_qc:records"),
    )
    reporter = SclReporter
    unflagged = Q(key__startswith="scl-margin:") | Q(key__startswith="scl-due:")
    without_signal = Q(scl_result__outcome=Outcome.PASSED)

    read_plan = staticmethod(plan_of)
    check_sample = staticmethod(readings.check_sample)
    require_believable = staticmethod(doubts.require_believable)
    checked_readings = staticmethod(readings.checked_readings)
    read_file = staticmethod(files.read_file)
    expected_columns = staticmethod(files.expected_columns)
    pieces_needed = staticmethod(files.pieces_needed)
    replay = staticmethod(SclReplay)
    prefetch_standing = staticmethod(prefetch_standing)
    points = staticmethod(points_of)
    add_results = staticmethod(add_results)
    standing = staticmethod(standing)
    clearing = staticmethod(clearing)
    finding = staticmethod(findings.finding_of)
    hold_new_lots = staticmethod(holds.settle_lots)

    @property
    def method_version(self) -> int:
        return verdicts.METHOD_VERSION

    def product(self, line: Line) -> str:
        return product_of(line).name

    def makes(self, line: Line, grade: str, size: str) -> bool:
        """A billet is cut to many sizes, and mills have their own names for a product."""
        return True

    def since(self, line: Line) -> datetime:
        return opened_at(line)

    def check_change(self, latest: PlanVersion, plan: Plan) -> None:
        assert isinstance(plan, control.Plan)
        if _certified(plan) != _certified(plan_of(latest)):
            raise Refused(gettext("Ratios and control levels change only with the design values."))

    def import_help(self, line: Line) -> str:
        return gettext("One row a piece, with a column for each test that it had.")

    def results(self, line: Line) -> QuerySet[SclResult]:
        return line.scl_results.all()

    def faults(self, result: Mapping[str, Any]) -> Faults:
        return Faults(result["outcome"] == Outcome.FAILED)

    def alert_key(self, episode: Episode) -> str:
        return episode.failure.series.key

    def stood_for(self, sample: Sample) -> list[Lot]:
        source = sample.line.lots.filter(key=lot_key(sample.lots[0])).first()
        if source is None or sample.purpose == msr.Purpose.RETEST:
            return [source] if source else []
        return Program(sample.line).reached(control.QaTest(sample.mode), source)

    def check_renumbering(self, lot: Lot) -> None:
        """Results go by the number, so a new one would part a lot from its failure."""
        if lot.line.failures.filter(lot_key=lot.key).exists() or lot.holds.exists():
            raise Refused(gettext("A lot that has been held keeps its number."))
        if lot.line.scl_results.filter(lot_key=lot.key).exists():
            raise Refused(gettext("Samples give this number. Correct the lot on them first."))

    def lots_settled(self, line: Line, lots: Sequence[Lot]) -> None:
        queue_evaluation(line)
        holds.settle_lots(line, lots)

    def hold_lifted(self, line: Line, episode: Episode) -> None:
        holds.settle(Program(line), [episode.failure])

    def page(self, name: str, usual: View) -> View | None:
        return _PAGES.get(name)

    def tests_of(self, lot: Lot) -> dict[str, Any]:
        return tables.tests_of(lot)


def _certified(plan: control.Plan) -> object:
    levels = {measure: (each.ratio, each.level) for measure, each in plan.limits.items()}
    return plan.product_type, plan.values_version, levels


KIND = Scl()
