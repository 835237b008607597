"""A file's rows, grouped into measurements."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from statistics import median

from django.utils.translation import gettext as _

from ingrade.imports.options import named_columns, with_columns
from ingrade.standards import InputError
from ingrade.standards.units import Reading
from ingrade.tables import Problem, Question, ReadOptions, Table, TableError
from ingrade.tables.errors import Findings, name_rows, refusal
from ingrade.tables.layout import find_layout
from ingrade.tables.request import Request
from ingrade.tables.spelling import all_units, dimension_of, parse_unit
from ingrade.text import clean_text
from qc.entries import check_past
from qc.quantities.columns import AS_IT_IS, COUNTS, read_counts, read_values
from qc.quantities.models import Quantity
from qc.quantities.values import Entry, is_off_scale, numbers_of, usual_range

MOST_MEASUREMENTS = 50_000  # they are written in one transaction
_SAME_LABEL = timedelta(hours=4)  # after this, a label that comes again is a new measurement


@dataclass(frozen=True)
class FileEntry:
    row: int
    entry: Entry
    numbers: list[float]


def read_file(
    quantity: Quantity, content: bytes, name: str, options: ReadOptions
) -> tuple[list[FileEntry], list[str]]:
    """The measurements and notes. The column of the values is called `value` in the options."""
    named = named_columns(options)
    column, unit = named.pop("value", ("", ""))
    options = replace(
        with_columns(options, named), time_zone=options.time_zone or quantity.plant.time_zone
    )
    layout = find_layout(
        content, Request(["tested_at"], [], replace(options, columns=()), {}), Findings()
    )
    if quantity.is_counted:
        table = read_counts(content, name, options, layout)
        groups, notes = [[place] for place in range(len(table))], list(table.notes)
    else:
        table = read_values(quantity, content, name, options, layout, column, unit)
        groups = list(_groups(table, quantity.size))
        notes = [_("The values were read from %s.") % table.header("value"), *table.notes]
    if len(groups) > MOST_MEASUREMENTS:
        raise InputError(
            _("The file has over %s measurements. Split it.") % f"{MOST_MEASUREMENTS:,}"
        )
    entries = _entries(quantity, table, groups, notes)
    middle = median(number for found in entries for number in found.numbers)
    if not unit and is_off_scale(middle, usual_range(quantity)):
        message = _(
            "Values around %(value)s are far from this quantity's scale. "
            "Give the unit that the file is in, even if it is the same."
        )
        own = parse_unit(quantity.unit)
        units = all_units(dimension_of(own)) if own else [quantity.unit or AS_IT_IS]
        cause = message % {"value": f"{middle:g} {quantity.unit}".strip()}
        raise refusal(cause, question=Question.among("unit-value", units))
    return entries, notes


def _groups(table: Table, size: int) -> Iterator[list[int]]:
    """A row of numbered columns is a measurement. Else rows join by their label, or their time."""
    rows, times, labels = table.rows, table.times("tested_at"), table.texts("sample")
    is_wide = len(set(rows)) < len(rows)
    group = [0]
    for place in range(1, len(table)):
        at, before = times[place], times[place - 1]
        if is_wide or size == 1:
            joins = rows[place] == rows[place - 1]
        else:
            is_near = bool(at and before and abs(at - before) < _SAME_LABEL)
            joins = labels[place] == labels[place - 1] and (
                is_near if labels[place] else at == before
            )
        if not joins:
            yield group
            group = []
        group.append(place)
    yield group


def _entries(
    quantity: Quantity, table: Table, groups: list[list[int]], notes: list[str]
) -> list[FileEntry]:
    own = parse_unit(quantity.unit)
    columns = [table.readings(name) for name in (COUNTS if quantity.is_counted else ["value"])]
    times, remarks = table.times("tested_at"), table.texts("note")
    entries, problems, empty = [], [], []
    for group in groups:
        row, at = table.rows[group[0]], times[group[0]]
        cells = filter(None, (column[place] for column in columns for place in group))
        readings = [Reading(cell.value, "") if cell.unit == own else cell for cell in cells]
        if not readings:
            empty.append(row)
            continue
        note = "; ".join(dict.fromkeys(filter(None, (remarks[place] for place in group))))
        try:
            if at is None:
                raise InputError(_("The row has no time."))
            check_past(at, quantity.plant, "measured_at")
            entry = Entry(readings, at, clean_text(note, "note", 500))
            entries.append(FileEntry(row, entry, numbers_of(quantity, readings)))
        except InputError as error:
            problems.append(Problem(row, "", str(error)))
    if problems:
        raise TableError(problems, table.name)
    if empty:
        notes.append(_("Left out, as there is no value in it: %s.") % name_rows(empty))
    return entries
