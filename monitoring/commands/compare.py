"""`ingrade compare`: has a monitored cell shifted down from its baseline (D1990 14.2.3)?"""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from derivation.commands import common
from derivation.commands.common import figure
from ingrade.console import Output, columns
from ingrade.standards import InputError
from ingrade.standards.d1990 import Cell, Comparison, compare_cells, standardize
from ingrade.standards.d1990.names import STRENGTHS
from ingrade.tables import Table, read_table
from ingrade.tables.cli import add_table_options, options_from

_CELL = ("species", "grade", "size")
_CONDITIONS = ("moisture", "temperature", "width", "span")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("baseline", type=Path, help="the cell that set the design value")
    add("sample", type=Path, help="the monitored cell")
    common.add_property(parser)
    add("--adjust", action="store_true", help="first take both cells to standard conditions")
    add("--two-sided", action="store_true", help="let the two-sided p-value decide")
    add_table_options(parser)


def run(args: argparse.Namespace) -> Output:
    name = args.property
    optional = ["mill", *_CELL, *(["broke"] if name in STRENGTHS else [])]
    optional += ["piece", *_CONDITIONS] if args.adjust else []
    tables = [
        read_table(path, required=[name], optional=optional, options=options_from(args))
        for path in (args.baseline, args.sample)
    ]
    values = [common.read_strengths(table, name) for table in tables]
    warnings = [note for table in tables for note in (*table.notes, *common.note_gaps(table, name))]
    mixed = [note for table in tables for note in common.note_mixture(table, name, _CELL)]
    warnings += mixed + _differences(tables, name)
    conditions = "as tested"
    if args.adjust:
        sized = name != "moe" and any(table.has("size") or table.has("width") for table in tables)
        values = [_adjusted(table, name, sized, warnings) for table in tables]
        conditions = "at 73 °F and 15 % moisture" + ", 7.25 by 144 in." * sized
        if name != "moe" and not sized:
            warnings.append("Neither file has a size or a width, so both are taken as one size.")
    mills = [table.texts("mill") if table.has("mill") else None for table in tables]
    found = compare_cells(
        *values, two_sided=args.two_sided, baseline_mills=mills[0], sample_mills=mills[1]
    )
    warnings += found.warnings
    if any(mills):
        warnings += [d.detail for d in found.diagnostics if d.outcome == "not_run"]
    data = {"property": name, "adjusted": args.adjust, **_data(found), "warnings": warnings}
    title = f"{name.upper()} of {tables[1].name} against {tables[0].name}, in psi, {conditions}"
    return Output(data, f"{title}\n\n{_text(found)}\n\n{found.verdict}", warnings)


def _differences(tables: list[Table], name: str) -> list[str]:
    notes = []
    for column in _CELL:
        before, now = (", ".join(common.labels(table, name, column)[:5]) for table in tables)
        if before and now and before.casefold() != now.casefold():
            notes.append(
                f"The baseline's {column} is {before} and the sample's is {now}. "
                "Monitoring compares like with like (D1990 3.2.8)."
            )
    return notes


def _adjusted(table: Table, name: str, sized: bool, warnings: list[str]) -> NDArray[np.float64]:
    if mixed := common.note_mixture(table, name, _CELL[1:]):
        raise InputError(f"--adjust takes one cell a file. {mixed[0]}")
    species, grades, sizes = (common.labels(table, name, column) for column in _CELL)
    moisture, temperature, width, span = map(table.floats, _CONDITIONS)
    cell = Cell(
        name,
        table.floats(name),
        size=min(sizes, default=None),
        grade=min(grades, default=None),
        species=species[0] if len(species) == 1 else "",
        moisture=moisture,
        temperature=temperature,
        width=width,
        span=span,
        pieces=common.piece_names(table),
    )
    try:
        adjusted = standardize(cell, to_characteristic_size=sized)
    except InputError as error:
        raise InputError(f"{table.name}: {error}") from None
    warnings += [f"{table.name}: {warning}" for warning in adjusted.warnings]
    return adjusted.values


def _data(found: Comparison) -> dict[str, object]:
    return {
        "n_baseline": found.n_baseline,
        "n_sample": found.n_sample,
        "median_baseline": found.median_baseline,
        "median_sample": found.median_sample,
        "p_value": found.p_value,
        "p_one_sided": found.test.p_lower,
        "p_two_sided": found.test.p_two_sided,
        "action_level_reached": found.action_level_reached,
        "action_level": found.action_level,
        "margin": found.margin,
        "shift": found.shift.estimate,
        "shift_interval": found.shift.interval or (None, None),
        "clustered_p_value": found.mill_aware and found.mill_aware.p_lower,
    }


def _text(found: Comparison) -> str:
    cells = [
        ("", "Baseline", "Sample"),
        ("Pieces", f"{found.n_baseline:,}", f"{found.n_sample:,}"),
        ("Median", figure(found.median_baseline), figure(found.median_sample)),
    ]
    decides, interval = "decides (D1990 14.2.3)", found.shift.interval
    rows = [
        ("Wilcoxon p, one-sided", f"{found.test.p_lower:.3g}", "" if found.two_sided else decides),
        ("Wilcoxon p, two-sided", f"{found.test.p_two_sided:.3g}", decides * found.two_sided),
        ("InGrade's own figures", "", ""),
        (
            "  Shift",
            f"{found.shift.estimate:+,.0f}",
            "95 % interval {:+,.0f} to {:+,.0f}".format(*interval) if interval else "",
        ),
        ("  Action level", figure(found.action_level), "as the sample's median"),
        ("  Margin", figure(found.margin, "+.1%"), "how far the sample is above it"),
    ]
    if advice := found.mill_aware:
        mills = f"{advice.baseline_mills} and {advice.sample_mills} mills"
        rows.append(("  Mill-aware p", f"{advice.p_lower:.3g}", f"one-sided, {mills}"))
    return f"{columns(cells, '<>>')}\n\n{columns(rows, '<><')}"
