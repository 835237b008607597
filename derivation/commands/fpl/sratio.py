"""SRATIO (GTR-126 E.2)."""

import argparse
import math
from pathlib import Path

from derivation.commands.fpl.records import Record, fixed, read_records
from ingrade.console import Output
from ingrade.standards import InputError
from ingrade.standards.d1990 import strength_ratio

_LAYOUT = {
    "id": (1, 10),
    "thickness": (12, 16),
    "width": (18, 23),
    "code": (27, 28),
    "extent": (30, 31),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="id, thickness, width, code and extent")


def run(args: argparse.Namespace) -> Output:
    lines, pieces = [], []
    for record in read_records(args.file, _LAYOUT):
        record.number("thickness", 0)
        ratio = _ratio(record)
        name, thickness, width, code, extent = (text or "." for text in record.fields.values())
        shown = "" if ratio is None else fixed(ratio, 3, 8)
        lines.append(f" {name:10} {thickness:>5} {width:6}   {code:>2} {extent:>2}{shown}")
        pieces.append({"piece": name, "strength_ratio": ratio})
    return Output({"pieces": pieces}, "\n".join(lines))


def _ratio(record: Record) -> float | None:
    """NaN where a missing value prevents it; None where the code has no formula."""
    width = record.number("width", 0)
    if record.missing("code"):
        return math.nan
    code = record.fields["code"].zfill(2)
    if not record.missing("extent"):
        code += f"-{record.fields['extent'].zfill(2)}"
    try:
        return strength_ratio(code, width)
    except InputError as error:
        lacks_width = error.field == "width" and math.isnan(width)
        if lacks_width or (record.missing("extent") and code.isdigit()):
            return math.nan
        raise record.refusal("width" if error.field == "width" else "code", str(error)) from None
