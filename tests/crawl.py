"""The pages that a user reaches by following links, one for each route."""

import re
from collections import deque
from html import unescape
from urllib.parse import urljoin, urlsplit

from django.conf import settings
from django.urls import resolve

_LINK = re.compile(r'<a\b[^>]*?\bhref="([^"#]+)')


def pages_of(client, tries=2):
    """Yields a route's name, the address and its answer. A route that serves several kinds of
    record, as a line's page does, gets up to `tries` addresses."""
    waiting, seen = deque(["/"]), {"home": {"/"}}
    while waiting:
        url = waiting.popleft()
        answer = client.get(url)
        assert answer.status_code in (200, 302), f"{url} is linked, but gives {answer.status_code}"
        if answer.status_code != 200 or "html" not in answer["Content-Type"]:
            continue
        yield resolve(urlsplit(url).path).view_name, url, answer
        for href in _LINK.findall(answer.text):
            link = urljoin(url, unescape(href))
            parts = urlsplit(link)
            if parts.scheme or parts.path.startswith((settings.STATIC_URL, "/admin/", "/api/")):
                continue
            paths = seen.setdefault(resolve(parts.path).view_name, set())
            if len(paths) < tries and parts.path not in paths:
                paths.add(parts.path)
                waiting.append(link)
