"""What an administrator must know of the service, worst first."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingrade.accounts.models import User
from ingrade.backups.models import Backup
from ingrade.jobs.health import problems
from ingrade.jobs.overview import failed_jobs
from ingrade.mail import outbox
from ingrade.mail.models import Message
from ingrade.setup.actions.service import administered_mail

_BACKUP_OLD_AFTER = timedelta(days=2)
_FAILURES_SHOWN_FOR = timedelta(days=30)
_TONES = ("bad", "warn", "idle", "good")


class Sign(NamedTuple):
    tone: str
    text: str


def signs(user: User) -> list[Sign]:
    found = [Sign("bad", problem) for problem in problems()]
    if user.is_host and (failed := failed_jobs().count()):
        found.append(Sign("warn", _("Jobs that have failed: %d.") % failed))
    found = found or [Sign("good", _("Jobs are being done."))]
    found += [_mail(user), *([_backup()] if user.is_host else [])]
    return sorted(found, key=lambda sign: _TONES.index(sign.tone))


def mail_failures(user: User) -> QuerySet[Message]:
    recent = timezone.now() - _FAILURES_SHOWN_FOR
    given_up = Q(state=Message.State.FAILED, expires_at__gt=recent)
    failing = Q(state=Message.State.WAITING) & ~Q(error="")
    return administered_mail(user).filter(given_up | failing)


def _mail(user: User) -> Sign:
    if not outbox.is_on():
        return Sign("idle", _("Mail is off."))
    if failed := mail_failures(user).count():
        return Sign("bad", _("Mails that could not be sent: %d.") % failed)
    return Sign("good", _("Mail is on, with no failures."))


def _backup() -> Sign:
    last = Backup.objects.first()
    if last is None:
        return Sign("warn", _("No backup has been made."))
    if last.error:
        return Sign("bad", _("The last backup failed."))
    if (age := timezone.now() - last.ended_at) > _BACKUP_OLD_AFTER:
        return Sign("warn", _("The last backup is %d days old.") % age.days)
    return Sign("good", _("The last backup is recent."))
