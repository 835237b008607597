"""The server, as the watcher sees it."""

import json
import secrets
from collections.abc import Mapping, Sequence
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import quote, urlsplit

from ingrade.standards import InputError

_TIMEOUT = 120


class Unreachable(Exception):
    """No answer, or one that says to come back later."""


class Rejected(Exception):
    """The server won't take this file."""


class Server:
    """Redirects aren't followed, so the token goes to this address alone."""

    def __init__(self, address: str, token: str, line: str) -> None:
        try:
            self._url = urlsplit(address.rstrip("/"))
            self._port = self._url.port
        except ValueError:
            self._url = urlsplit("")
        if self._url.scheme not in ("http", "https") or not self._url.hostname:
            raise InputError("Give the server's address, as in --server https://qc.example.org.")
        if not (token.isascii() and token.isprintable() and token):
            raise InputError("Set INGRADE_TOKEN to an API token, or give --token-file.")
        self._token, self._line = token, line

    def check(self) -> None:
        self._ask("GET", f"lines/{quote(self._line, safe='')}")

    def send(self, name: str, content: bytes, fields: Sequence[tuple[str, str]]) -> dict[str, Any]:
        boundary = secrets.token_hex(16)
        head = f"--{boundary}\r\nContent-Disposition: form-data; name="
        text = "".join(f'{head}"{field}"\r\n\r\n{value}\r\n' for field, value in fields)
        safe = "".join(c if c.isprintable() and c not in '"\\' else "_" for c in name)
        text += f'{head}"file"; filename="{safe}"\r\n\r\n'
        body = b"".join(
            [text.encode(errors="replace"), content, f"\r\n--{boundary}--\r\n".encode()]
        )
        kind = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        return self._ask("POST", f"lines/{quote(self._line, safe='')}/imports", body, kind)

    def status(self, number: int) -> dict[str, Any]:
        return self._ask("GET", f"imports/{number}")

    def address_of(self, page: str) -> str:
        return f"{self._url.scheme}://{self._url.netloc}{page}"

    def _ask(
        self,
        method: str,
        path: str,
        body: bytes | None = None,
        more: Mapping[str, str] | None = None,
    ) -> dict[str, Any]:
        kind = HTTPSConnection if self._url.scheme == "https" else HTTPConnection
        connection = kind(str(self._url.hostname), self._port, timeout=_TIMEOUT)
        headers = {"Authorization": f"Bearer {self._token}", **(more or {})}
        try:
            connection.request(method, f"{self._url.path}/api/v1/{path}", body, headers)
            response = connection.getresponse()
            status, text = response.status, response.read()
        except (OSError, HTTPException) as error:
            raise Unreachable(str(error) or type(error).__name__) from None
        finally:
            connection.close()
        if status == 413:
            raise Rejected("It is larger than the server, or a proxy before it, takes.")
        try:
            answer = dict(json.loads(text))
        except (TypeError, ValueError):  # a proxy's page, or not InGrade at all
            raise Unreachable(f"it answers {status}, and not as InGrade does") from None
        if status < 300:
            return answer
        detail = str(answer.get("detail", status))
        if status == 401:
            raise InputError("The server doesn't accept the token.")
        if status == 403:
            raise InputError(f"The token may not import to this line. {detail}")
        if status == 404 and path.startswith("lines/"):
            raise InputError(f"The server has no line {self._line!r} that this token can see.")
        if status in (404, 422):
            raise Rejected(detail)
        raise Unreachable(f"it answers {status}: {detail}")
