"""What each row says of its piece, and of the sample that it belongs to."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.msr import Mode, Purpose
from ingrade.tables import Table
from ingrade.tables.cells import Indices, Mask
from ingrade.tables.coded import Coded, joint_codes, last_where
from ingrade.tables.errors import KEPT, Findings, quote
from ingrade.tables.times import MICROSECOND, NO_TIME

RESULTS = ("moe", "mor", "uts", "load", "deflection")
READINGS = (*RESULTS, "test_load", "moisture", "thickness", "width", "span")
# Pieces under one label may be drawn through a shift; after this long, it is in use again.
SAME_LABEL = timedelta(hours=4) // MICROSECOND

_PURPOSES = {
    Purpose.ROUTINE.value: "routine|daily|shift|qc|regular|normal|production",
    Purpose.RETEST.value: "retest|resample|recheck",
    Purpose.QUALIFICATION.value: "(re)?qual(ification|ify)?",
}
_MODES = {
    Mode.BENDING.value: "b|bend|(edge(wise)?)?bending",
    Mode.TENSION.value: "t|tension|tensile",
}
_AT_FAILURE = re.compile("break|fail|rupture", re.IGNORECASE)
_PRODUCT = {"grade": r"\d{3,4}f-\d\.\d+E|M-\d+", "size": r"[2-4]x\d\d?"}
_UNSAID, _BENDING, _TENSION = 0, 1, 2


@dataclass(frozen=True)
class Rows:
    """Columns, with what a sample states on one of its rows carried to the others."""

    has: Mapping[str, Mask]
    broke: NDArray[np.int8]
    is_blank: Mask
    has_e: Mask
    pieces: Coded
    labels: Coded
    uuids: Coded
    times: NDArray[np.int64]
    purposes: Coded
    modes: Coded
    shifts: Coded
    grades: Coded
    sizes: Coded

    def keys(self) -> Indices:
        """Rows that differ in these are never one sample."""
        parts = self.labels, self.uuids, self.purposes, self.modes, self.shifts, self.grades
        return joint_codes(*(part.codes for part in (*parts, self.sizes)))


class Faults(Findings):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table

    def at(self, places: Mask | Indices, column: str, cause: str | Callable[[int], str]) -> None:
        found = np.flatnonzero(places) if places.dtype == bool else places
        for place in found[:KEPT].tolist():
            text = cause if isinstance(cause, str) else cause(place)
            self.problems.append(self.table.problem(place, column, text))
        self.unlisted += max(0, len(found) - KEPT)


def read_rows(table: Table, faults: Faults) -> Rows:
    has = {name: ~np.isnan(table.floats(name)) for name in READINGS if table.has(name)}

    def with_any(*names: str) -> Mask:
        masks = [has[name] for name in names if name in has]
        return np.logical_or.reduce(masks) if masks else np.zeros(len(table), bool)

    broke = table.answers("broke")
    broke[(broke < 0) & with_any("mor", "uts")] = 1
    if _AT_FAILURE.search(table.header("load")):
        broke[
            (broke < 0) & with_any("load") & (with_any("test_load") | ~with_any("deflection"))
        ] = 1
    is_blank, has_e = (broke < 0) & ~with_any(*RESULTS), with_any("moe", "deflection")

    uuids = table.coded("sample_uuid")
    labels = table.coded("sample") if uuids.filled.any() else _labels(table, faults)
    times = table.ticks("tested_at")
    if (times != NO_TIME).any():
        times = _carry_times(labels, times)
        faults.at(times == NO_TIME, "tested_at", "The piece has no test time.")
    gaps = np.abs(np.diff(np.where(times == NO_TIME, 0, times)))
    is_soon = (gaps == 0) | (labels.filled[1:] & (gaps < SAME_LABEL))
    continues = np.append(False, is_soon & (np.diff(labels.codes) == 0) & ~uuids.filled[1:])

    def carried(column: str) -> Coded:
        texts = table.coded(column)
        return texts.take(last_where(texts.filled | ~continues)) if table.has(column) else texts

    def product(column: str) -> Coded:
        """A test machine states it once, above the header."""
        if re.fullmatch(_PRODUCT[column], text := table.details.get(column, "")):
            return Coded.of([text], np.zeros(len(table), np.int32))
        return carried(column)

    purposes = _choices("purpose", carried("purpose"), _PURPOSES, faults)
    modes = _choices("mode", carried("mode"), _MODES, faults)
    return Rows(
        has=has,
        broke=broke,
        is_blank=is_blank,
        has_e=has_e,
        pieces=table.coded("piece"),
        labels=labels,
        uuids=uuids,
        times=times,
        purposes=Coded.of([Purpose.ROUTINE.value, *_PURPOSES], purposes),
        modes=Coded.of(["", *_MODES], _settle_modes(modes, has, has_e, is_blank, faults)),
        shifts=carried("shift"),
        grades=product("grade"),
        sizes=product("size"),
    )


def _labels(table: Table, faults: Faults) -> Coded:
    labels = table.coded("sample")
    filled = labels.filled
    if filled.all() or not filled.any():
        return labels
    # Where labels stand on every row, a blank between two samples could belong to either.
    stated_once = not (filled[1:] & (np.diff(labels.codes) == 0)).any()
    if stated_once and filled[0]:
        return labels.take(last_where(filled))
    faults.at(~filled, "sample", "The piece has no sample.")
    return labels


def _carry_times(labels: Coded, times: NDArray[np.int64]) -> NDArray[np.int64]:
    """Among neighbours with one label: from the row above, or else from the first that has one."""
    if (times != NO_TIME).all() or not labels.filled.any():
        return times
    begins = np.diff(labels.codes, prepend=-1) != 0
    backward = times[last_where((times != NO_TIME) | begins)][::-1]
    ends = np.append(begins[1:], True)[::-1]
    return backward[last_where((backward != NO_TIME) | ends)][::-1]


def _choices(column: str, texts: Coded, forms: dict[str, str], faults: Faults) -> NDArray[np.int8]:
    """Each row's place among the forms, from 1, or 0 if it has none."""

    def place(text: str) -> int:
        plain = re.sub(r"[\W_]", "", text.lower())
        return next((n for n, form in enumerate(forms.values(), 1) if re.fullmatch(form, plain)), 0)

    found = np.fromiter(map(place, texts.texts), np.int8)[texts.codes]
    listed = ", ".join(forms)
    faults.at(
        texts.filled & (found == 0), column, lambda i: f"{quote(texts[i])} isn't one of {listed}."
    )
    return found


def _settle_modes(
    modes: NDArray[np.int8], has: Mapping[str, Mask], has_e: Mask, is_blank: Mask, faults: Faults
) -> NDArray[np.int8]:
    """Bending is the default, but not in a file where a tension test could be meant."""
    for name, mode, other in (("mor", _BENDING, Mode.TENSION), ("uts", _TENSION, Mode.BENDING)):
        if name in has:
            modes[has[name] & (modes == _UNSAID)] = mode
            faults.at(has[name] & (modes != mode), name, f"A {other} test gives no {name.upper()}.")
    if "uts" not in has:
        modes[modes == _UNSAID] = _BENDING
    elif not (has["uts"] & has_e).any():
        modes[(modes == _UNSAID) & has_e] = _BENDING
    known = modes != _UNSAID
    if known.all():
        return modes
    if len(np.unique(modes[known])) > 1:
        cause = "Say whether the piece was tested in bending or in tension, in a mode column."
        faults.at(~known & ~is_blank, "mode", cause)
    modes[0] = modes[known.argmax()] or _TENSION
    return modes[last_where(known)]
