"""An import against a bare write of the same rows, inside an installation."""

import re
from functools import partial
from pathlib import Path
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Max, Min

from benchmarks.figures import seconds
from ingrade.accounts.actors import Actor
from ingrade.facts.bulk import write_rows
from ingrade.imports.kinds import Source
from ingrade.imports.work import import_now
from ingrade.tables import ReadOptions
from qc.importers import SAMPLES
from qc.models import Line, LotMention, Piece, Sample


def measure(path: str, code: str) -> list[float]:
    """Seconds from the file on disk until its samples count, those of the bare write, and MB."""
    line = Line.objects.get(code=code)

    def store() -> None:
        source = Source(Path(path).read_bytes(), "simulated.csv", ReadOptions())
        import_now(Actor.system(), SAMPLES, line, source, is_history=True)

    taken = seconds(store)
    # `getrusage` would count the memory of the process that started this one.
    [peak] = re.findall(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return [taken, _bare_write(line), int(peak) * 1024 / 1e6]


def _bare_write(line: Line) -> float:
    """The stored rows again under other keys, in one transaction that is rolled back.

    They go to the same tables, with their indexes and constraints. Only the driver's calls are
    timed, and no commit is.
    """
    low, high = line.samples.aggregate(Min("pk"), Max("pk")).values()
    shift, taken = 10**9, 0.0
    with transaction.atomic(), connection.cursor() as cursor:
        for model, key in ((Sample, "id"), (Piece, "sample_id"), (LotMention, "sample_id")):
            table, fields = model._meta.db_table, [f for f in model._meta.local_fields if f.column]
            columns = [str(field.column) for field in fields]
            as_text = ("JSONField", "DateTimeField")
            selected = [
                f"{f.column} + {shift}"
                if f.column in ("id", "sample_id")
                else f'CAST("{f.column}" AS text)'
                if f.get_internal_type() in as_text
                else f'"{f.column}"'
                for f in fields
            ]
            for first in range(low, high + 1, 20_000):
                span = [first, min(first + 19_999, high)]
                among = f"WHERE {key} BETWEEN %s AND %s ORDER BY {key}"
                cursor.execute(f"SELECT {', '.join(selected)} FROM {table} {among}", span)
                rows = cursor.fetchall()
                if model is Sample:
                    at = columns.index("uuid")
                    rows = [(*row[:at], uuid4().hex, *row[at + 1 :]) for row in rows]
                taken += seconds(partial(write_rows, table, columns, rows))
        if connection.vendor == "postgresql":
            taken += seconds(partial(cursor.execute, "SET CONSTRAINTS ALL IMMEDIATE"))
        transaction.set_rollback(True)
    return taken
