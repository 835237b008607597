"""A file's samples held by columns, so that a million pieces need no million objects."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.units import Reading
from ingrade.tables import Table
from ingrade.tables.cells import Indices, Mask
from ingrade.tables.coded import Coded
from ingrade.tables.times import EPOCH, MICROSECOND, NO_TIME

BETWEEN_LOTS = "\n"  # never in a label
FLAGS = {1: True, 0: False, -1: None}


@dataclass(frozen=True)
class PieceColumns:
    """The pieces, sample by sample."""

    table: Table
    places: Indices  # in the table
    broke: NDArray[np.int8]  # a key of `FLAGS`
    labels: Coded
    notes: Coded
    has: Mapping[str, Mask]  # for each of the table's readings, the pieces that it belongs to
    spans: Coded  # in inches, where the plan supplies one

    def take(self, pieces: Indices) -> Self:
        return replace(
            self,
            places=self.places[pieces],
            broke=self.broke[pieces],
            has={name: has[pieces] for name, has in self.has.items()},
            **_texts_at(self, pieces),
        )

    def with_any(self, *names: str) -> Mask:
        found = np.zeros(len(self.places), bool)
        for name in self.has.keys() & names:
            found |= self.has[name]
        return found

    def floats(self, name: str) -> NDArray[np.float64]:
        if name not in self.has:
            return np.full(len(self.places), np.nan)
        return np.where(self.has[name], self.table.floats(name)[self.places], np.nan)

    def entered(
        self, pieces: Indices
    ) -> Iterator[tuple[str, list[tuple[str, str] | None], Indices]]:
        """Each reading's name, its distinct digits and units, and which of them each piece has."""
        for name, has in self.has.items():
            if (mine := has[pieces]).any():
                values, codes = self.table.entered(name).at(self.places[pieces])
                yield name, [*values, None], np.where(mine, codes, len(values))
        if (codes := self.spans.codes[pieces]).any():  # never for a piece that has its own
            yield "span", [(span, "in") if span else None for span in self.spans.texts], codes

    def readings(self, pieces: Indices) -> list[dict[str, Reading]]:
        found: list[dict[str, Reading]] = [{} for _ in pieces]
        for name, values, codes in self.entered(pieces):
            made = [value and Reading(Decimal(value[0]), value[1]) for value in values]
            for readings, code in zip(found, codes.tolist(), strict=True):
                if reading := made[code]:
                    readings[name] = reading
        return found


@dataclass(frozen=True)
class SampleColumns:
    """In time order. Sample i has the pieces from `starts[i]` up to `starts[i + 1]`."""

    pieces: PieceColumns
    starts: Indices
    ticks: NDArray[np.int64]  # of its earliest piece
    labels: Coded
    purposes: Coded
    modes: Coded
    shifts: Coded
    lots: Coded
    notes: Coded
    testers: Coded
    grades: Coded
    sizes: Coded

    def __len__(self) -> int:
        return len(self.ticks)

    @property
    def table(self) -> Table:
        return self.pieces.table

    def at_times(self, ticks: NDArray[np.int64]) -> Self:
        """The same samples with these times, and so in another order."""
        order = np.argsort(ticks, kind="stable")
        return replace(
            self,
            pieces=self.pieces.take(self.pieces_of(order)),
            starts=np.append(0, np.cumsum(self.counts(order))),
            ticks=ticks[order],
            **_texts_at(self, order),
        )

    def counts(self, samples: Indices) -> Indices:
        return self.starts[samples + 1] - self.starts[samples]

    def pieces_of(self, samples: Indices) -> Indices:
        counts = self.counts(samples)
        offsets = np.repeat(self.starts[samples] - (np.cumsum(counts) - counts), counts)
        return np.asarray(offsets + np.arange(len(offsets)))

    def with_any(self, pieces: Mask) -> Mask:
        """The samples that have one of these pieces."""
        return np.asarray(np.logical_or.reduceat(pieces, self.starts[:-1]))

    def for_pieces(self, values: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(values, np.diff(self.starts))

    def in_chunks(self, samples: Indices, pieces: int) -> Iterator[Indices]:
        """Each has about this many pieces."""
        begins = np.flatnonzero(np.diff(np.cumsum(self.counts(samples)) // pieces, prepend=-1))
        for first, end in pairwise([*begins.tolist(), len(samples)]):
            yield samples[first:end]

    def first_place(self, sample: int) -> int:
        return int(self.pieces.places[self.starts[sample]])

    def lots_of(self, sample: int) -> tuple[str, ...]:
        return tuple(filter(None, self.lots[sample].split(BETWEEN_LOTS)))

    def time_of(self, sample: int) -> datetime | None:
        ticks = int(self.ticks[sample])
        return None if ticks == NO_TIME else EPOCH + ticks * MICROSECOND


def _texts_at(columns: PieceColumns | SampleColumns, rows: Indices) -> dict[str, Any]:
    values = {field.name: getattr(columns, field.name) for field in fields(columns)}
    return {name: texts.take(rows) for name, texts in values.items() if isinstance(texts, Coded)}
