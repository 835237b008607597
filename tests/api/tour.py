"""Goes through the API as its users, and tries on each step what must hold for every route."""

import json
import re
from dataclasses import dataclass
from functools import cache
from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import resolve

from config.api import api
from ingrade.accounts.actors import Actor
from ingrade.accounts.models import Role
from ingrade.audit.models import Event
from ingrade.setup.actions.tokens import issue_token
from tests.cast import run_jobs

ROOT = "/api/v1"


@cache
def operations():
    """Each one's method and path, by its id."""
    paths = api.get_openapi_schema()["paths"]
    return {
        details["operationId"]: (method.upper(), path)
        for path, methods in paths.items()
        for method, details in methods.items()
    }


@dataclass
class Step:
    token: str
    method: str
    path: str
    body: dict | None = None
    is_form: bool = False  # then a value that is bytes is a file
    key: str = ""

    @property
    def route(self):
        return resolve(ROOT + self.path.partition("?")[0])

    @property
    def operation(self):
        wanted = self.method, "/" + re.sub(r"<(?:[^:>]+:)?(\w+)>", r"{\1}", self.route.route)
        return next(name for name, place in operations().items() if place == wanted)

    def send(self, token=None):
        headers = {"Authorization": f"Bearer {token or self.token}", "Idempotency-Key": self.key}
        client, path = Client(headers=headers), ROOT + self.path
        if self.is_form:
            form = {
                name: SimpleUploadedFile("tests.csv", value) if isinstance(value, bytes) else value
                for name, value in self.body.items()
            }
            return client.post(path, form)
        body = "" if self.body is None else json.dumps(self.body, default=str)
        return client.generic(self.method, path, body, "application/json")


class Caller:
    """Each method returns the JSON, or a file's bytes, and checks the status."""

    def __init__(self, tour, actor, **limits):
        self.tour, self.token = tour, issue_token(Actor.system(), actor.user, "tests", **limits)

    def get(self, path, status=200):
        return self.tour.take(Step(self.token, "GET", path), status)

    def items(self, path):
        return self.get(path)["items"]

    def post(self, path, status=201, /, **body):
        return self.tour.take(Step(self.token, "POST", path, body), status)

    def upload(self, path, status=201, /, **form):
        return self.tour.take(Step(self.token, "POST", path, form, is_form=True), status)

    def patch(self, path, status=200, /, **body):
        return self.tour.take(Step(self.token, "PATCH", path, body), status)

    def delete(self, path, status=204):
        return self.tour.take(Step(self.token, "DELETE", path), status)


class Tour:
    def __init__(self, cast):
        self.cast, self.visited = cast, set()
        cast.reviewer = cast.add("reviewer", Role.ENGINEER, cast.agency)
        for name in ("operator", "manager", "inspector", "engineer", "reviewer", "admin"):
            setattr(self, name, Caller(self, getattr(cast, name)))
        self._others = [Caller(self, cast.stranger), Caller(self, cast.outsider)]
        self._reader = Caller(self, cast.reader)

    def take(self, step, status):
        is_first = status < 400 and step.operation not in self.visited
        if is_first:
            self.visited.add(step.operation)
        response = self.first_time(step) if is_first else step.send()
        content = response.getvalue()
        assert response.status_code == status, (step.path, content)
        if step.method != "GET":
            run_jobs()
        return json.loads(content) if content and "json" in response["Content-Type"] else content

    def first_time(self, step):
        """Outsiders get nothing, a reader can't write, and a write sent twice takes effect once."""
        for other in self._others if step.route.kwargs else ():
            answer = step.send(other.token)
            assert answer.status_code in (403, 404) or answer.json()["matches"] is False
        if step.method == "GET":
            return step.send()
        # An id in the body that isn't the reader's to choose is a 422.
        assert step.send(self._reader.token).status_code in (403, 404, 422), step
        step.key = str(uuid4())
        first, events, again = step.send(), Event.objects.count(), step.send()
        assert (again.status_code, again.content) == (first.status_code, first.content)
        assert again.get("Idempotent-Replayed") == "true", first.content
        assert Event.objects.count() == events
        return first


def fields(error):
    return [each["field"] for each in error["errors"]]
