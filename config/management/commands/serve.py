import gc
import logging
import signal
import sys
from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver
from waitress.server import create_server

from ingrade.jobs.threads import job_threads
from ingrade.setup.first_run import welcome_path
from ingrade.standards import InputError

logger = logging.getLogger(__name__)

_EVERY_ADDRESS = ("0.0.0.0", "::")
_MAX_REQUEST = 512 * 1024 * 1024


class Command(BaseCommand):
    help = "Migrate and serve. With no REDIS_URL, also run jobs and schedules."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        if not 1 <= port <= 65535:
            raise InputError("--port must be from 1 to 65535.")
        name = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(name)
        settings.PUBLIC_URL = settings.PUBLIC_URL or f"http://{name}:{port}"
        try:
            server = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                max_request_body_size=_MAX_REQUEST,
                **_proxy_options(),
            )
        except (OSError, ValueError) as error:
            raise InputError(f"Can't listen on {host} port {port}: {error}.") from None
        # Only once the port is ours: an older version may still be serving this database on it.
        call_command("migrate", verbosity=0)
        _ = get_resolver().url_patterns  # so that the first request doesn't pay for the imports
        logging.captureWarnings(True)
        _warn_of_weak_settings()
        gc.freeze()  # or each full collection walks all those modules, and stalls a request
        # Each query gives up the interpreter, and behind a busy job waits this long to get it back.
        sys.setswitchinterval(0.001)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with nullcontext() if settings.REDIS_URL else job_threads():
            self._announce(f"http://{name}:{port}")
            connection.close()
            server.run()

    def _announce(self, address: str) -> None:
        text = f"InGrade is at {address}/ (Ctrl+C stops it)"
        if path := welcome_path():
            text += f"\nCreate the first administrator at {address}{path}"
        self.stdout.write(text)  # at once, for a script that waits for the first line
        self.stdout.flush()


def _proxy_options() -> dict[str, Any]:
    if not settings.TRUSTED_PROXY:
        return {}
    headers = {"x-forwarded-proto", "x-forwarded-for"}
    return {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": headers}


def _warn_of_weak_settings() -> None:
    if settings.PUBLIC_URL.startswith("https:") and not settings.TRUSTED_PROXY:
        logger.warning("PUBLIC_URL is https, but without TRUSTED_PROXY cookies aren't kept to it.")
    if len(settings.SECRET_KEY) < 50:
        logger.warning("SECRET_KEY should have 50 random characters or more.")
