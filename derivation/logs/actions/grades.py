from dataclasses import astuple
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from derivation.actions.locks import lock
from derivation.logs.designs import Design, rules_from
from derivation.logs.models import Approval, LogGrade, Rules, Species, Withdrawal, adapter
from derivation.permissions import APPROVE, DERIVE
from ingrade import __version__
from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.standards import InputError, d3957
from ingrade.text import clean_text


def save_grade(actor: Actor, species: Species, kind: str, design: Design, name: str) -> LogGrade:
    actor.require(DERIVE, species)
    name = clean_text(name, "name", 60, required=True)
    rules = rules_from(kind, design, species.clear_wood())
    result, section = adapter(kind).dump_json(rules).decode(), _section(rules)
    with transaction.atomic():
        lock(species.organisation)
        if Species.objects.filter(supersedes=species).exists():
            raise Refused(_("The species' values have been corrected since. Choose it again."))
        same = LogGrade.objects.filter(species__in=species.versions(), section=section)
        names = same.filter(withdrawal=None).values_list("name", flat=True)
        if name.casefold() in map(str.casefold, names):
            cause = _("This section has a grade of that name. Withdraw it, or choose another name.")
            raise InputError(cause, field="name")
        grade = LogGrade.objects.create(
            organisation=species.organisation,
            name=name,
            kind=kind,
            species=species,
            design=dict(design),
            result=result,
            section=section,
            version=__version__,
            by=actor.person(),
        )
        details = {"name": name, "species": species, "result_digest": chain.sha256(result)}
        chain.record(actor, "log_grade.saved", grade, grade, **details)
    return grade


def _section(rules: Rules) -> str:
    """To a thousandth of an inch, so that it doesn't matter in which units it was typed."""
    if isinstance(rules, d3957.BeamGrade):
        return chain.sha256(f"beam {rules.diameter:.3f}")
    sizes = [(rules.profile.shape, *point) for point in rules.profile.points]
    sizes += map(astuple, rules.kerfs)
    return chain.sha256(" ".join(f"{what} {a:z.3f} {b:z.3f}" for what, a, b in sizes))


def obstacles(actor: Actor, grade: LogGrade) -> list[str]:
    """Why this person can't approve a draft."""
    found = [grade.caution] if grade.caution else []
    if actor.user == grade.by:
        found.append(_("You saved this grade, so a second engineer must approve it."))
    return found


def _locked(grade: LogGrade) -> LogGrade:
    lock(grade.organisation)
    return LogGrade.objects.with_state().get(pk=grade.pk)


@transaction.atomic
def approve_grade(actor: Actor, grade: LogGrade, effective_on: date, note: str = "") -> Approval:
    actor.require(APPROVE, grade)
    note, fresh = clean_text(note, "note", 4000), _locked(grade)
    if fresh.state != LogGrade.State.DRAFT:
        raise Refused(_("This can't be done now. The grade's state is: %s.") % fresh.state.label)
    if found := obstacles(actor, fresh):
        raise Refused(" ".join(found))
    approval = Approval.objects.create(
        grade=fresh, by=actor.person(), effective_on=effective_on, reason=note
    )
    digest = chain.sha256(fresh.result)
    details = {"effective_on": effective_on, "note": note, "result_digest": digest}
    chain.record(actor, "log_grade.approved", grade, grade, **details)
    return approval


@transaction.atomic
def withdraw_grade(actor: Actor, grade: LogGrade, reason: str) -> Withdrawal:
    actor.require(DERIVE, grade)
    reason, fresh = clean_text(reason, "reason", 4000, required=True), _locked(grade)
    if fresh.state == LogGrade.State.WITHDRAWN:
        raise Refused(_("This grade is already withdrawn."))
    withdrawal = Withdrawal.objects.create(grade=fresh, by=actor.person(), reason=reason)
    chain.record(actor, "log_grade.withdrawn", grade, grade, reason=reason)
    return withdrawal
