"""A report as a PDF. It goes to the template as JSON, so nothing in it is ever read as Typst."""

import json
import re
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from ingrade.reports.blocks import (
    Block,
    Drawing,
    Facts,
    Grid,
    Heading,
    PageBreak,
    Paragraph,
    Report,
    Row,
    SignOff,
    Steps,
)
from ingrade.reports.plots import Plot, laid_out
from ingrade.ui.templatetags.ui import plain

_TEMPLATE = Path(__file__).parent / "typst" / "report.typ"
_WIDEST = 28  # characters in a column that doesn't wrap
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff]")
# A word longer than this gets places to break, or it would run off the page.
_LONG_WORD = re.compile(r"\S{32}(?=\S)")
_DIGEST = re.compile(r"\b[0-9a-f]{64}\b")  # left whole, to be copied


class _Noted(NamedTuple):
    text: str
    note: str


def pdf(report: Report) -> bytes:
    return typeset(manuscript(report), report.issued_at)


def manuscript(report: Report) -> str:
    """All that the pages will show, as text that can be kept and typeset again."""
    named = ("title", "subtitle", "issuer", "reference", "footer", "head", "stamp")
    data = {name: _text(getattr(report, name)) for name in named} | {
        "contents": _("Contents") if report.contents else "",
        "page": _("Page {page} of {pages}"),
        "blocks": [_block(block) for block in report.blocks],
    }
    return _json(data)


def with_sign_off(text: str, blocks: Sequence[Block]) -> str:
    """A manuscript with these blocks in place of its sign-off."""
    data = json.loads(text)
    place = [block["kind"] for block in data["blocks"]].index("sign-off")
    data["blocks"][place : place + 1] = map(_block, blocks)
    return _json(data)


def typeset(text: str, issued_at: datetime | None) -> bytes:
    import typst

    # Only the fonts that come with Typst, so that every machine gives the same pages.
    compiler = typst.Compiler(_TEMPLATE, ignore_system_fonts=True)
    issued = int(issued_at.timestamp()) if issued_at else None
    content = compiler.compile(sys_inputs={"report": text}, format="pdf", timestamp=issued)
    assert isinstance(content, bytes)
    return content


def _json(data: object) -> str:
    return _UNPRINTABLE.sub("", json.dumps(data, ensure_ascii=False, allow_nan=False))


def _text(value: object) -> str:
    text = _UNPRINTABLE.sub("", str(value))
    return text if _DIGEST.search(text) else _LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", text)


def _texts(rows: Any) -> list[list[Any]]:
    return [[_cell(cell) for cell in row] for row in rows]


def _cell(cell: object) -> str | list[str]:
    return [_text(cell.text), _text(cell.note)] if isinstance(cell, _Noted) else _text(cell)


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Heading(text, level, clause):
            return {"kind": "heading", "text": _text(text), "level": level, "clause": clause}
        case Paragraph(text, tone):
            return {"kind": "paragraph", "text": _text(text), "tone": tone}
        case Facts(pairs):
            return {"kind": "facts", "rows": _texts(pairs)}
        case Grid(header, rows, align, caption):
            if any(len(row) != len(header) for row in rows):
                raise ValueError("Each row of a grid needs one cell for each column.")
            return {
                "kind": "grid",
                "header": [_text(cell) for cell in header],
                "rows": (texts := _texts(rows)),
                "align": _alignments(align.ljust(len(header), "r")[: len(header)], texts),
                "caption": _text(caption),
            }
        case Steps():
            return _block(_steps_grid(block))
        case Plot():
            return _block(Row([block], 1))
        case Row(plots, columns):
            return {"kind": "plots", "plots": list(map(laid_out, plots)), "columns": columns}
        case Drawing(svg, height):
            return {"kind": "drawing", "svg": svg, "height": height}
        case SignOff(signers):
            return {"kind": "sign-off", "rows": _texts(signers)}
        case PageBreak():
            return {"kind": "page-break"}


def _alignments(align: str, rows: Sequence[Sequence[Any]]) -> list[str]:
    """A long name wraps too. Left to take its width, it would squeeze out the columns that do."""

    def is_long(place: int) -> bool:
        cells = (row[place] for row in rows if isinstance(row[place], str))
        return any(len(line) > _WIDEST for cell in cells for line in cell.splitlines())

    wraps = "w" in align
    return ["w" if wraps and a == "l" and is_long(n) else a for n, a in enumerate(align)]


def _steps_grid(block: Steps) -> Grid:
    rows = [
        (
            _Noted(step.title, step.formula) if step.formula else step.title,
            step.clause,
            "; ".join(f"{name}: {plain(value)}" for name, value in step.inputs.items()),
            f"{plain(step.output)} {step.unit}".strip(),
        )
        for step in block.steps
    ]
    return Grid([_("Step"), _("Source"), _("Inputs"), _("Result")], rows, "wlwr")
