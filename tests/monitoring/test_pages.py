from datetime import date
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from derivation.models import DataSet
from ingrade.alerts.models import Alert
from ingrade.audit.models import ChainHead
from monitoring.models import Program
from tests.cast import api_of, browser_of, run_jobs
from tests.monitoring.agency import MOE, MOR
from tests.monitoring.lumber import lumber_csv

CELL = {"species": "Fir", "grade": "No.2", "size": "2x4", "properties": "mor"}


def file(content):
    return SimpleUploadedFile("tests.csv", content)


def test_a_program_is_seen_only_in_its_agency(cast, agency):
    agency.open().test(0.8)
    pages = ["", "rounds/1/", "trend/", "timeline/", "timeline/5/file/", "report.pdf", "data/"]
    routes = ["", "/rounds", "/rounds/1", "/timeline", "/trend"]
    for actor, status in ((cast.inspector, 200), (cast.stranger, 404), (cast.manager, 404)):
        browser, api = browser_of(actor), api_of(actor)
        assert {browser.get(agency.url + page).status_code for page in pages} == {status}
        assert {api.get(f"/api/v1/programs/{agency.pk}{r}").status_code for r in routes} == {status}
        assert ("Simulated pine" in browser.get("/monitoring/").text) == (status == 200)
        assert api.get("/api/v1/programs").json()["count"] == (status == 200)
    assert browser_of(cast.inspector).get("/monitoring/new/").status_code == 403


def test_a_refused_program_keeps_its_input_and_stores_nothing(cast):
    browser = browser_of(cast.engineer)
    for given, message in (
        ({"file": ""}, "Give one baseline"),
        ({"properties": "uts"}, "The baseline has no results for No.2 2x4 UTS"),
        ({"properties": "moe"}, "Monitor at least one strength"),
        ({"fb": "11"}, "lies from 50 to 6000 psi"),
        ({"span": "long"}, "a number"),
        ({"approved_on": "2199-01-01"}, "still to come"),
        ({"interval_years": "7"}, "over five years"),
    ):
        fields = CELL | {"file": file(lumber_csv(n=30)), "objectives": "Typed with care"} | given
        page = browser.post("/monitoring/new/", fields).text
        assert message in page
        assert "Typed with care" in page

    assert (Program.objects.count(), DataSet.objects.count()) == (0, 0)


def test_published_values_are_typed_in_the_user_s_units(cast):
    cast.engineer.user.units = "si"
    cast.engineer.user.save()
    fields = CELL | {"file": file(lumber_csv()), "fb": "6.0", "e": "9.65", "stated_for": "base"}
    browser_of(cast.engineer).post("/monitoring/new/", fields)

    published = {str(k): v for k, v in Program.objects.get().baselines.get().published().items()}
    assert published == pytest.approx({"No.2 2x12 MOR": 870.2, "No.2 2x12 MOE": 1_399_614}, abs=0.5)


def test_amending_is_recorded_and_a_stale_form_is_refused(cast, agency):
    browser = browser_of(cast.engineer)
    fields = {"edition": 0, "cells": MOR, "objectives": "First", "production": 900}
    browser.post(f"{agency.open().url}amend/", fields)
    page = browser.post(f"{agency.url}amend/", fields | {"objectives": "Second"})

    assert "Someone changed this" in page.text
    assert (agency.program.objectives, agency.program.cells) == ("First", [MOR])
    assert agency.program.entries.last().details["objectives"] == "First"


def test_the_trend_warns_before_the_action_level(cast, agency):
    agency.open()
    for year, level in ((2010, 1.0), (2014, 0.98)):
        agency.test(level, on=date(year, 1, 1))
    browser = browser_of(cast.inspector)
    assert "a trend needs three rounds" in browser.get(f"{agency.url}trend/").text
    with CaptureQueriesContext(connection) as fewer:
        browser.get(agency.url)
    count = len(fewer)

    agency.test(0.94, on=date(2018, 1, 1))

    alert = Alert.objects.get()
    assert (alert.kind, agency.state) == ("monitoring.trend", "routine")
    assert alert.summary.startswith(f"{MOR}: over 3 rounds the median changes by -0.77 % a year")
    for page in (alert.get_absolute_url(), f"{agency.url}trend/", f"{agency.url}timeline/"):
        assert "within the next cycle" in browser.get(page).text
    with CaptureQueriesContext(connection) as more:
        browser.get(agency.url)
    assert len(more) == count

    agency.add(lumber_csv(1.3, n=1), on=date(2019, 1, 1), reason="One strong piece")
    assert not Alert.objects.get().cause_gone


def test_users_text_stays_text(cast, agency):
    hostile = '<script>#read("x")</script>'
    agency.open(species=hostile, objectives=hostile).add(
        lumber_csv(0.8, region=hostile, mill=hostile)
    )
    agency.do("start_evaluation", note=hostile)
    browser = browser_of(cast.engineer)
    pages = [agency.url + page for page in ("", "rounds/1/", "timeline/", "respond/")]

    for page in ("/", *pages, Alert.objects.get().get_absolute_url()):
        assert hostile not in browser.get(page).text
    assert browser.get(f"{agency.url}report.pdf").content.startswith(b"%PDF")


def test_the_report_gives_the_verdict_and_the_record(cast, agency):
    agency.open().test(0.8)
    agency.do("start_evaluation", note="Look at the logs")
    content = browser_of(cast.inspector).get(f"{agency.url}report.pdf").content

    text = " ".join(" ".join(p.extract_text() for p in PdfReader(BytesIO(content)).pages).split())
    for said in ("DRAFT", "The action level is reached", "1,350 psi; published 1,700", "the logs"):
        assert said in text
    assert ChainHead.objects.get(organisation=cast.agency).hash in text


def test_a_program_runs_by_the_api_alone(cast):
    api = api_of(cast.engineer)
    fields = {"species": "Fir", "cells": [MOR, MOE], "file": file(lumber_csv(without=["grade"]))}
    opened = api.post("/api/v1/programs", fields).json()
    home = f"/api/v1/programs/{opened['id']}"
    terms = {"edition": 0, "production": 1200, "approved_on": "2024-02-29"}
    amended = api.patch(home, terms, "application/json").json()
    assert (amended["pieces"], amended["due"][0]["due_on"]) == (60, "2029-02-28")
    values = {"published": {MOR: 1700}, "source": "The rules"}
    assert api.post(f"{home}/values", values, "application/json").status_code == 201

    short = api.post(f"{home}/data", {"file": file(lumber_csv(n=30)), "close": True})
    assert (short.status_code, short.json()["errors"][0]["field"]) == (422, "reason")
    added = api.post(f"{home}/data", {"file": file(lumber_csv(0.8)), "close": True})
    assert (added.status_code, added.json()["pending"]) == (201, True)
    run_jobs()

    found = api.get(f"{home}/rounds/1").json()
    assert (found["decided_shifted"], found["cells"][0]["implied"]["value"]) == (True, 1350)
    assert "start-evaluation" in api.get(home).json()["allowed"]
    assert api.get(f"{home}/timeline").json()["items"][-1]["after"] == "action_level"
    assert api.post(f"{home}/plan-round", {"piece": 1}, "application/json").status_code == 422
