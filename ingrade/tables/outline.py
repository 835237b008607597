"""What the reader made of a file, as far as it came. A preview shows it beside the errors."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from ingrade.tables.mapping import Source
from ingrade.tables.table import Table

Figures = dict[str, Any]


@dataclass
class Outline:
    kinds: Mapping[str, str] = field(default_factory=dict)  # of the columns that were asked for
    required: Sequence[str] = ()
    headers: Sequence[str] = ()
    details: Sequence[str] = ()  # names above the header, which have the places after its own
    first_rows: Sequence[tuple[int, list[str]]] = ()
    sources: Mapping[str, Source] = field(default_factory=dict)
    notes: Sequence[str] = ()
    figures: Figures = field(default_factory=dict)  # in place of the table, which may be huge


Describe = Callable[[Outline, Table], Figures]
_wanted: ContextVar[tuple[list[Outline], Describe] | None] = ContextVar("outlines", default=None)


@contextmanager
def outlines(describe: Describe) -> Iterator[list[Outline]]:
    """Collects one for each file read inside it, by whichever app's code."""
    found: list[Outline] = []
    token = _wanted.set((found, describe))
    try:
        yield found
    finally:
        _wanted.reset(token)


def offer(outline: Outline) -> None:
    if wanted := _wanted.get():
        wanted[0].append(outline)


def complete(outline: Outline, table: Table) -> None:
    if wanted := _wanted.get():
        outline.figures = wanted[1](outline, table)
