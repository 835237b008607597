"""Every decision in every state, by page and by API. What is allowed is written out here."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from ingrade.audit.chain import breaks
from ingrade.standards.d1990.lifecycle import State
from monitoring.decisions import DECISIONS
from tests.cast import api_of, browser_of, run_jobs
from tests.monitoring.agency import sound_arguments, undone
from tests.monitoring.lumber import lumber_csv

REASSESS = {"start_reassessment": "reassessment"}
ALLOWED = {
    "routine": {"plan_round": "step_1", "retire": "retired", **REASSESS},
    "retired": {},
    "step_1": {"close_round": "step_1_closed"},
    "step_1_closed": {},
    "action_level": {"plan_round": "step_2", "start_evaluation": "evaluation", **REASSESS},
    "step_2": {"close_round": "step_2_closed"},
    "step_2_closed": {},
    "confirmed": {"start_evaluation": "evaluation", **REASSESS},
    "evaluation": {"respond": "confirmation", **REASSESS},
    "confirmation": {"close_round": "confirmation_closed"},
    "confirmation_closed": {},
    "remedied": {"resolve": "routine", "respond": "confirmation", **REASSESS},
    "reassessment": {"close_round": "reassessment_closed"},
    "reassessment_closed": {},
    "no_difference": {"end_unchanged": "routine", "derive": "derived", **REASSESS},
    "different": {"derive": "derived", **REASSESS},
    "derived": {"submit_values": "submitted", "derive": "derived", **REASSESS},
    "submitted": {"approve_values": "routine", "return_values": "returned"},
    "returned": {"submit_values": "submitted", "derive": "derived", **REASSESS},
}
MOVES = [kind for kind in DECISIONS if not kind.endswith("_results")]


def through_a_round(agency, level):
    agency.test(level, close=False)
    yield
    DECISIONS["close_round"].act(agency.engineer, agency.program)
    yield
    run_jobs()
    yield


def every_state(agency):
    """Stops in each. Open rounds have their data, and the new values are lower."""
    agency.open()
    yield
    with undone():
        agency.do("retire")
        yield
    yield from through_a_round(agency, 0.8)
    yield from through_a_round(agency, 0.8)
    agency.do("start_evaluation")
    yield
    agency.do("respond")
    yield from through_a_round(agency, 1)
    agency.do("start_reassessment")
    with undone():
        agency.test(1)
        yield
    yield from through_a_round(agency, 0.8)
    agency.do("derive")
    agency.second_engineer_approves()
    yield
    agency.do("submit_values")
    yield
    agency.do("return_values")
    yield


def by_page(cast):
    browser = browser_of(cast.engineer)

    def post(agency, kind):
        fields = sound_arguments(kind)
        if kind == "respond":
            fields["acceptable_range"] = 5
        if kind == "start_reassessment":
            fields["matrix"] = agency.program.cells
        return browser.post(f"{agency.url}{DECISIONS[kind].slug}/", fields).status_code == 302

    return post


def by_api(cast):
    api = api_of(cast.engineer)

    def post(agency, kind):
        address = f"/api/v1/programs/{agency.pk}/{DECISIONS[kind].slug}"
        status = api.post(address, sound_arguments(kind), "application/json").status_code
        assert status in (201, 409)
        return status == 201

    return post


def moves_taken(agency, post):
    before, taken = agency.program, {}
    for kind in MOVES:
        with transaction.atomic():
            if post(agency, kind):
                entry = before.entries.last()
                assert (entry.kind, entry.by_id) == (kind, agency.engineer.user.pk)
                assert entry.clause.startswith("D1990 ")
                taken[kind] = agency.state
                transaction.set_rollback(True)
    assert agency.program.entry_count == before.entry_count  # no refusal left anything
    return taken


@pytest.mark.slow
def test_each_state_offers_its_moves_and_refuses_the_rest(cast, agency):
    browser, ways, seen = browser_of(cast.engineer), (by_page(cast), by_api(cast)), set()
    for _ in every_state(agency):
        seen.add(state := agency.state)
        for post in ways:
            assert moves_taken(agency, post) == ALLOWED[state], state
        overview = browser.get(agency.url).text
        assert all(f"/{DECISIONS[kind].slug}/" in overview for kind in ALLOWED[state])

    assert seen == set(State)
    assert not list(breaks(cast.agency))
    for page in ("trend/", "timeline/", "values/", "rounds/3/", "rounds/4/", "report.pdf"):
        assert browser.get(agency.url + page).status_code == 200


def test_the_authority_answers_only_what_was_submitted(cast, agency):
    def taken(kind):
        with undone():
            on_page = ways[0](agency, kind)
        assert ways[1](agency, kind) == on_page
        return on_page

    ways = by_page(cast), by_api(cast)
    agency.open()
    assert not taken("submit_results")
    agency.test(1)
    steps = [
        "approve",
        "return",
        "submit",
        "submit",
        "return",
        "approve",
        "submit",
        "approve",
        "submit",
    ]
    expected = [False, False, True, False, True, False, True, True, False]
    assert [taken(f"{step}_results") for step in steps] == expected


def test_only_an_engineer_of_the_agency_decides(cast, agency):
    agency.open()
    for actor, status in ((cast.inspector, 403), (cast.stranger, 404), (cast.manager, 404)):
        browser, api = browser_of(actor), api_of(actor)
        for kind, decision in DECISIONS.items():
            assert browser.post(f"{agency.url}{decision.slug}/").status_code == status
            address = f"/api/v1/programs/{agency.pk}/{decision.slug}"
            assert (
                api.post(address, sound_arguments(kind), "application/json").status_code == status
            )
    assert agency.program.entry_count == 1


def test_a_form_from_before_another_move_is_refused_and_keeps_its_input(cast, agency):
    agency.open().do("plan_round")
    browser = browser_of(cast.engineer)
    position = browser.get(f"{agency.url}cancel-round/").context["form"]["position"].value()
    agency.do("cancel_round")
    agency.do("plan_round")

    page = browser.post(f"{agency.url}cancel-round/", {"position": position, "reason": "Typed"})

    assert (page.status_code, agency.state) == (409, "step_1")
    assert "Typed" in page.text

    late = {"position": position, "file": SimpleUploadedFile("a.csv", lumber_csv())}
    assert "has moved on" in browser.post(f"{agency.url}data/", late).text


def test_cancelling_an_empty_round_is_no_way_out_of_a_confirmed_shift(cast, agency):
    agency.open().test(0.8)
    agency.test(0.8)
    for post, start, back in (
        (by_page(cast), "start_reassessment", "confirmed"),
        (by_api(cast), "respond", "evaluation"),
    ):
        agency.do(start)
        assert post(agency, "cancel_round")
        assert agency.state == back
        if back == "confirmed":
            agency.do("start_evaluation")
