"""Chromium against a live server with its job threads.

    def test_lines(cast, visit, expect):
        page = visit(cast.operator, "/lines/")
        expect(page.get_by_role("heading", name="Lines")).to_be_visible()

Jobs run by themselves, so wait for their results with `expect`. A console error, a page error, a
failed asset, a 5xx answer or a request to another host fails the test.
"""

import re
import shutil
from pathlib import Path

import pytest
from django.conf import settings
from django.db import connections

from ingrade.jobs.threads import job_threads
from tests.live import serving

_PATIENCE_MS = 15_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker("browser")


@pytest.fixture(scope="session")
def playwright_api():
    return pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")


@pytest.fixture(scope="session")
def chromium_path(playwright_api):
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    return path or pytest.skip("Chromium is not on PATH")


@pytest.fixture
def expect(playwright_api):
    """Playwright's `expect`, so that a test file imports without Playwright."""
    playwright_api.expect.set_options(timeout=_PATIENCE_MS)
    return playwright_api.expect


@pytest.fixture
def site(transactional_db):
    """The address of a live server, which has stopped by the time the database is flushed."""
    with job_threads(), serving() as address:
        yield address


@pytest.fixture
def browser(playwright_api, chromium_path, site, monkeypatch):
    # Playwright keeps an event loop in this thread, so Django takes the test for async code and
    # gives it a connection of its own. Both end with the test, so no other test is affected.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with playwright_api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=chromium_path, args=_QUIET)
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def page_faults():
    """What went wrong in the browser. A test that causes a fault checks this list and clears it."""
    faults = []
    yield faults
    assert not faults


@pytest.fixture
def visit(page_faults, browser, site):
    """`visit(actor, path)` gives a page in a new browser profile; with no actor, logged out."""
    from tests.cast import browser_of

    def open_page(actor=None, path="/", **options):
        options.setdefault("viewport", {"width": 1280, "height": 900})
        context = browser.new_context(base_url=site, **options)
        context.set_default_timeout(_PATIENCE_MS)
        _watch(context, site, page_faults)
        if actor:
            name = settings.SESSION_COOKIE_NAME
            session = browser_of(actor).cookies[name].value
            context.add_cookies([{"name": name, "value": session, "url": site}])
        page = context.new_page()
        page.goto(path)
        return page

    return open_page


def _watch(context, site, faults):
    def on_console(message):
        # Chromium also logs a page's own 403 or 404, which `on_response` judges instead.
        if message.type == "error" and "the server responded with a status" not in message.text:
            faults.append(f"Console error: {message.text}")

    def on_response(response):
        if response.status >= (500 if response.request.is_navigation_request() else 400):
            faults.append(f"{response.status} from {response.url}")

    def refuse(route):
        faults.append(f"Request to another host: {route.request.url}")
        route.abort()

    context.on("console", on_console)
    context.on("response", on_response)
    context.on("weberror", lambda thrown: faults.append(f"Page error: {thrown.error}"))
    # A pattern is matched outside Python, which a function would ask about every request.
    context.route(re.compile(f"^(?!{re.escape(site)}/)"), refuse)
