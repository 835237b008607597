"""How a report stands, the same on its page and in the API."""

from typing import Literal

from ingrade.issued.models import Report
from ingrade.jobs.health import Progress, progress_of

State = Literal["issued", "preparing", "failed"]


def state_of(report: Report) -> State:
    progress = progress_of(report)
    if progress == Progress.FAILED:
        return "failed"
    return "issued" if progress == Progress.DONE else "preparing"
