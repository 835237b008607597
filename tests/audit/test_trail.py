import hashlib
import html
import re
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ingrade.audit.models import ChainHead, Event
from ingrade.facts import guards
from tests.cast import api_of, browser_of
from tests.qc.mill import Mill, shift

RECORDED, CORRECTED = "sample.recorded", "sample.corrected"


@pytest.fixture
def mill(cast, time_machine):
    """A sample is recorded at 22:30 on March 1 in Vancouver, and corrected an hour into the 2nd."""
    time_machine.move_to(datetime(2025, 2, 1, tzinfo=UTC))
    mill = Mill(cast)
    Mill(cast, "east", plant=cast.other_plant)
    time_machine.move_to(datetime(2025, 3, 2, 6, 30, tzinfo=UTC))
    first = mill.test(shift(0), note="<script>alert(1)</script>")
    time_machine.move_to(datetime(2025, 3, 2, 9, tzinfo=UTC))
    mill.sample = mill.correct(first, by=cast.manager)
    return mill


def actions(response):
    return [row.event.action for row in response.context["rows"]]


def test_it_is_browsed_by_record_person_and_the_plants_own_day(cast, mill):
    browser, api = browser_of(cast.inspector), api_of(cast.inspector)
    page = browser.get(mill.sample.get_absolute_url()).text
    link = html.unescape(re.search(r'href="/audit/\?([^"]+)"', page)[1])
    opened = ["line.opened", "plan.approved", "line.created"]

    for query, expected in [
        (link, [CORRECTED, RECORDED]),
        (f"record=qc.line:{mill.pk}&first=2025-02-02", [CORRECTED, RECORDED]),
        ("person=manager", [CORRECTED]),
        ("first=2025-03-01&last=2025-03-01", [RECORDED]),
        ("first=2025-03-02", ["token.issued", CORRECTED]),
        ("record=nothing", []),
    ]:
        assert actions(browser.get(f"/audit/?{query}")) == expected
        items = api.get(f"/api/v1/audit/events?{query}").json()["items"]
        assert [item["action"] for item in items] == expected
        assert all(hashlib.sha256(i["text"].encode()).hexdigest() == i["hash"] for i in items)
    assert actions(browser.get(f"/audit/?record=qc.line:{mill.pk}"))[2:] == opened
    assert "before the first day" in browser.get("/audit/?first=2025-03-02&last=2025-03-01").text

    event = Event.objects.get(action=RECORDED)
    for text in (browser.get("/audit/").text, browser.get(f"/audit/{event.pk}/").text):
        assert ("<script>alert" in text, "&lt;script&gt;alert" in text) == (False, True)


def test_others_see_no_event_record_or_person(cast, mill):
    event, record = Event.objects.get(action=RECORDED), f"record=qc.line:{mill.pk}"
    for other in (cast.outsider, cast.stranger, cast.admin):
        browser = browser_of(other)
        assert browser.get(f"/audit/{event.pk}/").status_code == 404
        for query in ("", record):
            assert not re.search(
                "west-1650|manager|West mill", browser.get(f"/audit/?{query}").text
            )
        assert api_of(other).get(f"/api/v1/audit/events?{record}").json()["count"] == 0
        assert not api_of(other).get(f"/api/v1/audit/heads/{event.hash}").json()["matches"]


def test_a_longer_page_takes_no_more_queries(cast, mill, django_assert_num_queries):
    browser = browser_of(cast.inspector)
    with CaptureQueriesContext(connection) as short:
        browser.get("/audit/")
    count = len(short)
    for number in range(1, 4):
        mill.test(shift(number), check=False)
    with django_assert_num_queries(count):
        browser.get("/audit/")


def test_a_printed_head_matches_until_an_earlier_event_changes(cast, mill):
    head, browser = ChainHead.objects.get(organisation=cast.company), browser_of(cast.inspector)
    printed = {"head": f"Audit chain of Company, event 6: {head.hash[:30]}\n{head.hash[30:]}"}
    mill.test(shift(1))
    assert "Company is unchanged up to event" in browser.get("/audit/head/", printed).text
    assert "has 64 digits" in browser.get("/audit/head/", {"head": "abc"}).text

    guards.lift(connection)
    Event.objects.filter(action=RECORDED).update(text="{}")

    assert "Company is broken at or before" in browser.get("/audit/head/", printed).text
    found = api_of(cast.inspector).get(f"/api/v1/audit/heads/{head.hash}").json()
    assert (found["matches"], found["sequence"], len(found["faults"])) == (False, head.sequence, 1)
