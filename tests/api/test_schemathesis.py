"""Schemathesis against our own schema, at each step of the stories.

A route is tried just before its story's request, so its ids are real and its record is in the
state that takes the request. Some cases are generated whole. The others are that sound request
with one generated or awkward value in it, and so reach the action.

INGRADE_FUZZ=60 makes a long run of so many cases a route, in every story, with the jobs that they
start and with input that breaks the schema. The number is also the seed.
"""

import os
import random
import traceback
from collections import Counter
from dataclasses import replace
from functools import partial

import pytest
import requests
import schemathesis
from django.core.wsgi import get_wsgi_application
from django.db import connection, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.errors import FailureGroup
from schemathesis.specs.openapi import checks

from ingrade.jobs.models import Job
from tests.api.stories.every import STORIES
from tests.api.tour import operations
from tests.cast import run_jobs

IS_LONG = "INGRADE_FUZZ" in os.environ
CASES = int(os.environ.get("INGRADE_FUZZ", "2"))
MODES = list(schemathesis.GenerationMode) if IS_LONG else [schemathesis.GenerationMode.POSITIVE]
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
AWKWARD = [
    *(None, True, [], {}, [None], [[]], "", " ", "\0", "\ud800", "x" * 5000, "İß\n%s{0}", "nan"),
    *(0, -1, 0.5, 1e-320, 1e-9, 1e9, 2**31, 2**63 - 1, 1e18, 10**400, float("nan"), float("inf")),
    *("0001-01-01", "9999-12-31", "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-12:00"),
]


def with_one(sound, other, rng):
    """`sound`, with one value at any depth taken from `other`, or else an awkward one."""
    if isinstance(sound, list) and sound and rng.random() < 0.8:
        inner = other[0] if isinstance(other, list) and other else None
        return [with_one(sound[0], inner, rng), *sound[1:]]
    others = other if isinstance(other, dict) else {}
    if isinstance(sound, dict) and (keys := sorted({*sound, *others}, key=str)):
        key = rng.choice(keys)
        return sound | {key: with_one(sound.get(key), others.get(key), rng)}
    return other if other is not None and rng.random() < 0.4 else rng.choice(AWKWARD)


def as_fields(value):
    if isinstance(value, dict):
        return {as_fields(name): as_fields(each) for name, each in value.items()}
    if isinstance(value, list):
        return [as_fields(str(each)) for each in value]
    return value if isinstance(value, bytes) else str(value).encode(errors="replace").decode()


class Fuzzer:
    def __init__(self):
        self.schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", get_wsgi_application())
        self.tried, self.answers, self.faults = set(), Counter(), {}

    def __call__(self, step):
        self.tried.add(step.operation)
        rng = random.Random(f"{CASES} {step.operation}")
        cases = self.generated(step, rng)
        has_input = step.body or any(case.query for case in cases)
        for case in cases[1:] if has_input or IS_LONG else ():  # the first is the simplest
            self.attempt(replace(step, body=case), partial(self.call, case, step.token))
            for _ in range((4 if IS_LONG else 2) if step.body else 0):
                body = with_one(step.body, case.body, rng)
                odd = replace(step, body=as_fields(body) if step.is_form else body)
                self.attempt(odd, partial(self.send, case, odd))
        answer = step.send()
        if not answer.streaming:
            self.check(cases[0], answer)
        return answer

    def generated(self, step, rng):
        operation, cases = self.schema.find_operation_by_id(step.operation), []
        real = {name: str(value) for name, value in step.route.kwargs.items()}

        @seed(rng.random())
        @settings(max_examples=CASES, phases=[Phase.generate], suppress_health_check=HealthCheck)
        @given(st.one_of(operation.as_strategy(mode, path_parameters=real) for mode in MODES))
        def draw(case):
            cases.append(case)

        draw()
        return cases

    def call(self, case, token):
        response = case.call(headers={"Authorization": f"Bearer {token}"})
        case.validate_response(response, CHECKS)
        return response.status_code

    def send(self, case, step):
        return self.check(case, step.send())

    def check(self, case, answer):
        headers = {name.lower(): [value] for name, value in answer.items()}
        request = requests.Request(case.method, "http://localhost/").prepare()
        response = schemathesis.Response(
            answer.status_code, headers, answer.getvalue(), request, elapsed=0, verify=False
        )
        case.validate_response(response, CHECKS)
        return answer.status_code

    def attempt(self, step, send):
        """It is undone, so that the story can go on."""
        with transaction.atomic():
            try:
                self.answers[status := send()] += 1
                if IS_LONG and status < 300 and step.method != "GET":
                    run_jobs()
                    errors = list(Job.objects.exclude(error="").values_list("error", flat=True))
                    assert not errors, errors
            except (Exception, FailureGroup) as fault:
                where = traceback.extract_tb(fault.__traceback__)[-1]
                said = f"{fault!r:.900}\n{step.path} {step.body!a:.700}"
                self.faults.setdefault(f"{step.operation} {where.filename}:{where.lineno}", said)
            transaction.set_rollback(True)


@pytest.mark.slow
def test_no_request_to_any_route_fails_the_server_or_its_schema(tour, monkeypatch):
    # Requests run on the test's own connection, which their end would close.
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    tour.first_time = fuzzer = Fuzzer()
    for story in STORIES.values():
        if IS_LONG:
            tour.visited.clear()
        with transaction.atomic():
            story(tour)
            transaction.set_rollback(True)

    print(sorted(fuzzer.answers.items()))
    if fuzzer.faults:
        pytest.fail("\n\n".join(f"{key}\n{said}" for key, said in fuzzer.faults.items()), False)
    assert fuzzer.tried == set(operations())
    assert fuzzer.answers[404] < fuzzer.answers.total() / 10
