"""Asking for a report."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor, owner_of
from ingrade.accounts.models import User
from ingrade.audit import chain
from ingrade.issued.kinds import Kind
from ingrade.issued.models import Report
from ingrade.issued.periods import DAY, Every, Period
from ingrade.issued.permissions import REQUEST
from ingrade.issued.readers import named_readers
from ingrade.jobs.enqueue import enqueue
from ingrade.standards import InputError

ISSUE = "reports.issue"
_EARLIEST = date(1900, 1, 1)


def checked_period(
    kind: Kind[Any], subject: Any, first: date | None, last: date | None, shift: str = ""
) -> Period:
    """With no days, last month, or yesterday's shifts. With no last day, up to today."""
    now = timezone.now()
    today = now.astimezone(kind.zone(subject)).date()
    if not kind.has_period:
        if first or last:
            raise InputError(_("This report takes no period."), field="first")
        return kind.period(subject, today, today, shift)
    if first is None:
        if last:
            raise InputError(_("Give the first day too."), field="first")
        usual = Every.DAY if kind.by_shift else Every.MONTH
        first, last = usual.around(usual.around(today)[0] - DAY)
    if not _EARLIEST <= first <= today:
        message = _("The first day must be from 1900 to today, %s.") % today
        raise InputError(message, field="first")
    last = last or today
    if last < first:
        raise InputError(_("The last day is before the first."), field="last")
    if (last - first).days >= kind.most_days:
        message = _("This report covers at most %d days.") % kind.most_days
        raise InputError(message, field="last")
    period = kind.period(subject, first, last, shift)
    if period.starts > now:
        raise InputError(_("This period has yet to start."), field="first")
    return period


def report_for(
    kind: Kind[Any], subject: Any, period: Period, *, si: bool, recipients: Iterable[User] = ()
) -> Report:
    """Whoever asks, and however often, a subject has one report for a period."""
    days = f"{period.first}:{period.last}:{period.shift}" if kind.has_period else ""
    organisation, plant = owner_of(kind.owner(subject))
    fields = vars(period) | {
        "organisation_id": organisation,
        "plant": plant,
        "kind_name": kind.name,
        "subject_id": subject.pk,
        "subject_name": kind.label(subject),
        "si": si,
    }
    key = f"{kind.name}:{subject.pk}:{si:d}:{days}"
    report, _is_new = Report.objects.get_or_create(key=key, defaults=fields)
    report.recipients.add(*recipients)
    return report


def queue_issue(report: Report, due: datetime | None = None, **arguments: Any) -> None:
    with transaction.atomic():
        job = enqueue(ISSUE, report, report=report.pk, **arguments)
        if due:
            job.due_at = due
            job.save(update_fields=["due_at"])


@transaction.atomic
def request_report(
    actor: Actor,
    kind: Kind[Any],
    subject: Any,
    first: date | None = None,
    last: date | None = None,
    *,
    shift: str = "",
    si: bool = False,
    recipients: Iterable[str] = (),
) -> Report:
    """A job issues it, unless its last issue already says all that a new one would."""
    owner = kind.owner(subject)
    actor.require(REQUEST, owner)
    period = checked_period(kind, subject, first, last, shift)
    readers = named_readers(owner, recipients)
    report = report_for(kind, subject, period, si=si, recipients=readers)
    request_issue(actor, report, [user.username for user in readers])
    return report


@transaction.atomic
def request_issue(actor: Actor, report: Report, recipients: Iterable[str] = ()) -> None:
    actor.require(REQUEST, report)
    queue_issue(report, is_asked=True, by=actor.user and actor.user.pk)
    details = {"title": str(report), "recipients": list(recipients)}
    chain.record(actor, "report.requested", report, report, **details)
