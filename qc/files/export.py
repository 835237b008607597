"""A line's current samples and its lots, as tables that import again unchanged."""

from collections.abc import Iterator
from typing import Any

from ingrade.reports import Sheet
from ingrade.standards.d5456.control import Measure
from ingrade.tables.writing import ReadingColumns
from qc.models import Line, Piece
from qc.sample_table.rows import READINGS

_ORDER = list(dict.fromkeys([*READINGS, *(measure.value for measure in Measure)]))
_OF_THE_SAMPLE = ("label", "purpose", "mode", "shift", "tested_by", "note")
_CHUNK = 5000


def samples_sheet(line: Line) -> Sheet:
    """One row a piece, with each value as it was entered."""
    samples, zone = line.samples.current(), line.plant.zone
    heads = list(samples.in_order().values_list("pk", flat=True))

    def pieces() -> Iterator[tuple[list[int], dict[int, list[tuple[Any, ...]]]]]:
        for first in range(0, len(heads), _CHUNK):
            keys = heads[first : first + _CHUNK]
            found: dict[int, list[tuple[Any, ...]]] = {key: [] for key in keys}
            stored = Piece.objects.filter(sample__in=keys)
            for key, *piece in stored.values_list("sample", "label", "entered", "broke", "note"):
                found[key].append(tuple(piece))
            yield keys, found

    everything = (piece[1] for _, found in pieces() for own in found.values() for piece in own)
    readings = ReadingColumns(everything, _ORDER)

    def rows() -> Iterator[list[object]]:
        for keys, found in pieces():
            named = line.samples.model.objects.filter(pk__in=keys)
            fields = named.values_list("pk", "tested_at", "uuid", "lots", *_OF_THE_SAMPLE)
            by_key = {key: rest for key, *rest in fields}
            for key in keys:
                at, uuid, lots, label, *kind, tester, remark = by_key[key]
                head = [at.astimezone(zone).isoformat(" "), label]
                tail = [*kind, "; ".join(lots), tester, remark, str(uuid)]
                for piece, entered, broke, note in found[key]:
                    yield [*head, piece, *readings.cells(entered), broke, note, *tail]

    header = ["tested_at", "sample", "piece", *readings.headers(), "broke", "note"]
    header += ["purpose", "mode", "shift", "lot", "tester", "sample_note", "sample_uuid"]
    return Sheet(line.code, header, rows())


def lots_sheet(line: Line) -> Sheet:
    zone = line.plant.zone
    rows = (
        [*(at.astimezone(zone).isoformat(" ") for at in times), number]
        for number, *times in line.lots.values_list("number", "started_at", "ended_at")
    )
    return Sheet(line.code, ["started_at", "ended_at", "lot"], rows)
