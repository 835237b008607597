"""The settings for TLS and production, on real processes."""

import secrets

import pytest

from tests.processes import Installation, free_port

pytestmark = pytest.mark.slow

PROXIED = {"Host": "qc.example.org", "X-Forwarded-Proto": "https"}


def behind(folder, proxy):
    key = secrets.token_urlsafe(50)
    return Installation(folder, TRUSTED_PROXY=proxy, ALLOWED_HOSTS="qc.example.org", SECRET_KEY=key)


def test_behind_tls_djangos_deployment_check_is_clean(tmp_path):
    report = behind(tmp_path, "127.0.0.1").ingrade("check", "--deploy", "--fail-level", "DEBUG")

    assert report == "System check identified no issues (0 silenced)."


def test_only_the_trusted_proxy_makes_a_request_secure(tmp_path):
    with behind(tmp_path, "127.0.0.1") as site:
        web = site.serve()
        welcome = "/welcome/" + web.output.split("/welcome/")[1].split()[0]
        page = site.request("GET", welcome, **PROXIED)
        token = page.headers["Set-Cookie"].split(";")[0].removeprefix("csrftoken=")
        form = f"csrfmiddlewaretoken={token}&username=first&password=spruce-pine-fir"
        headers = PROXIED | {
            "Cookie": f"csrftoken={token}",
            "Origin": "https://qc.example.org",
            "Content-Type": "application/x-www-form-urlencoded",
        }
        cookies = site.request("POST", welcome, form, **headers).headers.get_all("Set-Cookie")
        assert {c.split("=")[0] for c in cookies if "; Secure" in c} == {"csrftoken", "sessionid"}
        assert page.headers["Strict-Transport-Security"].startswith("max-age=31536000")
        plain = site.request("GET", "/", Host="qc.example.org")
        assert (plain.status, plain.headers["Location"]) == (301, "https://qc.example.org/")
        assert site.request("GET", "/healthz").status == 200

        site.settings["TRUSTED_PROXY"] = "127.0.0.2"
        web.restart()
        assert site.request("GET", "/accounts/login/", **PROXIED).status == 301

        del site.settings["TRUSTED_PROXY"]  # a plant's PC
        web.restart()
        page = site.request("GET", "/accounts/login/", **PROXIED)
        assert (page.status, page.headers["Strict-Transport-Security"]) == (200, None)
        assert "Secure" not in page.headers["Set-Cookie"]


@pytest.mark.parametrize(
    ("command", "name", "scheme"),
    [
        ("ingrade serve", "DATABASE_URL", "postgres"),
        ("celery -A config worker", "REDIS_URL", "redis"),
        ("celery -A config beat", "REDIS_URL", "redis"),
    ],
)
def test_production_does_not_start_without_a_secret_key(tmp_path, command, name, scheme):
    site = Installation(tmp_path, **{name: f"{scheme}://127.0.0.1:{free_port()}/0"})

    done = site.attempt(*command.split())

    assert done.returncode == 2
    assert done.stderr.startswith("Error: With DATABASE_URL or REDIS_URL, SECRET_KEY must be set.")
    assert not (tmp_path / "data/secret-key").exists()
