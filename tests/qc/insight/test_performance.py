from dataclasses import replace

import pytest

from qc.actions.plans import propose_plan
from tests.cast import browser_of
from tests.qc.insight.lines import certified_line, plan_form, series

VERSION, FORM = "/lines/a/plan/1/performance/", "/lines/a/plan/new/performance/"


@pytest.fixture
def line(cast):
    return certified_line(cast)


def at(response, label, percent):
    return series(response, label)[response.context["chart"].x.index(percent)]


@pytest.mark.parametrize(
    ("break_rate", "percent", "simulated"), [("5", 0, 17), ("", 0, 29), ("1", 5, 135)]
)
def test_the_curves_meet_simulated_run_lengths(cast, line, break_rate, percent, simulated):
    page = browser_of(cast.inspector).get(VERSION, {"break_rate": break_rate})
    assert at(page, "Whole plan", percent) == pytest.approx(simulated, rel=0.03)
    assert at(page, "CUSUM alone", 0) == pytest.approx(150, rel=0.01)
    assert "own calculation" in page.text
    assert "E is normal with a COV of 11 %" in page.text
    assert "<del>" not in page.text


def test_the_form_is_set_against_the_version_in_force_and_nothing_is_stored(cast, line):
    page = browser_of(cast.manager).post(FORM, plan_form(line, cusum_limit="260,000"))
    assert at(page, "Its CUSUM (dots)", 0) == pytest.approx(150, rel=0.01)
    assert at(page, "CUSUM alone", 0) > 400
    assert "<del>151</del>" in page.text
    assert "version 1, which is in force" in page.text
    assert line.plans.count() == 1


def test_both_plans_are_tried_on_the_same_lumber(cast, line):
    page = browser_of(cast.manager).post(FORM, plan_form(line, cov="0.08"))
    assert series(page, "Whole plan") == series(page, "Plan in force (dots)")
    assert "COV of 8 %" in page.text


def test_the_approver_sees_what_a_proposal_changes(cast, line):
    lax = replace(line.plan_version().plan, retest_low=6)
    propose_plan(cast.manager, line, lax, reason="Fewer failed retests", after=1)
    page = browser_of(cast.inspector).get("/lines/a/plan/2/performance/")
    assert at(page, "Retest", -3) > at(page, "Retest in force (dots)", -3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"min_e": "1,600,000"}, "look reversed"),
        ({"sample_size": ""}, "Pieces in a sample:"),
        ({"break_rate": "nan"}, "Pieces that break"),
        ({"break_rate": "101"}, "Pieces that break"),
        ({"cov": "0.001", "cusum_limit": "1400000"}, "COV is too small"),
    ],
)
def test_bad_input_names_its_cause_and_shows_no_figure(cast, line, changes, words):
    page = browser_of(cast.manager).post(FORM, plan_form(line, **changes))
    assert words in page.text
    assert "<table" not in page.text


def test_others_find_nothing(cast, line):
    for actor in (cast.outsider, cast.stranger, cast.admin):
        browser = browser_of(actor)
        assert browser.get(VERSION).status_code == 404
        assert browser.post(FORM, plan_form(line)).status_code == 404
        assert browser.get("/lines/a/trends/").status_code == 404
