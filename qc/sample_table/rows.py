"""What each row says of its piece, and of the sample that it belongs to."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import TypeVar
from unicodedata import normalize

from ingrade.standards.msr import Mode, Purpose
from ingrade.standards.units import Reading
from ingrade.tables import Problem, Table
from ingrade.tables.errors import quote

READINGS = ("moe", "mor", "uts", "load", "deflection", "moisture", "thickness", "width", "span")
# Pieces under one label may be drawn through a shift; after this long, it is in use again.
SAME_LABEL = timedelta(hours=4)
_RESULTS = frozenset(READINGS[:5])
_Choice = TypeVar("_Choice", Purpose, Mode)

_PURPOSES = {
    Purpose.ROUTINE: "routine|daily|shift|qc|regular|normal|production",
    Purpose.RETEST: "retest|resample|recheck",
    Purpose.QUALIFICATION: "(re)?qual(ification|ify)?",
}
_MODES = {
    Mode.BENDING: "b|bend|(edge(wise)?)?bending",
    Mode.TENSION: "t|tension|tensile",
}


@dataclass(frozen=True, slots=True)
class PieceRow:
    label: str
    broke: bool | None
    note: str
    row: int
    readings: dict[str, Reading]

    @property
    def is_blank(self) -> bool:
        return self.broke is None and _RESULTS.isdisjoint(self.readings)

    @property
    def has_e(self) -> bool:
        return "moe" in self.readings or "deflection" in self.readings


@dataclass(frozen=True)
class Rows:
    """Columns, with what a sample states on one of its rows carried to the others."""

    pieces: list[PieceRow]
    labels: list[str]
    times: list[datetime | None]
    kinds: list[tuple[Purpose, Mode, str, str, str]]  # and the shift, grade and size


def read_rows(table: Table, problems: list[Problem]) -> Rows:
    pieces, labels, times = _pieces(table), _labels(table, problems), table.times("tested_at")
    if any(times):
        _carry_times(labels, times)
        cause = "The piece has no test time."
        problems += [table.problem(i, "tested_at", cause) for i, at in enumerate(times) if not at]

    def continues(i: int) -> bool:
        at, before = times[i], times[i - 1]
        is_soon = bool(labels[i] and at and before and abs(at - before) < SAME_LABEL)
        return labels[i] == labels[i - 1] and (at == before or is_soon)

    def carried(column: str) -> list[str]:
        texts = table.texts(column)
        for i in range(1, len(texts) if table.has(column) else 0):
            if not texts[i] and continues(i):
                texts[i] = texts[i - 1]
        return texts

    purposes = _choices(table, "purpose", carried("purpose"), _PURPOSES, problems)
    modes = _choices(table, "mode", carried("mode"), _MODES, problems)
    kinds = zip(
        [purpose or Purpose.ROUTINE for purpose in purposes],
        _settle_modes(table, modes, pieces, problems),
        carried("shift"),
        carried("grade"),
        carried("size"),
        strict=True,
    )
    return Rows(pieces, labels, times, list(kinds))


def _pieces(table: Table) -> list[PieceRow]:
    readings: list[dict[str, Reading]] = [{} for _ in range(len(table))]
    for name in filter(table.has, READINGS):
        for found, reading in zip(readings, table.readings(name), strict=True):
            if reading is not None:
                found[name] = reading
    texts = (table.texts(name) for name in ("piece", "failure_code", "note"))
    return [
        PieceRow(
            label,
            True if broke is None and ("mor" in found or "uts" in found) else broke,
            f"{code} {note}".strip(),
            row,
            found,
        )
        for label, code, note, broke, row, found in zip(
            *texts, table.flags("broke"), table.rows, readings, strict=True
        )
    ]


def _labels(table: Table, problems: list[Problem]) -> list[str]:
    labels = [normalize("NFKC", label) for label in table.texts("sample")]
    if all(labels) or not any(labels):
        return labels
    # Where labels stand on every row, a blank between two samples could belong to either.
    stated_once = not any(label and label == following for label, following in pairwise(labels))
    for i, label in enumerate(labels):
        if not label and stated_once and labels[0]:
            labels[i] = labels[i - 1]
        elif not label:
            problems.append(table.problem(i, "sample", "The piece has no sample."))
    return labels


def _carry_times(labels: list[str], times: list[datetime | None]) -> None:
    if all(times) or not any(labels):
        return
    for _, neighbours in groupby(range(len(labels)), key=labels.__getitem__):
        block = list(neighbours)
        latest = next(filter(None, (times[i] for i in block)), None)
        for i in block:
            times[i] = latest = times[i] or latest


def _choices(
    table: Table, column: str, texts: list[str], forms: dict[_Choice, str], problems: list[Problem]
) -> list[_Choice | None]:
    meanings = {
        text: choice
        for text in set(texts)
        for choice, form in forms.items()
        if re.fullmatch(form, re.sub(r"[\W_]", "", text.lower()))
    }
    problems += [
        table.problem(i, column, f"{quote(text)} isn't one of {', '.join(forms)}.")
        for i, text in enumerate(texts)
        if text and text not in meanings
    ]
    return [meanings.get(text) for text in texts]


def _settle_modes(
    table: Table, modes: list[Mode | None], pieces: list[PieceRow], problems: list[Problem]
) -> list[Mode]:
    """Bending is the default, but not in a file where a tension test could be meant."""
    pulled = [piece for piece in pieces if "uts" in piece.readings]
    e_means_bending = not any(piece.has_e for piece in pulled)
    for i, piece in enumerate(pieces):
        for name, mode in (("mor", Mode.BENDING), ("uts", Mode.TENSION)):
            if name in piece.readings:
                modes[i] = modes[i] or mode
                if modes[i] != mode:
                    cause = f"A {modes[i]} test gives no {name.upper()}."
                    problems.append(table.problem(i, name, cause))
        if modes[i] is None and (not table.has("uts") or (piece.has_e and e_means_bending)):
            modes[i] = Mode.BENDING
    seen = set(modes) - {None}
    settled, last = [], next(filter(None, modes), Mode.TENSION)
    for i, known in enumerate(modes):
        if known is None and len(seen) > 1 and not pieces[i].is_blank:
            cause = "Say whether the piece was tested in bending or in tension, in a mode column."
            problems.append(table.problem(i, "mode", cause))
        settled.append(last := known or last)
    return settled
