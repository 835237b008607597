"""The sizes past which a file is refused, before any long work."""

from ingrade.tables.errors import TableError, refusal

FILE_BYTES = 200_000_000
ROWS = 2_000_000
UNPACKED_BYTES = 1_000_000_000
SHEET_CELLS = 30_000_000  # a sheet is held as a full rectangle, at 32 bytes a cell
LINE_BYTES = 1_000_000
HEAD_ROWS = 200  # the header is looked for in these


def too_many_rows() -> TableError:
    return refusal(f"The file has more than {ROWS:,} rows, which is the limit. Split it.")


def too_large() -> TableError:
    return refusal(f"The file is over {FILE_BYTES / 1e6:g} MB, which is the limit. Split it.")
