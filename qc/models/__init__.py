from qc.models.calendars import PastCalendar
from qc.models.decisions import Decision
from qc.models.episodes import Episode, Hold
from qc.models.grades import Grade
from qc.models.lines import Line
from qc.models.lots import Disposition, Lot, LotHold, LotMention, Shipment
from qc.models.machines import Calibration, CalibrationVoid, Check, Machine, SettingChange
from qc.models.plans import PlanApproval, PlanVersion
from qc.models.results import Checkpoint, Result
from qc.models.runs import Run, RunEnd, RunLine
from qc.models.samples import ImportBatch, Piece, Publication, Sample, Void

__all__ = [
    "Calibration",
    "CalibrationVoid",
    "Check",
    "Checkpoint",
    "Decision",
    "Disposition",
    "Episode",
    "Grade",
    "Hold",
    "ImportBatch",
    "Line",
    "Lot",
    "LotHold",
    "LotMention",
    "Machine",
    "PastCalendar",
    "Piece",
    "PlanApproval",
    "PlanVersion",
    "Publication",
    "Result",
    "Run",
    "RunEnd",
    "RunLine",
    "Sample",
    "SettingChange",
    "Shipment",
    "Void",
]
