"""A file's rows as samples, the same for `ingrade chart` and for an import. No Django here."""

from qc.sample_table.pieces import to_piece
from qc.sample_table.reader import SampleFile, SampleRows, read_samples
from qc.sample_table.rows import PieceRow

__all__ = ["PieceRow", "SampleFile", "SampleRows", "read_samples", "to_piece"]
