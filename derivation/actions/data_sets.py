"""Storing, correcting and voiding data sets."""

import hashlib
import math
from dataclasses import asdict
from datetime import date, timedelta
from itertools import islice

import numpy as np
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from derivation import changes, file_rows
from derivation.actions.locks import lock
from derivation.models import Batch, DataSet, Piece, Void
from derivation.models.data_sets import METERS
from derivation.permissions import KEEP_DATA
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation
from ingrade.audit import chain, seals
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.facts.bulk import insert_rows
from ingrade.standards import InputError, d1990
from ingrade.standards.d1990.loads import with_results
from ingrade.standards.d1990.names import PROPERTIES
from ingrade.tables import ReadOptions, Table
from ingrade.text import clean_text

# Pieces in one transaction, which on SQLite is how long everyone else waits to write.
_CHUNK = 5000
_DESCRIBED = (
    *("name", "species", "grade", "size", "span", "test_method", "loading", "meter"),
    *("tested_from", "tested_to", "file_name", "file_digest", "piece_count", "rows_digest"),
)


def store_data_set(
    actor: Actor,
    organisation: Organisation,
    content: bytes,
    file_name: str,
    options: ReadOptions,
    *,
    name: str,
    species: str = "",
    grade: str = "",
    size: str = "",
    span: float | None = None,
    test_method: str = "",
    loading: d1990.Loading = d1990.Loading.THIRD_POINT,
    meter: str = "",
    tested_from: date | None = None,
    tested_to: date | None = None,
    supersedes: DataSet | None = None,
    reason: str = "",
) -> DataSet:
    """All or nothing. It runs transactions of its own, so call it outside any other."""
    actor.require(KEEP_DATA, organisation)
    if organisation.kind != Organisation.Kind.AGENCY:
        raise Refused(_("Only an agency keeps in-grade data."))
    if supersedes and supersedes.organisation_id != organisation.pk:
        raise Refused(_("That data set is another agency's."))
    data_set = DataSet(
        organisation=organisation,
        name=clean_text(name, "name", 120, required=True),
        species=clean_text(species, "species", 120),
        grade=d1990.parse_grade(grade).value if grade.strip() else "",
        size=d1990.parse_size(size) if size.strip() else "",
        span=span,
        test_method=clean_text(test_method, "test_method", 200),
        loading=d1990.Loading(loading).value,
        meter=meter,
        tested_from=tested_from,
        tested_to=tested_to,
        by=actor.user,
        file_name=file_name.replace("\0", "").encode(errors="replace").decode()[-200:],
        read_options=asdict(options),
        supersedes=supersedes,
        original_id=(supersedes.original_id or supersedes.pk) if supersedes else None,
        reason=clean_text(reason, "reason", 2000, required=True) if supersedes else "",
    )
    _check(data_set)
    table = file_rows.read_file(content, data_set.file_name, options)
    _describe(data_set, table)
    data_set.file_digest = files.keep(content)
    _write_pieces(data_set, table)
    _publish(actor, data_set, seals.seals_of(data_set.batch.pieces.all()))
    return data_set


def _check(data_set: DataSet) -> None:
    first, last = data_set.tested_from, data_set.tested_to
    tomorrow = timezone.localdate() + timedelta(days=1)  # it is already, east of Greenwich
    if data_set.span is not None and not 0 < data_set.span < math.inf:
        raise InputError(_("The span must be above zero."), field="span")
    if data_set.meter not in dict(METERS):
        raise InputError(_("The meter is two-pin or four-pin."), field="meter")
    for field, day in (("tested_from", first), ("tested_to", last)):
        if day and day > tomorrow:
            raise InputError(_("This day is still to come."), field=field)
    if first and last and last < first:
        raise InputError(_("The last test is before the first."), field="tested_to")


def _describe(data_set: DataSet, table: Table) -> None:
    pieces = with_results(file_rows.measured(table, data_set.span), d1990.Loading(data_set.loading))
    columns = (*file_rows.QUANTITIES, *file_rows.TEXTS, "broke")
    data_set.properties = [p for p in PROPERTIES if not np.isnan(getattr(pieces, p)).all()]
    data_set.headers = {column: table.header(column) for column in columns if table.has(column)}
    data_set.notes, data_set.piece_count = table.notes, len(table)


def _write_pieces(data_set: DataSet, table: Table) -> None:
    data_set.batch, digest = Batch.objects.create(), hashlib.sha256()
    rows = file_rows.rows_of(table)
    while chunk := list(islice(rows, _CHUNK)):
        for row in chunk:
            digest.update(chain.canonical(row).encode())
        with transaction.atomic():
            stored = ((data_set.batch_id, *row) for row in chunk)
            insert_rows(Piece, ("batch", *file_rows.FIELDS), stored)
    data_set.rows_digest = digest.hexdigest()


@transaction.atomic
def _publish(actor: Actor, data_set: DataSet, sealed: str) -> None:
    lock(data_set.organisation)
    old = data_set.supersedes
    twins = DataSet.objects.current().filter(
        organisation=data_set.organisation, name=data_set.name, rows_digest=data_set.rows_digest
    )
    if old:
        require_current(old)
    elif twins.exists():
        raise Refused(_("These pieces are already stored under this name."))
    data_set.save()
    seals.include([data_set.batch])
    seals.include(sealed)
    details = {name: getattr(data_set, name) for name in _DESCRIBED}
    if old:
        if old.rows_digest == data_set.rows_digest:  # the same pieces, so the same choices hold
            for choice in old.exclusions.in_force().values("number", "by_id", "at", "reason"):
                data_set.exclusions.create(**choice)
        changes.announce(actor, data_set)
        details |= {"supersedes": old, "reason": data_set.reason}
    action = "data_set.corrected" if old else "data_set.stored"
    chain.record(actor, action, data_set, data_set, **details)


def require_current(data_set: DataSet) -> None:
    if not DataSet.objects.current().filter(pk=data_set.pk).exists():
        raise Refused(_("This data set has been corrected or voided. Open its newest version."))


@transaction.atomic
def void_data_set(actor: Actor, data_set: DataSet, reason: str) -> Void:
    actor.require(KEEP_DATA, data_set)
    reason = clean_text(reason, "reason", 2000, required=True)
    lock(data_set.organisation)
    require_current(data_set)
    void = Void.objects.create(data_set=data_set, by=actor.person(), reason=reason)
    changes.announce(actor, data_set)
    chain.record(actor, "data_set.voided", data_set, data_set, reason=reason)
    return void
