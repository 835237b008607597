from qc.scl.models.evaluations import Evaluation, RunningEvaluation, Signature
from qc.scl.models.records import Record
from qc.scl.models.results import Failure, Outcome, SclResult

__all__ = [
    "Evaluation",
    "Failure",
    "Outcome",
    "Record",
    "RunningEvaluation",
    "SclResult",
    "Signature",
]
