"""A file's rows as samples, the same for `ingrade chart` and for an import. No Django here."""

from qc.sample_table.columns import SampleColumns
from qc.sample_table.objects import SampleRows
from qc.sample_table.pieces import to_piece
from qc.sample_table.reader import SampleFile, read_samples

__all__ = ["SampleColumns", "SampleFile", "SampleRows", "read_samples", "to_piece"]
