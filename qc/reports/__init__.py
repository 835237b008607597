from ingrade.issued.kinds import register
from qc.reports.agency import AgencySummary
from qc.reports.line import LineReport
from qc.reports.lots import LotRecord, LotRecords
from qc.reports.plant import PlantQc
from qc.reports.shift import ShiftSummary

register(ShiftSummary(), PlantQc(), LineReport(), LotRecord(), LotRecords(), AgencySummary())
