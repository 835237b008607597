import ssl

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from config import environment
from ingrade.mail import outbox
from ingrade.mail.delivery import deliver
from ingrade.mail.server import Server, parse
from ingrade.standards import InputError
from tests.smtp import MailServer

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """The server's side of a certificate that the client trusts."""
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    return context


@pytest.fixture
def send(cast, settings):
    def send(scheme, server, password="p%2Fw"):
        settings.MAIL_SERVER = parse(f"{scheme}://qc%40mill:{password}@127.0.0.1:{server.port}")
        message = outbox.queue(cast.inspector.user, "test", "Hello", "")
        deliver()
        message.refresh_from_db()
        return message

    return send


def check_login(server, session, envelope, mechanism, login):
    return AuthResult(success=tuple(login) == (b"qc@mill", b"p/w"), handled=False)


LOGIN = {"authenticator": check_login, "auth_required": True}


def test_starttls_with_a_login(tls, send):
    with MailServer(tls_context=tls, require_starttls=True, **LOGIN) as server:
        assert (send("smtp+starttls", server).state, len(server.mails)) == ("sent", 1)


def test_tls_with_a_login(tls, send):
    with MailServer(tls, auth_require_tls=False, **LOGIN) as server:
        assert (send("smtps", server).state, len(server.mails)) == ("sent", 1)


def test_a_wrong_password_is_shown(tls, send):
    with MailServer(tls_context=tls, **LOGIN) as server:
        assert "535" in send("smtp+starttls", server, "wrong").error


def test_an_unknown_certificate_is_refused(tls, send, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    with MailServer(tls_context=tls, **LOGIN) as server:
        assert "CERTIFICATE_VERIFY_FAILED" in send("smtp+starttls", server).error


def test_starttls_never_falls_back_to_plain_text(send):
    with MailServer() as server:
        assert "STARTTLS" in send("smtp+starttls", server).error
        assert server.mails == []


def test_each_form_has_its_usual_port():
    assert [parse(f"{scheme}://mail.example.org") for scheme in ("smtp", "smtp+tls", "smtps")] == [
        Server("mail.example.org", 25, "none"),
        Server("mail.example.org", 587, "starttls"),
        Server("mail.example.org", 465, "tls"),
    ]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("EMAIL_URL", "mail.example.org"),
        ("EMAIL_URL", "smtp://"),
        ("EMAIL_URL", "smtps://me:secret/word@mail.example.org"),
        ("EMAIL_URL", "smtp://mail.example.org?tls=True"),
        ("EMAIL_URL", "smtp://me:secret@mail.example.org"),
        ("EMAIL_FROM", "InGrade"),
        ("EMAIL_FROM", "a@example.org\nBcc: b@example.org"),
        ("PUBLIC_URL", "qc.example.org"),
        ("PUBLIC_URL", "https://qc.example.org/ingrade"),
    ],
)
def test_a_bad_setting_is_named_and_shows_no_password(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    read = {"EMAIL_URL": "mail_server", "EMAIL_FROM": "sender", "PUBLIC_URL": "public_url"}[name]
    with pytest.raises(InputError, match=name) as refusal:
        getattr(environment, read)()
    assert "secret" not in str(refusal.value)
