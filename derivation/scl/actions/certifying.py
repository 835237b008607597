"""The agency's decisions on a qualification (6.1.1)."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.scl.actions.preparing import lock_open
from derivation.scl.actions.values import answer_changes, issue, start_of
from derivation.scl.assessment import Assessment, assess
from derivation.scl.models import Certification, CertifiedValues, Qualification, Waiver
from derivation.scl.permissions import CERTIFY
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.d5456 import DesignValue, Property, at_least
from ingrade.text import clean_text


def _lock_to_decide(actor: Actor, qualification: Qualification, *seen: int) -> None:
    lock_open(qualification)
    if actor.person().pk in qualification.preparers():
        raise Refused(_("You helped to prepare this, so someone else in the agency must decide."))
    if set(seen) != {qualification.revision()}:
        raise Refused(_("The qualification changed after you opened it. Look it over again."))


def waive(actor: Actor, qualification: Qualification, key: str, reason: str) -> Waiver:
    product = qualification.product
    actor.require(CERTIFY, product)
    reason = clean_text(reason, "reason", 4000, required=True)
    assessed = assess(qualification)
    line = next((line for line in assessed.open_checks if line["key"] == key), None)
    if line is None:
        raise Refused(_("That finding has changed, or is already settled."))
    if not line["waivable"]:
        raise Refused(_("The product failed this test, and that can't be overridden."))
    details = {"finding": f"{line['group']}, {line['name']}: {line['detail']}", "reason": reason}
    with transaction.atomic():
        _lock_to_decide(actor, qualification, assessed.revision)
        waiver = qualification.waivers.create(by=actor.person(), key=key, **details)
        chain.record(actor, "qualification.check_overridden", waiver, product, **details)
    return waiver


def certify(
    actor: Actor,
    qualification: Qualification,
    *,
    seen: int,
    reference: str,
    effective_on: date,
    values: Mapping[Property, float] | None = None,
    note: str = "",
) -> Certification:
    """`seen` is the revision that was reviewed. `values` replace the rounded design stresses."""
    product = qualification.product
    actor.require(CERTIFY, product)
    assessed = assess(qualification)
    note = clean_text(note, "note", 4000)
    reference = clean_text(reference, "reference", 200, required=True)
    with transaction.atomic():
        _lock_to_decide(actor, qualification, seen, assessed.revision)
        if assessed.open_checks:
            message = _("Lines of the checklist that are still open: %d.")
            raise Refused(message % len(assessed.open_checks))
        issued = CertifiedValues(
            product=product,
            origin=CertifiedValues.Origin.QUALIFICATION,
            effective_at=start_of(product, effective_on),
            reference=reference,
            reason=note,
        )
        answer_changes(issued)
        record = assessed.record
        issue(actor, issued, _published(assessed, values or {}), record=record)
        return Certification.objects.create(
            qualification=qualification,
            issued=issued,
            record=record,
            by=actor.person(),
            reason=note,
        )


def _published(assessed: Assessment, values: Mapping[Property, float]) -> list[DesignValue]:
    published = []
    for name, found in assessed.found.assignments.items():
        if not (found.design and found.supported):
            continue
        value = values.get(name, found.design.value)
        if not at_least(found.supported, value):
            message = _("The tests support no more than %s psi.") % f"{found.supported:,.1f}"
            raise InputError(message, field=name.value)
        published.append(replace(found.design, value=value))
    return published
