from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.alerts.findings import report
from ingrade.standards import InputError, msr
from ingrade.standards.msr.grades import same_grade
from ingrade.standards.units import Reading
from qc.checks import findings, lot_holds
from qc.checks.clock import moment
from qc.checks.history import Plans
from qc.control_chart import points_of
from qc.coverage import lots_stood_for
from qc.entries import Entry, PieceEntry
from qc.kinds import Faults, Kind, Plan, View
from qc.machine_graded import files
from qc.machine_graded.archive import add_results
from qc.machine_graded.clearing import clearing
from qc.machine_graded.readings import checked_readings
from qc.machine_graded.replay import MachineGradedReplay
from qc.machine_graded.reporter import MachineGradedReporter
from qc.machine_graded.standing import standing
from qc.models import Episode, Line, Lot, LotMention, PlanVersion, Result
from qc.sampling import periods
from qc.views.tables import result_rows

_LEAST_PSI = {"min_e": 100_000, "cusum_limit": 1000}


class MachineGraded(Kind):
    name = "machine_graded"
    tabs = (
        ("today", _("Today"), "qc:line"),
        ("lots", _("Lots"), "qc:lots"),
        ("history", _("History"), "qc:history"),
        ("trends", _("Trends"), "qc:trends"),
        ("plan", _("Plan"), "qc:plan"),
        ("sheet", _("Blank sheet"), "qc:sheet"),
    )
    reporter = MachineGradedReporter
    unflagged = Q()
    without_signal = Q(result__signals=0)

    read_file = staticmethod(files.read_file)
    expected_columns = staticmethod(files.expected_columns)
    pieces_needed = staticmethod(files.pieces_needed)
    replay = staticmethod(MachineGradedReplay)
    points = staticmethod(points_of)
    add_results = staticmethod(add_results)
    standing = staticmethod(standing)
    clearing = staticmethod(clearing)
    stood_for = staticmethod(lots_stood_for)
    finding = staticmethod(findings.finding_of)
    hold_new_lots = staticmethod(lot_holds.hold_new_lots)

    @property
    def method_version(self) -> int:
        return msr.METHOD_VERSION

    def product(self, line: Line) -> str:
        return f"{line.grade} {line.size} {line.species}"

    def makes(self, line: Line, grade: str, size: str) -> bool:
        return (not grade or same_grade(grade, line.grade_values.name)) and size in ("", line.size)

    def since(self, line: Line) -> datetime | None:
        return None if line.state.since is None else moment(line.state.since)

    def read_plan(self, version: PlanVersion) -> Plan:
        return version.plan

    def check_change(self, latest: PlanVersion, plan: Plan) -> None:
        """Agencies' tables are often in thousands, and such a minimum E would never signal."""
        assert isinstance(plan, msr.Plan)
        for name, least in _LEAST_PSI.items():
            if getattr(plan, name) < least:
                message = gettext("This looks like thousands. Give it in psi, %(least)s or more.")
                raise InputError(message % {"least": f"{least:,}"}, field=name)

    def require_believable(self, entry: Entry, line: Line) -> None:
        """Only the entry page asks about an unusual E."""

    def check_sample(self, entry: Entry, version: PlanVersion) -> None:
        if entry.mode not in list(msr.Mode):
            raise InputError(gettext("This line is tested in bending or tension."), field="mode")

    def checked_readings(
        self, piece: PieceEntry, mode: str, line: Line, version: PlanVersion
    ) -> Mapping[str, Reading]:
        return checked_readings(piece, msr.Mode(mode), line, version.plan)

    def import_help(self, line: Line) -> str:
        return gettext("One row a piece, or one row a sample with the columns E1, E2 and so on.")

    def results(self, line: Line) -> QuerySet[Result]:
        return line.results.all()

    def faults(self, result: Mapping[str, Any]) -> Faults:
        has_failed = bool(result["signals"]) or result["result"] == msr.Result.FAILED
        return Faults(has_failed, result["low"] + result["broken"])

    def prefetch_standing(self, lines: Sequence[Line]) -> None:
        """It needs nothing else."""

    def alert_key(self, episode: Episode) -> str:
        return episode.key

    def check_renumbering(self, lot: Lot) -> None:
        """Its holds go by time, and stay with it."""

    def lots_settled(self, line: Line, lots: Sequence[Lot]) -> None:
        """The cycle depends on tests alone."""

    def hold_lifted(self, line: Line, episode: Episode) -> None:
        lot_holds.hold_lots(episode, line.revision)
        report([findings.finding_of(episode)])

    def page(self, name: str, usual: View) -> View:
        return usual

    def tests_of(self, lot: Lot) -> dict[str, Any]:
        line = lot.line
        owed = list(periods(line, Plans(line), lot.started_at, lot.ended_at))
        in_time = Q(
            tested_at__gte=min(p.starts for p in owed), tested_at__lt=max(p.ends for p in owed)
        )
        named = Q(sample__in=LotMention.objects.filter(key=lot.key).values("sample"))
        matched = line.results.select_related("sample").filter(in_time | named)
        return {"tests_template": "qc/lot_tests.html", "rows": result_rows(line, matched[:100])}


KIND = MachineGraded()
