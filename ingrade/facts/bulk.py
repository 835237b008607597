"""Writing many rows, several times as fast as `bulk_create`."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, connections, models

# Their Python values go to either database as they are.
_PLAIN = (models.IntegerField, models.BooleanField, models.CharField, models.TextField)


def insert_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Insert rows of the named fields. Defaults are not applied; give a foreign key as its id."""
    database = connections[connection.alias]
    by_name = {field.name: field for field in model._meta.fields}
    fields = [by_name[name] for name in names]
    adapted = [
        (place, field)
        for place, field in enumerate(fields)
        if not isinstance(field, (*_PLAIN, models.FloatField, models.ForeignKey))
    ]

    def prepared(row: Sequence[Any]) -> list[Any]:
        values = list(row)
        for place, field in adapted:
            values[place] = field.get_db_prep_save(values[place], database)
        return values

    write_rows(model._meta.db_table, [str(field.column) for field in fields], map(prepared, rows))


def write_rows(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert values that are already as the database's driver takes them."""
    database = connections[connection.alias]
    quote = database.ops.quote_name
    target = f"{quote(table)} ({', '.join(map(quote, columns))})"
    with database.cursor() as cursor, database.wrap_database_errors:
        if database.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", list(rows))


def reserve_ids(model: type[models.Model], count: int) -> Sequence[int]:
    """Keys for rows that this transaction is about to write, so that others can refer to them."""
    assert connection.in_atomic_block  # on SQLite, which is then the only writer
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sequence = "pg_get_serial_sequence(%s, 'id')::regclass"
            series = f"(SELECT {sequence} AS name OFFSET 0) AS s, generate_series(1, %s)"
            cursor.execute(f"SELECT array(SELECT nextval(s.name) FROM {series})", [table, count])
            return sorted(cursor.fetchone()[0])
        cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0]
        return range(last + 1, last + 1 + count)
