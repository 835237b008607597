from collections.abc import Iterator, Sequence

from django import template

from ingrade.reports import Grid

register = template.Library()
_STYLES = {"l": "nowrap", "r": "num", "w": ""}


@register.filter
def aligned(row: Sequence[object], grid: Grid) -> Iterator[tuple[object, str]]:
    """Each cell with its column's class."""
    return zip(row, (_STYLES[letter] for letter in grid.align.ljust(len(row), "r")), strict=False)
