"""Reading an import's file and storing it. Either may be done twice, or cut short, with no harm."""

from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade import progress
from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.imports import mappings
from ingrade.imports.actions import begin
from ingrade.imports.kinds import Kind, Outcome, Overtaken, Source
from ingrade.imports.models import Import, State, Upload
from ingrade.imports.previews import attempt, figures_of, preview_of
from ingrade.standards import InputError
from ingrade.tables.outline import outlines
from ingrade.tables.reader import load

_TRIES = 3


def run(pk: int, edition: int) -> None:
    found = Import.objects.select_related("upload").filter(pk=pk, edition=edition).first()
    if found is None or not found.is_busy:
        return

    def note(stage: str, done: int, total: int) -> None:
        _unchanged(found).update(progress={"stage": stage, "done": int(done), "total": int(total)})

    with progress.reporting(note):
        outcome, preview = attempt(
            partial(_examine if found.state == State.READING else _store, found)
        )
    with transaction.atomic():
        if outcome is None:
            is_ours = _unchanged(found).update(state=State.FAULTY, outcome={})
        elif found.state == State.READING:
            is_ours = _unchanged(found).update(state=State.READY, outcome=asdict(outcome))
        else:
            is_ours = True
        if is_ours:
            Upload.objects.filter(pk=found.upload_id).update(preview=preview)


def import_now(
    actor: Actor, kind: Kind, target: Any, source: Source, *, is_history: bool
) -> Outcome:
    """For a command. It is no job: if it is stopped, nothing is stored and nothing goes on."""
    how = {"preview": False, "is_history": is_history, "queued": False}
    found = begin(actor, kind, target, load(source.content), source.name, source.options, **how)
    with outlines(figures_of) as seen:
        try:
            outcome = _store(found)
        except (InputError, Refused):
            found.upload.draft.unlink(missing_ok=True)
            found.upload.delete()
            raise
    Upload.objects.filter(pk=found.upload_id).update(preview=preview_of(seen))
    return replace(outcome, notes=[*found.mapping_notes, *outcome.notes])


def _unchanged(found: Import) -> QuerySet[Import]:
    return Import.objects.filter(pk=found.pk, edition=found.edition, state=found.state)


def _source(found: Import) -> Source:
    content = found.upload.path()
    is_untouched = found.edition == 0 and not any(found.read_options.values())
    if is_untouched and (saved := mappings.saved_for(found.scope, content)):
        found.read_options, found.has_saved_mapping = asdict(saved), True
        _unchanged(found).update(read_options=found.read_options, has_saved_mapping=True)
    return Source(content, found.upload.name, found.options, found.may_grow)


def _examine(found: Import) -> Outcome:
    return found.kind.examine(found.target, _source(found))


def _store(found: Import) -> Outcome:
    source, actor = _source(found), Actor(found.by, found.token)
    if (found.by and not found.by.is_active) or (found.token and found.token.revoked_at):
        raise Refused(_("Whoever sent this file may no longer store it."))
    if found.remember:  # now, while there is room for the file in memory
        mappings.save(found.scope, source.content, source.options)

    def on_stored(outcome: Outcome) -> None:
        _unchanged(found).update(
            state=State.STORED, outcome=asdict(outcome), stored_at=timezone.now()
        )

    once = partial(found.kind.store, actor, found.target, source, found.is_history, on_stored)
    outcome = None
    try:
        for _try in range(_TRIES - 1):
            with suppress(Overtaken):
                outcome = once()
                break
        outcome = outcome or once()
    except PermissionDenied as error:
        raise Refused(str(error)) from None
    if outcome.new:
        found.upload.draft.unlink(missing_ok=True)  # the kind has kept it for good
    else:
        on_stored(outcome)
    return outcome
