"""People's decisions on a derivation: overriding its checks, approving, publishing, withdrawing."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.actions.locks import lock
from derivation.diagnostics import checks_of
from derivation.models import Approval, Derivation, Publication, Withdrawal
from derivation.outdated import changes_since, outdated_group
from derivation.permissions import APPROVE, DERIVE
from derivation.published import history_of
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError
from ingrade.standards.steps import Outcome
from ingrade.text import clean_text

State = Derivation.State


def _locked(derivation: Derivation, *states: State) -> Derivation:
    lock(derivation.organisation)
    fresh = Derivation.objects.with_state().get(pk=derivation.pk)
    if states and fresh.state not in states:
        raise Refused(
            _("This can't be done now. The derivation's state is: %s.") % fresh.state.label
        )
    return fresh


@transaction.atomic
def override(actor: Actor, derivation: Derivation, numbers: Iterable[int], reason: str) -> None:
    actor.require(DERIVE, derivation)
    reason, chosen = clean_text(reason, "reason", 4000, required=True), sorted(set(numbers))
    derivation = _locked(derivation, State.DRAFT)
    failed = {check.number: check.detail for check in checks_of(derivation, Outcome.FAILED)}
    if not chosen:
        raise InputError(_("Choose at least one check."), field="checks")
    if not set(chosen) <= set(failed):
        raise Refused(_("Only a failed check can be overridden, and only once."))
    for number in chosen:
        derivation.overrides.create(number=number, by=actor.person(), reason=reason)
    checks = [[number, failed[number]] for number in chosen]
    chain.record(actor, "checks.overridden", derivation, derivation, checks=checks, reason=reason)


def obstacles(actor: Actor, derivation: Derivation) -> list[str]:
    """Why this person can't approve a computed derivation."""
    found = changes_since(derivation)
    if found:
        found.append(_("Run the derivation again on the data as they are now."))
    if group := outdated_group(derivation):
        found.append(group)
    if failed := checks_of(derivation, Outcome.FAILED):
        found.append(_("Failed checks that nobody has overridden: %d.") % len(failed))
    if actor.user == derivation.by:
        found.append(_("You started this derivation, so a second engineer must approve it."))
    elif derivation.is_work_of(actor.person()):
        found.append(_("You overrode its checks, so another engineer must approve it."))
        found.append(_("If there is no third, run it again yourself for the other to approve."))
    return found


@transaction.atomic
def approve(
    actor: Actor, derivation: Derivation, effective_on: date | None, note: str = ""
) -> Approval:
    """Publishes too, unless the derivation needs the authority: then `effective_on` is None."""
    actor.require(APPROVE, derivation)
    note = clean_text(note, "note", 4000)
    fresh = _locked(derivation, State.DRAFT)
    if found := obstacles(actor, fresh):
        raise Refused(" ".join(found))
    if fresh.needs_authority and effective_on:
        raise Refused(_("The authority sets the day from which a reassessment holds."))
    if not fresh.needs_authority:
        _publish(actor, derivation, effective_on, "")
    approval = Approval.objects.create(derivation=derivation, by=actor.person(), reason=note)
    details = {"effective_on": effective_on, "note": note, "result_digest": fresh.result.digest}
    chain.record(actor, "derivation.approved", derivation, derivation, **details)
    return approval


@transaction.atomic
def publish(
    actor: Actor, derivation: Derivation, effective_on: date, authority: str
) -> Publication:
    """Records the national authority's approval of a reassessment."""
    actor.require(APPROVE, derivation)
    authority = clean_text(authority, "authority", 200, required=True)
    if changes := changes_since(_locked(derivation, State.APPROVED)):
        raise Refused(" ".join([*changes, _("These values rest on data that no longer stand.")]))
    publication = _publish(actor, derivation, effective_on, authority)
    details = {"effective_on": effective_on, "authority": authority}
    chain.record(actor, "derivation.published", derivation, derivation, **details)
    return publication


def _publish(actor: Actor, derivation: Derivation, day: date | None, authority: str) -> Publication:
    if day is None:
        raise InputError(_("Give the day from which the values hold."), field="effective_on")
    history = history_of(derivation.organisation, derivation.species)
    if history and day < (last := history.newest.publication.effective_on):
        cause = _("Other values of this species are published from %s. Give that day or a later.")
        raise InputError(cause % last, field="effective_on")
    return Publication.objects.create(
        derivation=derivation, by=actor.person(), effective_on=day, authority=authority
    )


def can_be_withdrawn(derivation: Derivation) -> bool:
    """Values that have been in force, or that the authority approved, are only ever replaced."""
    if derivation.state == State.PUBLISHED:
        return not (derivation.publication.has_begun or derivation.needs_authority)
    return derivation.state != State.WITHDRAWN


@transaction.atomic
def withdraw(actor: Actor, derivation: Derivation, reason: str) -> Withdrawal:
    actor.require(DERIVE, derivation)
    reason = clean_text(reason, "reason", 4000, required=True)
    if not can_be_withdrawn(_locked(derivation)):
        raise Refused(_("This derivation is already withdrawn, or can only be replaced."))
    withdrawal = Withdrawal.objects.create(derivation=derivation, by=actor.person(), reason=reason)
    chain.record(actor, "derivation.withdrawn", derivation, derivation, reason=reason)
    return withdrawal
