"""Every address in routes.txt, asked for by everyone. Each request is rolled back.

A write goes with an empty body here. tests/api sends outsiders the valid ones.
"""

import re
from dataclasses import dataclass
from pathlib import Path

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection, transaction
from django.test import RequestFactory
from django.urls import URLResolver, get_resolver, resolve

from ingrade.accounts.actors import Actor
from ingrade.setup.actions.tokens import issue_token
from ingrade.ui.admin import site
from tests.cast import browser_of
from tests.security.world import MARKS, PEOPLE, build, people_in, rows

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS")
# Who may open the first record of each table in the admin.
TABLES = {
    "admins": "qc.Grade",
    "director+host": "qc.Machine qc.Line accounts.Plant",
    "director": "qc.Sample qc.Lot alerts.Alert",
    "host": "accounts.Organisation accounts.User accounts.Membership",
    "none": "monitoring.Program monitoring.Entry derivation.DataSet derivation.Derivation",
}
_INLINE = re.compile(r'<script(?![^>]*(?:src=|application/json))|<style|<[^<>]+ (?:style|on\w+)="')
_WRITE = re.compile(r'(?:INSERT|UPDATE|DELETE)(?![^(]*"django_session")')


def listed(records):
    text = Path(__file__).with_name("routes.txt").read_text()
    for line in re.sub(r"#.*|\n +", " ", text).splitlines():
        if line.strip():
            who, prefix, *words = line.split()
            for word in words:
                yield (prefix if word == "." else prefix + word).format_map(records), who
    for who, labels in TABLES.items():
        for label in labels.split():
            table, first = f"/admin/{label.lower().replace('.', '/')}/", rows(label).first()
            is_changed = hasattr(site.get_model_admin(type(first)), "add_page")
            yield from [(table, "admins"), (f"{table}{first.pk}/", "admins")]  # a bare redirect
            yield f"{table}add/", "admins" if is_changed else "none"
            yield f"{table}{first.pk}/change/", who
            yield from ((f"{table}{first.pk}/{page}/", "none") for page in ("history", "delete"))


def routes_in(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).removeprefix("^")
        is_nested = isinstance(pattern, URLResolver)
        yield from routes_in(pattern.url_patterns, route) if is_nested else [route]


@dataclass
class Answer:
    status: int
    text: str
    headers: object
    writes: list

    @property
    def lets_in(self):
        # The admin answers "no such record" and "not for you" by sending the browser elsewhere.
        away = re.match(r"/accounts/login/\?|/admin/login/\?", self.headers.get("Location", ""))
        return not away and self.status not in (401, 403, 404, 405, 422)


class Visitors:
    def __init__(self, users):
        self.handler, self.logins = WSGIHandler(), {"nobody": ({}, {})}
        for name, user in users.items():
            cookie = f"sessionid={browser_of(Actor(user)).session.session_key}"
            token = issue_token(Actor.system(), user, "Walk")
            self.logins[name] = {"Cookie": cookie}, {"Authorization": f"Bearer {token}"}

    def ask(self, name, method, address):
        is_api, writes = address.startswith("/api/"), []
        body = ("{}", "application/json") if is_api else ("", "text/plain")
        request = RequestFactory().generic(
            method, address, *body, headers=self.logins[name][is_api]
        )
        request._dont_enforce_csrf_checks = True

        def watch(execute, sql, *args):
            writes.extend([sql[:60]] if _WRITE.match(sql) else [])
            return execute(sql, *args)

        with transaction.atomic(), connection.execute_wrapper(watch):
            response = self.handler.get_response(request)
            content = response.getvalue()
            transaction.set_rollback(True)
        if file := getattr(response, "file_to_stream", None):
            file.close()
        if re.fullmatch(r"/admin/.+/change/", address) and response.get("Location") == "/admin/":
            response.status_code = 404  # the admin's way to say so
        return Answer(response.status_code, content.decode("latin-1"), response.headers, writes)


def faults_in(answer, name, address, allowed, hidden):
    if answer.status >= 500 and address != "/healthz":  # no worker runs here
        yield "fails"
    if answer.lets_in and name not in allowed:
        yield "is let in"
    if answer.writes and (name == "reader" or name not in allowed):
        yield f"runs {answer.writes[0]}"
    for mark in set(hidden.findall(answer.text)):
        if mark not in address and not (name in allowed and address.startswith("/join/")):
            yield f"is shown {mark!r}"
    if "default-src 'self'" not in answer.headers.get("Content-Security-Policy", ""):
        yield "gets no policy"
    if "html" in answer.headers.get("Content-Type", "") and (tag := _INLINE.search(answer.text)):
        yield f"gets inline code: {tag[0]}"


@pytest.mark.slow
def test_each_route_lets_in_and_shows_only_what_it_should(transactional_db, settings):
    settings.API_RATE = 0
    users, records = build()
    addresses = list(listed(records))
    known = {resolve(address.partition("?")[0]).route for address, _ in addresses}
    unknown = set(routes_in(get_resolver().url_patterns)) - known
    assert not unknown, f"Add to routes.txt, or to TABLES: {sorted(unknown)}"

    visitors, faults = Visitors(users), []
    hidden = {
        name: re.compile("|".join(m for m, who in MARKS.items() if name not in people_in(who)))
        for name in PEOPLE
    }
    seen = set()
    for address, who in addresses:
        allowed, let_in = people_in(who), set()
        for method in METHODS:
            for name in PEOPLE:
                if method == "HEAD" and name not in {"outsider", "nobody"} - allowed:
                    continue  # it is a GET again
                answer = visitors.ask(name, method, address)
                for fault in faults_in(answer, name, address, allowed, hidden[name]):
                    faults.append(f"{method} {address}: {name} {fault} ({answer.status})")
                seen |= {mark for mark in MARKS.keys() - seen if re.search(mark, answer.text)}
                if answer.lets_in:
                    let_in.add(name)
                if answer.status == 405:
                    break
        # Or a mistake in the table, such as a record that isn't there, would pass for a refusal.
        is_api = address.startswith("/api/")
        is_api_write = is_api and visitors.ask("host", "GET", address).status == 405
        if not is_api_write and (shut_out := allowed - let_in):
            faults.append(f"{address}: shuts out {sorted(shut_out)}")

    assert not faults, "\n".join(faults)
    assert seen == {mark for mark, who in MARKS.items() if who != "none"}
