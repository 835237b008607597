"""Storing a file of measurements, all or nothing."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain, seals
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.facts.bulk import insert_rows
from ingrade.imports.kinds import Outcome, Overtaken
from ingrade.tables import Problem, ReadOptions, TableError
from ingrade.text import clean_text
from qc.permissions import ENTER_TESTS
from qc.quantities.actions.lock import writing
from qc.quantities.files import FileEntry, read_file
from qc.quantities.models import Import, Measurement, Quantity, Void

Content = tuple[datetime | None, tuple[float, ...]]


def examine(
    quantity: Quantity, content: bytes, name: str, options: ReadOptions
) -> tuple[list[FileEntry], Outcome]:
    """The file's new measurements, and what importing it would do."""
    found, notes = read_file(quantity, content, name, options)
    quantity.refresh_from_db(fields=["revision"])
    new = _without_stored(quantity, found, name)
    return new, Outcome(len(new), len(found) - len(new), notes)


def import_measurements(
    actor: Actor,
    quantity: Quantity,
    content: bytes,
    name: str,
    options: ReadOptions,
    *,
    on_stored: Callable[[Outcome], None] | None = None,
) -> Outcome:
    actor.require(ENTER_TESTS, quantity)
    new, outcome = examine(quantity, content, name, options)
    if not new:
        return outcome
    rows = [(e.entry.measured_at, e.entry.entered, e.numbers, e.entry.note) for e in new]
    file = {
        "file_name": files.clean_name(name),
        "file_digest": files.keep(content),
    }
    details = {"measurements": len(rows), "rows_digest": chain.sha256(chain.canonical(rows))}
    with writing(quantity) as revision:
        if revision != quantity.revision:
            raise Overtaken(
                _("Other measurements arrived meanwhile. Nothing was stored; try again.")
            )
        batch = quantity.imports.create(**file)
        outcome = replace(outcome, record=[batch.pk])
        if on_stored:
            on_stored(outcome)
        shared = {
            "quantity": quantity.pk,
            "batch": batch.pk,
            "recorded_at": timezone.now(),
            "recorded_by": actor.user.pk if actor.user else None,
            "request_key": "",
            "reason": "",
        }
        names = ["measured_at", "entered", "numbers", "note", *shared]
        insert_rows(Measurement, names, ((*row, *shared.values()) for row in rows))
        seals.include(seals.seals_of(quantity.measurements.filter(batch=batch)))
        chain.record(actor, "measurements.imported", batch, quantity, **file, **details)
    return outcome


def void_import(actor: Actor, batch: Import, reason: str) -> int:
    """For the wrong file, column or unit. Returns the count; corrections made since then stay."""
    actor.require(ENTER_TESTS, batch.quantity)
    reason = clean_text(reason, "reason", 4000, required=True)
    shared = (actor.person().pk, timezone.now(), reason, True)
    with writing(batch.quantity):
        standing = batch.quantity.measurements.current().filter(batch=batch)
        rows = [(pk, *shared) for pk in standing.values_list("pk", flat=True)]
        if not rows:
            raise Refused(_("This file has no measurement left to void."))
        insert_rows(Void, ["measurement", "by", "at", "reason", "whole_import"], rows)
        voids = Void.objects.filter(measurement__batch=batch, whole_import=True)
        seals.include(seals.seals_of(voids))
        chain.record(actor, "import.voided", batch, batch.quantity, count=len(rows), reason=reason)
    return len(rows)


def _without_stored(quantity: Quantity, found: list[FileEntry], name: str) -> list[FileEntry]:
    """A row matches any version of a stored measurement, so none that was withdrawn comes back."""
    times = [item.entry.measured_at for item in found if item.entry.measured_at]
    stored = quantity.measurements.filter(measured_at__range=(min(times), max(times)))
    stored = stored.exclude(void__whole_import=True)
    owners: dict[Content, list[int]] = defaultdict(list)
    standing = {}
    columns = ("pk", "original", "measured_at", "numbers", "correction", "void")
    for pk, original, at, numbers, correction, void in stored.values_list(*columns):
        owners[at, tuple(numbers)].append(original or pk)
        if correction is None and void is None:
            standing[original or pk] = at
    new, matched = [], set()
    for item in found:
        alike = owners[item.entry.measured_at, tuple(item.numbers)]
        while alike and alike[-1] in matched:
            alike.pop()
        if alike:
            matched.add(alike.pop())
        else:
            new.append(item)

    # A new row in the place of a stored one that the file lacks is a changed value.
    displaced = {at for owner, at in standing.items() if owner not in matched}
    is_sequel = not quantity.measurements.filter(measured_at__gt=min(times)).exists()
    if is_sequel and 1 < len(set(times)) < len(times):
        displaced.discard(min(times))  # a scanner's log, cut between two boards of one second
    cause = _(
        "A measurement at this time is stored with other values. Correct it on its own page, "
        "or give this row its own time."
    )
    if changed := [item.row for item in new if item.entry.measured_at in displaced]:
        raise TableError((Problem(row, "", cause) for row in changed), name)
    return new
