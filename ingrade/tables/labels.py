"""Text columns, with grades, sizes and failure codes brought to one spelling."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from ingrade.tables.cells import MISSING, Column, error_cell
from ingrade.tables.errors import quote
from ingrade.tables.names import key

_VISUAL = {
    "SS": "ss|sel(ect)?str(uct(ural)?)?",
    "No.1": "(no?|num|number)?1",
    "No.2": "(no?|num|number)?2",
    "No.3": "(no?|num|number)?3",
    "Stud": "studs?",
    "Construction": "const(r|ruction)?",
    "Standard": "std|stand(ard)?",
    "Utility": "util(ity)?",
}
_MSR = re.compile(r"(?:msr)?(\d{3,4})(?:fb?[-/]?|[-/])(\d)[.,](\d{1,2})e?(?:msr)?")
_MEL = re.compile(r"(?:mel)?m-?(\d{1,2})")
_SIDE = r"(\d{1,3}(?:[.,]\d+)?)(?:mm|in\.?|\"|”|'')?"
_SIZE = re.compile(rf"{_SIDE}(?:x|×|\*|by){_SIDE}")
# Nominal inches by dry size, in inches and in millimetres.
_NOMINAL = {1.5: 2, 2.5: 3, 3.5: 4, 4.5: 5, 5.5: 6, 7.25: 8, 9.25: 10, 11.25: 12, 13.25: 14}
_NOMINAL_MM = {38.0: 2, 64: 3, 89: 4, 114: 5, 140: 6, 184: 8, 235: 10, 286: 12, 337: 14}
_CODE = re.compile(r"(\d\d)(?: ?[-\u2013] ?(\d\d?)|(\d\d))")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CODE_AS_DATE = re.compile(
    rf"\d+[-/.]\d+[-/.]\d+([ T].*)?|\d+[-/. ]+{_MONTH}([-/. ]+\d+)?"
    rf"|{_MONTH}[-/. ]+\d+|[2-5]\d{{4}}",
    re.IGNORECASE,
)
_AS_FORMULA = re.compile(r"=\"([^\"]+)\"")  # as some programs keep text from a spreadsheet
_OPENS_A_FORMULA = tuple("=+-@\t\r")
_GROUPED = re.compile(r"[1-9]\d?(,\d{3})+")
_MAYBE_GROUPED = re.compile(r"[1-9]\d{0,2}([.\s]\d{3})+")
_DITTO = ('"', "”", "〃")
_FREE = ("note", "sample_note", "region", "line")  # here NA may be North America


def _squeezed(text: str) -> str:
    return re.sub(r"\s", "", re.sub("[\u2010-\u2015\u2212]", "-", text)).lower()


def _grade(text: str) -> str:
    plain = _squeezed(text)
    if found := _MSR.fullmatch(plain):
        return f"{found[1]}f-{found[2]}.{found[3].rstrip('0') or 0}E"
    if found := _MEL.fullmatch(plain):
        return f"M-{found[1]}"
    if "+" in text:  # "2+" is No. 2 and better
        return text
    plain = key(plain.removesuffix(".0"))
    return next((grade for grade, form in _VISUAL.items() if re.fullmatch(form, plain)), text)


def _size(text: str) -> str:
    found = _SIZE.fullmatch(_squeezed(text))
    if not found:
        return text
    thickness, width = sorted(float(side.replace(",", ".")) for side in found.groups())
    for nominal in (_NOMINAL, _NOMINAL_MM):
        if thickness in nominal and width in nominal:
            return f"{nominal[thickness]}x{nominal[width]}"
    return f"{thickness:g}x{width:g}"


def _failure_code(text: str) -> str:
    found = _CODE.fullmatch(text)
    return f"{found[1]}-{found[2] or found[3]:0>2}" if found else text


def _serial(text: str) -> str:
    """A program that holds whole numbers as floats writes 12 as 12.0."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


_SPELLINGS: dict[str, Callable[[str], str]] = {
    "grade": _grade,
    "size": _size,
    "failure_code": _failure_code,
    "piece": _serial,
    "sample": _serial,
    "lot": _serial,
}


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    if not bare:
        return False
    if bare in _DITTO or _serial(bare) != bare:
        return True
    return bare.startswith(_OPENS_A_FORMULA) or bare.lower() in MISSING or bool(error_cell(bare))


def guard(text: str, *, formulas: bool) -> str:
    """An apostrophe before text that `spell` would change, or that a spreadsheet would run."""
    if not _needs_guard(text):
        return text
    is_safe = not formulas and text[0] in "=+-@" and spell(None, text) == text
    return text if is_safe else f"'{text}"


def evened(label: str) -> str:
    """Labels that look the same must be the same."""
    if label.isascii() and label.isalnum():
        return label
    return " ".join(unicodedata.normalize("NFKC", label).split()) or label


def spell(name: str | None, text: str) -> str:
    if not text or (name not in _FREE and text.lower() in MISSING):
        return ""
    if name not in ("note", "sample_note"):
        text = evened(text)
    if text[0] == "'" and _needs_guard(text[1:]):
        return text[1:]
    if text[0] == "=" and (formula := _AS_FORMULA.fullmatch(text)):
        text = formula[1]
    return _SPELLINGS[name](text) if name in _SPELLINGS else text


def check_labels(column: Column) -> None:
    if column.name not in _FREE:
        ditto = np.isin(column.cells.texts, _DITTO)
        column.reject(
            ditto, lambda text: f"{quote(text)} is a ditto mark. Write the value, or nothing."
        )

    if column.name == "lot":
        column.reject(
            np.fromiter(map(_GROUPED.fullmatch, column.cells.distinct()), bool),
            lambda text: (
                f"{quote(text)} may be one lot or several. Write {text.replace(',', '')}, "
                f"or {text.replace(',', '; ')}."
            ),
        )
        if odd := next(filter(_MAYBE_GROUPED.fullmatch, column.cells.distinct()), None):
            plain = re.sub(r"\D", "", odd)
            column.note(f"{quote(odd)} was kept as it is written, so it is not lot {plain}.")

    def is_bad(text: str) -> object:
        return error_cell(text) or (column.name == "failure_code" and _CODE_AS_DATE.fullmatch(text))

    bad = np.fromiter(map(is_bad, column.cells.distinct()), bool)
    column.reject(
        bad,
        lambda text: (
            f"{quote(text)} is a date: a spreadsheet makes one of a code such as 11-08. "
            "Format the column as text, and type the code again."
        ),
    )
