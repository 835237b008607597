from ingrade.issued.kinds import annex, register
from monitoring.reports.status import MonitoringStatus, programs_of

register(MonitoringStatus())
annex("agency")(programs_of)
