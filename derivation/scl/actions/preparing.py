"""Putting a qualification together. Whoever does any of this can't certify it."""

from dataclasses import asdict
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.scl.actions.products import lock, require_past
from derivation.scl.models import Choice, LabReport, Product, Qualification, SpecimenSet, Withdrawal
from derivation.scl.permissions import PREPARE
from derivation.scl.specimen_files import read_specimens
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.standards import InputError, d5456
from ingrade.standards.d5456.series import require_poolable
from ingrade.tables import ReadOptions
from ingrade.text import clean_text


def lock_open(qualification: Qualification) -> None:
    lock(qualification.product)
    if qualification.is_certified:
        raise Refused(_("This qualification is certified, so it can't change. Start a new one."))


@transaction.atomic
def start_qualification(actor: Actor, product: Product) -> Qualification:
    actor.require(PREPARE, product)
    lock(product)
    if product.qualifications.filter(certification=None).exists():
        raise Refused(_("A qualification of this product is already under way."))
    qualification = product.qualifications.create(by=actor.person())
    chain.record(actor, "qualification.started", qualification, product)
    return qualification


def add_set(
    actor: Actor,
    qualification: Qualification,
    content: bytes,
    file_name: str,
    options: ReadOptions,
    *,
    method: d5456.Method,
    tested_on: date,
    witness: str,
    purpose: d5456.Purpose = d5456.Purpose.BASE,
    **conditions: float | None,
) -> SpecimenSet:
    """`conditions` are the dimensions and the conditioning, as `d5456.Series` names them."""
    product = qualification.product
    actor.require(PREPARE, product)
    require_past(product.plant, tested_on, "tested_on")
    details = {
        "method": d5456.Method(method).value,
        "purpose": d5456.Purpose(purpose).value,
        "tested_on": tested_on,
        "witness": clean_text(witness, "witness", 200, required=True),
        "file_name": clean_text(file_name[-200:], "file", 200),
        **conditions,
    }
    read = read_specimens(content, file_name, options, method, purpose)
    details["results_digest"] = digest = chain.sha256(chain.canonical(read.results))
    added = SpecimenSet(specimens=read.names, results=read.results, notes=read.notes, **details)
    added.qualification, added.by, series = qualification, actor.person(), added.series
    added.file_digest = files.keep(content)
    with transaction.atomic():
        lock_open(qualification)
        others = list(qualification.sets_in_use())
        if twin := next((each for each in others if each.results_digest == digest), None):
            raise Refused(_("These results are already in the qualification, from %s.") % twin)
        require_poolable([*(each.series for each in others), series])
        added.save()
        chain.record(actor, "qualification.set_added", added, product, **details)
    return added


@transaction.atomic
def withdraw_set(actor: Actor, specimens: SpecimenSet, reason: str) -> Withdrawal:
    """The set stays on record, and the certifier sees why it was left out."""
    product = specimens.qualification.product
    actor.require(PREPARE, product)
    reason = clean_text(reason, "reason", 4000, required=True)
    lock_open(specimens.qualification)
    if Withdrawal.objects.filter(specimen_set=specimens).exists():
        raise Refused(_("This set is already withdrawn."))
    withdrawal = Withdrawal.objects.create(specimen_set=specimens, by=actor.person(), reason=reason)
    chain.record(actor, "qualification.set_withdrawn", specimens, product, reason=reason)
    return withdrawal


def add_report(
    actor: Actor,
    qualification: Qualification,
    *,
    topic: str,
    reference: str,
    issued_on: date,
    passed: bool,
    summary: str,
    content: bytes = b"",
    file_name: str = "",
) -> LabReport:
    product = qualification.product
    actor.require(PREPARE, product)
    require_past(product.plant, issued_on, "issued_on")
    if topic not in list(d5456.Topic):
        raise InputError(_("There is no such topic."), field="topic")
    details = {
        "topic": str(topic),
        "reference": clean_text(reference, "reference", 200, required=True),
        "issued_on": issued_on,
        "passed": passed,
        "summary": clean_text(summary, "summary", 4000, required=True),
        "file_name": clean_text(file_name[-200:], "file", 200),
        "file_digest": files.keep(content) if content else "",
    }
    with transaction.atomic():
        lock_open(qualification)
        last = qualification.reports.filter(topic=topic).values(*details).last()
        if last == details:
            raise Refused(_("This report is already recorded."))
        report = qualification.reports.create(by=actor.person(), **details)
        chain.record(actor, "qualification.report_added", report, product, **details)
    return report


@transaction.atomic
def choose(
    actor: Actor,
    qualification: Qualification,
    choices: d5456.Choices,
    *,
    seen: int,
    reason: str = "",
) -> Choice:
    """`seen` counts the earlier choices. Overruling the better fit needs a reason."""
    product = qualification.product
    actor.require(PREPARE, product)
    for name, distribution in choices.distributions.items():
        d5456.characteristic_value(name, [], distribution)
    reason = clean_text(reason, "reason", 4000, required=bool(choices.distributions))
    lock_open(qualification)
    if qualification.choices.count() != seen:
        raise Refused(_("Someone changed these after you opened the form. Open the page again."))
    choice = qualification.choices.create(by=actor.person(), reason=reason, figures=asdict(choices))
    chain.record(actor, "qualification.chosen", choice, product, reason=reason, **choice.figures)
    return choice
