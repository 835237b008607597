"""An authenticator app and an OpenID Connect provider."""

import base64
import re
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
import requests
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client

from config import environment
from tests.cast import PASSWORD


def code_for(key, seconds_ahead=0):
    """By another library than the one that checks it."""
    app = TOTP(base64.b32decode(key), 6, SHA1(), 30)
    return app.generate(int(time.time()) + seconds_ahead).decode()


def log_in(name):
    client = Client()
    client.post("/accounts/login/", {"login": name, "password": PASSWORD})
    return client


def confirm(client):
    assert client.post("/accounts/confirm/", {"password": PASSWORD}).status_code == 302
    return client


def enrol(client):
    """Gives the app's key and the recovery codes."""
    [key] = re.findall(r'id="key">(\w+)', confirm(client).get("/accounts/two-step/on/").text)
    page = client.post("/accounts/two-step/on/", {"code": code_for(key)}, follow=True)
    return key, re.findall(r"<li><code>(\d+)", page.text)


def is_in(client):
    return client.get("/profile/").status_code == 200


@contextmanager
def provider():
    """Gives its address. It is a real server, which signs its tokens."""
    from oidc_provider_mock import run_server_in_thread

    with pytest.MonkeyPatch.context() as patch, run_server_in_thread() as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("no_proxy", "127.0.0.1,localhost")
        yield f"http://localhost:{server.server_port}"


def use_provider(settings, issuer):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"ISSUER": issuer, "CLIENT_ID": "ingrade", "CLIENT_SECRET": "s"}.items():
            patch.setenv(f"OIDC_{name}", value)
        settings.SOCIALACCOUNT_PROVIDERS = environment.login_providers()


def way_back(client, process="login", **answer):
    """Goes to the provider, and gives the address that it sends the browser back to."""
    there = client.post("/accounts/sso/login/", {"process": process})["Location"]
    assert "code_challenge=" in there
    back = urlsplit(requests.post(there, answer, allow_redirects=False).headers["Location"])
    return f"{back.path}?{back.query}"
