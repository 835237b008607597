"""Asking for a file to be read, stored or voided. `work` does the reading and storing."""

from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.imports import uploads
from ingrade.imports.kinds import Kind
from ingrade.imports.models import Import, State
from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.queues import Queue
from ingrade.tables import ReadOptions

JOB = "imports.work"
# A test machine's file of one shift is a verdict in waiting, and must not queue behind a big one.
SMALL = 100_000  # bytes


def begin(
    actor: Actor,
    kind: Kind,
    target: Any,
    content: bytes,
    name: str,
    options: ReadOptions,
    *,
    preview: bool,
    is_history: bool = False,
    may_grow: bool = False,
    queued: bool = True,
) -> Import:
    """With options that say nothing, a mapping that was saved for these headers applies."""
    actor.require(kind.permission, target)
    upload = uploads.receive(actor.user, content, name)
    with transaction.atomic():
        actor.on_write()  # its audit event comes later, from the job
        made = Import.objects.create(
            organisation_id=target.organisation_id,
            plant=target.plant,
            kind_name=kind.name,
            target_id=target.pk,
            upload=upload,
            by=actor.user,
            token=actor.token,
            read_options=asdict(options),
            is_history=is_history,
            may_grow=may_grow,
            # Work that isn't queued is its caller's, and if that dies nobody is storing it.
            state=(State.READING if preview else State.STORING) if queued else State.READY,
        )
        if queued:
            _enqueue(made)
    return made


def read_again(actor: Actor, found: Import, options: ReadOptions, *, seen: int) -> None:
    changes = {"read_options": asdict(options), "has_saved_mapping": False}
    _ask(actor, found, seen, state=State.READING, **changes)


def store(actor: Actor, found: Import, *, seen: int, is_history: bool, remember: bool) -> None:
    """`seen` is the edition whose preview the user accepts."""
    who = {"by": actor.user, "token": actor.token}
    _ask(actor, found, seen, state=State.STORING, is_history=is_history, remember=remember, **who)


def _ask(actor: Actor, found: Import, seen: int, **changes: object) -> None:
    actor.require(found.kind.permission, found.target)
    with transaction.atomic():
        unchanged = Import.objects.filter(
            pk=found.pk, edition=seen, state__in=(State.READY, State.FAULTY)
        )
        if not unchanged.update(edition=F("edition") + 1, progress={}, **changes):
            raise Refused(_("This import has moved on since the page was opened."))
        found.refresh_from_db()
        _enqueue(found)


def _enqueue(found: Import) -> None:
    queue = Queue.VERDICTS if found.upload.size <= SMALL else Queue.SLOW
    enqueue(JOB, found, queue=queue, pk=found.pk, edition=found.edition)


def import_of(kind: Kind, target: Any, record: list[int]) -> Import | None:
    """None for rows that an action stored with no import around it, as the demo's are."""
    own = Import.objects.filter(kind_name=kind.name, target_id=target.pk)
    return own.filter(outcome__record=record).first()


def void(actor: Actor, found: Import, reason: str) -> None:
    actor.require(found.kind.permission, found.target)
    if not found.may_be_voided:
        raise Refused(_("This import has nothing to void."))

    def note(count: int) -> None:
        Import.objects.filter(pk=found.pk).update(
            state=State.VOID,
            outcome=found.outcome | {"voided": count},
            voided_by=actor.person(),
            voided_at=timezone.now(),
            void_reason=reason.strip(),
        )

    found.kind.void(actor, found.target, found.outcome["record"], reason, note)
    found.refresh_from_db()
