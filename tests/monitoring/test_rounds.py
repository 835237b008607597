from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied

from derivation.models import DataSet
from ingrade.alerts.models import Alert, Severity
from ingrade.errors import Refused
from ingrade.standards import InputError
from monitoring.actions.batches import add_data
from monitoring.actions.programs import amend_program
from monitoring.actions.uploads import Upload
from monitoring.checks import check_program
from monitoring.history import today
from tests.cast import browser_of
from tests.monitoring.agency import MOE, MOR
from tests.monitoring.lumber import lumber_csv


def test_batches_give_a_provisional_result_and_only_closing_decides(cast, agency):
    agency.open().add(lumber_csv(0.7, 30), close=False)

    page = browser_of(cast.inspector).get(f"{agency.url}rounds/1/").text
    assert "Provisional: action level reached" in page
    assert (agency.state, Alert.objects.count()) == ("step_1", 0)

    found = agency.add(lumber_csv(0.7, 30), close=False)
    assert [cell["levels"]["n"] for cell in found.result.summary] == [60, 60]
    agency.do("close_round")
    check_program(agency.program)

    assert agency.state == "action_level"
    assert Alert.objects.get().severity == Severity.CRITICAL
    assert agency.history.verdicts[found.pk].by == cast.engineer.user


def test_any_monitored_property_reaches_the_level(agency):
    agency.open().add(lumber_csv(e_level=0.85))

    assert (agency.state, agency.history.triggers) == ("action_level", [MOE])
    assert agency.do("plan_round").round.required == [MOR, MOE]


def test_step_2_that_passes_returns_to_routine_and_joins_the_alert(cast, agency):
    agency.open().test(0.8)
    assert "This round is step 2" in browser_of(cast.engineer).get(f"{agency.url}data/").text
    second = agency.test(1)

    assert second.result.summary[0]["levels"]["n"] == 60
    assert agency.state == "routine"
    assert "Step 2 didn't confirm it" in Alert.objects.get().summary


def test_closing_short_needs_a_reason_and_a_missing_property_is_refused(agency):
    agency.open(mills=8).add(lumber_csv(n=40, without=["moe"]), close=False)
    with pytest.raises(Refused, match=r"no results for No\.2 2x4 MOE"):
        agency.do("close_round", reason="Out of time")
    agency.add(lumber_csv(without=["mor"]), close=False)
    with pytest.raises(InputError, match=r"MOR has 40 of 60 pieces; .* names 6 of 8 mills"):
        agency.do("close_round")

    assert agency.do("close_round", reason="A mill burned").note == "A mill burned"
    assert agency.state == "routine"


def test_what_cannot_be_compared_is_refused_and_nothing_is_stored(agency):
    agency.open()
    for tests, message in (
        ({"species": "Larch"}, "Larch can't be compared"),
        ({"cells": [("SS", "2x4")]}, "these data hold SS 2x4 MOR"),
        ({"cells": [("No.2", "2x4"), ("No.2", "2x8")]}, "No.2 2x8 MOR"),
        ({"cells": [("No.2", "2x8")], "without": ["size"]}, "the width is far from"),
        ({"without": ["mor", "moe"], "ucs": 4000}, "these data hold No.2 2x4 UCS"),
        ({"broke": "no"}, "60 pieces didn't break"),
        ({"moisture": "wet"}, "moisture"),
    ):
        with pytest.raises(InputError, match=message):
            agency.add(lumber_csv(**tests))

    assert (DataSet.objects.count(), agency.program.entry_count) == (1, 1)


def test_the_program_s_name_is_no_alias_for_the_baseline_s_species(agency):
    agency.open(Upload(lumber_csv(species="Larch"), "larch.csv"))
    with pytest.raises(InputError, match="The baseline is of Larch"):
        agency.add(lumber_csv(species="Simulated pine"))


def test_pieces_are_counted_once(agency):
    content = lumber_csv(0.8)
    half = b"".join(content.splitlines(keepends=True)[:31])
    agency.open().add(half, close=False)
    with pytest.raises(Refused, match="30 of these pieces are already in"):
        agency.add(content)
    agency.do("close_round", reason="Half")

    with pytest.raises(Refused, match="A round needs new ones"):
        agency.add(half, reason="The same again, as step 2")


def test_another_test_method_needs_a_justification(agency):
    agency.open()
    for how in ({"test_method": "ASTM D198"}, {"loading": "center-point"}):
        tests = Upload(lumber_csv(), "a.csv", **how)
        with pytest.raises(InputError, match="comparative data"):
            agency.add(tests)

    assert agency.add(tests, justification="Matched tests").batches.get().justification


def test_a_nondestructive_round_measures_e_with_its_factor(agency):
    agency.open().do("plan_round", destructive=False, e_factor=0.9)
    with pytest.raises(InputError, match="comparative data"):
        agency.add(lumber_csv(without=["mor"]))
    found = agency.add(lumber_csv(without=["mor"]), justification="Vibration reads 11 % high")

    (cell,) = found.result.summary
    assert cell["levels"]["median"]["value"] == pytest.approx(0.9 * 1_500_000, rel=1e-4)
    assert agency.state == "action_level"
    assert "Factor on E 0.9" in agency.report()
    with pytest.raises(InputError, match="Step 2 is a destructive test"):
        agency.do("plan_round", destructive=False)


def test_a_sample_of_too_good_a_grade_is_reduced_by_its_gqi(agency):
    clear = lumber_csv(failure_code="17-08")
    found = agency.open().add(clear)

    cell = found.result.cells[0]
    assert cell["as_tested"]["p_lower"] > 0.4
    assert cell["shifted"]
    assert any(
        check["name"] == "gqi" and check["outcome"] == "failed"
        for check in cell["sample"]["diagnostics"]
    )


def test_the_two_sided_test_is_chosen_before_the_first_round(cast, agency):
    agency.open()
    amend_program(cast.engineer, agency.program, edition=0, two_sided=True)
    (cell, _) = agency.test(0.918).result.cells

    assert cell["comparison"]["test"]["p_lower"] < 0.05 < cell["p_value"]
    assert agency.state == "routine"
    with pytest.raises(InputError, match="before the program's first round"):
        amend_program(cast.engineer, agency.program, edition=1, two_sided=False)


def test_a_cancelled_round_goes_back_and_keeps_the_due_date(agency):
    agency.open().test(0.8, on=date(2020, 3, 1))
    agency.do("plan_round", on=date(2020, 9, 1))
    agency.do("cancel_round", on=date(2020, 10, 1))

    assert agency.state == "action_level"
    assert [due.deadline.due for due in agency.history.dues] == [date(2021, 3, 1)]
    for day in (date(2020, 9, 30), today() + timedelta(2)):
        with pytest.raises(InputError):
            agency.do("plan_round", on=day)


def test_an_inspector_adds_data_but_neither_plans_nor_closes(cast, agency):
    agency.open()
    tests = Upload(lumber_csv(), "a.csv")
    with pytest.raises(PermissionDenied):
        add_data(cast.inspector, agency.program, tests)
    agency.do("plan_round")
    with pytest.raises(PermissionDenied):
        add_data(cast.inspector, agency.program, tests, close=True)

    assert add_data(cast.inspector, agency.program, tests).batches.count() == 1


def test_a_growing_spreadsheet_is_not_counted_twice_though_it_names_no_piece(agency):
    header, *rows = lumber_csv(0.8, without=["piece"]).splitlines(keepends=True)
    agency.open().add(b"".join([header, *rows[:30]]), close=False)
    for again, count in ((rows, 30), (rows[20:], 10)):
        with pytest.raises(Refused, match=f"{count} of these pieces are already in"):
            agency.add(b"".join([header, *again]))

    assert agency.add(b"".join([header, *rows[30:]])).result.summary[0]["levels"]["n"] == 60


def test_a_span_that_is_left_out_is_not_guessed_against_the_baseline_s(agency):
    agency.open(Upload(lumber_csv(span=73.5), "baseline.csv"))
    # (59.5 / 73.5) ** 0.14 is 0.971.
    with pytest.raises(InputError, match=r"shift No\.2 2x4 MOR by -2\.9 %") as refusal:
        agency.add(lumber_csv(without=["span"]))
    assert refusal.value.field == "span"

    found = agency.add(Upload(lumber_csv(without=["span"]), "a.csv", span=73.5))
    assert found.result.cells[0]["comparison"]["shift"]["estimate"] == pytest.approx(0, abs=1e-6)


def test_a_file_s_own_dates_say_when_it_was_tested(agency):
    found = agency.open().add(lumber_csv(0.8, date="2020-03-04"))
    assert (found.result.day, agency.program.moved_on) == (date(2020, 3, 4), today())

    with pytest.raises(InputError, match="older than those of 2020-03-04"):
        agency.add(lumber_csv(date="2019-03-04"))
    with pytest.raises(InputError, match="Give the day of the last test") as refusal:
        agency.add(lumber_csv(date="03/04/2021"))
    assert refusal.value.field == "tested_on"
    assert agency.add(lumber_csv(date="03/04/2021"), on=date(2021, 4, 3)).result.day.month == 4
