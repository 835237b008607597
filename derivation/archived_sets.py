"""A data set in an archive: its pieces as a table, and what was declared as options."""

import hashlib
from collections.abc import Iterator
from typing import Any

from derivation.file_rows import FIELDS, QUANTITIES, TEXTS
from derivation.loading import Part
from derivation.models import DataSet
from ingrade.archives import readings
from ingrade.archives.contents import Archive
from ingrade.archives.tables import flag_in
from ingrade.audit.chain import canonical

_DECLARED = (
    *("name", "species", "grade", "size", "span", "test_method", "loading", "meter"),
    *("tested_from", "tested_to", "file_name", "file_digest", "headers", "properties"),
    *("piece_count", "rows_digest"),
)
Described = dict[str, Any]


def add_part(archive: Archive, part: Part) -> Described:
    """Every piece goes in, excluded or not (D1990 5.1.2)."""
    data_set = part.data_set
    table, names = f"data-set-{data_set.pk}.csv", [q for q in QUANTITIES if q in data_set.headers]
    pieces = data_set.batch.pieces.values_list(*FIELDS).iterator(2000)
    rows = ((*piece[:-1], *readings.cells(piece[-1], names)) for piece in pieces)
    archive.add_table(table, [*FIELDS[:-1], *readings.columns(names)], rows)
    choices = {
        each.number: each for each in data_set.exclusions.select_related("by").order_by("pk")
    }
    excluded = [
        {"number": n, "by": str(choices[n].by), "at": choices[n].at, "reason": choices[n].reason}
        for n in sorted(part.left_out)
    ]
    declared = {name: getattr(data_set, name) for name in _DECLARED}
    return {"table": table, **declared, "excluded": excluded}


def read_part(archive: Archive, described: Described) -> Part:
    rows = [
        {"number": int(row["number"]), "row": int(row["row"])}
        | {name: row[name] for name in TEXTS}
        | {"broke": flag_in(row["broke"]), "entered": readings.entered_in(row)}
        for row in archive.rows(described["table"])
    ]
    data_set = DataSet(**{name: described[name] for name in _DECLARED})
    return Part(data_set, {each["number"] for each in described["excluded"]}, rows)


def altered(parts: list[Part]) -> Iterator[str]:
    """The digest is also in the event that stored the data set, and so in the audit chain."""
    for part in parts:
        digest, data_set, rows = hashlib.sha256(), part.data_set, part.rows or ()
        for row in rows:
            digest.update(canonical([row[name] for name in FIELDS]).encode())
        if len(rows) != data_set.piece_count:
            yield f"Data set {data_set.name!r} has {len(rows)} of {data_set.piece_count} pieces."
        elif digest.hexdigest() != data_set.rows_digest:
            yield f"The pieces of data set {data_set.name!r} don't match its rows_digest."
