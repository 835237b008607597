"""Each organisation's events form a chain: an event's text holds the hash of the one before."""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from decimal import Decimal
from uuid import UUID

from django.db import models
from django.utils import timezone

from ingrade.accounts.actors import Actor, Subject, owner_of
from ingrade.accounts.models import Organisation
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
    organisation, plant = owner_of(owner)
    head, _ = ChainHead.objects.select_for_update().get_or_create(organisation_id=organisation)
    event = Event(
        organisation_id=organisation,
        plant=plant,
        sequence=head.sequence + 1,
        at=timezone.now(),
        user=actor.user,
        action=action,
        subject=name_of(subject),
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
    }


def breaks(organisation: Organisation) -> Iterator[str]:
    """What is wrong with an organisation's chain, if anything."""
    head = ChainHead.objects.filter(organisation=organisation).first() or ChainHead()
    events = Event.objects.filter(organisation=organisation, sequence__lte=head.sequence)
    previous = ChainHead().hash
    for event in events.order_by("sequence").iterator():
        if sha256(event.text) != event.hash:
            yield f"Event {event.sequence} doesn't match its hash."
        else:
            written = json.loads(event.text)
            if any(written.get(name) != value for name, value in _columns(event).items()):
                yield f"Event {event.sequence} doesn't match its text."
            if written.get("previous") != previous:
                yield f"Event {event.sequence} doesn't follow the one before it."
        previous = event.hash
    if previous != head.hash:
        yield f"The chain doesn't end at its head, event {head.sequence}."
