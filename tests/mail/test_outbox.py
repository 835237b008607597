from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from ingrade.facts.files import keep
from ingrade.mail import letters, outbox
from ingrade.mail.delivery import deliver
from ingrade.mail.models import Message
from ingrade.mail.server import parse
from tests.cast import run_jobs
from tests.jobs.threads import at_once
from tests.smtp import MailServer


@pytest.fixture
def user(cast):
    return cast.inspector.user


def state():
    return Message.objects.get().state


def test_a_mail_goes_once_for_its_key_with_its_files(smtp, user):
    report = ("Été.pdf", "application/pdf", keep(b"%PDF\0\xff"))
    for _ in range(2):
        outbox.queue(user, "report:1", "June", "It is attached.", [report])
        run_jobs()
    [mail] = smtp.mails
    assert (mail.recipients, mail["Subject"]) == (["inspector@example.org"], "June")
    assert mail["From"] == "InGrade <ingrade@qc.example.org>"
    [file] = mail.iter_attachments()
    assert (file.get_filename(), file.get_content()) == ("Été.pdf", b"%PDF\0\xff")
    assert state() == "sent"


def test_no_mail_tells_of_what_was_rolled_back(smtp, user):
    with transaction.atomic():
        outbox.queue(user, "report:1", "June", "")
        transaction.set_rollback(True)
    deliver()
    assert smtp.mails == []


@pytest.mark.parametrize("refusal", ["451 Try later", "554 Go away"])
def test_refused_mail_goes_after_recovery_and_never_shows_as_sent_before(
    smtp, user, time_machine, refusal
):
    smtp.refusal = refusal
    outbox.queue(user, "report:1", "June", "")
    run_jobs()
    message = Message.objects.get()
    assert (message.state, message.sent_at) == ("waiting", None)
    assert message.error == f"The mail server said: {refusal}"
    smtp.refusal = None
    time_machine.move_to(message.due_at)
    deliver()
    assert (len(smtp.mails), state(), Message.objects.get().error) == (1, "sent", "")


def test_mail_is_not_marked_sent_while_the_server_has_yet_to_answer(transactional_db, smtp, user):
    seen = []
    smtp.on_data = lambda: (seen.append(state()), connection.close())
    outbox.queue(user, "report:1", "June", "")
    at_once(deliver)
    assert (seen, len(smtp.mails), state()) == (["waiting"], 1, "sent")


def test_a_server_that_is_down_fails_each_mail_and_no_job(smtp, user, settings):
    with MailServer() as stopped:
        settings.MAIL_SERVER = parse(stopped.url)
    for key in "abc":
        outbox.queue(user, key, "June", "")
    deliver()
    assert [(m.attempts, m.is_failing) for m in Message.objects.all()] == [(1, True)] * 3


def test_a_sluggish_server_is_left_for_the_next_run(smtp, user, time_machine):
    time_machine.move_to(timezone.now())
    smtp.on_data = lambda: time_machine.shift(timedelta(seconds=30))
    for key in "abc":
        outbox.queue(user, key, "June", "")
    for sent in (2, 3):
        deliver()
        assert len(smtp.mails) == sent


def test_one_bad_mail_holds_up_no_other(smtp, user):
    outbox.queue(user, "a", "Lost file", "", [("a.pdf", "application/pdf", "0" * 64)])
    outbox.queue(user, "b", "Fine", "")
    run_jobs()
    assert [mail["Subject"] for mail in smtp.mails] == ["Fine"]
    assert "FileNotFoundError" in Message.objects.get(key="a").error


def test_turning_mail_on_sends_nothing_old(smtp, user, settings, time_machine):
    outbox.queue(user, "before it went off", "June", "")
    settings.MAIL_SERVER = None
    outbox.queue(user, "while off", "July", "")
    run_jobs()
    time_machine.move_to(Message.objects.first().created_at + timedelta(days=6))
    settings.MAIL_SERVER = parse(smtp.url)
    outbox.queue(user, "while off", "July", "")
    deliver()
    assert smtp.mails == []
    assert [m.state for m in Message.objects.order_by("pk")] == ["failed", "off"]


@pytest.mark.parametrize("change", [{"email": ""}, {"is_active": False}])
def test_nothing_goes_to_an_account_that_has_lost_its_address(smtp, user, change):
    outbox.queue(user, "report:1", "June", "")
    type(user).objects.filter(pk=user.pk).update(**change)
    run_jobs()
    assert (smtp.mails, state()) == ([], "no_address")


def test_a_secret_link_is_erased_once_sent(smtp, db):
    outbox.queue_secret("new@example.org", "invitation:1", "Join", "/key/", timedelta(days=1))
    run_jobs()
    assert (smtp.mails[0].text.strip(), Message.objects.get().body) == ("/key/", "")


def test_a_file_too_large_to_mail_is_named_instead(smtp, user, monkeypatch):
    monkeypatch.setattr(letters, "MOST_ATTACHED", 5)
    files = [(name, "application/pdf", keep(name.encode())) for name in ("a.pdf", "b.pdf")]
    outbox.queue(user, "report:1", "June", "", files)
    run_jobs()
    assert [file.get_filename() for file in smtp.mails[0].iter_attachments()] == ["a.pdf"]
    assert "b.pdf is too large to mail" in smtp.mails[0].text


HOSTILE = {
    "Mill\r\nBcc: other@example.org\r\n\r\nText": "Mill Bcc: other@example.org Text",
    "Mill\u2028X-Evil: 1\x85\x0b\0": "Mill X-Evil: 1",
    "=?utf-8?q?Mill=0ABcc:_other@example.org?=": "=?utf-8?q?Mill=0ABcc:_other@example.org?=",
    '<script> =SUM(A1) #read("x")': '<script> =SUM(A1) #read("x")',
    "Scierie d'été " * 10 + "×": "Scierie d'été " * 10 + "×",
}


def test_hostile_text_stays_text_in_headers(smtp, user):
    for number, text in enumerate(HOSTILE):
        file = (text, "application/pdf", keep(b"x"))
        outbox.queue(user, str(number), text, "a\r\n.\r\nQUIT\r\n", [file])
    run_jobs()
    assert [mail["Subject"] for mail in smtp.mails] == list(HOSTILE.values())
    for mail, text in zip(smtp.mails, HOSTILE.values(), strict=True):
        assert mail.recipients == [user.email]
        assert not {"Bcc", "X-Evil"} & {name for part in mail.walk() for name in part}
        assert next(mail.iter_attachments()).get_filename() == text.replace("=?", "=_")
        assert mail.text == "a\n.\nQUIT\n"
