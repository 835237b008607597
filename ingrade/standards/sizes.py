"""Nominal and dressed sizes of dry dimension lumber (PS 20)."""

import re
from decimal import Decimal

from ingrade.standards.errors import InputError

__all__ = ["dressed_size", "nominal_size"]

_NOMINAL = re.compile(r"([1-4])x(2|3|4|5|6|8|10|12|14|16)")


def dressed_size(size: str) -> tuple[Decimal, Decimal]:
    """Thickness and width in inches of a nominal size such as `2x4`."""
    match = _NOMINAL.fullmatch(size)
    if not match or int(match[1]) > int(match[2]):
        raise InputError(f"{size!r} is not a nominal lumber size such as 2x4.", field="size")
    return _dressed(int(match[1])), _dressed(int(match[2]))


def nominal_size(text: str) -> str:
    """`2x4` from the ways that people write it: `2 X 4`, `2"x4"`, `2 by 4`."""
    size = re.sub(r"[×*]|by", "x", re.sub(r'[\s"\u201d\u2033]|in\.?', "", text.lower()))
    dressed_size(size if _NOMINAL.fullmatch(size) else text)
    return size


def _dressed(nominal: int) -> Decimal:
    return nominal - Decimal("0.25" if nominal == 1 else "0.5" if nominal <= 6 else "0.75")
