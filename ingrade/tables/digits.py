"""A column of numbers as plain digits, with its decimal mark settled."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ingrade.standards.units import UNITS
from ingrade.tables.cells import MISSING, Column, Mask, Texts, clean
from ingrade.tables.errors import quote
from ingrade.tables.spelling import dimension_of, parse_number

UNIT_NAMES = list(UNITS)
NO_UNIT = -1
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d{1,2}[-. ]+[^\W\d]{3}|[^\W\d]{3}[-. ]+\d\d")


@dataclass(frozen=True)
class Style:
    """What the file as a whole says of its decimal mark."""

    given: str | None
    seen: set[str]
    separator: str | None


class Digits:
    """For each of a column's texts, its digits ("nan" for none) and the unit in its cell."""

    def __init__(self, column: Column, dimension: str) -> None:
        self._column = column
        texts = np.strings.strip(column.cells.texts)
        self.units = np.full(len(texts), NO_UNIT, np.int8)
        self._marks: set[str] = set()
        self._by_mark = {"point": texts, "comma": texts.copy()}
        self._ambiguous = np.zeros(len(texts), bool)
        bad = np.zeros(len(texts), bool)
        for index in np.flatnonzero(~self._read_plain(texts)):
            bad[index] = not self._read_one(int(index), clean(texts[index]), dimension)
        column.reject(bad, self._cause)

    def _read_plain(self, texts: Texts) -> Mask:
        """Most cells are digits with one mark at most, and these are read all at once."""
        length = np.strings.str_len(texts)
        plain = np.zeros(len(texts), bool)
        for mark, other, sign in (("point", "comma", "."), ("comma", "point", ",")):
            at = np.strings.find(texts, sign)
            rest = np.strings.lstrip(np.strings.replace(texts, sign, "", 1), "0123456789")
            found = (rest == "") & (length < 40) & (at != 0) & (at < length - 1) & ~plain
            plain |= found
            found &= at > 0
            either = found & (length - at == 4) & (at <= 3) & ~np.strings.startswith(texts, "0")
            self._ambiguous |= either
            if (found & ~either).any():
                self._marks.add(mark)
            grouped = np.strings.replace(texts[either], sign, "")
            if sign == ",":
                for digits in self._by_mark.values():
                    digits[found] = np.strings.replace(digits[found], ",", ".")
            self._by_mark[other][either] = grouped
        return plain

    def _read_one(self, index: int, text: str, dimension: str) -> bool:
        number = parse_number(text)
        if number and number.unit and dimension_of(number.unit) != dimension:
            number = None
        for mark, digits in self._by_mark.items():
            digits[index] = number.digits(mark) if number else "nan"
        if number is None:
            return text.lower() in MISSING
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

    def settle(self, style: Style, fits: Callable[[NDArray[np.float64]], bool]) -> Texts | None:
        """The digits under the file's decimal mark, or None if the user has to say which it is."""
        if not self._ambiguous.any():
            return self._by_mark["point"]
        example = clean(self._column.cells.texts[np.argmax(self._ambiguous)])
        unclear = self._column.cells.texts[self._ambiguous]
        has_commas = bool((np.strings.find(unclear, ",") >= 0).any())
        if style.separator is None and not has_commas:  # a workbook's own numbers
            return self._by_mark["point"]
        for marks in ({style.given} if style.given else set(), self._marks):
            if len(marks) == 1:
                return self._by_mark[min(marks)]
        fitting = [mark for mark, digits in self._by_mark.items() if fits(digits.astype(float))]
        # A workbook's own numbers have points, and say nothing of how its text was typed.
        seen = style.seen if style.separator else style.seen - {"point"}
        if len(seen) == 1 and (min(seen) in fitting or not fitting):
            return self._by_mark[min(seen)]
        if not has_commas and ("comma" not in seen or fitting == ["point"]):
            return self._by_mark["point"]
        point, comma = (digits[np.argmax(self._ambiguous)] for digits in self._by_mark.values())
        if len(fitting) == 1 and not seen:
            meant = point if fitting == ["point"] else comma
            self._column.note(f"{quote(example)} was read as {meant}, the only plausible value.")
            return self._by_mark[fitting[0]]
        self._column.ask(
            f"{quote(example)} may mean {point} or {comma}. Say which the decimal mark is "
            f"(--decimal point for {point}, or --decimal comma for {comma})."
        )
        return None
