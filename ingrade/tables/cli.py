"""The options of every command that reads tables."""

import argparse
from collections.abc import Mapping
from typing import Any

from ingrade.tables.options import CHOICES, ReadOptions

__all__ = ["add_table_options", "options_from"]


def add_table_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the file").add_argument
    add(
        "--column",
        action="append",
        metavar="OURS=THEIRS[:UNIT]",
        help="name a column, and its unit, as in mor=MOR:ksi (repeatable)",
    )
    add(
        "--where",
        action="append",
        metavar="COLUMN=VALUE",
        help="keep only these rows, as in Group=R100 (repeatable)",
    )
    add("--sheet", help="the sheet of a workbook, by name or number")
    add("--time-zone", metavar="ZONE", help="of times with no offset, as in America/Vancouver")
    add("--date-order", choices=CHOICES["date_order"], help="how to read 03/04/2026")
    add("--decimal", choices=CHOICES["decimal"], help="the decimal mark, to settle 1,850 or 1.850")
    add(
        "--repeated-time",
        choices=CHOICES["repeated_time"],
        help="which is meant, of a local time that occurs twice when the clocks go back",
    )
    add("--encoding", help="of a text file that isn't UTF-8, UTF-16 or cp1252")


def options_from(
    args: argparse.Namespace | Mapping[str, Any], time_zone: str | None = None
) -> ReadOptions:
    """Take parsed arguments or a form's data. `time_zone` applies unless they name another."""
    given = vars(args) if isinstance(args, argparse.Namespace) else args
    return ReadOptions(
        columns=_several(given.get("column") or given.get("columns")),
        where=_several(given.get("where")),
        time_zone=given.get("time_zone") or time_zone,
        **{name: given.get(name) or None for name in ("sheet", "encoding", *CHOICES)},
    )


def _several(value: str | list[str] | None) -> tuple[str, ...]:
    """A form gives one a line."""
    items = value.splitlines() if isinstance(value, str) else value or ()
    return tuple(item.strip() for item in items if item.strip())
