"""The triggers that keep facts from changing.

They are installed after every migration, not by one: SQLite drops a table's triggers without a
word when the table is altered.
"""

from django.apps import apps
from django.db import transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from ingrade.facts.models import Fact

_MESSAGE = "this record is a fact and can never be changed or deleted"
_FUNCTION = f"""
CREATE OR REPLACE FUNCTION ingrade_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE EXCEPTION '{_MESSAGE}' USING ERRCODE = 'integrity_constraint_violation'; END $$
"""


def install(connection: BaseDatabaseWrapper) -> None:
    with transaction.atomic(connection.alias), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger")
            present = {name for (name,) in cursor.fetchall()}
            missing = [table for table in _tables(connection) if f"{table}_guard" not in present]
            for table in missing:
                cursor.execute(_FUNCTION)
                cursor.execute(
                    f"CREATE TRIGGER {table}_guard BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
                    "FOR EACH STATEMENT EXECUTE FUNCTION ingrade_refuse()"
                )
            return
        for table in _tables(connection):
            for change in ("update", "delete"):
                cursor.execute(
                    f"CREATE TRIGGER IF NOT EXISTS {table}_guard_{change} BEFORE {change} "
                    f"ON {table} BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END"
                )


def lift(connection: BaseDatabaseWrapper) -> None:
    with transaction.atomic(connection.alias), connection.cursor() as cursor:
        for table in _tables(connection):
            if connection.vendor == "postgresql":
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_guard ON {table}")
            else:
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_guard_update")
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_guard_delete")


def _tables(connection: BaseDatabaseWrapper) -> list[str]:
    facts = {model._meta.db_table for model in apps.get_models() if issubclass(model, Fact)}
    return sorted(facts.intersection(connection.introspection.table_names()))
