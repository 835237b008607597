"""Proposing and approving plan versions."""

from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Membership, Plant
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.text import clean_text
from qc.actions.revisions import locked, touch
from qc.entries import EARLIEST
from qc.kinds import Plan
from qc.models import Line, PlanApproval, PlanVersion
from qc.permissions import PROPOSE_PLAN, SET_UP_LINE, SPEAK_FOR_AGENCY


@dataclass(frozen=True)
class Letter:
    """The agency's decision on paper."""

    reference: str
    file_name: str = ""
    content: bytes = b""


def agency_has_login(plant: Plant) -> bool:
    posts = Membership.objects.filter(organisation=plant.agency_id, user__is_active=True)
    return posts.filter(role__in=SPEAK_FOR_AGENCY.roles).exists()


def may_record_letter(actor: Actor, plant: Plant) -> bool:
    """Where the agency can speak for itself, the company doesn't speak for it."""
    if actor.may(SET_UP_LINE, plant.agency):
        return True
    return actor.may(SET_UP_LINE, plant) and not agency_has_login(plant)


def require_agency(actor: Actor, line: Line, letter: Letter | None) -> dict[str, str]:
    """Check that the actor speaks for the agency or brings its letter; return what to record."""
    if letter is None:
        actor.require(SPEAK_FOR_AGENCY, line)
        return {}
    actor.require(SET_UP_LINE, line)
    if not may_record_letter(actor, line.plant):
        message = _("%(agency)s has a login here, so it must decide this itself.")
        raise Refused(message % {"agency": line.plant.agency})
    return {
        "letter": clean_text(letter.reference, "letter", 200, required=True),
        "file_name": clean_text(letter.file_name[-200:], "file", 200),
        "file_digest": files.keep(letter.content) if letter.content else "",
    }


def propose_plan(actor: Actor, line: Line, plan: Plan, reason: str, *, after: int) -> PlanVersion:
    """`after` is the number of the latest version that the proposer saw."""
    actor.require(PROPOSE_PLAN, line)
    reason = clean_text(reason, "reason", 4000, required=True)
    with locked(line) as line:
        latest = line.plans.latest("number")
        if latest.number != after:
            message = _("Version %(number)d was proposed after you opened the form. Read it first.")
            raise Refused(message % {"number": latest.number})
        if line.kind.read_plan(latest) == plan:
            raise Refused(_("This is the same as version %(number)d.") % {"number": latest.number})
        line.kind.check_change(latest, plan)
        version = line.plans.create(
            number=after + 1, constants=plan.as_json(), reason=reason, proposed_by=actor.user
        )
        if not line.plans.filter(approval__isnull=False).exists():
            touch(line, EARLIEST)  # until one is approved, history is charted on the latest
        chain.record(actor, "plan.proposed", version, line, plan=version.constants, reason=reason)
    return version


def approve_plan(actor: Actor, version: PlanVersion, letter: Letter | None = None) -> PlanApproval:
    paper = require_agency(actor, version.line, letter)
    if letter is None and version.proposed_by == actor.user:
        raise Refused(_("You proposed this version, so someone else must approve it."))
    with locked(version.line) as line:
        approvals = PlanApproval.objects.filter(version__line=line)
        if approvals.filter(version=version).exists():
            raise Refused(_("This version is already approved."))
        if line.plans.filter(number__gt=version.number).exists():
            raise Refused(_("A later version has been proposed, and replaces this one."))
        # After every stored sample, even one whose clock ran ahead: they keep their version.
        times = (
            line.samples.published().aggregate(last=Max("tested_at"))["last"],
            approvals.aggregate(last=Max("effective_at"))["last"],
        )
        effective_at = max([timezone.now(), *(t + timedelta(microseconds=1) for t in times if t)])
        touch(line, effective_at if approvals.exists() else EARLIEST)
        approval = PlanApproval.objects.create(
            version=version, by=actor.person(), effective_at=effective_at, **paper
        )
        chain.record(actor, "plan.approved", version, line, effective_at=effective_at, **paper)
    return approval
