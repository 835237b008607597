import pytest

from ingrade.accounts.models import Organisation, Plant, Role, Token, User
from ingrade.setup.first_run import welcome_path
from tests.cast import PASSWORD, browser_of


@pytest.fixture
def admin(cast):
    return browser_of(cast.admin)


def plant_form(cast, **changes):
    return {
        "organisation": cast.company.pk,
        "agency": cast.agency.pk,
        "name": "North mill",
        "time_zone": "America/Edmonton",
        "shifts": "Day 7:00-15:00\nSwing, 15:00 to 23:00\nNight 23:00-07:00",
        "seen": 0,
    } | changes


def test_the_welcome_link_makes_the_first_administrator_once(db, client):
    path = welcome_path()
    assert "too common" in client.post(path, {"username": "boss", "password": "password"}).text
    assert not Organisation.objects.exists()

    client.post(path, {"username": "Boss", "password": PASSWORD})

    assert User.objects.get(username="boss").is_host
    assert client.get("/setup/").status_code == 200
    assert (client.get(path).status_code, welcome_path()) == (404, None)


def test_a_plant_has_its_zone_and_shifts(cast, admin):
    admin.post("/setup/plants/new/", plant_form(cast))

    shifts = Plant.objects.get(name="North mill", time_zone="America/Edmonton").shifts.all()
    assert list(map(str, shifts)) == ["Day 07:00-15:00", "Swing 15:00-23:00", "Night 23:00-07:00"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"shifts": "Day 06:00-18:00\nNight 17:00-06:00"}, "overlaps"),
        ({"shifts": "Day 6am-6pm"}, "24-hour times"),
        ({"shifts": "Day 06:00-25:00"}, "24-hour times"),
        ({"time_zone": "Mars/Olympus"}, "valid choice"),
        ({"name": "West mill"}, "has a plant of that name"),
    ],
)
def test_a_bad_plant_is_refused_with_its_cause(cast, admin, changes, cause):
    assert cause in admin.post("/setup/plants/new/", plant_form(cast, **changes)).text
    assert Plant.objects.count() == 2


def test_fault_17_the_second_of_two_tabs_is_refused_and_keeps_its_input(cast, admin):
    url = f"/setup/plants/{cast.plant.pk}/"
    admin.post(url, plant_form(cast, name="First"))

    page = admin.post(url, plant_form(cast, name="Second"))

    assert "Someone changed this" in page.text
    assert 'value="Second"' in page.text
    assert Plant.objects.get(pk=cast.plant.pk).name == "First"


def test_a_role_must_fit_its_organisation(cast, admin):
    person = {"username": "new", "password": PASSWORD, "where": f"plant-{cast.plant.pk}"}
    assert "has these roles" in admin.post("/setup/users/new/", person | {"role": "inspector"}).text
    assert not User.objects.filter(username="new").exists()

    admin.post("/setup/users/new/", person | {"role": "plant_qc"})

    assert User.objects.get(username="new").memberships.get().plant == cast.plant


def test_a_companys_administrator_stays_inside_the_company(cast):
    client = browser_of(cast.add("boss", Role.ADMINISTRATOR, cast.company))
    where = f"organisation-{cast.agency.pk}"
    cast.inspector.user.memberships.create(organisation=cast.company, role=Role.READ_ONLY)

    client.post(f"/setup/plants/{cast.plant.pk}/", plant_form(cast, agency=cast.other_agency.pk))
    client.post(
        "/setup/users/new/",
        {"username": "x", "password": PASSWORD, "role": "inspector", "where": where},
    )
    takeover = client.post(
        f"/setup/users/{cast.inspector.user.pk}/",
        {"new_password": "taken-over-1", "is_active": "on", "seen": 0},
    )

    assert Plant.objects.get(pk=cast.plant.pk).agency == cast.agency
    assert not User.objects.filter(username="x").exists()
    assert "also works elsewhere" in takeover.text
    assert client.post("/setup/agencies/new/", {"name": "Mine", "seen": 0}).status_code == 403
    assert client.get(f"/setup/plants/{cast.other_plant.pk}/").status_code == 404
    assert client.get(f"/setup/users/{cast.outsider.user.pk}/").status_code == 404


def test_only_administrators_see_the_set_up(cast):
    assert browser_of(cast.manager).get("/setup/").status_code == 403


def test_a_token_is_shown_once_kept_as_a_hash_and_can_be_revoked(cast, client):
    browser = browser_of(cast.operator)
    secret = browser.post("/profile/", {"name": "Tester"}).context["secret"]
    headers = {"Authorization": f"Bearer {secret}"}
    assert client.get("/api/v1/lines", headers=headers).status_code == 200
    assert secret not in browser.get("/profile/").text + str(Token.objects.values().get())

    browser.post(f"/profile/tokens/{Token.objects.get().pk}/revoke/")

    assert client.get("/api/v1/lines", headers=headers).status_code == 401
