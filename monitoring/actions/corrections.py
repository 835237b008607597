"""A data set was corrected or voided, or a piece left out or put back."""

from django.db.models import Q
from django.utils.translation import gettext as _

from derivation.models import DataSet, Reinstatement
from ingrade.accounts.actors import Actor
from ingrade.errors import Refused
from ingrade.standards.d1990.lifecycle import State
from monitoring.actions.record import note_event, touch
from monitoring.history import today
from monitoring.models import Event, Program


def data_changed(actor: Actor, data_set: DataSet) -> None:
    """Recompute the rounds that rest on it. Their decisions stand."""
    versions = data_set.versions()
    uses = Q(rounds__batches__data_set__in=versions) | Q(baselines__data_set__in=versions)
    for program in Program.objects.filter(uses).distinct():
        if data_set.is_void:
            _require_spare(program, data_set)
        own = list(program.rounds.filter(batches__data_set__in=versions))
        touch([*own, *program.rounds.filter(baseline__data_set__in=versions)])
        details = {"data_set": data_set.pk, "name": data_set.name}
        fields = {"round": own[0] if own else None, "note": _what(data_set), "details": details}
        note_event(actor, program, Event.CORRECT_DATA, "5.1.2", today(), **fields)


def _require_spare(program: Program, data_set: DataSet) -> None:
    """With no baseline no round can be decided, so the program could never leave its stage."""
    if program.state != State.RETIRED and program.baseline_on(today()).source == data_set:
        message = _(
            "This is the baseline of the program for %s, which can't go on without one. "
            "Correct it with the right tests, or first reassess or retire the program."
        )
        raise Refused(message % program)


def _what(data_set: DataSet) -> str:
    """The newest change, with its reason."""
    changes = [(data_set.stored_at, _("Replaced"), data_set.reason)]
    for left in data_set.exclusions.all():
        changes.append((left.at, _("Piece %d excluded") % left.number, left.reason))
    for back in Reinstatement.objects.filter(exclusion__data_set=data_set):
        changes.append((back.at, _("Piece %d put back") % back.exclusion.number, back.reason))
    if data_set.is_void:
        changes.append((data_set.void.at, _("Voided"), data_set.void.reason))
    _at, what, reason = max(changes)
    return f"{what}: {reason}"
