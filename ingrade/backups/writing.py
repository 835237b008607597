"""Taking a backup, while the service runs."""

import hashlib
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone

from ingrade import __version__
from ingrade.backups import manifest, rows
from ingrade.backups.models import Backup
from ingrade.facts import files
from ingrade.facts.schema import Schema
from ingrade.facts.snapshots import snapshot
from ingrade.standards import InputError

# Whoever held the backup could use these logins.
LEFT_OUT = frozenset({"django_session"})


def back_up(path: Path, cause: Backup.Cause) -> Backup:
    """The run, with its `error` if it failed. It is not saved: its table may not be there yet."""
    run = Backup(cause=cause, path=str(path).encode(errors="replace").decode())
    try:
        if path.parent == settings.BACKUP_FOLDER:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with (
            files.written_whole(path) as file,
            ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as backup,
        ):
            written = _write(backup)
        run.size = path.stat().st_size
        run.rows = sum(table.rows for table in written.tables.values())
        run.files = len(written.sha256) - len(written.tables)
    except OSError as error:
        run.error = f"The backup can't be written to {run.path}: {error.strerror or error}."
    except DatabaseError as error:
        run.error = f"The database can't be read for the backup: {error}"
    run.ended_at = timezone.now()
    return run


def _write(backup: ZipFile) -> manifest.Manifest:
    with snapshot():
        schema = Schema()
        schema.refuse_if_newer()
        if not schema.applied:
            raise InputError("The database is empty. Check INGRADE_DATA or DATABASE_URL.")
        written = manifest.Manifest(
            kind="ingrade-backup",
            format=manifest.FORMAT,
            version=__version__,
            taken_at=timezone.now(),
            engine=connection.vendor,
            key_mark=manifest.key_mark(),
            migrations=schema.applied,
            tables={},
            sha256={},
        )
        for name, model in rows.tables(schema.models()).items():
            if name not in LEFT_OUT:
                _add_table(backup, written, name, model)
    # A file is kept before the row that names it, and never removed, so these are enough.
    for path in files.kept():
        with path.open("rb") as file:
            _add(backup, written, f"files/{path.name}", iter(partial(file.read, 1 << 20), b""))
    backup.writestr(manifest.NAME, written.model_dump_json(indent=1))
    return written


def _add_table(backup: ZipFile, written: manifest.Manifest, name: str, model: rows.Model) -> None:
    table = written.tables[name] = manifest.Table(columns=list(rows.fields_of(model)), rows=0)

    def counted(lines: list[str]) -> bytes:
        table.rows += len(lines)
        return "".join(lines).encode()

    _add(backup, written, manifest.member_of(name), map(counted, rows.dumped(model)))


def _add(backup: ZipFile, written: manifest.Manifest, name: str, parts: Iterable[bytes]) -> None:
    digest = hashlib.sha256()
    with backup.open(name, "w", force_zip64=True) as member:
        for part in parts:
            digest.update(part)
            member.write(part)
    written.sha256[name] = digest.hexdigest()
