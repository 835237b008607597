"""Settings that come from the environment."""

import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any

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


def secret_key(folder: Path) -> str:
    if not has_storage:
        return secrets.token_urlsafe(50)
    if key := os.environ.get("SECRET_KEY"):
        return key
    path = folder / "secret-key"
    if not path.exists():
        # Written aside and linked in, so that processes starting together agree on one key.
        handle, draft = tempfile.mkstemp(dir=folder)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
        try:
            os.link(draft, path)
        except OSError:
            if not path.exists():  # a file system without links
                Path(draft).replace(path)
        Path(draft).unlink(missing_ok=True)
    return path.read_text().strip()


def database(folder: Path, *, pooled: bool) -> dict[str, Any]:
    if not has_storage:
        return {"ENGINE": "django.db.backends.dummy"}
    url = os.environ.get("DATABASE_URL")
    if not url:
        pragmas = "journal_mode=WAL", "synchronous=FULL", "recursive_triggers=ON"
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": folder / "ingrade.sqlite3",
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


def listed(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]
