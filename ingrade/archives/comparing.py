"""Where recorded results differ from recomputed ones."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping

from ingrade.archives.tables import Row

# Another processor or library may round the last digits of a float otherwise.
_RELATIVE, _ABSOLUTE = 1e-8, 1e-12
_ABSENT = "nothing"


def is_same(recorded: object, recomputed: object) -> bool:
    figures = [value for value in (recorded, recomputed) if type(value) in (int, float)]
    if len(figures) == 2 and float in map(type, figures):
        return math.isclose(*figures, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)  # type: ignore[arg-type]
    return recorded == recomputed


def in_values(recorded: object, recomputed: object, path: str = "") -> Iterator[str]:
    """Both are as JSON has them; a tuple counts as a list."""
    if isinstance(recorded, Mapping) and isinstance(recomputed, Mapping):
        for key in dict.fromkeys([*recorded, *recomputed]):
            sides = recorded.get(key, _ABSENT), recomputed.get(key, _ABSENT)
            yield from in_values(*sides, f"{path} / {key}" if path else str(key))
    elif isinstance(recorded, list | tuple) and isinstance(recomputed, list | tuple):
        if len(recorded) != len(recomputed):
            yield f"{path} has {_shown(recorded)}, but recomputes as {_shown(recomputed)}"
        else:
            for place, sides in enumerate(zip(recorded, recomputed, strict=True)):
                yield from in_values(*sides, f"{path}[{place}]")
    elif not is_same(recorded, recomputed):
        yield f"{path} is {_shown(recorded)}, but recomputes as {_shown(recomputed)}"


def _shown(value: object) -> str:
    text = value if value is _ABSENT else json.dumps(value, default=str)
    return text if len(text) <= 80 else f"{text[:77]}..."


def in_rows(recorded: Iterable[Row], recomputed: Iterable[Row]) -> Iterator[str]:
    """Rows are matched by their first column."""
    expected = {_name(row): row for row in recomputed}
    for row in recorded:
        if (other := expected.pop(_name(row), None)) is None:
            yield f"{_name(row)} has a result that the data don't give"
        elif row != other:
            yield from (f"{_name(row)}: {d}" for d in in_values(_typed(row), _typed(other)))
    yield from (f"{name} has no result" for name in expected)


def _name(row: Row) -> str:
    return " ".join(next(iter(row.items())))


def _typed(row: Row) -> dict[str, object]:
    def figure(text: str) -> object:
        try:
            return int(text) if text.isdecimal() else float(text)
        except ValueError:
            return text

    return {name: figure(text) for name, text in row.items()}
