from ingrade.issued.models.reports import Issue, Report, Side, Signature, Watch
from ingrade.issued.models.schedules import Schedule

__all__ = ["Issue", "Report", "Schedule", "Side", "Signature", "Watch"]
