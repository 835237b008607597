"""Filling an empty database from a backup, in one transaction."""

import shutil
from contextlib import ExitStack
from pathlib import Path
from zipfile import ZipFile

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.core.management.commands import migrate
from django.db import DataError, IntegrityError, ProgrammingError, connection, transaction

from ingrade.accounts.models import Organisation, User
from ingrade.backups import manifest, reading, rows
from ingrade.backups.writing import LEFT_OUT
from ingrade.facts import files
from ingrade.facts.schema import Schema
from ingrade.standards import InputError

_BAD_ROW = (DataError, ProgrammingError, ValidationError, LookupError, TypeError, ValueError)


def restore(path: Path) -> manifest.Manifest:
    with reading.opened(path) as (backup, found), ExitStack() as undo:
        # SQLite can alter tables in a transaction only if its foreign keys were off beforehand.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _clear()
            Schema().build(found.migrations)
            try:
                _load(backup, found, path)
            except IntegrityError as error:
                raise reading.damaged(path, f"its rows don't fit together ({error})") from None
            _keep_files(backup, found, undo)
            # Django's own command, as InGrade's would first back up what has just been restored.
            call_command(migrate.Command(), verbosity=0)
        undo.pop_all()
    return found


def _clear() -> None:
    """A database that was only migrated counts as empty, but may be ahead of the backup."""
    schema, quote = Schema(), connection.ops.quote_name
    schema.refuse_if_newer()
    present = set(connection.introspection.table_names())
    is_postgres = connection.vendor == "postgresql"
    refusal = "The database isn't empty, so nothing was restored: it has %s."
    ours = {"django_migrations", *rows.tables(apps)}
    if not present <= ours and (foreign := present - ours - rows.tables(schema.models()).keys()):
        raise InputError(refusal % f"the table {min(foreign)}")
    with connection.cursor() as cursor:
        for model in (User, Organisation):
            if model._meta.db_table in present:
                if is_postgres:  # so that nobody becomes the first administrator meanwhile
                    cursor.execute(f"LOCK TABLE {quote(model._meta.db_table)} IN SHARE MODE")
                if model._base_manager.exists():
                    raise InputError(refusal % "users or organisations")
        for table in present:
            cursor.execute(f"DROP TABLE {quote(table)}{' CASCADE' if is_postgres else ''}")


def _load(backup: ZipFile, found: manifest.Manifest, path: Path) -> None:
    tables = rows.tables(Schema().models())
    if odd := (tables.keys() ^ found.tables.keys()) - LEFT_OUT:
        raise reading.damaged(path, f"it and its migrations disagree about the table {min(odd)}")
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Adding a foreign key makes it immediate for the rest of the transaction.
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for name, table in found.tables.items():
            model = tables[name]
            if sorted(table.columns) != sorted(rows.fields_of(model)):
                raise reading.damaged(path, f"{name} has other columns than its migrations give")
            # A migration may have added rows, which the backup also has.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
            try:
                with backup.open(manifest.member_of(name)) as lines:
                    rows.load(model, table.columns, lines)
            except _BAD_ROW as error:
                raise reading.damaged(path, f"a row of {name} can't be stored ({error})") from None
            if model._base_manager.count() != table.rows:
                raise reading.damaged(path, f"{name} should have {table.rows:,} rows")
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _keep_files(backup: ZipFile, found: manifest.Manifest, undo: ExitStack) -> None:
    for digest in reading.kept_files(found):
        path = files.path_of(digest)
        if not path.exists():
            undo.callback(path.unlink, missing_ok=True)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with backup.open(f"files/{digest}") as member, files.written_whole(path) as file:
                shutil.copyfileobj(member, file)
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}. Nothing was restored.") from None
