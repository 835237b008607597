import pytest
from django.test import Client

from ingrade.accounts.models import Role, User
from ingrade.setup.actions.passwords import issue_link
from qc.models import Line
from tests.cast import PASSWORD, api_of, browser_of
from tests.qc.mill import Mill


def test_a_company_sees_its_plants_and_an_agency_those_it_inspects(cast):
    sister = cast.add_plant(cast.company, "North mill", "America/Edmonton")
    for code, plant in [("west", cast.plant), ("north", sister), ("east", cast.other_plant)]:
        Mill(cast, code, plant=plant)

    def seen(actor):
        return sorted(line.code for line in Line.objects.visible_to(actor.user))

    assert seen(cast.operator) == ["west"]
    assert seen(cast.reader) == ["north", "west"]
    assert seen(cast.inspector) == ["east", "north", "west"]
    assert seen(cast.stranger) == seen(cast.admin) == []


def test_a_role_in_one_plant_gives_no_power_in_another_that_the_user_can_read(cast):
    mill = Mill(cast)
    cast.outsider.user.memberships.create(organisation=cast.company, role=Role.READ_ONLY)
    client = browser_of(cast.outsider)

    assert (client.get(mill.url).status_code, client.post(mill.url).status_code) == (200, 403)


def test_switching_a_user_off_ends_their_logins_and_tokens(cast):
    browser, api = browser_of(cast.operator), api_of(cast.operator)
    assert (browser.get("/").status_code, api.get("/api/v1/lines").status_code) == (200, 200)

    User.objects.filter(username="operator").update(is_active=False)

    assert (browser.get("/").status_code, api.get("/api/v1/lines").status_code) == (302, 401)


def test_they_stay_ended_when_the_user_is_switched_on_again(cast):
    user = cast.operator.user
    browser, api = browser_of(cast.operator), api_of(cast.operator)
    link = issue_link(cast.admin, user)
    assert Client().get(link).status_code == 200

    admin = browser_of(cast.admin)
    for seen, switch in enumerate([{}, {"is_active": "on"}]):
        form = {"seen": seen, "email": user.email} | switch
        assert admin.post(f"/setup/users/{user.pk}/", form).status_code == 302

    assert (browser.get("/").status_code, api.get("/api/v1/lines").status_code) == (302, 401)
    assert Client().get(link).status_code == 404
    browser.post("/accounts/login/", {"login": "operator", "password": PASSWORD})
    assert browser.get("/").status_code == 200


def test_failed_logins_lock_the_account_and_not_the_mills_address(cast):
    cast.add("guessed", Role.PLANT_QC, cast.plant)

    def log_in(name, password, host="localhost"):
        client = Client(headers={"Host": host})
        return client.post("/accounts/login/", {"login": name, "password": password}).status_code

    for port in range(8001, 8006):
        log_in("Guessed", "wrong", f"localhost:{port}")

    assert (log_in("guessed", PASSWORD), log_in("Manager", PASSWORD)) == (200, 302)


@pytest.mark.parametrize("path", ["/accounts/signup/", "/welcome/guess/"])
def test_nobody_can_sign_themselves_up(db, client, path):
    assert client.get(path).status_code == 404


def test_a_poll_after_the_login_ended_goes_to_the_login_page(cast, client):
    url = Mill(cast).url
    headers = {"HX-Request": "true", "HX-Current-URL": f"http://testserver{url}"}

    answer = client.get(f"{url}live/", headers=headers)

    assert answer["HX-Redirect"] == f"/accounts/login/?next={url}"
