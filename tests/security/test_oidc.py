import pytest
import requests
from allauth.socialaccount.models import SocialAccount
from django.test import Client

from ingrade.accounts.models import User
from ingrade.standards import InputError
from tests.processes import free_port
from tests.security import logins
from tests.security.logins import code_for, confirm, enrol, is_in, log_in, use_provider, way_back


@pytest.fixture(scope="module")
def server():
    with logins.provider() as address:
        yield address


@pytest.fixture
def issuer(server, settings, cast):
    use_provider(settings, server)
    return server


def connect(name, sub):
    client = confirm(log_in(name))
    client.get(way_back(client, "connect", sub=sub))
    return client


def sign_on(sub):
    client = Client()
    client.get(way_back(client, sub=sub))
    return client


def test_a_connected_sign_on_opens_its_own_account_until_it_is_disconnected(issuer, cast):
    client = connect("operator", "pat")
    connect("manager", "pat")

    assert sign_on("pat").get("/profile/").context["user"] == cast.operator.user
    client.post("/accounts/connections/", {"account": SocialAccount.objects.get().pk})
    assert not is_in(sign_on("pat"))


@pytest.mark.parametrize("is_verified", [False, True])
@pytest.mark.parametrize("name", ["admin", "newcomer"])
def test_no_claim_opens_an_account_or_makes_one(issuer, client, name, is_verified):
    claims = {"email": f"{name}@example.org", "email_verified": is_verified}
    requests.put(f"{issuer}/users/{name}", json=claims | {"preferred_username": name})
    users = User.objects.count()

    page = client.get(way_back(client, sub=name))

    assert (page.status_code, "No account is connected" in page.text) == (403, True)
    assert (is_in(client), User.objects.count(), SocialAccount.objects.count()) == (False, users, 0)


def test_connecting_takes_the_password_again(issuer):
    client = log_in("operator")

    answer = client.get(way_back(client, "connect", sub="passer-by"))

    assert (answer["Location"], SocialAccount.objects.count()) == ("/accounts/confirm/", 0)


def test_it_gets_round_neither_the_code_nor_a_switched_off_account(issuer):
    key, _ = enrol(connect("operator", "pat"))
    connect("manager", "sam")
    User.objects.filter(username="manager").update(is_active=False)

    client = sign_on("pat")
    assert (is_in(client), is_in(sign_on("sam"))) == (False, False)
    client.post("/accounts/login/code/", {"code": code_for(key)})
    assert is_in(client)


def test_the_same_id_at_another_provider_is_someone_else(issuer, settings):
    connect("operator", "pat")
    use_provider(settings, issuer.replace("localhost", "127.0.0.1"))

    assert not is_in(sign_on("pat"))


def test_a_refusal_another_browsers_answer_and_a_stopped_provider_are_explained(issuer, settings):
    connect("operator", "pat")
    client = Client()
    answers = [
        client.get(way_back(client, action="deny")),
        client.get(way_back(Client(), sub="pat")),
    ]
    use_provider(settings, f"http://127.0.0.1:{free_port()}")
    answers.append(client.post("/accounts/sso/login/"))

    assert [(one.status_code, "use your password" in one.text) for one in answers] == [
        (401, True)
    ] * 3
    assert not is_in(client)


@pytest.mark.parametrize("address", ["http://login.example.org", "login.example.org", ""])
def test_a_provider_must_be_named_in_full_and_speak_tls(settings, address):
    with pytest.raises(InputError, match="OIDC_ISSUER"):
        use_provider(settings, address)
