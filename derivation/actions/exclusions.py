"""Leaving a piece out is a person's recorded choice. Nothing drops one by itself."""

from django.db import transaction
from django.utils.translation import gettext as _

from derivation import changes
from derivation.actions.data_sets import require_current
from derivation.actions.locks import lock
from derivation.models import DataSet, Exclusion, Reinstatement
from derivation.permissions import DERIVE
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.text import clean_text


@transaction.atomic
def exclude_piece(actor: Actor, data_set: DataSet, number: int, reason: str) -> Exclusion:
    actor.require(DERIVE, data_set)
    reason = clean_text(reason, "reason", 2000, required=True)
    if not 1 <= number <= data_set.piece_count:
        raise InputError(_("The data set has no such piece."), field="number")
    lock(data_set.organisation)
    require_current(data_set)
    if data_set.exclusions.in_force().filter(number=number).exists():
        raise Refused(_("This piece is already excluded."))
    exclusion = data_set.exclusions.create(number=number, by=actor.person(), reason=reason)
    changes.announce(actor, data_set)
    chain.record(actor, "piece.excluded", data_set, data_set, number=number, reason=reason)
    return exclusion


@transaction.atomic
def reinstate_piece(actor: Actor, exclusion: Exclusion, reason: str) -> Reinstatement:
    data_set = exclusion.data_set
    actor.require(DERIVE, data_set)
    reason = clean_text(reason, "reason", 2000, required=True)
    lock(data_set.organisation)
    require_current(data_set)
    if Reinstatement.objects.filter(exclusion=exclusion).exists():
        raise Refused(_("This piece is already back in."))
    back = Reinstatement.objects.create(exclusion=exclusion, by=actor.person(), reason=reason)
    changes.announce(actor, data_set)
    number = exclusion.number
    chain.record(actor, "piece.reinstated", data_set, data_set, number=number, reason=reason)
    return back
