"""What stands around a header: `name: value` lines above it, and a second row that numbers it."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, takewhile, zip_longest

from ingrade.tables.cells import clean
from ingrade.tables.spelling import parse_number, parse_unit

_WIDEST = 60
_LABELLED = re.compile(r"([^\W\d][^:]{0,40}?) *:(.*)", re.DOTALL)
_PIECE = re.compile(r"(?:#|no\.?|pc\.?|piece)? ?#?(\d{1,3})", re.IGNORECASE)
_BRACKET = re.compile(r"(?= ?[(\[])|$")


def details_in(cells: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each name and its value, which follows a colon or stands in the next cell."""
    texts = [part for cell in cells[:_WIDEST] for part in re.split(r"\s{3,}", clean(cell)) if part]
    while texts:
        text = texts.pop(0)
        name, value = found.groups() if (found := _LABELLED.fullmatch(text)) else (text, "")
        if not value and texts and not _LABELLED.fullmatch(texts[0]):
            value = texts.pop(0)
        if texts and parse_unit(texts[0]) and parse_number(value.strip()):
            value += f" {texts.pop(0)}"
        if value and name[0].isalpha():
            yield name, value.strip()


def joined(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """`E` merged over `1`, `2` and `3` is `E 1`, `E 2` and `E 3`. None for any other two rows."""
    pairs = [
        (clean(above), clean(below)) for above, below in zip_longest(upper, lower, fillvalue="")
    ]
    numbers = [int(found[1]) if (found := _PIECE.fullmatch(text)) else 0 for _, text in pairs]
    headers: list[str] = []
    while (start := len(headers)) < len(pairs):
        above, below = pairs[start]
        if not numbers[start]:
            if below[:1].isdigit():
                return None
            headers.append(f"{above} {below}".strip())
            continue
        following = zip(pairs[start + 1 :], numbers[start + 1 :], count(2))
        more = list(takewhile(lambda next_: not next_[0][0] and next_[1] == next_[2], following))
        if not (above and numbers[start] == 1 and more):
            return None
        headers += [_BRACKET.sub(f" {n}", above, count=1) for n in range(1, len(more) + 2)]
    return headers if any(numbers) else None
