from datetime import timedelta

import pytest
from django.utils import timezone

from ingrade.accounts.models import Role, Token
from ingrade.audit.models import Event
from ingrade.backups.models import Backup
from ingrade.jobs.enqueue import enqueue
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import HANDLERS, Handler
from ingrade.mail import outbox
from ingrade.mail.delivery import deliver
from tests.cast import api_of, browser_of, run_jobs

PAGE = "/setup/service/"


@pytest.fixture
def admin(cast):
    return browser_of(cast.admin)


@pytest.fixture
def boss(cast):
    """The administrator of the outsider's company."""
    return browser_of(cast.add("boss", Role.ADMINISTRATOR, cast.other_company))


def test_a_failed_job_is_shown_to_the_host_who_can_run_it_again(admin, boss, monkeypatch):
    monkeypatch.setitem(HANDLERS, "daily", Handler(lambda: 1 / 0, Queue.SLOW, timedelta(days=1)))
    job = enqueue("daily")
    run_jobs()
    job.refresh_from_db()
    type(job).objects.update(due_at=timezone.now() + timedelta(minutes=10))

    def shown():
        page = admin.get(PAGE)
        [schedule] = [each for each in page.context["schedules"] if each.kind == "daily"]
        backlog = [each.unfinished for each in page.context["backlogs"]]
        return "ZeroDivisionError" in page.text, backlog, schedule.is_failing, schedule.done_at

    assert shown() == (True, [0, 1], True, None)
    assert "ZeroDivisionError" not in boss.get(PAGE).text
    assert boss.post(f"/setup/jobs/{job.pk}/retry/").status_code == 403

    HANDLERS["daily"] = Handler(lambda: None, Queue.SLOW, timedelta(days=1))
    admin.post(f"/setup/jobs/{job.pk}/retry/")
    run_jobs()

    job.refresh_from_db()
    assert job.done_at
    assert shown() == (False, [0, 0], False, job.done_at)
    assert Event.objects.get(action="job.retried").user.username == "admin"


def test_mail_that_was_given_up_is_shown_without_its_subject_and_can_be_sent(
    cast, smtp, admin, boss, time_machine
):
    smtp.refusal = "550 No such mailbox"
    outbox.queue(cast.operator.user, "alert:1", "Line 7 is out of control", "")
    run_jobs()
    time_machine.move_to(timezone.now() + timedelta(days=5))
    smtp.refusal = None
    deliver()

    page = admin.get(PAGE).text
    assert all(text in page for text in ("550 No such mailbox", "given up", "operator@example.org"))
    assert "Line 7" not in page
    assert "Mails that could not be sent: 1." in admin.get("/").text
    assert "operator@" not in boss.get(PAGE).text

    for who, sent in [(boss, 0), (admin, 1)]:
        who.post("/setup/mail/retry/")
        run_jobs()
        assert len(smtp.mails) == sent
    assert "with no failures" in admin.get("/").text


def test_a_test_mail(cast, smtp, admin):
    admin.post("/setup/mail/test/")
    run_jobs()
    assert "https://qc.example.org/" in smtp.to(cast.admin)[0].text


def test_the_last_backup(admin):
    assert "No backup has been made" in admin.get(PAGE).text
    then = timezone.now() - timedelta(days=3)
    Backup.objects.create(cause="daily", started_at=then, ended_at=then, path="good.zip")
    assert "3 days old" in admin.get("/").text

    Backup.objects.create(cause="daily", ended_at=timezone.now(), error="The disk is full")
    page = admin.get(PAGE).text
    assert all(text in page for text in ("last backup failed", "The disk is full", "good.zip"))


def test_only_administrators_see_the_service(cast):
    assert browser_of(cast.inspector).get(PAGE).status_code == 403


def test_an_administrator_revokes_only_their_own_users_tokens(cast, admin, boss):
    api = api_of(cast.operator)
    url = f"/setup/tokens/{Token.objects.get().pk}/revoke/"
    assert (url in boss.get("/setup/").text, boss.post(url).status_code) == (False, 404)
    assert url in admin.get("/setup/").text

    admin.post(url)

    assert api.get("/api/v1/lines").status_code == 401
