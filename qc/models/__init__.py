from qc.models.decisions import Decision
from qc.models.episodes import Episode, Hold
from qc.models.grades import Grade
from qc.models.lines import Line
from qc.models.plans import PlanApproval, PlanVersion
from qc.models.results import Checkpoint, Result
from qc.models.samples import ImportBatch, Piece, Publication, Sample, Void

__all__ = [
    "Checkpoint",
    "Decision",
    "Episode",
    "Grade",
    "Hold",
    "ImportBatch",
    "Line",
    "Piece",
    "PlanApproval",
    "PlanVersion",
    "Publication",
    "Result",
    "Sample",
    "Void",
]
