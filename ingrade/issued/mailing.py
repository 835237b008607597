"""Mailing an issue, once to each person who asked for it and may still see it."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from ingrade.facts import files
from ingrade.issued.models import Issue
from ingrade.mail import outbox
from ingrade.mail.models import Message
from ingrade.reports.downloads import TYPES

# Bytes. Encoding adds a third, and many mail servers stop at 10 MB.
MOST_ATTACHED = 7_000_000


def _key(issue: Issue) -> str:
    return f"report:{issue.pk}"


@transaction.atomic
def mail_issue(issue: Issue) -> None:
    report = issue.report
    told = Message.objects.filter(key=_key(issue), user__in=report.recipients.all())
    for user in report.recipients.exclude(pk__in=told.values("user")):
        if Issue.objects.visible_to(user).filter(pk=issue.pk).exists():
            outbox.queue(user, _key(issue), *_mail(issue))


def _mail(issue: Issue) -> tuple[str, str, list[outbox.Attachment]]:
    report, number = issue.report, _("Issue %d") % issue.number
    subject = f"{number} · {report}" if issue.reasons else str(report)
    attached = [
        outbox.Attachment(issue.file_name(ending), TYPES[ending], issue.files[ending])
        for ending in ("pdf", "xlsx")
    ]
    said = [f"{report}. {number}.", issue.summary]
    if issue.reasons:
        said.append("\n".join([_("It replaces issue %d.") % (issue.number - 1), *issue.reasons]))
    if sum(files.path_of(each.digest).stat().st_size for each in attached) > MOST_ATTACHED:
        attached = []
        said.append(_("Its files are too large to attach."))
    said.append(_("Its files and sign-off: %s") % outbox.link(issue.get_absolute_url()))
    return subject, "\n\n".join(said), attached


def mailings_of(issues: Sequence[Issue]) -> list[list[Message]]:
    """For each issue, the mail to each person who was to get it."""
    if not issues:
        return []
    readers = issues[0].report.recipients.all()
    sent = Message.objects.filter(user__in=readers, key__in=map(_key, issues))
    messages = list(sent.select_related("user").order_by("pk"))
    return [[each for each in messages if each.key == _key(issue)] for issue in issues]
