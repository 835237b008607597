"""Time an import of simulated shift samples, against a bare write of the same rows.

    python -m benchmarks.imports [--rows 1000000] [--values psi]

It uses DATABASE_URL, which must be of an empty database, or else a throwaway SQLite file.
"""

import argparse
import os
import secrets
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

PIECES = 5
VALUES = {
    "Mpsi": "an E of three decimals, as a plant records it",
    "psi": "an E in whole psi, so that few values repeat",
    "loads": "a load and a deflection",
}


def write_file(path: Path, rows: int, values: str) -> None:
    """A sample every 20 minutes up to 2025, with its label, time and lot on each row."""
    random = np.random.default_rng(9)
    first = np.datetime64("2025-01-01T00:00") - np.timedelta64(20, "m") * (rows // PIECES)
    header = {"Mpsi": "moe (Mpsi)", "psi": "moe (psi)", "loads": "load (lbf),deflection (in)"}
    with path.open("w") as file:
        file.write(f"sample,tested_at,lot,piece,{header[values]},broke\n")
        for sample in range(rows // PIECES):
            at = f"{first + np.timedelta64(20, 'm') * sample}Z"
            for piece, moe in enumerate(random.normal(1.7, 0.08, PIECES).tolist(), 1):
                cells = {
                    "Mpsi": f"{moe:.3f}",
                    "psi": f"{moe * 1e6:.0f}",
                    "loads": f"540,{0.71 / moe:.3f}",
                }
                file.write(f"{sample + 1},{at},L{sample // 24},{piece},{cells[values]},no\n")


@contextmanager
def _timed(figures: dict[str, float], name: str) -> Iterator[None]:
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    figures[f"{name}_s"] = figures.get(f"{name}_s", 0) + time.perf_counter() - wall
    figures[f"{name}_cpu_s"] = figures.get(f"{name}_cpu_s", 0) + time.process_time() - cpu


def _peak_mb() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def _new_line() -> Any:
    from ingrade.accounts.actors import Actor
    from ingrade.accounts.models import Organisation, Plant
    from qc.actions.lines import create_line
    from qc.models import Grade, Line

    name = f"import-{time.time_ns()}"
    company, agency = (
        Organisation.objects.create(name=f"{name} {k}", kind=k) for k in ("company", "agency")
    )
    plant = Plant.objects.create(
        organisation=company, agency=agency, name=name, time_zone="America/Vancouver"
    )
    plant.shifts.create(name="Day", starts="06:00", ends="18:00")
    plant.shifts.create(name="Night", starts="18:00", ends="06:00")
    grade = Grade.objects.get(name="1650f-1.5E")
    line = create_line(
        Actor.system(), Line(plant=plant, code=name, size="2x4", species="SPF", grade=grade)
    )
    return Line.objects.get(pk=line.pk)


def _bare_write(line: Any, figures: dict[str, float]) -> None:
    """The stored rows again under other keys, in one transaction that is rolled back.

    They go to the same tables, with their indexes and constraints. Only the driver's calls are
    timed, and no commit is.
    """
    from uuid import uuid4

    from django.db import connection, transaction
    from django.db.models import Max, Min

    from ingrade.facts.bulk import write_rows
    from qc.models import LotMention, Piece, Sample

    low, high = line.samples.aggregate(Min("pk"), Max("pk")).values()
    shift = 10**9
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
                with _timed(figures, "bare"):
                    write_rows(table, columns, rows)
        if connection.vendor == "postgresql":
            with _timed(figures, "bare"):
                cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        transaction.set_rollback(True)


def measure(rows: int = 100_000, values: str = "Mpsi") -> dict[str, float]:
    """From the file on disk until its samples count, as `ingrade import` does it; not the checks.

    Needs Django set up, on a migrated database that may be thrown away. The peak memory is the
    process's, so it means most in a fresh one.
    """
    from ingrade.accounts.actors import Actor
    from ingrade.imports.kinds import Source
    from ingrade.imports.work import import_now
    from ingrade.tables import ReadOptions
    from qc.importers import SAMPLES

    line, figures = _new_line(), dict[str, float]()
    with tempfile.TemporaryDirectory() as folder:
        write_file(path := Path(folder) / "simulated.csv", rows, values)
        with _timed(figures, "import"):
            source = Source(path, path.name, ReadOptions())
            stored = import_now(Actor.system(), SAMPLES, line, source, is_history=True)
        figures |= {"rows": stored.pieces, "file_mb": path.stat().st_size / 1e6}
    figures["peak_mb"] = _peak_mb()
    _bare_write(line, figures)
    return figures | {
        "ratio": figures["import_s"] / figures["bare_s"],
        "cpu_ratio": figures["import_cpu_s"] / figures["bare_cpu_s"],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--values", choices=VALUES, default="Mpsi")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            INGRADE_DATA=folder, REDIS_URL="", DJANGO_SETTINGS_MODULE="config.settings"
        )
        os.environ.setdefault("SECRET_KEY", secrets.token_urlsafe(50))
        import django
        from django.core.management import call_command
        from django.db import connection

        django.setup()
        if connection.introspection.table_names():
            sys.exit(
                "DATABASE_URL must be of an empty database: what is imported can't be deleted."
            )
        call_command("migrate", verbosity=0)
        figures = measure(args.rows, args.values)
        print(f"{connection.vendor}, {VALUES[args.values]}")
        connection.close()
    for name, figure in figures.items():
        print(f"{name:14}{figure:12,.2f}")


if __name__ == "__main__":
    main()
