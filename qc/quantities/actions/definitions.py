"""What a plant's QC manager decides: what is measured, and the baseline of its limits."""

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Plant
from ingrade.audit import chain
from ingrade.standards import InputError, charts
from ingrade.text import clean_text
from qc.permissions import MANAGE
from qc.quantities.history import Period, digest_of, read_points, subgroups_of
from qc.quantities.models import Limits, Quantity
from qc.quantities.values import MOST_PIECES, MOST_VALUES

_SETTINGS = ["name", "unit", "line", "size", "lower", "upper", "constants"]


@transaction.atomic
def define_quantity(actor: Actor, quantity: Quantity) -> Quantity:
    actor.require(MANAGE, quantity.plant)
    quantity.organisation = quantity.plant.organisation
    _check(quantity)
    quantity.save()
    chain.record(actor, "quantity.defined", quantity, quantity, **_settings(quantity))
    return quantity


@transaction.atomic
def change_quantity(actor: Actor, quantity: Quantity, *, seen: int) -> None:
    """Frozen limits keep the chart that they were frozen with."""
    actor.require(MANAGE, quantity)
    quantity.claim(seen)
    _check(quantity)
    stored = Quantity.objects.get(pk=quantity.pk)
    if quantity.measurements.exists():
        if stored.unit != quantity.unit:
            message = _("Measurements are stored in this unit. For another, add a quantity.")
            raise InputError(message, field="unit")
        if stored.is_counted != (quantity.design.kind == charts.Kind.P):
            message = _("Counts and measured values can't share a chart. Add a quantity.")
            raise InputError(message, field="kind")
    quantity.save(update_fields=_SETTINGS)
    chain.record(actor, "quantity.changed", quantity, quantity, **_settings(quantity))


def freeze_limits(
    actor: Actor, quantity: Quantity, period: Period, reason: str, *, seen: int
) -> Limits:
    actor.require(MANAGE, quantity)
    reason = clean_text(reason, "reason", 4000, required=True)
    points = read_points(quantity, period)
    if len(points) < 2:
        message = _("A baseline needs two measurements or more, and this period has %(n)d.")
        raise InputError(message % {"n": len(points)})
    baseline = charts.freeze(quantity.design.kind, subgroups_of(quantity, points))
    frozen = {
        "constants": quantity.constants,
        "center": baseline.center,
        "sigma": baseline.sigma,
        "first": points[0].at,
        "last": points[-1].at,
        "count": len(points),
        "digest": digest_of(points),
        "reason": reason,
    }
    with transaction.atomic():
        quantity.claim(seen)
        number = quantity.limits.count() + 1
        limits = quantity.limits.create(number=number, by=actor.person(), **frozen)
        chain.record(actor, "limits.frozen", limits, quantity, quantity=quantity, **frozen)
    return limits


def _check(quantity: Quantity) -> None:
    quantity.name = clean_text(quantity.name, "name", 80, required=True)
    quantity.unit = clean_text(quantity.unit, "unit", 20)
    if quantity.line and quantity.line.plant_id != quantity.plant_id:
        raise InputError(_("This line is in another plant."), field="line")
    _check_size(quantity.design.kind, quantity.size)
    _check_specification(quantity)
    # Locked, so that two forms sent at once can't both find the name free.
    plant = Plant.objects.select_for_update(no_key=True).get(pk=quantity.plant_id)
    namesakes = Quantity.objects.filter(plant=plant, line=quantity.line, name__iexact=quantity.name)
    if namesakes.exclude(pk=quantity.pk).exists():
        raise InputError(_("There is already a quantity of this name here."), field="name")


def _check_size(kind: charts.Kind, size: int) -> None:
    most = MOST_PIECES if kind == charts.Kind.P else MOST_VALUES
    if not 1 <= size <= most:
        raise InputError(_("This must be from 1 to %(n)d.") % {"n": most}, field="size")
    if size == 1 and kind in (charts.Kind.MEAN_RANGE, charts.Kind.MEAN_SD):
        message = _("This chart needs two values or more at a time. For one, chart individuals.")
        raise InputError(message, field="size")


def _check_specification(quantity: Quantity) -> None:
    lower, upper = quantity.lower, quantity.upper
    for field, limit in (("lower", lower), ("upper", upper)):
        if limit is None:
            continue
        if quantity.design.kind == charts.Kind.P:
            raise InputError(_("A p chart has no specification. Leave this empty."), field=field)
        if not limit >= 0:
            raise InputError(_("A specification limit can't be negative."), field=field)
        if limit > 1e12:
            raise InputError(_("This is too large to be a limit."), field=field)
    if lower is not None and upper is not None and lower >= upper:
        message = _("The lower limit must be under the upper; they look reversed.")
        raise InputError(message, field="lower")


def _settings(quantity: Quantity) -> dict[str, object]:
    return {name: getattr(quantity, name) for name in _SETTINGS}
