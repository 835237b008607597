"""A preview as imports/preview.html takes it."""

import re
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from ingrade.imports.models import Upload
from ingrade.imports.options import named_columns
from ingrade.tables import ReadOptions
from ingrade.tables.flags import SENSES
from ingrade.tables.request import UNREAD
from ingrade.tables.spelling import all_units
from ingrade.ui.charts import Chart, Pane, Series

_LISTED = 50
_MOST_BUTTONS = 8
# A page has controls in place of the options that a command takes.
_OPTION = re.compile(r" \(--[a-z-]+[^()]*\)")
_LEFT_OUT = "Left out"


def plain(text: str) -> str:
    return _OPTION.sub("", text)


class Shown:
    def __init__(self, upload: Upload, options: ReadOptions, notes: Any = None) -> None:
        self.upload, self.options, self.data = upload, options, upload.preview
        every = [plain(note) for note in (self.data.get("notes", ()) if notes is None else notes)]
        self.left_out = [note for note in every if note.startswith(_LEFT_OUT)]
        self.left_out += [_("Left out: rows other than %s.") % text for text in options.where]
        self.notes = [note for note in every if not note.startswith(_LEFT_OUT)]

    @cached_property
    def errors(self) -> list[tuple[int | None, str, str]]:
        asked = set(self.data.get("asked", ()))
        problems = self.data.get("problems", ())
        return [(row, column, plain(text)) for row, column, text in problems if text not in asked]

    @property
    def listed(self) -> list[tuple[int | None, str, str]]:
        return self.errors[:_LISTED]

    @property
    def error_count(self) -> int:
        return len(self.errors) + int(self.data.get("unlisted", 0))

    @property
    def questions(self) -> list[dict[str, Any]]:
        return [
            each | {"text": plain(each["text"]), "is_long": len(each["choices"]) > _MOST_BUTTONS}
            for each in self.data.get("questions", ())
        ]

    @cached_property
    def columns(self) -> list[dict[str, Any]]:
        """Each of our columns, with what may be chosen for it and what has been."""
        named, rows = named_columns(self.options), []
        for column in self.data.get("columns", ()):
            header, unit = named.get(column["name"], ("", ""))
            headers = [
                (text, text)
                for text in dict.fromkeys([*self.data["choices"], header])
                if text not in ("", UNREAD)
            ]
            headers += [] if column["required"] else [(UNREAD, _("Leave it out"))]
            units = (
                SENSES if column["kind"] == "flag" else [(u, u) for u in all_units(column["kind"])]
            )
            choices = {"header": header, "chosen_unit": unit, "offered": headers, "units": units}
            is_used = bool(column["headers"] or column["required"] or header)
            rows.append(column | choices | {"is_used": is_used})
        return rows

    @property
    def used(self) -> list[dict[str, Any]]:
        return [column for column in self.columns if column["is_used"]]

    @property
    def unused(self) -> list[dict[str, Any]]:
        return [column for column in self.columns if not column["is_used"]]

    @property
    def unread(self) -> list[str]:
        return [text for text, is_read in self.data.get("headers", ()) if text and not is_read]

    @property
    def chart(self) -> Chart | None:
        if not (found := self.data.get("histogram")):
            return None
        edges, unit = found["edges"], found["unit"]
        middles = [(a + b) / 2 for a, b in zip(edges, edges[1:], strict=False)]  # noqa: RUF007
        title = found["header"] if unit in found["header"] else f"{found['header']}, in {unit}"
        # The axis ends at the outermost points, which would cut their bars in half.
        bars = Series(_("Values"), [None, *found["counts"], None], "bars")
        places = [edges[0], *middles, 2 * edges[-1] - middles[-1]]
        return Chart(places, title, [Pane(title, [bars], 170, from_zero=True)])
