"""Settings that come from the environment."""

import ipaddress
import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import platformdirs

from ingrade.mail import server
from ingrade.standards import InputError

# Cleared before Django starts, to have the apps' code with no database, key or data folder.
has_storage = True


def data_folder() -> Path:
    if not has_storage:
        return Path(os.devnull)
    chosen = os.environ.get("INGRADE_DATA") or platformdirs.user_data_dir("ingrade", False)
    folder = Path(chosen).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"INGRADE_DATA: can't use {folder}: {error.strerror}.") from None
    return folder


def backup_folder(data: Path) -> Path:
    return Path(os.environ.get("INGRADE_BACKUPS") or data / "backups").expanduser().resolve()


def is_production() -> bool:
    return has_storage and bool(os.environ.get("DATABASE_URL") or os.environ.get("REDIS_URL"))


def require_secret_key() -> None:
    """A key made in a container's folder would differ between hosts, or be lost with it."""
    if is_production() and not os.environ.get("SECRET_KEY", "").strip():
        raise InputError(
            "With DATABASE_URL or REDIS_URL, SECRET_KEY must be set. Take it from the file "
            "secret-key of the installation that you are moving, or make one with: "
            'python -c "import secrets; print(secrets.token_urlsafe(50))"'
        )


def secret_key(folder: Path) -> str:
    if not has_storage:
        return secrets.token_urlsafe(50)
    require_secret_key()
    if key := os.environ.get("SECRET_KEY"):
        return key
    path = folder / "secret-key"
    if not path.exists():
        # Written aside and linked in, so that processes starting together agree on one key.
        handle, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
            file.flush()
            os.fsync(handle)  # or a power cut could leave it empty
        try:
            os.link(draft, path)
        except OSError:
            if not path.exists():  # a file system without links
                Path(draft).replace(path)
        Path(draft).unlink(missing_ok=True)
    if not (key := path.read_text().strip()):
        raise InputError(f"{path} is empty. Put the key back, or delete the file for a new key.")
    return key


def database(folder: Path, *, pooled: bool) -> dict[str, Any]:
    if not has_storage:
        return {"ENGINE": "django.db.backends.dummy"}
    url = os.environ.get("DATABASE_URL")
    if not url:
        pragmas = "journal_mode=WAL", "synchronous=FULL", "recursive_triggers=ON"
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "ingrade.sqlite3",
            # A new connection parses the whole schema, so the server's threads keep theirs.
            "CONN_MAX_AGE": None if pooled else 0,
            "OPTIONS": {
                # A transaction that reads and then writes can't wait for the lock; it fails.
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                "init_command": ";".join(f"PRAGMA {pragma}" for pragma in pragmas),
            },
        }
    unusable = InputError("DATABASE_URL must look like postgres://USER:PASSWORD@HOST:PORT/NAME.")
    try:
        parsed: dict[str, Any] = dict(dj_database_url.parse(url, conn_health_checks=True))
    except ValueError:
        raise unusable from None
    if parsed["ENGINE"] != "django.db.backends.postgresql":
        raise unusable
    options = parsed.setdefault("OPTIONS", {})
    options.setdefault("connect_timeout", 5)
    if pooled:
        options["pool"] = {"min_size": 1, "max_size": 16, "timeout": 5}
    return parsed


def redis_url() -> str:
    url = os.environ.get("REDIS_URL", "")
    if url and not url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise InputError("REDIS_URL must look like redis://HOST:PORT/0.")
    return url


def mail_server() -> server.Server | None:
    return server.parse(os.environ.get("EMAIL_URL", "").strip())


def sender() -> str:
    given = os.environ.get("EMAIL_FROM", "").strip()
    address = r"[\w.+'-]+@[\w-]+(\.[\w-]+)*"
    if given and not re.fullmatch(rf'{address}|("[^"\r\n]*" ?|[\w .\'-]*)<{address}>', given):
        raise InputError("EMAIL_FROM must look like qc@example.org or InGrade <qc@example.org>.")
    return given


def public_url() -> str:
    """Where links in mail lead. If this is empty, `serve` puts in its own address."""
    url = os.environ.get("PUBLIC_URL", "").strip().rstrip("/")
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d+)?", url):
        raise InputError(
            "PUBLIC_URL must look like https://HOST or http://HOST:PORT, with no path."
        )
    return url


def trusted_proxy() -> str:
    given = os.environ.get("TRUSTED_PROXY", "").strip()
    try:
        return given if given in ("", "*") else str(ipaddress.ip_address(given))
    except ValueError:
        raise InputError("TRUSTED_PROXY must be the proxy's IP address, or *.") from None


def login_providers() -> dict[str, Any]:
    """The OpenID Connect provider, as allauth takes it."""
    names = "OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET"
    issuer, client, secret = given = [os.environ.get(name, "").strip() for name in names]
    if not any(given):
        return {}
    if not all(given):
        raise InputError(f"Set all of {', '.join(names)}, or none.")
    # TLS is what vouches for the provider's answers.
    if not re.fullmatch(r"https?://[\w.-]+(:\d+)?(/[^\s?#]*)?", issuer) or (
        issuer.startswith("http:") and urlsplit(issuer).hostname not in server.LOOPBACK
    ):
        raise InputError("OIDC_ISSUER must look like https://HOST or https://HOST/PATH.")
    app = {
        "provider_id": "sso",
        "name": os.environ.get("OIDC_NAME", "").strip() or "single sign-on",
        "client_id": client,
        "secret": secret,
        "settings": {"server_url": issuer.rstrip("/"), "oauth_pkce_enabled": True},
    }
    return {"openid_connect": {"APPS": [app], "SCOPE": ["openid", "profile", "email"]}}


def one_of(name: str, choices: tuple[str, ...], usual: str) -> str:
    given = os.environ.get(name, "").strip().lower() or usual
    if given not in choices:
        raise InputError(f"{name} must be one of: {', '.join(choices)}.")
    return given


def api_rate() -> int:
    """Requests a minute for each token. Zero is no limit."""
    given = os.environ.get("INGRADE_API_RATE", "").strip() or "12000"
    if not re.fullmatch(r"[0-9]{1,9}", given):
        raise InputError("INGRADE_API_RATE must be a number of requests a minute, or 0.")
    return int(given)


def listed(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]
