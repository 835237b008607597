"""Issuing a product's design values. A version never changes; the next one replaces it."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from datetime import date, datetime, time
from types import MappingProxyType

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from derivation.scl import changes
from derivation.scl.actions.products import lock, require_past
from derivation.scl.models import CertifiedValues, Product
from derivation.scl.permissions import CERTIFY
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property
from ingrade.text import clean_text

Origin = CertifiedValues.Origin
_NONE: Mapping[Property, float] = MappingProxyType({})
TESTED_DAILY = (Property.BENDING, Property.E, Property.TENSION)


@transaction.atomic
def open_from_certificate(
    actor: Actor,
    product: Product,
    values: Iterable[DesignValue],
    *,
    reference: str,
    effective_on: date,
    last_evaluated_on: date | None,
    reason: str = "",
    requalified: bool = False,
) -> CertifiedValues:
    """For a product that was qualified elsewhere. Replacing earlier values needs a reason.

    `requalified` says that the certificate holds for the process as it has been changed (6.1).
    """
    actor.require(CERTIFY, product)
    require_past(product.plant, last_evaluated_on, "last_evaluated_on")
    lock(product)
    issued = CertifiedValues(
        product=product,
        origin=Origin.CERTIFICATE,
        effective_at=start_of(product, effective_on),
        last_evaluated_on=last_evaluated_on,
        reference=clean_text(reference, "reference", 200, required=True),
        reason=clean_text(reason, "reason", 4000, required=product.versions.exists()),
    )
    if requalified:
        answer_changes(issued)
    return issue(actor, issued, values)


@transaction.atomic
def reduce_values(
    actor: Actor,
    product: Product,
    *,
    values: Mapping[Property, float] = _NONE,
    m: Mapping[Property, float] = _NONE,
    reason: str,
    reference: str = "",
    evaluated_on: date | None = None,
    effective_at: datetime | None = None,
) -> CertifiedValues:
    """What a cumulative evaluation issues: lower values (10.6.2), a lower m (10.6.3), or both."""
    actor.require(CERTIFY, product)
    require_past(product.plant, evaluated_on, "evaluated_on")
    lock(product)
    last = product.versions.last()
    if last is None or not {*values, *m} <= last.values.keys():
        raise Refused(_("The product has no such certified value to reduce."))
    revised = {
        name: old.revised(values.get(name), m.get(name)) for name, old in last.values.items()
    }
    if revised == last.values:
        raise Refused(_("These are the values in force, so nothing was reduced."))
    issued = CertifiedValues(
        product=product,
        origin=Origin.EVALUATION,
        effective_at=effective_at or timezone.now(),
        last_evaluated_on=evaluated_on or last.last_evaluated_on,
        reference=clean_text(reference, "reference", 200),
        reason=clean_text(reason, "reason", 4000, required=True),
    )
    return issue(actor, issued, revised.values())


def answer_changes(issued: CertifiedValues) -> None:
    lowering = list(issued.product.process_changes.filter(lowers_properties=True))
    if lowering and issued.effective_on < lowering[-1].changed_on:
        message = _("The process changed on %(day)s. Values for it can't take effect earlier.")
        raise InputError(message % {"day": lowering[-1].changed_on}, field="effective_on")
    issued.answers = max(lowering, key=lambda change: change.pk, default=None)


def start_of(product: Product, day: date) -> datetime:
    """Values that replace others today do so now, so that this morning's tests keep theirs."""
    plant, now = product.plant, timezone.now()
    require_past(plant, day, "effective_on")
    if day == plant.day_of(now) and product.versions.exists():
        return now
    return datetime.combine(day, time(), plant.zone)


def issue(
    actor: Actor, issued: CertifiedValues, values: Iterable[DesignValue], record: object = None
) -> CertifiedValues:
    """Call with the product locked. The audit event covers the `record` that was signed."""
    product, ordered = (
        issued.product,
        sorted(values, key=lambda v: list(Property).index(v.property)),
    )
    _require_complete(ordered)
    last = product.versions.last()
    if last and issued.effective_at < last.effective_at:
        raise InputError(
            _("The values before these took effect on %(day)s. These can't be earlier.")
            % {"day": last.effective_on.isoformat()},
            field="effective_on",
        )
    issued.version, issued.by = last.version + 1 if last else 1, actor.person()
    issued.figures = [asdict(value) for value in ordered]
    issued.save()
    changes.announce(actor, issued)
    stated = ("origin", "version", "effective_at", "last_evaluated_on", "reference", "reason")
    details = {name: getattr(issued, name) for name in (*stated, "figures", "answers")}
    details["record"] = chain.sha256(chain.canonical(record)) if record else None
    chain.record(actor, "product.values_issued", issued, product, **details)
    return issued


def _require_complete(values: list[DesignValue]) -> None:
    by_name = {value.property: value for value in values}
    if len(by_name) < len(values):
        raise InputError(_("A property is given twice."))
    for name in TESTED_DAILY:
        if name not in by_name:
            raise InputError(_("%(name)s needs a design value.") % {"name": name.label})
        value = by_name[name]
        if name.sized_by and not (value.size and value.m and value.cov_basis):
            message = _("%(name)s needs its reference size, m and COV basis.")
            raise InputError(message % {"name": name.label})
