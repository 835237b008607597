from derivation.models.data_sets import DataSet, Void
from derivation.models.decisions import Approval, Override, Publication, Withdrawal
from derivation.models.derivations import Derivation, Progress, Result, Source, Workbook
from derivation.models.pieces import Batch, Exclusion, Piece, Reinstatement

__all__ = [
    "Approval",
    "Batch",
    "DataSet",
    "Derivation",
    "Exclusion",
    "Override",
    "Piece",
    "Progress",
    "Publication",
    "Reinstatement",
    "Result",
    "Source",
    "Void",
    "Withdrawal",
    "Workbook",
]
