"""A file of SCL tests: one row a piece, with its lot and a column for each result."""

import re
from pathlib import Path

import numpy as np
from django.utils.translation import gettext as _

from ingrade.imports.columns import Expected, common
from ingrade.standards import msr
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control import Measure, QaTest
from ingrade.standards.units import BASE_UNITS, PROPERTIES
from ingrade.tables import ReadOptions, Table, TableError, read_table
from ingrade.tables.cells import Indices, Mask
from ingrade.tables.coded import Coded, joint_codes
from ingrade.tables.times import NO_TIME
from ingrade.ui.figures import unit_of
from qc.checks.clock import moment
from qc.files.checking import check, screen, versions_at
from qc.models import Line
from qc.models.lots import lot_key
from qc.sample_table import SampleColumns, SampleFile, SampleRows
from qc.sample_table.columns import PieceColumns
from qc.sample_table.grouping import in_time_order
from qc.sample_table.rows import Faults
from qc.scl import doubts
from qc.scl.program import Program, plan_of, product_of
from qc.scl.readings import POSSIBLE

_GAUGE_LENGTHS = ("gauge_length", "gage_length")
_OTHERS = (
    *("sample", "piece", "purpose", "shift", "tester", "note", "line", "broke", "width"),
    *("span", *_GAUGE_LENGTHS, "sample_note", "sample_uuid"),
)
_PURPOSES = {
    **dict.fromkeys(("", "routine", "daily", "qc"), msr.Purpose.ROUTINE.value),
    **dict.fromkeys(("retest", "reexamination"), msr.Purpose.RETEST.value),
}
_SIZE_TOLERANCE = 0.05


def expected_columns(line: Line, si: bool) -> list[Expected]:
    def unit(measure: Measure) -> str:
        if measure.dimension == "stress":
            return unit_of("moe" if measure == Measure.MOE else "stress", si)
        return BASE_UNITS[measure.dimension]

    limits = plan_of(line.plan_version()).limits
    return [
        Expected("tested_at", _("The date and time of the test"), needed=True),
        Expected("lot", _("The lot that the piece was cut from"), needed=True),
        *(
            Expected(m.value, _("%s, unadjusted") % m.value.replace("_", " "), unit(m))
            for m in limits
        ),
        Expected("purpose", _("Routine if empty, or retest")),
        Expected("sample", _("A label, where a lot has several samples in a day")),
        *common("piece", "tester", "note"),
    ]


def pieces_needed(line: Line, sample: SampleRows) -> int:
    lot = line.lots.filter(key=lot_key(sample.lots[0])).first()
    return doubts.pieces_needed(Program(line), QaTest(sample.mode), sample.purpose, lot)


def read_file(line: Line, content: bytes | Path, name: str, options: ReadOptions) -> SampleFile:
    """The rows of one lot, label, purpose, test and day are one sample."""
    table = read_table(
        content,
        name=name,
        required=["lot", "tested_at"],
        optional=[*(m.value for m in Measure if m in PROPERTIES), *_OTHERS],
        quantities={m.value: m.dimension for m in Measure if m not in PROPERTIES}
        | dict.fromkeys(_GAUGE_LENGTHS, "length"),
        options=options,
    )
    faults = Faults(table)
    _check_lines(table, faults)
    _check_sizes(line, table, faults)
    if samples := _samples(line, table, faults):
        possible = {measure.value: bounds for measure, bounds in POSSIBLE.items()}
        check(line, samples, screen(samples, possible) | _unusual(line, samples), faults, _column)
        if not faults.problems:
            _check_slips(line, samples, faults)
    elif not faults.problems:
        columns = ", ".join(plan_of(line.plan_version()).limits)
        faults.add(None, "", _("No row has a result in any of: %s.") % columns)
    if faults.problems or not samples:
        raise TableError(faults.problems, name, faults.unlisted)
    return SampleFile(samples, table.notes)


def _column(sample: SampleRows, field: str) -> str:
    return QaTest(sample.mode).measures[0] if field == "mode" else field


def _unusual(line: Line, samples: SampleColumns) -> Mask:
    """The samples that `check_sample` or `checked_readings` could refuse."""
    found = samples.with_any(samples.pieces.broke == 0)
    found |= samples.lots.test(lambda lot: "," in lot or ";" in lot)
    versions, which = versions_at(line, samples.ticks)
    for place, version in enumerate(versions):
        found |= (which == place) & ~samples.modes.test(plan_of(version).tests.__contains__)
    return found


def _samples(line: Line, table: Table, faults: Faults) -> SampleColumns | None:
    lots, times, labels = table.coded("lot"), table.ticks("tested_at"), table.coded("sample")
    purposes = table.coded("purpose").map(lambda t: _PURPOSES.get(re.sub(r"\W", "", t.lower()), ""))
    faults.at(~purposes.filled, "purpose", _("Give routine or retest."))
    for column, lacks in (("tested_at", times == NO_TIME), ("lot", ~lots.filled)):
        faults.at(lacks, column, _("Every row needs its lot and time."))
    usable = purposes.filled & lots.filled & (times != NO_TIME)
    has = {m.value: ~np.isnan(table.floats(m)) & usable for m in Measure if table.has(m)}

    # A row gives a piece to each test that it has a result of.
    tests = list(QaTest)
    of_test = [np.flatnonzero(sum(has.get(m, 0) for m in test.measures)) for test in tests]
    rows = np.concatenate(of_test)
    if not len(rows):
        return None
    in_file = np.argsort(rows, kind="stable")
    rows, test_of = rows[in_file], np.repeat(range(len(tests)), list(map(len, of_test)))[in_file]
    uuids = table.coded("sample_uuid")
    parts = (part.codes[rows] for part in (lots.map(lot_key), labels, uuids, purposes))
    keys = joint_codes(*parts, test_of, _days(line, times[rows]))
    order = np.argsort(keys, kind="stable")
    pieces, starts = in_time_order(order, np.diff(keys[order], prepend=-1) != 0, times[rows])
    places, test_of = rows[pieces], test_of[pieces]
    firsts = places[starts[:-1]]

    for name in has:
        has[name] = has[name][places] & np.array([name in test.measures for test in tests])[test_of]
    is_strength = has.get("mor", False) | has.get("uts", False)
    unbroken = (table.answers("broke")[places] == 0) & is_strength
    # The lot serves as a label, so that two lots tested at once are two samples.
    written = Coded.blank(len(table)) if table.is_made_up("sample") else labels
    named = written.otherwise(Coded(lots.texts, lots.codes * ~uuids.filled))
    return SampleColumns(
        pieces=PieceColumns(
            table=table,
            places=places,
            broke=np.where(unbroken, 0, -1).astype(np.int8),
            labels=table.coded("piece").take(places),
            notes=table.coded("note").take(places),
            has=has,
            spans=Coded.blank(len(places)),
        ),
        starts=starts,
        ticks=np.minimum.reduceat(times[places], starts[:-1]),
        labels=named.take(firsts),
        purposes=purposes.take(firsts),
        modes=Coded.of((test.value for test in tests), test_of[starts[:-1]]),
        shifts=table.coded("shift").take(firsts),
        lots=lots.take(firsts),
        notes=table.coded("sample_note").take(firsts),
        testers=table.coded("tester").take(firsts),
        grades=Coded.blank(len(firsts)),
        sizes=Coded.blank(len(firsts)),
    )


def _days(line: Line, times: Indices) -> Indices:
    distinct, codes = np.unique(times, return_inverse=True)
    zone = line.plant.zone
    return np.array([moment(at).astimezone(zone).toordinal() for at in distinct.tolist()])[codes]


def _check_lines(table: Table, faults: Faults) -> None:
    if len(table.coded("line").texts) > 2:
        faults.add(None, "", _("The file holds several lines. Choose one with where."))


def _check_sizes(line: Line, table: Table, faults: Faults) -> None:
    """Smaller specimens test stronger, so a control level holds for one size only."""
    if not (values := product_of(line).values_at()):
        return
    bent, pulled = table.floats("mor") > 0, table.floats("uts") > 0
    only_pulled = pulled & ~bent & np.isnan(table.floats("moe"))  # or it is the bending span
    deep = _("The control level is for bending specimens %g in. deep.")
    long = _("The control level is for tension specimens of %g in. between the grips.")
    for name, column, rows, cause in (
        (Property.BENDING, "width", bent, deep),
        (Property.TENSION, "span", only_pulled, long),
        *((Property.TENSION, column, pulled, long) for column in _GAUGE_LENGTHS),
    ):
        if table.has(column) and (size := values.values[name].specimen_size):
            is_other = np.abs(table.floats(column) / size - 1) > _SIZE_TOLERANCE
            faults.at(is_other & rows, column, cause % size)


def _check_slips(line: Line, samples: SampleColumns, faults: Faults) -> None:
    """The entry page's question. An export's values have been through it."""
    pieces, table = samples.pieces, samples.table
    cause = _(
        "This is far from the plan's limits, and could pass a failing sample. Check its decimal "
        "mark, or write its unit in the cell."
    )
    versions, which = versions_at(line, samples.ticks)
    which, is_exported = samples.for_pieces(which), table.coded("sample_uuid").filled
    for place, version in enumerate(versions):
        for measure, limits in plan_of(version).limits.items():
            if (name := measure.value) in pieces.has:
                values, (low, high) = pieces.floats(name), doubts.believable(limits)
                rows = pieces.places[(which == place) & ((values < low) | (values > high))]
                faults.at(rows[~(table.has_own_unit(name) | is_exported)[rows]], name, cause)
