"""The alerts of an SCL line, other than its failures."""

from collections.abc import Sequence
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from ingrade.alerts.findings import Finding
from ingrade.alerts.models import Severity
from ingrade.ui.figures import plant_time
from qc.models import Line
from qc.notices import notice
from qc.scl.models import Record
from qc.scl.program import Window
from qc.scl.wording import name_of


def tests_missed(key: str, line: Line, test: str, windows: Sequence[Window]) -> Finding:
    summary = _("No full %(test)s sample stands for the lots made from %(starts)s to %(ends)s.") % {
        "test": name_of(test),
        "starts": plant_time(windows[0][0], line.plant),
        "ends": plant_time(windows[-1][1], line.plant),
    }
    title = _("the %s test was missed") % name_of(test)
    return notice(key, line, Severity.WARNING, title, summary, grounds=len(windows))


def missed_no_more(key: str, line: Line) -> Finding:
    summary = _("A sample for this time has since been entered.")
    return notice(key, line, Severity.NOTICE, _("a test was missed"), summary, cause_gone=True)


def calibration_failed(line: Line, record: Record) -> Finding:
    summary = _(
        "%(subject)s failed its calibration on %(day)s: %(text)s "
        "Lots tested since then wait until it passes. Review the tests since it last did."
    ) % {"subject": record.subject, "day": record.day.isoformat(), "text": record.text}
    key, url = f"scl-calibration:{record.pk}", reverse("scl_qc:records", args=[line.code])
    return notice(key, line, Severity.WARNING, _("a calibration failed"), summary, url=url)


def evaluation_due(line: Line, due_on: date, *, is_late: bool) -> Finding:
    title = _("the cumulative evaluation is overdue") if is_late else _("an evaluation is due")
    summary = _("The design values must be affirmed or reduced by %s. A draft awaits the agency.")
    return notice(
        f"scl-due:{line.pk}:{due_on}",
        line,
        Severity.WARNING if is_late else Severity.NOTICE,
        title,
        summary % due_on.isoformat(),
        url=reverse("scl_qc:evaluations", args=[line.code]),
        grounds=is_late,
    )


def evaluation_done(key: str, line: Line) -> Finding:
    summary = _("An evaluation or a qualification has since begun a new period.")
    url = reverse("scl_qc:evaluations", args=[line.code])
    title = _("the cumulative evaluation")
    return notice(key, line, Severity.NOTICE, title, summary, url=url, cause_gone=True)


def margin(key: str, line: Line, warning: str, *, is_short: bool) -> Finding:
    """The summary has no figure, or every sample would add a note to the alert."""
    title = _("a design value is not supported") if is_short else _("a design value is at risk")
    severity = Severity.CRITICAL if is_short else Severity.WARNING
    url = reverse("scl_qc:evaluations", args=[line.code])
    return notice(key, line, severity, title, warning, url=url, grounds=is_short)


def margin_restored(key: str, line: Line) -> Finding:
    summary = _("The running evaluation gives no warning for this value now.")
    url = reverse("scl_qc:evaluations", args=[line.code])
    title = _("a design value was at risk")
    return notice(key, line, Severity.NOTICE, title, summary, url=url, cause_gone=True)


def values_reduced(line: Line, number: int, changes: str, url: str) -> Finding:
    summary = _(
        "%s The control level has moved with them. Change the marks and the literature, and "
        "review the lots in stock and the design values that have no daily test."
    )
    key, title = f"scl-reduced:{line.pk}:{number}", _("design values were reduced")
    return notice(key, line, Severity.CRITICAL, title, summary % changes, url=url)
