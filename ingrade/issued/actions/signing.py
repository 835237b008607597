"""A person's sign-off. It makes a signed copy, and leaves the issue as it was."""

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.issued.actions.issuing import lock, why_outdated
from ingrade.issued.documents import signed_copy
from ingrade.issued.models import Issue, Side, Signature
from ingrade.issued.permissions import SIGN
from ingrade.text import clean_text


def open_side(actor: Actor, issue: Issue) -> Side | None:
    """The side for which this person may still sign. Nobody signs for both."""
    signatures = issue.signatures.all()
    if any(each.by == actor.user for each in signatures):
        return None
    free = (side for side in issue.report.sides if all(s.side != side for s in signatures))
    return next((side for side in free if actor.may(SIGN[side], issue.report)), None)


def sign_issue(actor: Actor, issue: Issue, note: str = "") -> Signature:
    issue, person = Issue.objects.get(pk=issue.pk), actor.person()
    report = issue.report
    if not any(actor.may(SIGN[side], report) for side in report.sides):
        actor.require(SIGN[report.sides[0]], report)
    note = clean_text(note, "note", 1000)
    earlier = list(issue.signatures.select_related("by"))
    _require_latest(issue)
    if not (side := open_side(actor, issue)):
        raise Refused(_("This issue is already signed for your side."))
    if not issue.was_checked:
        raise Refused(_("The checks were behind when this was issued. Sign the next issue."))
    if why_outdated(issue):
        raise Refused(_("The record has changed since this was issued. Sign the next issue."))
    signature = Signature(issue=issue, side=side, by=person, note=note)
    signature.file_digest = files.keep(signed_copy(issue, [*earlier, signature]))
    with transaction.atomic():
        lock(report)
        _require_latest(issue)
        if issue.signatures.count() != len(earlier):
            raise Refused(_("Someone signed this just now. Read their note, and sign again."))
        signature.save()
        details = {"number": issue.number, "side": side, "note": note, "pdf": issue.pdf_digest}
        chain.record(actor, "report.signed", report, report, **details, copy=signature.file_digest)
    return signature


def _require_latest(issue: Issue) -> None:
    if Issue.objects.filter(replaces=issue).exists():
        raise Refused(_("A later issue replaces this one. Read that, and sign it."))
