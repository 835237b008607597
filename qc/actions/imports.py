"""Storing a file of samples, all or nothing, and voiding it as a whole."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import numpy as np
from django.db.models import Min, Q, QuerySet, prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade import progress
from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain, seals
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.facts.bulk import insert_rows
from ingrade.imports.kinds import Outcome, Overtaken
from ingrade.tables import Problem, ReadOptions, Table, TableError
from ingrade.tables.cells import Indices
from ingrade.text import clean_text
from qc import notices
from qc.actions.revisions import locked, touch
from qc.checks.clock import moment, ticks
from qc.checks.run import catch_up
from qc.files.checking import with_shifts
from qc.files.repeats import during, new_samples
from qc.files.rows import write_samples
from qc.models import ImportBatch, Line, Lot, Publication, Void
from qc.permissions import ENTER_TESTS
from qc.sample_table import SampleColumns
from qc.sample_table.objects import as_objects

# Pieces in one transaction, which on SQLite is how long everyone else waits to write.
_CHUNK = 4000
_REACH = timedelta(days=100)  # no sample stands for a lot further from it in time


def examine(
    line: Line, content: bytes | Path, name: str, options: ReadOptions, *, may_grow: bool = False
) -> tuple[SampleColumns, Indices, Outcome]:
    """The file's samples, which of them are new, and what importing it would do."""
    prefetch_related_objects([line], "plant__shifts", "plans__approval")
    options = replace(options, time_zone=options.time_zone or line.plant.time_zone)
    file = line.kind.read_file(line, content, name, options)
    _check_line(line, file.table)
    samples = file.columns
    unseen = new_samples(line, samples)
    new = np.setdiff1d(unseen, _unfinished(line, samples)) if may_grow else unseen
    since, notes = line.kind.since(line), list(file.notes)
    if early := len(new) if since is None else int((samples.ticks[new] < ticks(since)).sum()):
        text = _(
            "Samples from before the line opened or qualified: %d. "
            "They are charted, and hold nothing."
        )
        notes.append(text % early)
    pieces = int(samples.counts(new).sum())
    repeats, unfinished = len(samples) - len(unseen), len(unseen) - len(new)
    return samples, new, Outcome(len(new), repeats, notes, pieces, unfinished)


def _unfinished(line: Line, samples: SampleColumns) -> Indices:
    """The samples of the last row that still lack pieces. Stored now, they could gain none."""
    places = samples.pieces.places
    last = np.flatnonzero(samples.with_any(places == places.max()))
    is_short = [
        sum(bool(piece.readings) or piece.broke is not None for piece in sample.pieces)
        < line.kind.pieces_needed(line, sample)
        for sample in as_objects(samples, last)
    ]
    return last[is_short]


def _check_line(line: Line, table: Table) -> None:
    """A mill's own names for its lines say nothing to us, but the code of another line does."""
    stated = [*table.coded("line").texts[1:], table.details.get("line", "")]
    others = Line.objects.filter(organisation=line.organisation_id).exclude(pk=line.pk)
    if other := others.filter(code__in=[code.lower() for code in stated]).first():
        cause = _(
            "The file is of the line %(theirs)s, not of %(ours)s. If that is wrong, leave its "
            "line out (--column line=-)."
        )
        cause %= {"theirs": other.code, "ours": line.code}
        raise TableError([Problem(None, table.header("line"), cause)], table.name)


def import_samples(
    actor: Actor,
    line: Line,
    content: bytes | Path,
    name: str,
    options: ReadOptions,
    *,
    is_history: bool = False,
    may_grow: bool = False,
    on_stored: Callable[[Outcome], None] | None = None,
) -> Outcome:
    """`on_stored` is called in the transaction that makes the samples count, if any is new."""
    actor.require(ENTER_TESTS, line)
    earlier = list(_published(line).values_list("pk", flat=True))
    samples, new, outcome = examine(line, content, name, options, may_grow=may_grow)
    if not len(new):
        return outcome
    batch = ImportBatch.objects.create(
        line=line,
        by=actor.user,
        file_name=files.clean_name(name),
        file_digest=files.keep(content),
        is_history=is_history,
    )
    sealed = _write(batch, with_shifts(samples, line.plant), new, outcome.pieces)
    times = samples.ticks[new]
    del samples  # to make room for the copies of the seals that storing them takes
    digest = chain.sha256(sealed)
    with locked(line) as fresh:
        meanwhile = set(_published(line).values_list("pk", flat=True)).difference(earlier)
        if meanwhile and during(line.samples.filter(batch__in=meanwhile), times).exists():
            raise Overtaken(_("Another import of these times ended meanwhile. Try again."))
        outcome = replace(outcome, record=[batch.pk])
        if on_stored:
            on_stored(outcome)
        _publish(actor, batch, fresh, sealed, digest, times)
    return outcome


def _published(line: Line) -> QuerySet[ImportBatch]:
    return line.batches.filter(publication__isnull=False)


def _write(batch: ImportBatch, samples: SampleColumns, new: Indices, total: int) -> str:
    """The rows count for nothing until the batch is published. Returns their seals."""
    sealed, done = [], 0
    for chunk in samples.in_chunks(new, _CHUNK):
        sealed.append(write_samples(batch, samples, chunk))
        done += int(samples.counts(chunk).sum())
        progress.report(progress.STORING, done, total)
    return "".join(sealed)


def _publish(
    actor: Actor, batch: ImportBatch, line: Line, sealed: str, digest: str, times: Indices
) -> None:
    seals.include([batch])
    seals.include(sealed)
    Publication.objects.create(batch=batch, rows_digest=digest)
    touch(line, moment(int(times[0])), samples=len(times))
    chain.record(
        actor,
        "samples.imported",
        batch,
        line,
        line=line.code,
        file=batch.file_name,
        file_digest=batch.file_digest,
        samples=len(times),
        rows_digest=digest,
    )


def void_import(
    actor: Actor, batch: ImportBatch, reason: str, on_void: Callable[[int], None] | None = None
) -> int:
    """Returns the count. Corrections made since the import stay, and so does any hold."""
    actor.require(ENTER_TESTS, batch.line)
    reason = clean_text(reason, "reason", 4000, required=True)
    person = actor.person()
    catch_up(batch.line)
    shipped = _shipped_on(batch)
    with locked(batch.line) as line:
        standing = batch.samples.current()
        if not (keys := list(standing.values_list("pk", flat=True))):
            raise Refused(_("This file has no sample left to void."))
        earliest = standing.aggregate(at=Min("tested_at"))["at"]
        shared = (line.pk, person.pk, timezone.now(), reason, True)
        fields = ("sample", "line", "by", "at", "reason", "whole_import")
        insert_rows(Void, fields, ((key, *shared) for key in keys))
        seals.include(seals.seals_of(line.voids.filter(sample__batch=batch, whole_import=True)))
        touch(line, earliest, samples=-len(keys))
        if on_void:
            on_void(len(keys))
        chain.record(actor, "import.voided", batch, line, count=len(keys), reason=reason)
        what = _("%(who)s voided the import of %(file)s (%(why)s).")
        what %= {"who": person, "file": batch, "why": reason}
        report(notices.shipped_in_doubt(f"import_withdrawn:{batch.pk}", line, shipped, what))
    return len(keys)


def _shipped_on(batch: ImportBatch) -> list[Lot]:
    """The lots that have shipped since the import, and that one of its samples stood for."""
    line = batch.line
    since = line.lots.filter(shipments__recorded_at__gte=batch.started_at)
    if not (shipped := list(since.distinct())):
        return []
    first, last = min(lot.started_at for lot in shipped), max(lot.ended_at for lot in shipped)
    near = Q(tested_at__range=(first - _REACH, last + _REACH)) | Q(
        mentions__key__in=since.values("key")
    )
    samples = batch.samples.current().filter(near).distinct()
    resting = {lot.pk for sample in samples for lot in line.kind.stood_for(sample)}
    return [lot for lot in shipped if lot.pk in resting]
