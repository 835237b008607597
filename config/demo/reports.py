"""Two schedules, and two reports: one of them signed for the plant."""

from datetime import time

from config.demo.people import Cast
from ingrade.issued.actions.issuing import issue_now
from ingrade.issued.actions.requests import checked_period, report_for
from ingrade.issued.actions.schedules import start_schedule
from ingrade.issued.actions.signing import sign_issue
from ingrade.issued.periods import Every
from qc.reports.plant import PlantQc
from qc.reports.shift import ShiftSummary


def create_reports(cast: Cast) -> None:
    """Call it once the checks have run."""
    manager, plant = cast.actor("manager"), cast.plant
    for kind, every, readers in (
        (ShiftSummary(), Every.DAY, ["manager"]),
        (PlantQc(), Every.MONTH, ["manager", "inspector"]),
    ):
        start_schedule(manager, kind, plant, every, time(7), recipients=readers)
        report = report_for(kind, plant, checked_period(kind, plant, None, None), si=False)
        issue = issue_now(manager, report)
    sign_issue(manager, issue, "Reviewed against the simulated shift sheets.")
