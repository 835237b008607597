from datetime import timedelta

from django.utils import timezone

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import User
from ingrade.issued.actions.issuing import Overtaken, issue_report
from ingrade.issued.actions.requests import ISSUE, queue_issue
from ingrade.issued.actions.schedules import run_schedules
from ingrade.issued.mailing import mail_issue
from ingrade.issued.models import Report
from ingrade.issued.watch import watch
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler

# Seconds to wait for checks that are behind. After that the report goes out, and says so.
PATIENCE = 120


@handler("reports.watch", Queue.SLOW, every=timedelta(minutes=1))
def keep_up() -> None:
    run_schedules()
    watch()


@handler(ISSUE, Queue.SLOW)
def issue(report: int, is_asked: bool = False, by: int | None = None, waited: int = 0) -> None:
    found = Report.objects.get(pk=report)
    if waited >= PATIENCE or found.kind.is_checked(found.subject):
        actor = Actor(User.objects.get(pk=by) if by else None)
        try:
            return mail_issue(issue_report(actor, found, is_asked=is_asked))
        except Overtaken:
            pass
    wait = min(max(1, waited), PATIENCE // 2)
    due = timezone.now() + timedelta(seconds=wait)
    return queue_issue(found, due, is_asked=is_asked, by=by, waited=waited + wait)
