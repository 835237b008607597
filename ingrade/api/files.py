"""Files that routes take and give."""

from typing import Any, Literal

from django.http import FileResponse, Http404
from ninja import Field, Schema

from ingrade.facts.files import path_of
from ingrade.tables import ReadOptions
from ingrade.tables.cli import options_from

_BYTES = {"*/*": {"schema": {"type": "string", "format": "binary"}}}
# The options of a route that gives a file.
FILE: dict[str, Any] = {
    "response": None,
    "openapi_extra": {"responses": {200: {"description": "The file", "content": _BYTES}}},
}


class TableIn(Schema):
    """How to read the file, where it doesn't say itself."""

    column: list[str] = Field([], description="As in mor=MOR:ksi")
    where: list[str] = Field([], description="As in Group=R100")
    sheet: str = ""
    decimal: Literal["", "point", "comma"] = ""
    encoding: str = ""

    def read_options(self) -> ReadOptions:
        return options_from(self.model_dump())


TABLE_KEYS = tuple(TableIn.model_fields)


def kept_file(digest: str, name: str) -> FileResponse:
    if not digest or not path_of(digest).exists():
        raise Http404
    kind = "application/octet-stream"  # a download, so that it never runs as one of our pages
    return FileResponse(
        path_of(digest).open("rb"), as_attachment=True, filename=name, content_type=kind
    )
