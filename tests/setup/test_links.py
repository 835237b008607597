import re
from datetime import timedelta

import pytest
from django.utils import timezone

from ingrade.accounts.models import Role, User
from ingrade.audit.models import Event
from ingrade.errors import Refused
from ingrade.mail.models import Message
from ingrade.setup.actions import invitations, passwords, people
from ingrade.setup.models import Invitation
from tests.cast import PASSWORD, browser_of, run_jobs

NEW = {"username": "Grader", "password": "larch-and-fir"}


def path_in(text):
    return re.search(r"https?://[\w.]+(/(join|password)/[\w/-]+)", text)[1]


def invite(cast, by=None, **changes):
    typed = {"email": "new@example.org", "role": "plant_qc", "where": f"plant-{cast.plant.pk}"}
    return browser_of(by or cast.admin).post("/setup/invitations/new/", typed | changes)


def test_a_mailed_invitation_makes_one_account_with_its_role(cast, smtp, client):
    assert invite(cast).status_code == 302
    run_jobs()
    [mail] = smtp.mails
    path = path_in(mail.text)
    assert mail.recipients == ["new@example.org"]
    assert path.split("/")[2] not in str([*Invitation.objects.values(), *Message.objects.values()])

    assert "too common" in client.post(path, NEW | {"password": "password"}).text
    assert "already exists" in client.post(path, NEW | {"username": "Operator"}).text
    client.post(path, NEW | {"email": "other@example.org", "role": "administrator"})

    user = User.objects.get(username="grader", email="new@example.org")
    assert [(post.role, post.plant) for post in user.posts] == [("plant_qc", cast.plant)]
    assert user.check_password(NEW["password"])
    assert Event.objects.get(action="user.created").user == user
    assert client.post(path, NEW | {"username": "again"}).status_code == 404


def test_of_two_who_have_one_invitation_open_only_the_first_gets_in(cast):
    invitation, _ = invitations.invite(cast.admin, "", "Grader", Role.PLANT_QC, cast.plant)
    invitations.accept(invitation, User(username="first"), PASSWORD)
    with pytest.raises(Refused):
        invitations.accept(invitation, User(username="second"), PASSWORD)


@pytest.mark.parametrize("end", ["expiry", "withdraw", "renew", "inviter"])
def test_with_mail_off_the_link_is_shown_and_works_until_it_ends(cast, client, time_machine, end):
    page = invite(cast)
    path = path_in(page.text)
    assert "Mail is off" in page.text
    assert client.get(path).status_code == 200

    if end == "expiry":
        time_machine.move_to(timezone.now() + timedelta(days=7))
    elif end == "inviter":
        User.objects.filter(username="admin").update(is_active=False)
    else:
        url = f"/setup/invitations/{Invitation.objects.get().pk}/"
        page = browser_of(cast.admin).post(url, {end: ""})

    assert client.get(path).status_code == 404
    assert end != "renew" or client.get(path_in(page.text)).status_code == 200


def test_a_withdrawn_invitation_is_not_mailed(cast, smtp):
    invite(cast)
    invitations.withdraw(cast.admin, Invitation.objects.get())
    run_jobs()
    assert smtp.mails == []


def test_an_administrator_invites_only_to_their_own_organisation(cast):
    boss = cast.add("boss", Role.ADMINISTRATOR, cast.other_company)
    assert "valid choice" in invite(cast, boss).text
    assert invite(cast, cast.manager).status_code == 403
    assert "has these roles" in invite(cast, role="inspector").text
    assert "Someone here has" in invite(cast, email="Operator@example.org").text
    assert not Invitation.objects.exists()

    invite(cast)
    client = browser_of(boss)
    assert "new@example.org" not in client.get("/setup/").text
    assert client.post(f"/setup/invitations/{Invitation.objects.get().pk}/").status_code == 404


def test_a_forgotten_password_is_set_once_by_a_mailed_link(cast, smtp, client, time_machine):
    time_machine.move_to(timezone.now(), tick=False)
    logged_in = browser_of(cast.operator)
    asked = [client.post("/password/", {"login": name}) for name in ("Operator", "operator", "no")]
    run_jobs()
    assert len({page.text for page in asked}) == 1
    [mail] = smtp.mails
    assert "https://qc.example.org/password/" in mail.text

    client.post(path_in(mail.text), {"password": NEW["password"]})

    assert User.objects.get(username="operator").check_password(NEW["password"])
    assert [each.get("/").status_code for each in (client, logged_in)] == [302, 302]
    assert client.get(path_in(mail.text)).status_code == 404
    assert Event.objects.get(action="user.password_reset").user == cast.operator.user


def test_with_mail_off_an_administrator_hands_over_a_link_for_a_day(cast, client, time_machine):
    assert "Mail is off" in client.get("/password/").text
    page = browser_of(cast.admin).post(f"/setup/users/{cast.operator.user.pk}/password/")
    assert client.get(path_in(page.text)).status_code == 200
    time_machine.move_to(timezone.now() + timedelta(hours=24, seconds=2))
    assert client.get(path_in(page.text)).status_code == 404


@pytest.mark.parametrize("by_link", [True, False])
def test_a_new_password_ends_the_lock_that_guessing_the_old_one_brought(cast, client, by_link):
    user = cast.add("forgetful", Role.PLANT_QC, cast.plant).user

    def log_in(password):
        return client.post("/accounts/login/", {"login": "forgetful", "password": password})

    for _ in range(5):
        log_in("wrong")
    assert "in five minutes" in log_in(PASSWORD).text

    if by_link:
        client.post(passwords.issue_link(cast.admin, user), {"password": NEW["password"]})
    else:
        people.change_user(cast.admin, user, NEW["password"], seen=user.edition)

    assert log_in(NEW["password"]).status_code == 302


def test_on_the_server_a_password_is_set_with_an_event(cast, ingrade, monkeypatch):
    typed = iter([NEW["password"], "a-slip-of-the-hand", "short", "short", *[NEW["password"]] * 2])
    monkeypatch.setattr("config.management.commands.changepassword.getpass", lambda _: next(typed))
    logged_in = browser_of(cast.operator)

    assert [ingrade("changepassword", "Operator").code for _ in range(3)] == [2, 2, 0]

    assert User.objects.get(username="operator").check_password(NEW["password"])
    assert logged_in.get("/").status_code == 302
    assert Event.objects.get(action="user.password_reset").user is None


@pytest.mark.parametrize("options", [[], ["--noinput", "--username", "boss"]])
def test_createsuperuser_leaves_the_first_administrators_link_alive(db, ingrade, options):
    refused = ingrade("createsuperuser", *options)

    assert (refused.code, "`ingrade serve` prints a link" in refused.err) == (2, True)
    assert not User.objects.exists()


def test_no_link_opens_an_account_that_also_works_elsewhere(cast):
    cast.inspector.user.memberships.create(organisation=cast.company, role=Role.READ_ONLY)
    with pytest.raises(Refused, match="also works elsewhere"):
        passwords.issue_link(
            cast.add("boss", Role.ADMINISTRATOR, cast.company), cast.inspector.user
        )


def test_changing_ones_address_takes_the_password(cast):
    client = browser_of(cast.operator)
    for password, address in [("wrong", "operator@example.org"), (PASSWORD, "new@example.org")]:
        client.post("/profile/address/", {"email": "new@example.org", "password": password})
        assert User.objects.get(username="operator").email == address
