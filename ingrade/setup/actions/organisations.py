from collections.abc import Iterable, Sequence
from itertools import combinations
from zoneinfo import available_timezones

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, Plant, Shift
from ingrade.accounts.permissions import SET_UP
from ingrade.accounts.signals import calendar_changing
from ingrade.audit import chain
from ingrade.standards import InputError


def _require_host(actor: Actor, refusal: str) -> None:
    if actor.user and not actor.user.is_host:
        raise PermissionDenied(refusal)


@transaction.atomic
def save_organisation(actor: Actor, organisation: Organisation, *, seen: int = 0) -> Organisation:
    if organisation.pk:
        actor.require(SET_UP, organisation)
        organisation.claim(seen)
    else:
        _require_host(actor, _("Only the host's administrator may add an organisation."))
    organisation.full_clean()
    organisation.save()
    details = {"name": organisation.name, "kind": organisation.kind}
    second_step = organisation.requires_second_step
    chain.record(
        actor, "organisation.saved", organisation, organisation, **details, second_step=second_step
    )
    return organisation


@transaction.atomic
def save_plant(actor: Actor, plant: Plant, shifts: Sequence[Shift], *, seen: int = 0) -> Plant:
    actor.require(SET_UP, plant.organisation)
    if plant.pk:
        plant.claim(seen)
        was = Plant.objects.get(pk=plant.pk)
        if _calendar(was, was.shifts.all()) != _calendar(plant, shifts):
            calendar_changing.send(Plant, plant=was)
        if was.agency_id != plant.agency_id:
            # Otherwise a company could hide its alerts from the agency that inspects it.
            _require_host(actor, _("Only the host's administrator may change a plant's agency."))
    _check_plant(plant, shifts)
    plant.save()
    plant.shifts.all().delete()
    for shift in shifts:
        shift.pk, shift.plant = None, plant
        shift.save()
    chain.record(
        actor,
        "plant.saved",
        plant,
        plant,
        name=plant.name,
        agency=plant.agency,
        time_zone=plant.time_zone,
        shifts=[str(shift) for shift in shifts],
    )
    return plant


def _calendar(plant: Plant, shifts: Iterable[Shift]) -> object:
    return plant.time_zone, sorted((shift.starts, shift.ends) for shift in shifts)


def _check_plant(plant: Plant, shifts: Sequence[Shift]) -> None:
    plant.full_clean()
    if plant.organisation.kind != Organisation.Kind.COMPANY:
        raise InputError(_("A plant belongs to a company."), field="organisation")
    if plant.agency.kind != Organisation.Kind.AGENCY:
        raise InputError(_("Choose an inspection agency."), field="agency")
    if plant.time_zone not in available_timezones():
        raise InputError(_("This time zone is unknown."), field="time_zone")
    for one, other in combinations(shifts, 2):
        names = {"one": one, "other": other}
        if one.covers(other.starts) or other.covers(one.starts):
            raise InputError(_("%(one)s overlaps %(other)s.") % names, field="shifts")
        if one.name == other.name:
            raise InputError(_("%(one)s and %(other)s have one name.") % names, field="shifts")
