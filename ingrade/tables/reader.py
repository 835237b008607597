"""Reading a file, from its bytes to a checked table."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path
from types import MappingProxyType

import numpy as np

from ingrade.standards.units import BASE_UNITS
from ingrade.tables import limits
from ingrade.tables.arrange import is_missing
from ingrade.tables.cells import Column
from ingrade.tables.digits import Style
from ingrade.tables.errors import Findings, TableError, quote, refusal
from ingrade.tables.flags import read_flags
from ingrade.tables.gather import gather
from ingrade.tables.labels import check_labels, spell
from ingrade.tables.layout import Layout, find_layout
from ingrade.tables.locate import locate, unread_details
from ingrade.tables.mapping import Source
from ingrade.tables.names import FLAG, TEXT, TIME, split_header
from ingrade.tables.options import ReadOptions
from ingrade.tables.outline import Outline, complete, offer
from ingrade.tables.quantities import Quantities, read_quantities
from ingrade.tables.request import Named, Request
from ingrade.tables.spelling import all_units, dimension_of, parse_number, parse_unit, units_of
from ingrade.tables.table import Parsed, Table
from ingrade.tables.times import read_times, settle_order

_SI = {"kPa", "MPa", "GPa", "mm", "N", "kN", "°C"}
_LIKE_A_UNIT = re.compile(r"/|10|pa\b|\b(kgf?|dan|psf|bar|tons?|k)\b", re.IGNORECASE)


def read_table(
    source: Path | bytes,
    *,
    name: str = "",
    required: Sequence[str],
    optional: Sequence[str] = (),
    options: ReadOptions = ReadOptions(),  # noqa: B008 (it is frozen)
    quantities: Mapping[str, str] = MappingProxyType({}),
) -> Table:
    """Read the columns that are asked for, or raise a `TableError` with all of their problems.

    A required column must be there and hold a value; single cells may still be missing.
    `quantities` adds numeric columns, each with its dimension in `units.BASE_UNITS`.
    """
    request = Request(required, optional, options, quantities)
    if not isinstance(source, bytes):
        name = name or Path(source).name
    try:
        return _read(source, name, request)
    except TableError as error:
        raise TableError(error.problems, name, error.unlisted) from error.__cause__


def load(source: Path | bytes) -> bytes:
    if isinstance(source, bytes):
        data = source
    else:
        try:
            with Path(source).open("rb") as file:  # a pipe has no size, so the read is bounded too
                fits = Path(source).stat().st_size <= limits.FILE_BYTES
                data = file.read(limits.FILE_BYTES + 1) if fits else b""
        except OSError as error:
            raise refusal(f"The file can't be read: {error.strerror} ({source}).") from None
        if not fits:
            raise limits.too_large()
    if len(data) > limits.FILE_BYTES:
        raise limits.too_large()
    return data


def _read(source: Path | bytes, name: str, request: Request) -> Table:
    findings = Findings()
    kinds = {name: request.kinds[name] for name in request.wanted}
    offer(outline := Outline(kinds, request.required, notes=findings.notes))
    layout = find_layout(load(source), request, findings)
    sources, filters = locate(layout, request, findings)
    outline.headers, outline.first_rows = layout.headers, layout.first_rows
    outline.details, outline.sources = list(layout.details), sources
    findings.raise_problems()
    columns = gather(layout, sources, filters, request, findings)
    if not columns:
        raise refusal(f"The file has none of the columns {', '.join(request.wanted)}.")
    for required in request.required:
        if all(map(is_missing, columns[required].cells.distinct())):
            columns[required].ask("The column has no values.")
    parsed = _parse(columns, layout, sources, request)
    findings.raise_problems()
    absent = {n: BASE_UNITS.get(request.kinds[n], "") for n in request.wanted if n not in columns}
    rows = next(iter(columns.values())).rows
    unread = unread_details(layout, sources, request)
    details = {ours: spell(ours, layout.details[theirs]) for ours, theirs in unread.items()}
    complete(outline, table := Table(name, rows, findings.notes, columns, parsed, absent, details))
    return table


def _parse(
    columns: Mapping[str, Column], layout: Layout, sources: Mapping[str, Source], request: Request
) -> Parsed:
    parsed, options = Parsed(zone=request.options.zone()), request.options
    style = Style(options.decimal, layout.decimal_marks(), layout.separator)
    is_metric = _has_si_units(layout, request)
    times = [column for name, column in columns.items() if request.kinds[name] == TIME]
    if order := settle_order(times, options.date_order):
        parsed.times = {column.name: read_times(column, order, options) for column in times}
    for name, column in columns.items():
        kind, named = request.kinds[name], request.named.get(name, Named("", None))
        if kind == TEXT:
            check_labels(column)
        elif kind == FLAG:
            parsed.flags[name] = read_flags(column, named.unit, named=bool(named.header))
            if not sources[name].pieces and any(source.pieces for source in sources.values()):
                column.reject(
                    np.array(parsed.flags[name], bool),
                    lambda _: (
                        "The row is a whole sample, so this doesn't say which piece broke. "
                        "Give each piece a column: Broke 1, Broke 2 and so on."
                    ),
                )
        elif kind != TIME and (
            found := _measure(column, kind, named, layout, sources[name], style, is_metric)
        ):
            parsed.quantities[name] = found
    return parsed


def _measure(
    column: Column,
    dimension: str,
    named: Named,
    layout: Layout,
    source: Source,
    style: Style,
    is_metric: bool,
) -> Quantities | None:
    stated: set[str] = set()
    unknown: list[str] = []
    for place in source.places:
        header = split_header(layout.names[place], dimension)
        below = "".join(layout.units[place : place + 1])
        stated |= set(filter(None, [header.unit, parse_unit(below)]))
        if not is_missing(below.strip("()[]-")) and not parse_unit(below):
            unknown.append(below)
        if _LIKE_A_UNIT.search(header.remark):
            unknown.append(header.remark)
        elif header.remark and not named.header and not source.pieces:
            column.note(f"read as {column.name}.")
    unknown += [unit for unit in stated if dimension_of(unit) != dimension]
    fix = f"Give the column's unit (--column {column.name}=:UNIT)."
    if named.unit:
        if stated - {named.unit}:
            column.note(f"read in {named.unit} as asked, though the file says {min(stated)}.")
    elif dimension == "number":
        stated.clear()  # a unit that we don't convert, such as kg/m3
    elif unknown:
        takes = units_of(dimension)
        cause = f"{quote(unknown[0])} isn't a unit of {column.name}, which takes {takes}. {fix}"
        column.ask_unit(cause, all_units(dimension))
        return None
    elif len(stated) > 1:
        cause = f"The file gives both {' and '.join(sorted(stated))} as the unit. {fix}"
        column.ask_unit(cause, sorted(stated))
        return None
    unit = named.unit or min(stated, default=None)
    found = read_quantities(column, dimension, unit, style, insisted=bool(named.unit))
    if not found or unit or found.unit not in ("in", "lbf", "°F"):
        return found
    if is_metric and found.unit == "lbf" and column.cells.test(_is_bare).any():
        # Any load is plausible in either, and one in N would pass for 4.4 times as much.
        column.ask_unit(f"No unit is given, and others are in SI. {fix}", ["N", "lbf", "kN"])
        return None
    if is_metric:
        column.note(f"no unit is given, so it was read in {found.unit}, though others are in SI.")
    return found


def _is_bare(text: str) -> bool:
    return text[-1:].isdigit()


def _has_si_units(layout: Layout, request: Request) -> bool:
    units = {split_header(text, kind).unit for text in layout.names for kind in BASE_UNITS}
    units |= {named.unit for named in request.named.values()}
    units.update(map(parse_unit, chain(layout.units, *layout.above[-1:])))
    for text in chain(layout.details.values(), *(cells for _, cells in layout.first_rows[:1])):
        units.add((number := parse_number(text.strip())) and number.unit)
    said = " ".join(value for name, value in layout.details.items() if "unit" in name.lower())
    units.update(map(parse_unit, re.split(r"[\s,;]+", said)))
    return bool(units & _SI or re.search(r"\b(si|metric)\b", said, re.IGNORECASE))
