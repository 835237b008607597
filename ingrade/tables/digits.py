"""A column of numbers as plain digits, with its decimal mark settled."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.units import UNITS
from ingrade.tables.cells import MISSING, Column, Mask, clean
from ingrade.tables.errors import Question, quote
from ingrade.tables.spelling import dimension_of, parse_number

UNIT_NAMES = list(UNITS)
NO_UNIT = -1
_BLOCK = 50_000
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d{1,2}[-. ]+[^\W\d]{3}|[^\W\d]{3}[-. ]+\d\d")


@dataclass(frozen=True)
class Style:
    """What the file as a whole says of its decimal mark."""

    given: str | None
    seen: set[str]
    separator: str | None


def exact(text: str, mark: str) -> Decimal:
    """The number in a text that `Digits` has accepted."""
    if text.replace(".", "", 1).isdecimal() and mark == "point":
        return Decimal(text)
    number = parse_number(clean(text))
    assert number is not None
    return Decimal(number.digits(mark))


class Digits:
    """A column's texts as numbers, under either decimal mark, with the unit in each cell."""

    def __init__(self, column: Column, dimension: str) -> None:
        self._column = column
        texts = column.cells.texts
        self.units = np.full(len(texts), NO_UNIT, np.int8)
        self.values = {mark: np.full(len(texts), np.nan) for mark in ("point", "comma")}
        self._marks: set[str] = set()
        self._ambiguous = np.zeros(len(texts), bool)
        bad = np.zeros(len(texts), bool)
        for start in range(0, len(texts), _BLOCK):
            plain = self._read_plain(slice(start, start + _BLOCK))
            for index in (start + np.flatnonzero(~plain)).tolist():
                bad[index] = not self._read_one(index, clean(texts[index]), dimension)
        column.reject(bad, self._cause)

    def _read_plain(self, block: slice) -> Mask:
        """Most cells are digits with one mark at most, and these are read all at once."""
        texts = np.strings.strip(self._column.cells.texts[block])
        length = np.strings.str_len(texts)
        plain = np.zeros(len(texts), bool)
        for mark, other, sign in (("point", "comma", "."), ("comma", "point", ",")):
            at = np.strings.find(texts, sign)
            grouped = np.strings.replace(texts, sign, "", 1)
            found = (np.strings.lstrip(grouped, "0123456789") == "") & ~plain
            found &= (length < 40) & (at != 0) & (at < length - 1)
            plain |= found
            either = found & (at > 0) & (at <= 3) & (length - at == 4)
            either &= ~np.strings.startswith(texts, "0")
            self._ambiguous[block] |= either
            if (found & (at > 0) & ~either).any():
                self._marks.add(mark)
            numbers = np.strings.replace(texts[found], ",", ".").astype(float)
            for values in self.values.values():
                values[block][found] = numbers
            self.values[other][block][either] = grouped[either].astype(float)
        return plain

    def _read_one(self, index: int, text: str, dimension: str) -> bool:
        number = parse_number(text)
        if number is None or (number.unit and dimension_of(number.unit) != dimension):
            return text.lower() in MISSING
        for mark, values in self.values.items():
            values[index] = float(number.digits(mark))
        self._ambiguous[index] = number.ambiguous
        if number.mark:
            self._marks.add(number.mark)
        if number.unit:
            self.units[index] = UNIT_NAMES.index(number.unit)
        return True

    def _cause(self, text: str) -> str:
        if (number := parse_number(text)) and number.unit:
            return f"{quote(text)} is in {number.unit}, which isn't a unit of {self._column.name}."
        if _DATE.fullmatch(text):
            return f"{quote(text)} is a date. A spreadsheet may have made it of a number."
        return f"{quote(text)} isn't a number. Leave the cell empty if there is no value."

    def settle(self, style: Style, fits: Callable[[NDArray[np.float64]], bool]) -> str | None:
        """The column's decimal mark, or None if the user has to say which it is."""
        if not self._ambiguous.any():
            return "point"
        example = clean(self._column.cells.texts[np.argmax(self._ambiguous)])
        unclear = self._column.cells.texts[self._ambiguous]
        has_commas = bool((np.strings.find(unclear, ",") >= 0).any())
        if style.separator is None and not has_commas:  # a workbook's own numbers
            return "point"
        for marks in ({style.given} if style.given else set(), self._marks):
            if len(marks) == 1:
                return min(marks)
        fitting = [mark for mark, values in self.values.items() if fits(values)]
        # A workbook's own numbers have points, and say nothing of how its text was typed.
        seen = style.seen if style.separator else style.seen - {"point"}
        if len(seen) == 1 and (min(seen) in fitting or not fitting):
            return min(seen)
        if not has_commas and ("comma" not in seen or fitting == ["point"]):
            return "point"
        point, comma = (exact(example, mark) for mark in self.values)
        if len(fitting) == 1 and not seen:
            meant = point if fitting == ["point"] else comma
            self._column.note(f"{quote(example)} was read as {meant}, the only plausible value.")
            return fitting[0]
        self._column.ask(
            f"{quote(example)} may mean {point} or {comma}. Say which the decimal mark is "
            f"(--decimal point for {point}, or --decimal comma for {comma}).",
            Question("decimal", (("point", f"A point: {point}"), ("comma", f"A comma: {comma}"))),
        )
        return None
