import csv
from dataclasses import replace
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from qc.actions.plans import approve_plan, propose_plan
from qc.actions.samples import void_sample
from qc.insight import record
from tests.cast import browser_of
from tests.qc.insight.lines import START, certified_line, checked, daily, load, series

TRENDS = "/lines/a/trends/"
SAGGING = [1470] * 8  # over the CUSUM's reference, so it never signals


@pytest.fixture
def line(cast):
    return certified_line(cast)


def is_warned(cast):
    return "Early warning." in browser_of(cast.operator).get("/lines/a/").text


def test_a_warning_shows_with_the_verdict_and_holds_nothing(cast, line):
    line = daily(cast, line, SAGGING)
    page = browser_of(cast.operator).get("/lines/a/live/").text
    assert "2.0 % under the grade" in page
    assert "A warning holds nothing" in page
    assert (line.status, line.episodes.count()) == ("in_control", 0)


def test_there_is_no_warning_while_checks_lag_or_after_a_signal(cast, line):
    daily(cast, line, SAGGING, check=False)
    assert not is_warned(cast)
    assert "No early warning" not in browser_of(cast.operator).get(TRENDS).text
    checked(line)
    assert is_warned(cast)
    assert daily(cast, line, [1250], day=8).status == "suspect"
    assert not is_warned(cast)


def test_a_void_or_a_passed_qualification_ends_the_warning(cast, line):
    line = daily(cast, line, SAGGING)
    void_sample(cast.operator, line.samples.first(), "Another grade")
    checked(line)
    assert not is_warned(cast)
    daily(cast, line, [1470], day=8)
    assert is_warned(cast)
    assert (
        daily(cast, line, [1600], day=9, pieces=53, purpose="qualification").status == "in_control"
    )
    assert not is_warned(cast)
    daily(cast, line, [1700], day=10)
    assert series(browser_of(cast.reader).get(TRENDS), "EWMA")[-2:] == [1.47, 1.7]


def test_the_cost_does_not_grow_with_the_history(cast, line):
    def cost():
        with CaptureQueriesContext(connection) as warning:
            record.current_warnings(line)
        pieces = next(query["sql"] for query in warning if "qc_piece" in query["sql"])
        with CaptureQueriesContext(connection) as page:
            browser.get(TRENDS, {"first": ""})
        return len(warning), pieces.count(","), len(page)

    browser = browser_of(cast.reader)
    daily(cast, line, [1600] * 70)
    short = cost()
    daily(cast, line, [1600] * 400, day=70)
    assert cost() == short


def test_the_average_carries_into_the_period_shown(cast, line):
    daily(cast, line, [1700] * 60 + [1500] * 3)
    page = browser_of(cast.reader).get(TRENDS, {"first": "2021-03-02", "last": "2021-03-03"})
    assert series(page, "EWMA") == pytest.approx([1.5 + 0.2 * 0.8, 1.5 + 0.2 * 0.64])
    assert series(page, "2 SE under")[0] == pytest.approx(1.5 - 2 * 0.165 / 5**0.5, abs=1e-5)
    [(_, strength, _)] = page.context["strengths"]
    assert strength.pieces == 10


def test_each_warning_is_marked_on_its_own_chart(cast, line):
    daily(cast, line, [*SAGGING, 1700])
    page = browser_of(cast.reader).get(TRENDS)
    ewma, runs, cov = (pane.series[-1].values for pane in page.context["chart"].panes)
    assert ewma == runs == [*[None] * 7, 1.47, None]
    assert not any(cov)
    assert "Samples that left a warning: 1 of 9" in page.text


def test_samples_keep_the_plan_that_judged_them(cast, line):
    line = daily(cast, line, [1600] * 3)
    larger = replace(line.plan_version().plan, sample_size=8, e=1_550_000)
    approve_plan(cast.inspector, propose_plan(cast.manager, line, larger, reason="More", after=1))
    now = (timezone.now() + timedelta(seconds=30)).isoformat()
    load(cast, checked(line), "tested_at,moe,broke", [f"{now},1650000,no"] * 8)
    page = browser_of(cast.reader).get(TRENDS, {"first": ""})
    assert page.context["chart"].panes[0].series[1].values == [1.5, 1.5, 1.5, 1.55]
    assert page.context["strengths"][0][1].pieces == 23


def test_real_proof_loads_give_the_censored_fit_of_r(cast, line, reference):
    with (reference / "lumber-2x4/proof-loaded.csv").open() as file:
        rows = [
            f"{(START + timedelta(days=n // 5)).isoformat()},{row['mor']},{row['broke']},1600000"
            for n, row in enumerate(csv.DictReader(file))
        ]
    load(cast, line, "tested_at,mor,broke,moe", rows)  # the E is a stand-in
    page = browser_of(cast.inspector).get(TRENDS)
    [(_, strength, _)] = page.context["strengths"]
    assert strength.pieces == 87
    assert strength.p05 == pytest.approx(3442.6, abs=1)  # stresses are stored in whole psi
    assert "appears to be under 2.1 Fb" in page.text


def test_tension_is_judged_apart_against_ft(cast):
    line = certified_line(cast, "M-14")
    load(cast, line, "tested_at,mode,broke", [f"{START.isoformat()},tension,no"] * 30)
    daily(cast, line, [1800], day=1)
    page = browser_of(cast.reader).get(TRENDS)
    found = [(s.required, s.pieces, s.finding) for _, s, _ in page.context["strengths"]]
    assert found == [(3780, 5, "unproven"), (2100, 30, "meets")]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({}, "No full routine sample"),
        ({"first": "2021-02-01", "last": "2021-01-01"}, "ends before it begins"),
        ({"last": "9999-12-31"}, "valid date"),
    ],
)
def test_an_empty_or_impossible_period_says_so(cast, line, query, words):
    assert words in browser_of(cast.reader).get(TRENDS, query).text
