"""Numbers and units as people write them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ingrade.standards.units import UNITS

_PSI = r"(psi|lbf?s?/(in2|sqin))"
_UNITS = {
    "psi": _PSI,
    "ksi": rf"ksi|kpsi|kips?/in2|x?(103|1e3|1,?000|thousands?){_PSI}|{_PSI}x(103|1,?000)",
    "Mpsi": rf"mm?psi|msi|x?(106|1?e6|1,?000,?000|millions?){_PSI}|{_PSI}x(106|1e6|1,?000,?000)",
    "kPa": "kpa",
    "MPa": "mpa|n/mm2",
    "GPa": "gpa|kn/mm2|x?(103|1,?000)mpa",
    "in": "in|inch|inches|\"|''|”|′′",
    "mil": "mils?|thou",
    "ft": "ft|feet|foot|'|′",
    "mm": "mm|millimet(er|re)s?",
    "cm": "cm",
    "m": "m|met(er|re)s?",
    "lbf": "lbf?s?|pounds?",
    "kip": "kips?",
    "N": "n|newtons?",
    "kN": "kn",
    "°F": "(°|o|deg|degrees?)?f|fahrenheit",
    "°C": "(°|o|deg|degrees?)?c|celsius",
    "%": "%|pct|percent|%mc",
    "fraction": "fraction",
}
_UNIT = [(unit, re.compile(pattern)) for unit, pattern in _UNITS.items()]
_NUMBER = re.compile(
    # A space groups thousands, unless a unit such as 10^6 psi follows it.
    r"([+-]?) ?(\d(?:[\d.,']| (?!10\^))*(?<![' ])|[.,]\d+)"
    r"(?:[eE]([+-]?0?\d{1,2})(?!\d))? *(.*)",
    re.ASCII,
)
_FRACTION = re.compile(r"(?:(\d{1,3})[ -])?(\d{1,2})/(2|4|8|16|32|64)(?!\d) *(.*)", re.ASCII)
_BY_MARK = {
    "point": re.compile(r"(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*)(?:\.(\d*))?"),
    "comma": re.compile(r"(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?"),
}
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "’": "'", "\u2044": "/"})
_NO_GROUPS = str.maketrans("", "", ".,' ")
_SUPERSCRIPT_OR_FRACTION = re.compile("(?<=[0-9])(?=[²³¹¼-¾⅐-⅞\u2070-\u2079])")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> str | None:
    """The unit's name in `UNITS`, or None."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("×", "x").replace("**", "")
    plain = re.sub(r"[\s.^()\[\]_]|\bof\b", "", plain.replace("·", "x")).replace("*", "x")
    return next((unit for unit, pattern in _UNIT if pattern.fullmatch(plain)), None)


def dimension_of(unit: str) -> str:
    return UNITS[unit][0]


def all_units(dimension: str) -> list[str]:
    return [unit for unit in UNITS if unit and dimension_of(unit) == dimension]


def units_of(dimension: str) -> str:
    return ", ".join(all_units(dimension)) or "no unit"


class Written(NamedTuple):
    """A number's plain digits if the decimal mark is a point, and if it is a comma.

    1.65 has only the first, 1,65 only the second, 165 the same in both, and 1,650 two values.
    """

    point: str | None
    comma: str | None
    unit: str | None

    @property
    def mark(self) -> str | None:
        """The decimal mark that this number proves."""
        return "point" if self.comma is None else "comma" if self.point is None else None

    @property
    def ambiguous(self) -> bool:
        return self.mark is None and self.point != self.comma

    def digits(self, mark: str) -> str:
        return (self.comma if mark == "comma" else self.point) or self.point or self.comma or ""


def parse_number(text: str) -> Written | None:
    if len(text) > 60:
        return None
    if not text.isascii():
        # Unfolded as they stand, 10⁶ would be 106 and 1½ would be 11/2.
        text = _SUPERSCRIPT_OR_FRACTION.sub(lambda at: _gap(text[at.end()]), text)
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    if "/" in text and (found := _FRACTION.fullmatch(text)):
        if int(found[2]) >= int(found[3]):
            return None
        point = comma = str(int(found[1] or 0) + int(found[2]) / int(found[3]))
        return _with_unit(point, comma, found[4])
    found = _NUMBER.fullmatch(text)
    if not found:
        return None
    sign, body, exponent, rest = found.groups()
    sign, exponent = sign.strip("+"), f"e{exponent}" if exponent else ""
    readings = [_plain(body, mark) for mark in _BY_MARK]
    if exponent and all(readings):  # nobody groups the thousands of 1,650E+06
        readings = [body.replace(",", ".").replace(" ", "").replace("'", "")] * 2
    first, second = (digits and sign + digits + exponent for digits in readings)
    return _with_unit(first, second, rest) if first or second else None


def _gap(following: str) -> str:
    return " " if "\u2044" in unicodedata.normalize("NFKC", following) else "^"


def _plain(body: str, mark: str) -> str | None:
    found = _BY_MARK[mark].fullmatch(body)
    if not found:
        return None
    whole = found[1].translate(_NO_GROUPS) if found[2] else found[1] or "0"
    return f"{whole}.{found[3]}" if found[3] else whole


def _with_unit(point: str | None, comma: str | None, rest: str) -> Written | None:
    unit = parse_unit(rest) if rest else None
    return None if rest and unit is None else Written(point, comma, unit)
