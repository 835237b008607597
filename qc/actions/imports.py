"""Storing a file of samples, all or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from uuid import uuid4

from django.db import transaction
from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain, seals
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.facts.bulk import insert_rows
from ingrade.jobs.queues import Queue
from ingrade.tables import ReadOptions
from qc.actions.revisions import locked, touch
from qc.entries import Entry
from qc.file_entries import without_stored
from qc.models import ImportBatch, Line, LotMention, Piece, Publication, Sample
from qc.models.lots import lot_key
from qc.models.samples import stored_readings
from qc.permissions import ENTER_TESTS

# Samples in one transaction, which on SQLite is how long everyone else waits to write.
_CHUNK = 1000
_ENTRY_FIELDS = ("purpose", "mode", "tested_at", "label", "shift", "lots", "note", "tested_by")


@dataclass(frozen=True)
class Imported:
    samples: int
    pieces: int
    repeats: int  # samples that the line already had
    notes: Sequence[str]


def import_samples(
    actor: Actor, line: Line, content: bytes, name: str, options: ReadOptions
) -> Imported:
    actor.require(ENTER_TESTS, line)
    prefetch_related_objects([line], "plant__shifts", "plans__approval")
    options = replace(options, time_zone=options.time_zone or line.plant.time_zone)
    file = line.kind.read_entries(line, content, name, options)
    imports_before = Publication.objects.filter(batch__line=line).count()
    entries = without_stored(line, file)
    if entries:
        batch = ImportBatch.objects.create(
            line=line,
            by=actor.user,
            file_name=name.encode(errors="replace").decode()[-200:],
            file_digest=files.keep(content),
        )
        for first in range(0, len(entries), _CHUNK):
            _write(batch, entries[first : first + _CHUNK])
        _publish(actor, batch, entries, imports_before)
    notes = [*file.notes, *_history_notes(line, entries)]
    pieces = sum(len(entry.pieces) for entry in entries)
    return Imported(len(entries), pieces, len(file.entries) - len(entries), notes)


def _history_notes(line: Line, entries: Sequence[Entry]) -> list[str]:
    since = line.kind.since(line)
    early = [e for e in entries if since is None or (e.tested_at and e.tested_at < since)]
    text = _(
        "Samples from before the line opened or qualified: %d. They are charted, and hold nothing."
    )
    return [text % len(early)] if early else []


def _write(batch: ImportBatch, entries: Sequence[Entry]) -> None:
    uuids = [uuid4() for _ in entries]
    shared = {
        "line": batch.line_id,
        "batch": batch.pk,
        "gauge": batch.line.gauge,
        "recorded_at": batch.started_at,
        "recorded_by": batch.by_id,
        "request_key": "",
        "request_digest": "",
        "reason": "",
    }
    samples = [
        (uuid, *shared.values(), *(getattr(entry, name) for name in _ENTRY_FIELDS))
        for uuid, entry in zip(uuids, entries, strict=True)
    ]
    with transaction.atomic():
        insert_rows(Sample, ("uuid", *shared, *_ENTRY_FIELDS), samples)
        ids = dict(Sample.objects.filter(uuid__in=uuids).values_list("uuid", "pk"))
        pieces = (
            (ids[uuid], number, p.label, stored_readings(p.readings), p.broke, p.note)
            for uuid, entry in zip(uuids, entries, strict=True)
            for number, p in enumerate(entry.pieces, 1)
        )
        insert_rows(Piece, ("sample", "number", "label", "entered", "broke", "note"), pieces)
        mentions = (
            (ids[uuid], lot_key(number))
            for uuid, entry in zip(uuids, entries, strict=True)
            for number in entry.lots
        )
        insert_rows(LotMention, ("sample", "key"), mentions)


def _publish(actor: Actor, batch: ImportBatch, entries: list[Entry], imports_before: int) -> None:
    sealed = seals.seals_of(batch.samples.all())
    rows_digest = chain.sha256(sealed)
    earliest = min(entry.tested_at for entry in entries if entry.tested_at)
    with locked(batch.line) as line:
        if Publication.objects.filter(batch__line=line).count() != imports_before:
            raise Refused(
                _("Another import of this line ended meanwhile. Nothing was stored; try again.")
            )
        Publication.objects.create(batch=batch, rows_digest=rows_digest)
        seals.include([batch])
        seals.include(sealed)
        queue = Queue.SLOW if len(entries) > _CHUNK else Queue.VERDICTS
        touch(line, earliest, samples=len(entries), queue=queue)
        chain.record(
            actor,
            "samples.imported",
            batch,
            line,
            line=line.code,
            file=batch.file_name,
            file_digest=batch.file_digest,
            samples=len(entries),
            rows_digest=rows_digest,
        )
