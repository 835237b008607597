"""A column of texts that can be compared, grouped and checked without an object for each row."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Self

import numpy as np

from ingrade.tables.cells import TEXT, Indices, Mask, Texts

_BLOCK = 50_000


@dataclass(frozen=True)
class Coded:
    """Row i holds `texts[codes[i]]`. Equal texts have one code, and that of no text is 0."""

    texts: Texts
    codes: Indices

    @classmethod
    def of(cls, texts: Iterable[str], codes: Indices | None = None) -> Self:
        """With no `codes`, there is a text for each row."""
        rest, blocks = iter(texts), [np.array([""], TEXT)]
        while block := list(islice(rest, _BLOCK)):
            blocks.append(np.array(block, TEXT))
        listed = np.concatenate(blocks)
        del blocks
        order = np.argsort(listed, kind="stable")
        listed = listed[order]
        is_new = np.append(True, listed[1:] != listed[:-1])
        renamed = np.empty(len(order), np.int32)
        renamed[order] = np.cumsum(is_new) - 1
        return cls(listed[is_new], renamed[1:] if codes is None else renamed[1:][codes])

    @classmethod
    def blank(cls, count: int) -> Self:
        return cls(np.array([""], TEXT), np.broadcast_to(np.int32(0), count))

    @property
    def filled(self) -> Mask:
        return np.asarray(self.codes != 0)

    def __getitem__(self, row: int) -> str:
        return str(self.texts[self.codes[row]])

    def take(self, rows: Indices | Mask | slice) -> Self:
        if len(self.texts) == 1 and not isinstance(rows, slice):
            return self.blank(int(rows.sum()) if rows.dtype == bool else len(rows))
        return type(self)(self.texts, self.codes[rows])

    def tolist(self, change: Callable[[str], str] | None = None) -> list[str]:
        """`change` is called once for each text."""
        used, codes = np.unique(self.codes, return_inverse=True)
        texts = self.texts[used].tolist()
        found: list[str] = np.array(list(map(change, texts)) if change else texts, object)[
            codes
        ].tolist()
        return found

    def map(self, change: Callable[[str], str]) -> Self:
        return self.of(map(change, self.texts), self.codes)

    def test(self, holds: Callable[[str], object]) -> Mask:
        return np.fromiter(map(holds, self.texts), bool, len(self.texts))[self.codes]

    def longer_than(self, most: int) -> Mask:
        return np.asarray(np.strings.str_len(self.texts) > most)[self.codes]

    def otherwise(self, other: Self) -> Self:
        """With the other's text where this has none."""
        if len(self.texts) == 1:
            return other
        codes = np.where(self.filled, self.codes, other.codes + len(self.texts))
        return self.of(np.concatenate([self.texts, other.texts]), codes)


def joint_codes(*columns: Indices) -> Indices:
    """One code for each combination of these codes."""
    joint = np.zeros(len(columns[0]), np.int64)
    for codes in columns:
        if (span := int(codes.max(initial=0)) + 1) > 1:
            if int(joint.max()) * span >= 2**62:
                joint = np.unique(joint, return_inverse=True)[1]
            joint = joint * span + codes
    return joint


def last_where(given: Mask) -> Indices:
    """For each row, the nearest at or above it that is `given`, or else the first."""
    return np.maximum.accumulate(np.where(given, np.arange(len(given), dtype=np.int32), 0))
