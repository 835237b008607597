"""A file of SCL tests: one row a piece, with its lot and a column for each result."""

import re
from collections import defaultdict
from datetime import date, datetime

from django.utils.translation import gettext as _

from ingrade.standards import InputError, msr
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.standards.units import PROPERTIES
from ingrade.tables import Problem, ReadOptions, Table, TableError, read_table
from qc.entries import Entry, PieceEntry, checked
from qc.file_entries import PIECE_FIELD, EntryFile
from qc.models import Line
from qc.models.lots import lot_key
from qc.scl.program import plan_of, product_of

_OTHERS = ("sample", "piece", "purpose", "tester", "note", "line", "broke", "width")
_PURPOSES = {
    **dict.fromkeys(("", "routine", "daily", "qc"), msr.Purpose.ROUTINE),
    **dict.fromkeys(("retest", "reexamination"), msr.Purpose.RETEST),
}
_DEPTH_TOLERANCE = 0.05
_Key = tuple[str, str, msr.Purpose, QaTest, date]
_Row = tuple[int, datetime, PieceEntry]


def read_entries(line: Line, content: bytes, name: str, options: ReadOptions) -> EntryFile:
    """The rows of one lot, label, purpose, test and day are one sample."""
    table = read_table(
        content,
        name=name,
        required=["lot", "tested_at"],
        optional=[*_OTHERS, *(m.value for m in Measure if m in PROPERTIES)],
        quantities={m.value: m.dimension for m in Measure if m not in PROPERTIES},
        options=options,
    )
    problems = _foreign_rows(line, table)
    samples = _samples(line, table, problems)
    lots, testers = table.texts("lot"), table.texts("tester")
    entries, firsts = [], []
    for (_lot, label, purpose, test, _day), rows in samples.items():
        first = rows[0][0]
        entry = Entry(
            pieces=[piece for _place, _at, piece in rows],
            tested_at=min(at for _place, at, _piece in rows),
            purpose=purpose,
            mode=test,
            label=label or lots[first],  # so that two lots tested at once are two samples
            lots=[lots[first]],
            tested_by=testers[first],
        )
        try:
            entries.append(checked(entry, line, line.version_at(entry.tested_at)))
            firsts.append(table.rows[first])
        except InputError as error:
            column = {"lots": "lot", "mode": test.measures[0]}.get(error.field or "", error.field)
            if in_piece := PIECE_FIELD.fullmatch(column or ""):
                first, column = rows[int(in_piece[1])][0], in_piece[2]
            problems.append(table.problem(first, column or "", str(error)))
    if not samples and not problems:
        columns = ", ".join(plan_of(line.plan_version()).limits)
        problems.append(Problem(None, "", _("No row has a result in any of: %s.") % columns))
    if problems:
        raise TableError(problems, name)
    return EntryFile(name, entries, firsts, table.notes)


def _samples(line: Line, table: Table, problems: list[Problem]) -> dict[_Key, list[_Row]]:
    readings = {measure: table.readings(measure.value) for measure in Measure}
    texts = (table.texts(name) for name in ("lot", "sample", "purpose", "piece", "note"))
    rows = zip(table.times("tested_at"), table.flags("broke"), *texts, strict=True)
    samples: dict[_Key, list[_Row]] = defaultdict(list)
    for place, (at, broke, lot, label, why, piece, note) in enumerate(rows):
        purpose = _PURPOSES.get(re.sub(r"\W", "", why.lower()))
        if purpose is None:
            problems.append(table.problem(place, "purpose", _("Give routine or retest.")))
        elif not (at and lot):
            column = "lot" if at else "tested_at"
            problems.append(table.problem(place, column, _("Every row needs its lot and time.")))
        else:
            for test in QaTest:
                if found := {m.value: r for m in test.measures if (r := readings[m][place])}:
                    key = (lot_key(lot), label, purpose, test, line.plant.day_of(at))
                    unbroken = False if broke is False and found.keys() & {"mor", "uts"} else None
                    samples[key].append((place, at, PieceEntry(found, unbroken, piece, note)))
    return samples


def _foreign_rows(line: Line, table: Table) -> list[Problem]:
    """Another line's rows, and specimens of a size that the control level doesn't fit."""
    if len(set(table.texts("line")) - {""}) > 1:
        return [Problem(None, "", _("The file holds several lines. Choose one with where."))]
    values = product_of(line).values_at()
    depth = values and values.values[Property.BENDING].specimen_size
    cause = _("The control level is for bending specimens %(depth)g in. deep.")
    return [
        table.problem(place, "width", cause % {"depth": depth})
        for place, (width, mor) in enumerate(
            zip(table.floats("width"), table.floats("mor"), strict=True)
        )
        if depth and mor > 0 and abs(width / depth - 1) > _DEPTH_TOLERANCE
    ]
