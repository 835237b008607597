import pytest

from ingrade.accounts.models import Role
from ingrade.audit.models import Event
from tests.cast import api_of, browser_of
from tests.security.logins import code_for, confirm, enrol, is_in, log_in

CODE = "/accounts/login/code/"


@pytest.fixture(autouse=True)
def _commit_at_once(monkeypatch):
    """allauth announces a new device on commit, which a test's transaction never reaches."""
    monkeypatch.setattr("django.db.transaction.on_commit", lambda then, **options: then())


def passes(name, code):
    client = log_in(name)
    assert not is_in(client)
    client.post(CODE, {"code": code})
    return is_in(client)


def test_a_login_takes_a_code_and_each_code_works_once(cast):
    mine, older = log_in("operator"), log_in("operator")
    key, recovery = enrol(mine)

    assert (is_in(mine), is_in(older), len(set(recovery))) == (True, False, 10)
    assert recovery[0] not in mine.get("/accounts/recovery-codes/").text
    assert not passes("operator", code_for(key, -300))
    for code in (code_for(key), recovery[0]):
        assert (passes("operator", code), passes("operator", code)) == (True, False)
    waiting = log_in("operator")
    assert (waiting.post(CODE).status_code, is_in(waiting)) == (200, False)
    recorded = set(Event.objects.values_list("action", flat=True))
    assert recorded == {"user.second_step_added", "user.recovery_code_used"}


def test_five_wrong_codes_lock_the_account_even_for_the_right_one(cast):
    key, _ = enrol(log_in("operator"))
    for _ in range(5):
        assert not passes("operator", "wrong")

    assert not passes("operator", code_for(key))


def test_the_secrets_are_stored_encrypted_and_another_key_lets_nobody_in(cast, settings, ingrade):
    key, recovery = enrol(log_in("admin"))
    stored = {one.type: one.data for one in cast.admin.user.authenticator_set.all()}
    assert key not in str(stored)
    assert stored["recovery_codes"]["seed"].startswith("gAAAA")  # how a Fernet token begins

    settings.SECRET_KEY = "another"

    assert "secret key has changed" in log_in("admin").post(CODE, {"code": code_for(key)}).text
    assert not passes("admin", recovery[0])
    assert ingrade("reset2fa", "Admin").code == 0
    assert is_in(log_in("admin"))
    assert [ingrade("reset2fa", name).code for name in ("admin", "nobody")] == [2, 2]


def test_an_organisation_can_require_it(cast):
    client, api = log_in("operator"), api_of(cast.operator)
    form = {"name": "Company", "seen": 0, "requires_second_step": "on"}
    browser_of(cast.admin).post(f"/setup/organisations/{cast.company.pk}/", form)

    assert client.get("/lines/")["Location"] == "/accounts/two-step/on/"
    assert client.post("/profile/", {"name": "a token"})["Location"] == "/accounts/two-step/on/"
    assert client.get("/", headers={"HX-Request": "true"})["HX-Redirect"].endswith("two-step/on/")
    assert is_in(log_in("outsider"))
    assert api.get("/api/v1/lines").status_code == 200

    enrol(client)

    assert is_in(client)
    assert "requires two-step login" in confirm(client).post("/accounts/two-step/off/").text
    assert cast.operator.user.has_second_step


def test_turning_it_off_takes_the_password_again(cast):
    key, _ = enrol(log_in("operator"))
    client = log_in("operator")
    client.post(CODE, {"code": code_for(key)})

    assert client.post("/accounts/two-step/off/")["Location"].startswith("/accounts/confirm/")
    assert cast.operator.user.has_second_step
    confirm(client).post("/accounts/two-step/off/")
    assert is_in(log_in("operator"))


def test_only_the_users_own_administrator_resets_a_lost_device(cast):
    own = cast.add("own", Role.ADMINISTRATOR, cast.company)
    other = cast.add("other", Role.ADMINISTRATOR, cast.other_company)
    lost, administrator = log_in("operator"), log_in("own")
    enrol(lost), enrol(administrator)
    url = f"/setup/users/{cast.operator.user.pk}/device/"

    assert [browser_of(one).post(url).status_code for one in (other, cast.manager)] == [404, 404]
    administrator.post(f"/setup/users/{own.user.pk}/device/")
    assert (own.user.has_second_step, cast.operator.user.has_second_step) == (True, True)

    administrator.post(url)

    assert (is_in(lost), is_in(log_in("operator"))) == (False, True)
    assert Event.objects.get(action="user.second_step_reset").user == own.user
