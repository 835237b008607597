from datetime import UTC, datetime, timedelta

import pytest

from ingrade.accounts.models import Role
from ingrade.alerts import actions
from ingrade.alerts.findings import Finding, report
from ingrade.alerts.mail_choices import choose_mail
from ingrade.alerts.mailing import mail_daily, mail_news
from ingrade.alerts.models import Delivery, Severity
from ingrade.mail.delivery import deliver
from qc.actions.holds import lift_hold
from qc.actions.revisions import locked, touch
from qc.actions.shipping import record_shipment
from qc.entries import EARLIEST
from tests.cast import api_of, browser_of, run_jobs
from tests.jobs.threads import at_once
from tests.monitoring.agency import Agency
from tests.qc.mill import PACIFIC, TWO_LOW, Mill, shift

EVERYONE = ["inspector", "manager", "operator"]


@pytest.fixture
def clock(time_machine):
    """Starts at noon on 2 June in Vancouver. Moves to a time in June, and does what is due."""
    time_machine.move_to(datetime(2025, 6, 2, 12, tzinfo=PACIFIC).timestamp(), tick=False)

    def move(day, hour, minute=0):
        time_machine.move_to(datetime(2025, 6, day, hour, minute, tzinfo=PACIFIC).timestamp())
        mail_daily()
        run_jobs()

    return move


@pytest.fixture
def heard(smtp):
    """Who got mail since the last call."""

    def heard():
        run_jobs()
        mails, smtp.mails = smtp.mails, []
        return sorted(mail.recipients[0].partition("@")[0] for mail in mails)

    return heard


def test_an_episode_is_mailed_once_however_it_grows_or_is_replayed(cast, smtp, heard):
    mill = Mill(cast)
    mill.test(shift(0), TWO_LOW)
    [alert], [mail] = mill.alerts, smtp.to(cast.inspector)
    assert mail["Subject"] == f"[InGrade] Warning: {alert.title}"
    assert f"https://qc.example.org/alerts/{alert.pk}/" in mail.text
    assert alert.summary in mail.text
    assert heard() == EVERYONE

    mill.test(shift(1), TWO_LOW)
    with locked(mill.line) as line:
        touch(line, EARLIEST)
    assert heard() == []

    mill.retest(shift(1, 4), "1.20")
    assert [mail["Subject"][:19] for mail in smtp.mails] == ["[InGrade] Critical:"] * 3


def test_a_lifted_hold_is_mailed_though_its_alert_is_open(cast, smtp, heard):
    mill = Mill(cast)
    mill.void(mill.test(shift(0), TWO_LOW))
    heard()

    lift_hold(cast.manager, mill.line.episodes.get(), "Saw the tags")

    run_jobs()
    assert "manager lifted the hold: Saw the tags" in smtp.to(cast.inspector)[0].text
    assert heard() == EVERYONE


def test_a_signal_that_comes_back_after_a_correction_is_mailed(cast, smtp, heard):
    mill = Mill(cast)
    corrected = mill.correct(mill.test(shift(0), TWO_LOW))
    heard()

    mill.correct(corrected, TWO_LOW)

    assert (heard(), len(mill.alerts)) == (EVERYONE, 1)


def test_a_recall_is_mailed_though_its_alert_is_open_and_critical(cast, smtp, heard):
    mill = Mill(cast)
    mill.test(shift(0), TWO_LOW)
    mill.retest(shift(0, 4), "1.20")
    lot = mill.lot("4411", shift(0, 1), shift(0, 3))
    heard()

    record_shipment(cast.operator, lot, "Truck 7", has_left=True)

    run_jobs()
    assert any("Recall lot 4411" in mail.text for mail in smtp.to(cast.inspector))


def test_a_confirmed_shift_is_mailed_though_its_alert_is_open(cast, smtp):
    agency = Agency(cast).open()
    agency.test(0.7)
    agency.test(0.7)
    assert "a downward shift is confirmed" in smtp.to(cast.engineer)[-1]["Subject"]


def test_each_step_is_mailed_to_the_other_side(cast, found, smtp, heard):
    alert = found()
    heard()
    actions.answer(cast.operator, alert, "Roller\nworn", "Replaced", seen=0)
    run_jobs()
    assert "> Cause: Roller\n> worn\n> Action: Replaced" in smtp.mails[0].text
    assert heard() == ["inspector"]
    actions.send_back(cast.inspector, alert, "And the lots?", seen=1)
    assert heard() == ["manager", "operator"]
    actions.comment(cast.manager, alert, "Regraded")
    assert heard() == ["inspector", "operator"]
    actions.close(cast.inspector, alert, "Seen", seen=2)
    assert heard() == ["manager", "operator"]
    found(grounds="a correction")
    assert heard() == EVERYONE


def test_monitoring_is_mailed_to_the_agency_alone(cast, found, heard):
    found(owner=cast.agency)
    assert heard() == ["engineer", "inspector"]


def test_fault_9_no_empty_mail_then_one_reminder_a_day_until_reviewed(cast, clock, found, heard):
    choose_mail(cast.reader, is_digest=True, hour=7, time_zone="")
    choose_mail(cast.inspector, is_digest=False, hour=7, time_zone="America/Vancouver")
    clock(3, 7)
    assert heard() == []

    alert = found()
    heard()
    for day in (4, 5):
        clock(day, 6, 59)
        assert heard() == []
        clock(day, 7)
        clock(day, 15)
        assert heard() == EVERYONE

    actions.answer(cast.operator, alert, "Roller", "Replaced", seen=0)
    heard()
    clock(6, 7)
    assert heard() == ["inspector"]

    actions.close(cast.inspector, alert, "", seen=1)
    heard()
    clock(7, 7)
    assert heard() == []


@pytest.mark.parametrize(("severity", "day"), [(Severity.WARNING, 6), (Severity.CRITICAL, 4)])
def test_a_long_wait_is_escalated(cast, clock, found, smtp, heard, severity, day):
    head = cast.add("head", Role.ADMINISTRATOR, cast.agency)
    found(severity=severity)
    clock(day - 1, 8)
    assert set(heard()) == set(EVERYONE)

    clock(day, 8)

    assert smtp.to(head)[0]["Subject"] == "[InGrade] 1 alert escalated"
    assert heard() == ["engineer", "head", *EVERYONE]


def test_a_digest_comes_at_the_chosen_hour_of_the_plant(cast, clock, found, smtp):
    client = browser_of(cast.manager)
    client.post("/alerts/mail/", {"is_digest": "True", "hour": 14})
    first, _ = found("one"), found("two", severity=Severity.CRITICAL)
    clock(2, 13, 59)
    assert smtp.to(cast.manager) == []
    assert "Waiting for their next mail" in client.get(first.get_absolute_url()).text

    clock(2, 14)
    found("three")
    clock(2, 23)

    [digest] = smtp.to(cast.manager)
    assert digest["Subject"] == "[InGrade] News of 2 alerts"
    assert digest.text.index("Signal two") < digest.text.index("Signal one")


@pytest.mark.parametrize(("month", "day", "hour"), [(3, 7, 2), (10, 31, 1)])
def test_the_daily_mail_comes_once_a_day_as_the_clocks_change(
    cast, found, smtp, time_machine, month, day, hour
):
    choose_mail(cast.manager, is_digest=False, hour=hour, time_zone="")
    start = datetime(2025, month, day, 20, tzinfo=UTC)
    time_machine.move_to(start)
    found()
    for days in range(3):
        for hours in (12, 13, 14, 15):  # from midnight or 01:00 to 03:00 or 04:00 in the plant
            time_machine.move_to(start + timedelta(days=days, hours=hours))
            mail_daily()
        reminders = Delivery.objects.filter(user=cast.manager.user, note=None)
        assert reminders.count() == days + 1


def test_loaded_history_is_not_mailed_until_something_new_happens(cast, clock, found, heard):
    found(mail=False)
    actions.close(cast.inspector, found("two", mail=False), "Long past", seen=0)
    found()
    clock(9, 8)
    assert heard() == []

    found(grounds="a new signal")
    assert heard() == EVERYONE


def test_turning_mail_on_brings_one_list_of_what_is_open(cast, clock, found, smtp, heard, settings):
    server, settings.MAIL_SERVER = settings.MAIL_SERVER, None
    alert, *_ = [found(key) for key in "abc"]
    for url in ("/alerts/", "/alerts/mail/", alert.get_absolute_url()):
        assert "Mail is off" in browser_of(cast.operator).get(url).text

    settings.MAIL_SERVER = server
    clock(4, 2)
    clock(4, 8)

    assert smtp.to(cast.manager)[0]["Subject"] == "[InGrade] 3 alerts wait for you"
    assert heard() == EVERYONE
    assert "Mail is off" not in browser_of(cast.operator).get("/alerts/").text


def test_many_alerts_at_one_time_are_one_mail(cast, heard):
    same = {"kind": "test", "topic": "", "severity": 1, "title": "", "summary": "", "evidence": {}}
    report(Finding(key=key, owner=cast.plant, **same) for key in "abcdef")
    assert heard() == EVERYONE


def test_someone_who_has_left_the_plant_gets_no_digest(cast, clock, found, smtp):
    choose_mail(cast.manager, is_digest=True, hour=7, time_zone="")
    found()
    cast.manager.user.memberships.update(organisation=cast.other_company, plant=cast.other_plant)
    clock(3, 8)
    assert smtp.to(cast.manager) == []


def test_two_workers_write_one_mail(transactional_db, cast, clock, found, heard, time_machine):
    alert = found()
    heard()
    actions.answer(cast.operator, alert, "Roller", "Replaced", seen=0)
    time_machine.shift(timedelta(days=1))

    at_once(lambda: (mail_news(), mail_daily()))

    assert heard() == ["inspector"] * 2  # the answer, and the reminder
    assert alert.deliveries.filter(note=None).count() == 1


def test_fault_15_the_alert_shows_refused_mail_as_not_sent(cast, clock, found, smtp, time_machine):
    smtp.refusal = "451 Try later"
    alert, client, api = found(), browser_of(cast.inspector), api_of(cast.inspector)

    def shown():
        page = client.get(alert.get_absolute_url()).text
        states = {
            each["state"] for each in api.get(f"/api/v1/alerts/{alert.pk}").json()["deliveries"]
        }
        return page.count("Not sent yet"), page.count("Accepted by the mail server"), states

    assert shown() == (3, 0, {"waiting"})
    smtp.refusal = None
    time_machine.shift(timedelta(minutes=1))
    deliver()
    assert shown() == (0, 3, {"sent"})


def test_a_line_break_in_a_name_adds_no_header(cast, found, smtp):
    found(title="Pine\r\nBcc: other@example.org <script>")
    mail = smtp.mails[0]
    assert mail["Subject"] == "[InGrade] Warning: Pine Bcc: other@example.org <script>"
    assert (mail["Bcc"], len(mail.recipients), mail.get_content_type()) == (None, 1, "text/plain")
