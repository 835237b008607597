"""What the reader made of a file, as far as it came. A preview shows it beside the errors."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from ingrade.tables.mapping import Source
from ingrade.tables.table import Table


@dataclass
class Outline:
    kinds: Mapping[str, str] = field(default_factory=dict)  # of the columns that were asked for
    required: Sequence[str] = ()
    headers: Sequence[str] = ()
    first_rows: Sequence[tuple[int, list[str]]] = ()
    sources: Mapping[str, Source] = field(default_factory=dict)
    notes: Sequence[str] = ()
    table: Table | None = None


_wanted: ContextVar[list[Outline] | None] = ContextVar("outlines", default=None)


@contextmanager
def outlines() -> Iterator[list[Outline]]:
    """Collects one for each file read inside it, by whichever app's code."""
    found: list[Outline] = []
    token = _wanted.set(found)
    try:
        yield found
    finally:
        _wanted.reset(token)


def offer(outline: Outline) -> None:
    if (found := _wanted.get()) is not None:
        found.append(outline)
