import pytest

from ingrade.accounts.models import Plant, Role, User
from ingrade.audit.models import Event
from ingrade.ui.admin import SetUpAdmin, site
from qc.models import Lot, Sample
from tests.cast import PASSWORD, browser_of
from tests.qc.mill import TWO_LOW, Mill, shift
from tests.setup.test_pages import plant_form


@pytest.fixture
def boss(cast):
    """The company's administrator, flagged as a superuser, which must mean nothing."""
    boss = cast.add("boss", Role.ADMINISTRATOR, cast.company)
    User.objects.filter(username="boss").update(is_staff=True, is_superuser=True)
    return browser_of(boss)


@pytest.fixture
def mill(cast):
    mill = Mill(cast)
    mill.test(shift(0), TWO_LOW)
    mill.lot(0)
    return mill


def url(model, rest=""):
    return f"/admin/{model._meta.app_label}/{model._meta.model_name}/{rest}"


def test_the_login_is_the_services_own_and_only_for_administrators(cast, client):
    tried = client.post("/admin/login/", {"username": "admin", "password": PASSWORD})
    assert tried.url == "/accounts/login/?next=/admin/"
    assert client.get("/admin/", follow=True).request["PATH_INFO"] == "/accounts/login/"
    assert browser_of(cast.manager).get(url(Plant), follow=True).status_code == 403


def test_every_table_opens_and_shows_nothing_of_another_company(cast, mill, boss):
    other = browser_of(cast.add("other", Role.ADMINISTRATOR, cast.other_company))
    assert boss.get("/admin/").status_code == 200
    opened = 0
    for model in site._registry:
        mine, theirs = (set(who.get(url(model)).context["cl"].result_list) for who in (boss, other))
        assert not mine & theirs or model.__name__ == "Grade"
        for record in list(mine - theirs)[:1]:
            page = url(model, f"{record.pk}/change/")
            assert (boss.get(page).status_code, other.get(page).status_code) == (200, 302)
            opened += 1
    assert opened >= 9
    assert not browser_of(cast.admin).get(url(Sample)).context["cl"].result_list
    assert boss.get(url(User), {"password__startswith": "md5"}).status_code == 400


def test_fault_3_no_result_can_be_changed_and_no_lot_released(mill, boss):
    events, sample = Event.objects.count(), Sample.objects.get()
    assert "1: moe 1.20 Mpsi" in boss.get(url(Sample, f"{sample.pk}/change/")).text

    for record in (sample, Lot.objects.get(), mill.alerts[0]):
        for page in ("add/", f"{record.pk}/change/", f"{record.pk}/delete/"):
            assert boss.post(url(record, page), {"post": "yes", "label": "x"}).status_code == 403
        chosen = {"action": "delete_selected", "_selected_action": record.pk, "post": "yes"}
        boss.post(url(record), chosen)
    changes = {"species": "Fir", "gauge": "midspan", "seen": 0, "status": "in_control"}
    boss.post(url(mill.line, f"{mill.pk}/change/"), changes)

    assert (mill.line.species, mill.line.status, mill.reasons()) == ("Fir", "suspect", ["held"])
    assert [event.action for event in Event.objects.order_by("pk")[events:]] == ["line.changed"]
    editable = [m.__name__ for m, admin in site._registry.items() if isinstance(admin, SetUpAdmin)]
    assert sorted(editable) == ["Line", "Machine", "Organisation", "Plant", "User"]


def test_a_change_goes_through_the_action_with_its_checks_and_audit(cast, boss):
    page = url(Plant, f"{cast.plant.pk}/change/")
    overlap = boss.post(page, plant_form(cast, shifts="Day 06:00-18:00\nNight 17:00-06:00"))
    assert "overlaps" in overlap.text

    boss.post(page, plant_form(cast, name="First", agency=cast.other_agency.pk))
    stale = boss.post(page, plant_form(cast, name="Second"))

    assert "Someone changed this" in stale.text
    assert 'value="Second"' in stale.text
    assert Plant.objects.filter(name="First", agency=cast.agency).exists()
    assert Event.objects.get(action="plant.saved").user.username == "boss"


def test_nobody_is_given_djangos_own_powers(cast, boss):
    typed = {"name": "Grader", "is_active": "on", "is_superuser": "on", "seen": 0}
    boss.post(url(User, f"{cast.operator.user.pk}/change/"), typed)
    user = User.objects.get(username="operator")
    assert (user.name, user.is_superuser) == ("Grader", False)
