"""Making a report's next issue, if it needs one."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.issued import documents
from ingrade.issued.kinds import UNCHECKED
from ingrade.issued.mailing import mail_issue
from ingrade.issued.models import Issue, Report
from ingrade.issued.periods import Period
from ingrade.reports.documents import typeset

_MOST_REASONS = 20
_ATTEMPTS = 5


class Overtaken(Exception):
    """The record changed, or another issue was made, while this one was being written."""


def why_outdated(issue: Issue) -> list[str]:
    """Empty while the issue stands."""
    report = issue.report
    kind, subject = report.kind, report.fresh_subject()
    period = report.period.until(issue.through)
    basis = kind.basis(subject, period)
    if UNCHECKED in issue.basis and not kind.is_checked(subject):
        basis[UNCHECKED] = "1"
    parts = [part for part in basis | issue.basis if basis.get(part) != issue.basis.get(part)]
    reasons = _first_of(kind.changes(subject, period, issue.at, parts)) if parts else []
    if UNCHECKED in parts:
        is_behind = UNCHECKED in basis
        behind = _("The checks have yet to take in a change to the period.")
        reasons.append(behind if is_behind else _("The checks, which were behind, have caught up."))
    if parts and not reasons:
        reasons.append(_("The record of the period has changed."))
    if issue.is_interim and report.ends <= timezone.now():
        reasons.append(_("The period is over."))
    return reasons


def _first_of(sentences: Iterable[str]) -> list[str]:
    first = list(islice(sentences, _MOST_REASONS + 1))
    return first[:_MOST_REASONS] + [_("The audit trail has more.")] * len(first[_MOST_REASONS:])


def issue_report(actor: Actor, report: Report, *, is_asked: bool = False) -> Issue:
    """The issue that stands.

    A change to the period's record always makes a new one. What has happened since, such as the
    release of a lot, does so only when someone asks again.
    """
    kind, last, now = report.kind, report.latest, timezone.now()
    reasons = why_outdated(last) if last else []
    if last and not reasons and not is_asked:
        return _kept(last)
    subject = report.fresh_subject()
    if not kind.has_period:
        vars(report).update(vars(kind.period(subject, report.first, report.last)))
    period = report.period.until(now)
    basis = _basis(report, period)
    content = kind.content(subject, period, si=report.si)
    digest = documents.digest_of(content)
    if last and not reasons:
        if (digest, basis) == (last.content_digest, last.basis):
            return _kept(last)
        reasons = [_("Asked for again, and there is more to report.")]
    head = chain.chain_head(report.organisation)
    if _basis(report, period) != basis:
        raise Overtaken
    report.subject_name = kind.label(subject)
    issue = Issue(
        report=report,
        number=last.number + 1 if last else 1,
        replaces_id=last.pk if last else None,
        reasons=reasons,
        at=now,
        by=actor.user,
        through=period.ends,
        is_interim=period.ends < report.ends,
        tone=content.tone,
        summary=content.summary,
        basis=basis,
        content_digest=digest,
        chain_sequence=head.sequence,
        chain_hash=head.hash,
    )
    manuscript = documents.manuscript_of(issue, content)
    issue.manuscript_digest = files.keep(manuscript.encode())
    issue.pdf_digest = files.keep(typeset(manuscript, now))
    issue.xlsx_digest = files.keep(documents.workbook_of(issue, content))
    _store(actor, issue)
    return _kept(issue)


def issue_now(actor: Actor, report: Report) -> Issue:
    """For a command, which has no job to try again for it."""
    for _attempt in range(_ATTEMPTS):
        with suppress(Overtaken):
            issue = issue_report(actor, report, is_asked=True)
            mail_issue(issue)
            return issue
    raise Refused(_("The record keeps changing while the report is made. Try again shortly."))


def _basis(report: Report, period: Period) -> dict[str, str]:
    """An issue made while any check is behind says so, and is followed by one that doesn't."""
    kind, subject = report.kind, report.fresh_subject()
    return kind.basis(subject, period) | ({} if kind.is_checked(subject) else {UNCHECKED: "1"})


def lock(report: Report) -> None:
    Report.objects.select_for_update(no_key=True).get(pk=report.pk)


@transaction.atomic
def _store(actor: Actor, issue: Issue) -> None:
    report = issue.report
    lock(report)
    if Issue.objects.filter(report=report, number=issue.number).exists():
        raise Overtaken
    issue.save()
    report.save(update_fields=["subject_name", "first", "last", "starts", "ends"])
    details = {"number": issue.number, "reasons": issue.reasons, **issue.files}
    details["manuscript"] = issue.manuscript_digest
    chain.record(actor, "report.issued", report, report, title=str(report), **details)


def _kept(issue: Issue) -> Issue:
    """Note when to look at it again."""
    report = issue.report
    look_at = report.ends if issue.is_interim else None
    if not issue.was_checked:
        look_at = timezone.now()
    Report.objects.filter(pk=report.pk).update(look_at=look_at)
    return issue
