"""Recording, correcting and voiding measurements."""

from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text
from qc.entries import check_past
from qc.permissions import ENTER_TESTS
from qc.quantities.actions.lock import writing
from qc.quantities.models import Measurement, Quantity, Void
from qc.quantities.values import Entry, numbers_of


def record_measurement(
    actor: Actor, quantity: Quantity, entry: Entry, *, key: str = ""
) -> Measurement:
    """The same `key` again gives the same measurement."""
    new = _checked(actor, quantity, entry)
    new.request_key = clean_text(key, "key", 60)
    keyed = quantity.measurements.exclude(request_key="").filter(request_key=new.request_key)
    with writing(quantity):
        if earlier := keyed.first():
            is_same = (earlier.entered, earlier.note) == (new.entered, new.note)
            if is_same and entry.measured_at in (None, earlier.measured_at):
                return earlier
            message = _(
                "This form already stored a measurement, with other values. "
                "To store these as a new one, send it again."
            )
            raise InputError(message, field="key")
        new.save()
        chain.record(actor, "measurement.recorded", new, quantity, **_details(new))
    return new


def correct_measurement(actor: Actor, old: Measurement, entry: Entry, reason: str) -> Measurement:
    """Supersede a measurement, which stays on record. With no time, the entry keeps the old."""
    new = _checked(actor, old.quantity, entry)
    new.measured_at = entry.measured_at or old.measured_at
    new.reason = clean_text(reason, "reason", 4000, required=True)
    new.supersedes_id, new.original_id = old.pk, old.original_id or old.pk
    with writing(old.quantity):
        _require_current(old)
        new.save()
        details = _details(new) | {"supersedes": old, "reason": new.reason}
        chain.record(actor, "measurement.corrected", new, old.quantity, **details)
    return new


def void_measurement(actor: Actor, measurement: Measurement, reason: str) -> Void:
    actor.require(ENTER_TESTS, measurement.quantity)
    reason = clean_text(reason, "reason", 4000, required=True)
    with writing(measurement.quantity):
        _require_current(measurement)
        void = Void.objects.create(measurement=measurement, by=actor.person(), reason=reason)
        chain.record(actor, "measurement.voided", measurement, measurement.quantity, reason=reason)
    return void


def _checked(actor: Actor, quantity: Quantity, entry: Entry) -> Measurement:
    actor.require(ENTER_TESTS, quantity)
    at = entry.measured_at or timezone.now()
    check_past(at, quantity.plant, "measured_at")
    return Measurement(
        quantity=quantity,
        measured_at=at,
        entered=entry.entered,
        numbers=numbers_of(quantity, entry.readings),
        note=clean_text(entry.note, "note", 500),
        recorded_by=actor.user,
    )


def _require_current(measurement: Measurement) -> None:
    if not Measurement.objects.current().filter(pk=measurement.pk).exists():
        raise Refused(_("This measurement has already been corrected or voided. Open it again."))


def _details(measurement: Measurement) -> dict[str, object]:
    names = ("quantity", "measured_at", "entered", "note")
    return {name: getattr(measurement, name) for name in names}
