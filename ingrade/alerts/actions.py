from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ingrade.accounts.actors import Actor, Permission
from ingrade.accounts.models import Role
from ingrade.alerts.models import Alert, Note
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.text import clean_text

CLOSE = Permission(_("close an alert"), (Role.INSPECTOR, Role.ENGINEER))
COMMENT = Permission(_("comment on an alert"), (*CLOSE.roles, Role.PLANT_QC, Role.PLANT_MANAGER))


@transaction.atomic
def comment(actor: Actor, alert: Alert, text: str) -> Note:
    actor.require(COMMENT, alert)
    return _note(actor, _locked(alert), Note.Kind.COMMENT, text)


@transaction.atomic
def close(actor: Actor, alert: Alert, text: str, *, seen: int) -> Note:
    """End the agency's review. It lifts no hold, and leaves the line's status as it is."""
    actor.require(CLOSE, alert)
    alert = _locked(alert)
    if alert.closed_at:
        raise Refused(gettext("This alert is already closed."))
    if alert.edition != seen:
        raise Refused(gettext("New evidence came while you were reading. Look at it, then close."))
    note = _note(actor, alert, Note.Kind.CLOSED, text)
    alert.closed_at = note.at
    alert.save(update_fields=["closed_at"])
    return note


def _locked(alert: Alert) -> Alert:
    return Alert.objects.select_for_update(no_key=True).get(pk=alert.pk)


def _note(actor: Actor, alert: Alert, kind: Note.Kind, text: str) -> Note:
    text = clean_text(text, "text", 4000, required=True)
    note = Note.objects.create(alert=alert, kind=kind, by=actor.person(), text=text)
    chain.record(actor, f"alert.{kind}", alert, alert, text=text)
    return note
