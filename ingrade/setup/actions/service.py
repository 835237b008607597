"""Putting right a job or a mail that failed."""

from uuid import uuid4

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Organisation, User
from ingrade.accounts.permissions import SET_UP
from ingrade.audit import chain
from ingrade.audit.people import record_for_user
from ingrade.errors import Refused
from ingrade.jobs import enqueue
from ingrade.jobs.models import Job
from ingrade.mail import outbox
from ingrade.mail.models import Message
from ingrade.setup.actions.people import administered_users
from ingrade.setup.models import Invitation


def administered_mail(user: User) -> QuerySet[Message]:
    invitations = Invitation.objects.filter(organisation__in=SET_UP.organisations(user))
    invited = Q(pk__in=invitations.values("message"))
    return Message.objects.filter(Q(user__in=administered_users(user)) | invited)


@transaction.atomic
def retry_job(actor: Actor, job: Job) -> None:
    if not actor.person().is_host:
        raise PermissionDenied(_("Only the host's administrator may run a job again."))
    if not enqueue.hurry(job):
        raise Refused(_("This job is running, or is done."))
    host = Organisation.objects.get(kind=Organisation.Kind.HOST)
    chain.record(actor, "job.retried", job, host, kind=job.kind)


@transaction.atomic
def retry_mail(actor: Actor, messages: QuerySet[Message]) -> int:
    user = actor.person()
    _require_mail()
    if retried := outbox.retry(messages.filter(pk__in=administered_mail(user))):
        record_for_user(actor, "mail.retried", user, messages=retried)
    return len(retried)


def send_test_mail(actor: Actor) -> None:
    user = actor.person()
    _require_mail()
    if not user.email:
        raise Refused(_("Your account has no address. Add one to your profile."))
    body = _("Mail from InGrade reaches you. Its links lead to %s") % outbox.link("/")
    outbox.queue(user, f"test:{uuid4()}", _("[InGrade] A test"), body)


def _require_mail() -> None:
    if not outbox.is_on():
        raise Refused(_("Mail is off."))
