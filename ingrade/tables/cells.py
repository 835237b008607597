"""One column's cells, held compactly, with each repeated text stored and parsed once."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ingrade.tables.errors import KEPT, Findings, Question, quote

T = TypeVar("T")
Texts = np.ndarray[Any, np.dtype[Any]]  # of TEXT: 16 bytes for a short string, where a str takes 60
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

TEXT = np.dtypes.StringDType()
MISSING = frozenset({"", "na", "n/a", "n.a.", "-", "--", "---", "\u2013", "\u2014", ".", "null"})
UNCALCULATED = "#FORMULA!"
_ERROR = re.compile(r"#[A-Z¡¿][A-ZÄÖÜ/0_]+[!?]|#N/A|#NV|#{3,}|Err:\d{3}")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_REMEMBERED = 30_000
_BETWEEN = b"\xff"  # never in UTF-8


def clean(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return text.strip()


def error_cell(text: str) -> str | None:
    """Why a cell is a spreadsheet's error, if it is one."""
    if text == UNCALCULATED:
        return "This formula has no stored result. Open the workbook and save it again."
    if _ERROR.fullmatch(text):
        return f"The cell holds the spreadsheet error {quote(text)}. Correct it, or empty it."
    return None


@dataclass(frozen=True)
class Cells:
    """Row i holds `texts[codes[i]]`. A text may be listed more than once."""

    texts: Texts
    codes: Indices

    @classmethod
    def alike(cls, text: str, count: int) -> Self:
        return cls(np.array([text], TEXT), np.zeros(count, np.int32))

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The first row of each part, then the second of each, and so on."""
        starts = np.cumsum([0] + [len(part.texts) for part in parts[:-1]])
        codes = np.column_stack([part.codes for part in parts]) + starts
        return cls(np.concatenate([part.texts for part in parts]), codes.ravel())

    def take(self, rows: Indices | Mask) -> Self:
        """These rows only, and only their texts, so that the others are never judged."""
        codes = self.codes[rows]
        used = np.zeros(len(self.texts), bool)
        used[codes] = True
        return type(self)(self.texts[used], (np.cumsum(used, dtype=np.int32) - 1)[codes])

    def distinct(self) -> Iterator[str]:
        for start in range(0, len(self.texts), _REMEMBERED):
            yield from map(clean, self.texts[start : start + _REMEMBERED].tolist())

    def test(self, holds: Callable[[str], object]) -> Mask:
        return np.fromiter(map(holds, self.distinct()), bool, len(self.texts))[self.codes]

    def spread(self, values: Sequence[T]) -> list[T]:
        """One value for each text becomes one for each row."""
        return list(map(values.__getitem__, self.codes))


class CellsBuilder:
    def __init__(self) -> None:
        self._packed = bytearray()  # one block, so that its memory is really given back
        self._ends = [0]
        self._codes = array("i")
        self._known: dict[str, int] = {}
        self._count = 0

    def extend(self, cells: Sequence[str]) -> None:
        if len(self._known) > _REMEMBERED:  # values that never repeat would fill the memory
            self._known.clear()
        new = [text for text in dict.fromkeys(cells) if text not in self._known]
        self._known.update(zip(new, range(self._count, self._count + len(new)), strict=True))
        self._count += len(new)
        if new:
            self._packed += _BETWEEN.join(text.encode(errors="replace") for text in new)
            self._ends.append(len(self._packed))
        self._codes.extend(map(self._known.__getitem__, cells))

    def finish(self) -> Cells:
        texts, done = np.empty(self._count, TEXT), 0
        for start, end in pairwise(self._ends):
            part = [text.decode() for text in self._packed[start:end].split(_BETWEEN)]
            texts[done : done + len(part)] = part
            done += len(part)
        return Cells(texts, np.frombuffer(self._codes, np.int32))


@dataclass(frozen=True)
class Column:
    """Cells, with where they came from and where their problems go."""

    name: str
    headers: Sequence[str]  # several where a row of the file holds a whole sample
    cells: Cells
    rows: Indices
    findings: Findings
    positions: Indices | None = None  # which of the headers each cell was under
    is_made_up: bool = False  # numbered by us, as the file has no such column

    @property
    def header(self) -> str:
        first, last = self.headers[0], self.headers[-1]
        return first if len(self.headers) == 1 else f"{first} to {last}"

    def header_at(self, index: int) -> str:
        return self.header if self.positions is None else self.headers[self.positions[index]]

    def ask(self, cause: str, question: Question | None = None) -> None:
        self.findings.add(None, self.header, cause, question)

    def ask_unit(self, cause: str, units: Iterable[str]) -> None:
        self.ask(cause, Question.among(f"unit-{self.name}", units))

    def note(self, text: str) -> None:
        self.findings.notes.append(f"Column {self.header}: {text}")

    def reject(
        self, bad: Mask, cause: Callable[[str], str], question: Question | None = None
    ) -> None:
        """Report every row that holds one of the texts marked `bad`."""
        found = np.flatnonzero(bad[self.cells.codes])
        for index in found[:KEPT].tolist():
            text = clean(self.cells.texts[self.cells.codes[index]])
            why = error_cell(text) or cause(text)
            self.findings.add(int(self.rows[index]), self.header_at(index), why, question)
        self.findings.unlisted += max(0, len(found) - KEPT)
