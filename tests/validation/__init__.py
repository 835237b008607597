"""Figures printed in the sources, beside ours. `python -m tests.validation` writes the table.

To add rows, put a module in `sources/` with a `TITLE` and a function `rows()` that yields `Row`s.
"""

import io
import pkgutil
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib import import_module
from pathlib import Path

from config.cli import main

FOLDER = Path(__file__).parent
PAGE = FOLDER.parents[1] / "docs" / "validation.md"


@dataclass(frozen=True)
class Row:
    """`printed` has the figures as the source gives them, with spaces between them.

    Ours must round to the same digits. Where they can't, `differs` says why, and `within`
    is how far apart they may be.
    """

    source: str
    what: str
    printed: str
    ours: Sequence[float]
    differs: str = ""
    within: float = 0

    @property
    def shown(self):
        figures = zip(self.ours, self.printed.split(), strict=True)
        return " ".join(
            str(Decimal(f"{ours:.9f}").quantize(Decimal(like))) for ours, like in figures
        )


@cache
def sections():
    """Each source's module name, title and rows."""
    names = sorted(module.name for module in pkgutil.iter_modules([FOLDER / "sources"]))
    modules = {name: import_module(f"tests.validation.sources.{name}") for name in names}
    return [(name, module.TITLE, list(module.rows())) for name, module in modules.items()]


def command(*args):
    """What `ingrade` prints."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
        main([str(arg) for arg in args])
    return out.getvalue()


_INTRODUCTION = """\
# Validation

Each row sets figures printed in a source beside InGrade's, rounded to the same digits.
`python -m tests.validation` writes this page, and a test fails when it is out of date.
Each row is a test: `pytest tests/validation -k NAME` runs the ones under that name.
"""


def page():
    parts = [_INTRODUCTION]
    for name, title, rows in sections():
        notes = list(dict.fromkeys(row.differs for row in rows if row.differs))
        lines = ["| Source | Figures | Printed | InGrade | Test |", "|---|---|---|---|---|"]
        for number, row in enumerate(rows, 1):
            note = f" (note {notes.index(row.differs) + 1})" if row.differs else ""
            printed, shown = (text.replace(" ", ", ") for text in (row.printed, row.shown))
            lines.append(
                f"| {row.source} | {row.what} | {printed} | {shown}{note} | "
                f"`{case(name, number)}` |"
            )
        if notes:
            lines += ["", *(f"{i}. {note}" for i, note in enumerate(notes, 1))]
        parts.append("\n".join([f"## {title}", "", *lines, ""]))
    return "\n".join(parts)


def case(name, number):
    return f"{name}-{number:02}"
