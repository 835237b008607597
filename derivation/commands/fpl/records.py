"""The fixed-column files of GTR-126, in which `.` is a missing value."""

import codecs
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from ingrade.standards import InputError
from ingrade.tables import Problem, TableError

# Each field's first and last column, counted from 1 as the report does.
Layout = Mapping[str, tuple[int, int]]

_NUMBER = re.compile(r"[-+]?([0-9]{1,12}\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")


@dataclass(frozen=True)
class Record:
    file: str
    row: int
    fields: Mapping[str, str]

    def refusal(self, field: str, cause: str) -> TableError:
        return TableError([Problem(self.row, field, cause, self.file)])

    def missing(self, field: str) -> bool:
        return self.fields[field] in ("", ".")

    def number(self, field: str, low: float = -math.inf, high: float = math.inf) -> float:
        """NaN if missing; otherwise it must be above `low` and not above `high`."""
        if self.missing(field):
            return math.nan
        text = self.fields[field]
        if not _NUMBER.fullmatch(text):
            raise self.refusal(
                field, f"{text!r} isn't a number. Write a missing value as a period."
            )
        if not low < float(text) <= high:
            limits = f"above {low:g}" + f" and at most {high:g}" * (high < math.inf)
            raise self.refusal(
                field, f"{text} must be {limits}. Write a missing value as a period."
            )
        return float(text)


def read_lines(path: Path) -> list[tuple[int, str]]:
    """The lines that aren't blank, with their numbers."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}.") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    lines = enumerate(text.removesuffix("\x1a").splitlines(), 1)  # DOS ends a file with Ctrl-Z
    if found := [(row, line.rstrip()) for row, line in lines if line.strip()]:
        return found
    raise InputError(f"{path.name} is empty.")


def read_records(path: Path, layout: Layout) -> list[Record]:
    """A line that is out of its columns is split at its spaces, so that no digit is cut off."""
    records = []
    for row, line in read_lines(path):
        fields = _by_columns(line, layout) or line.split()
        if len(fields) != len(layout):
            places = ", ".join(
                f"{name} in {first}-{last}" for name, (first, last) in layout.items()
            )
            raise TableError([Problem(row, "", f"The columns must be: {places}.", path.name)])
        records.append(Record(path.name, row, dict(zip(layout, fields, strict=True))))
    return records


def _by_columns(line: str, layout: Layout) -> list[str] | None:
    fields, end = [], 0
    for first, last in layout.values():
        if line[end : first - 1].strip():
            return None
        fields.append(line[first - 1 : last].strip())
        end = last
    run_together = any(len(field.split()) > 1 for field in fields[1:])
    cut_short = not fields[-1] and len(line.split()) == len(layout)
    unsplit = not any(fields[1:])
    return (
        None
        if "\t" in line or line[end : end + 1].strip() or run_together or cut_short or unsplit
        else fields
    )


def fixed(value: float, places: int, width: int = 0) -> str:
    """With ties to even, as the report prints them, and a period for a missing value."""
    text = "." if math.isnan(value) else f"{Decimal(f'{value:.9f}'):.{places}f}"
    return text.rjust(width)
