"""What a user said of one file serves for the next that has the same headers."""

from collections.abc import Collection
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ingrade.audit.chain import canonical, sha256
from ingrade.imports.models import Mapping
from ingrade.tables import ReadOptions, TableError
from ingrade.tables.errors import Findings
from ingrade.tables.layout import find_layout
from ingrade.tables.reader import load
from ingrade.tables.request import Request
from ingrade.tables.workbooks import is_workbook, open_sheets

# Which of two equal times is meant is true of one night only.
SAVED = ("columns", "where", "sheet", "time_zone", "date_order", "decimal", "encoding")


def _signature(file: bytes | Path, encoding: str | None, sheet: str | None) -> str | None:
    """Of the headers, as they are found with this sheet and encoding."""
    options = ReadOptions(sheet=sheet, encoding=encoding)
    try:
        content = load(file)
        if is_workbook(content) and not sheet:
            options = replace(
                options, sheet=next(s.name for s in open_sheets(content) if s.visible)
            )
        layout = find_layout(content, Request([], [], options, {}), Findings())
    except (TableError, StopIteration):
        return None
    return sha256(canonical([layout.headers, layout.units]))


def saved_for(scope: str, content: bytes | Path) -> ReadOptions | None:
    signatures: dict[tuple[str | None, str | None], str | None] = {}
    for mapping in Mapping.objects.filter(scope=scope).order_by("-pk"):
        options = ReadOptions(**mapping.options)
        way = (options.encoding, options.sheet)
        if way not in signatures:
            signatures[way] = _signature(content, *way)
        if signatures[way] == mapping.signature:
            return options
    return None


def save(
    scope: str, content: bytes | Path, options: ReadOptions, names: Collection[str] = SAVED
) -> None:
    """Options that say nothing take a saved mapping away."""
    said = {name: value for name, value in asdict(options).items() if value and name in names}
    if not said and not Mapping.objects.filter(scope=scope).exists():
        return
    if signature := _signature(content, options.encoding, options.sheet):
        key: dict[str, Any] = {"scope": scope, "signature": signature}
        if said:
            Mapping.objects.update_or_create(**key, defaults={"options": said})
        else:
            Mapping.objects.filter(**key).delete()
