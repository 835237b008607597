"""What was understood of a file, and what is wrong with it, as JSON for a page or the API."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.statistics.histograms import histogram
from ingrade.standards.units import BASE_UNITS, UNITS
from ingrade.tables import Problem, Table, TableError
from ingrade.tables.cells import clean
from ingrade.tables.mapping import RESULTS, Source, choices_in
from ingrade.tables.outline import Figures, Outline, outlines
from ingrade.tables.scales import in_base

T = TypeVar("T")
Preview = dict[str, Any]
_FIRST_ROWS, _WIDEST, _LONGEST, _MOST_PROBLEMS = 6, 60, 40, 20_000


def attempt(work: Callable[[], T]) -> tuple[T | None, Preview]:
    """Do some work that reads a file. The result is None if it was refused."""
    with outlines(figures_of) as seen:
        try:
            return work(), preview_of(seen)
        except (InputError, Refused) as error:
            return None, preview_of(seen, error)


def preview_of(seen: Sequence[Outline], error: Exception | None = None) -> Preview:
    outline = seen[-1] if seen else Outline()
    used = {place for source in outline.sources.values() for place in _places(source)}
    headers = list(outline.headers[:_WIDEST])
    return problems_of(error) | {
        "columns": [_column(outline, name) for name in outline.kinds] if headers else [],
        "choices": choices_in([*outline.headers[:500], *outline.details]),
        "headers": [[_short(text), place in used] for place, text in enumerate(headers)],
        "first_rows": [
            [number, [_short(cell) for cell in cells[: len(headers)]]]
            for number, cells in outline.first_rows[:_FIRST_ROWS]
        ],
        "rows": outline.figures.get("rows"),
        "notes": list(outline.notes),
        "histogram": outline.figures.get("histogram"),
    }


def figures_of(outline: Outline, table: Table) -> Figures:
    read = {name: kind for name, kind in outline.kinds.items() if name in outline.sources}
    columns = {name: (table.unit(name), _range(table, name, kind)) for name, kind in read.items()}
    return {"rows": len(table), "columns": columns, "histogram": _histogram(outline, table)}


def problems_of(error: Exception | None) -> Preview:
    problems = [Problem(None, "", str(error))] if error else []
    unlisted = 0
    if isinstance(error, TableError):
        problems, unlisted = error.problems, error.unlisted
    questions = {p.question.option: p for p in reversed(problems) if p.question}
    return {
        "problems": [[p.row, p.column, p.cause] for p in problems[:_MOST_PROBLEMS]],
        "unlisted": unlisted + max(0, len(problems) - _MOST_PROBLEMS),
        "questions": [
            {"option": option, "column": p.column, "text": p.cause, "choices": p.question.choices}
            for option, p in reversed(questions.items())
            if p.question
        ],
        "asked": sorted({p.cause for p in problems if p.question}),
    }


def _short(cell: str) -> str:
    text = clean(cell).replace("\0", "").encode(errors="replace").decode()
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"


def _places(source: Source) -> list[int]:
    return [*source.places, *([] if source.clock is None else [source.clock])]


def _column(outline: Outline, name: str) -> dict[str, Any]:
    source = outline.sources.get(name)
    unit, span = outline.figures.get("columns", {}).get(name, ("", None))
    names = [*outline.headers, *outline.details]
    return {
        "name": name,
        "kind": outline.kinds[name],
        "required": name in outline.required,
        "headers": [names[place] for place in _places(source)] if source else [],
        "unit": unit,
        "range": span,
    }


def _in_its_unit(table: Table, name: str) -> np.ndarray[Any, Any]:
    values, unit = table.floats(name), table.unit(name)
    return (values[~np.isnan(values)] - in_base(0, unit)) / float(UNITS[unit][1])


def _range(table: Table, name: str, kind: str) -> list[str] | None:
    """The least and the greatest value, which show a wrong unit or order of day and month."""
    if kind == "time":
        return table.time_range(name)
    if kind in BASE_UNITS and len(values := _in_its_unit(table, name)):
        return [f"{float(value):,.7g}" for value in (values.min(), values.max())]
    return None


def _histogram(outline: Outline, table: Table) -> dict[str, Any] | None:
    measured = [name for name, kind in outline.kinds.items() if kind in BASE_UNITS]
    for name in sorted(measured, key=lambda name: name not in RESULTS):
        if table.has(name) and (found := histogram(_in_its_unit(table, name))):
            head = {"header": table.header(name), "unit": table.unit(name)}
            return head | {"edges": found.edges, "counts": found.counts}
    return None
