"""Each organisation's events form a chain: an event's text holds the hash of the one before."""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db import models
from django.utils import timezone

from ingrade.accounts.actors import Actor, Subject, owner_of
from ingrade.accounts.models import Organisation
from ingrade.audit import seals
from ingrade.audit.models import ChainHead, Event

TEXT_VERSION = 1


def _plain(value: object) -> str:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds")
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, date | time | UUID):
        return str(value)
    if isinstance(value, models.Model):
        return name_of(value)
    raise TypeError(f"{type(value).__name__} has no canonical text")


def canonical(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"), default=_plain, allow_nan=False)


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def name_of(subject: models.Model) -> str:
    return f"{subject._meta.label_lower}:{subject.pk}"


def record(
    actor: Actor, action: str, subject: models.Model, owner: Subject, /, **details: object
) -> Event:
    """Append an event. Call it last in the action's transaction, since it locks the chain."""
    actor.on_write()
    organisation, plant = owner_of(owner)
    sealed = seals.take()
    head, _ = ChainHead.objects.select_for_update().get_or_create(organisation_id=organisation)
    event = Event(
        organisation_id=organisation,
        plant=plant,
        sequence=head.sequence + 1,
        at=timezone.now(),
        user=actor.user,
        action=action,
        subject=name_of(subject),
        within=name_of(owner),
        seals=sealed,
    )
    chained = {"version": TEXT_VERSION, "previous": head.hash, "actor": str(actor)}
    event.text = canonical(_columns(event) | chained | {"details": details})
    event.hash = sha256(event.text)
    event.save()
    head.sequence, head.hash = event.sequence, event.hash
    head.save()
    return event


def _columns(event: Event) -> dict[str, object]:
    return {
        "organisation": event.organisation_id,
        "plant": event.plant_id,
        "sequence": event.sequence,
        "at": _plain(event.at),
        "user": event.user_id,
        "action": event.action,
        "subject": event.subject,
        "within": event.within,
        "seals": sha256(event.seals),
    }


def chain_head(organisation: Organisation) -> ChainHead:
    return ChainHead.objects.filter(organisation=organisation).first() or ChainHead()


def breaks(organisation: Organisation, through: Event | None = None) -> Iterator[str]:
    """What is wrong with an organisation's chain, if anything: all of it, or up to an event."""
    events = Event.objects.filter(organisation=organisation).order_by("sequence")
    if through:
        head = ChainHead(sequence=through.sequence, hash=through.hash)
        events = events.filter(sequence__lte=through.sequence)
    else:
        head = chain_head(organisation)
    previous = ChainHead().hash
    for event in events.iterator(100):
        if sha256(event.text) != event.hash:
            yield f"Event {event.sequence} doesn't match its hash."
        else:
            written = written_in(event)
            if any(written.get(name) != value for name, value in _columns(event).items()):
                yield f"Event {event.sequence} doesn't match its text."
            if written.get("previous") != previous:
                yield f"Event {event.sequence} doesn't follow the one before it."
        previous = event.hash
    if previous != head.hash:
        yield f"The chain doesn't end at its head, event {head.sequence}."


def written_in(event: Event) -> dict[str, Any]:
    """Empty if the text is not an event's."""
    try:
        written = json.loads(event.text)
    except ValueError:
        return {}
    return written if isinstance(written, dict) else {}
