"""Stored pieces, as the library's `Pieces`."""

from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from derivation.models import DataSet, Derivation, Exclusion, Piece
from derivation.models.pieces import LABELS
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.loads import with_results
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.standards.d1990.pieces import LOADS, MEASURES, TEXTS
from ingrade.standards.units import BASE_UNITS, to_base

_NUMBERS = (*PROPERTIES, *MEASURES, *LOADS)
_BASE = frozenset(BASE_UNITS.values())
_DECLARED = ("species", "grade", "size")
_CHUNK = 500


@dataclass(frozen=True)
class Part:
    """A data set, and the numbers of the pieces to leave out of it."""

    data_set: DataSet
    left_out: Collection[int] = ()
    rows: Sequence[Any] | None = None  # an archive's, in place of the database's

    @classmethod
    def now(cls, data_set: DataSet) -> "Part":
        return cls(data_set, set(data_set.exclusions.in_force().values_list("number", flat=True)))


def load_pieces(*data_sets: DataSet) -> d1990.Pieces:
    """Without the excluded pieces, and with MOR and MOE where the file has only loads."""
    return completed([Part.now(data_set) for data_set in data_sets])


def pieces_of(derivation: Derivation) -> d1990.Pieces:
    """The pieces that a derivation used, whatever was corrected or excluded since."""
    return completed(parts_of(derivation))


def parts_of(derivation: Derivation) -> list[Part]:
    return [
        Part(
            source.data_set,
            set(
                Exclusion.objects.filter(pk__in=source.exclusions).values_list("number", flat=True)
            ),
        )
        for source in derivation.sources.select_related("data_set")
    ]


def completed(parts: Sequence[Part]) -> d1990.Pieces:
    each = [
        with_results(as_tested([part], named=len(parts) > 1), d1990.Loading(part.data_set.loading))
        for part in parts
    ]
    joined: dict[str, Any] = {
        name: np.concatenate([getattr(pieces, name) for pieces in each])
        for name in (*_NUMBERS, "broke")
    }
    for name in (*TEXTS, "names"):
        joined[name] = [text for pieces in each for text in getattr(pieces, name)]
    return d1990.Pieces(**joined)


def as_tested(parts: Sequence[Part], *, named: bool = False) -> d1990.Pieces:
    """With several data sets, or if `named`, messages say which one a piece is in."""
    given: dict[str, Any] = {name: [] for name in (*TEXTS, "broke", "names")}
    given |= {name: array("d") for name in _NUMBERS}
    for part in parts:
        where = f" of {part.data_set.name}" if named or len(parts) > 1 else ""
        rows = stored_rows(part)
        while chunk := list(islice(rows, _CHUNK)):
            _add(given, chunk, part.data_set, where)
    given |= {name: np.array(given[name], dtype=float) for name in _NUMBERS}
    given["broke"] = np.array(given["broke"], dtype=bool)
    return d1990.Pieces(**given)


def _add(given: dict[str, Any], rows: list[Any], data_set: DataSet, where: str) -> None:
    for name in TEXTS:
        declared = getattr(data_set, name) if name in _DECLARED else ""
        given[name] += [row[name] or declared for row in rows]
    for name in _NUMBERS:
        absent = (data_set.span if name == "span" else None) or np.nan
        readings = [row["entered"].get(name) for row in rows]
        given[name].extend([in_base(*reading) if reading else absent for reading in readings])
    given["broke"] += [row["broke"] is not False for row in rows]
    given["names"] += [
        f"{row['piece']} (row {row['row']}{where})"
        if row["piece"]
        else f"in row {row['row']}{where}"
        for row in rows
    ]


def stored_rows(part: Part) -> Iterator[Any]:
    """A few at a time, each by a query of its own, so that no cursor is left open."""
    if part.rows is not None:
        yield from (row for row in part.rows if row["number"] not in part.left_out)
        return
    pieces = Piece.objects.filter(batch=part.data_set.batch_id)
    for first in range(1, part.data_set.piece_count + 1, _CHUNK):
        some = pieces.filter(number__range=(first, first + _CHUNK - 1))
        for row in some.values("number", "row", *LABELS, "broke", "entered"):
            if row["number"] not in part.left_out:
                yield row


@lru_cache(maxsize=8192)
def in_base(value: str, unit: str) -> float:
    return float(value) if unit in _BASE else float(to_base(Decimal(value), unit))


def adjustments_of(data_sets: Iterable[DataSet]) -> d1990.Adjustments:
    """How the tests were run, which must be the same wherever it matters."""
    data_sets = list(data_sets)
    bent = {d.loading for d in data_sets if "moe" in d.properties or "load" in d.headers}
    metered = {d.adjustments.meter for d in data_sets if "moisture" in d.headers}
    if len(bent) > 1:
        raise InputError(_("These data sets were loaded in different ways."), field="data_sets")
    if len(metered) > 1:
        message = _("The moisture content of these data sets was measured in different ways.")
        raise InputError(message, field="data_sets")
    loading = d1990.Loading(bent.pop()) if bent else d1990.Loading.THIRD_POINT
    return d1990.Adjustments(loading, metered.pop() if metered else None)
