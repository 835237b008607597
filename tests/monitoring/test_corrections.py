from datetime import date, timedelta

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from derivation.actions.data_sets import void_data_set
from derivation.actions.exclusions import exclude_piece
from ingrade.alerts.models import Alert, Severity
from ingrade.errors import Refused
from ingrade.jobs.models import Job
from monitoring import checks
from monitoring.actions.baselines import state_values
from monitoring.models import Entry, Result, Round
from tests.cast import api_of, browser_of, run_jobs
from tests.monitoring.agency import MOR
from tests.monitoring.lumber import lumber_csv


def test_a_correction_flags_a_changed_verdict_and_rewrites_nothing(cast, agency):
    found = agency.open().test(1)
    decided = agency.history.verdicts[found.pk].details

    agency.correct(found.data_sets()[0], lumber_csv(0.8))
    run_jobs()

    assert agency.state == "routine"
    assert agency.history.verdicts[found.pk].details == decided
    assert "a correction changes the verdict of round 1" in Alert.objects.get().title
    assert Alert.objects.get().work_of == [cast.engineer.user.pk]
    browser = browser_of(cast.inspector)
    assert "Action level not reached; changed by a correction" in browser.get(agency.url).text
    assert "Replaced: A wrong load cell" in browser.get(f"{agency.url}timeline/").text
    assert "The decision stands" in browser.get(Alert.objects.get().get_absolute_url()).text

    browser_of(cast.engineer).post(f"{agency.url}act-on-correction/", {"note": "They stand"})
    assert (agency.state, agency.history.triggers) == ("action_level", [MOR])


def test_a_correction_never_undoes_the_action_level(agency):
    found = agency.open().test(0.8)
    agency.correct(found.data_sets()[0], lumber_csv(1))
    run_jobs()

    assert agency.state == "action_level"
    assert Alert.objects.filter(cause_gone=False).count() == 2

    agency.correct(found.data_sets()[0], lumber_csv(0.8))
    run_jobs()
    assert Alert.objects.get(kind="monitoring.correction").cause_gone


def test_a_change_that_keeps_the_verdict_is_recomputed_quietly(cast, agency):
    found = agency.open().test(1)
    exclude_piece(cast.engineer, found.data_sets()[0], 60, "Not a No. 2")
    state_values(cast.engineer, agency.program, published={MOR: 1500}, source="The rules")
    run_jobs()

    cell = Result.objects.get().summary[0]
    assert (cell["levels"]["n"], cell["published"]) == (59, 1500)
    assert "Pieces excluded: 1." in browser_of(cast.inspector).get(found.get_absolute_url()).text
    assert not Alert.objects.exists()


def test_correcting_the_baseline_recomputes_its_rounds(agency):
    found = agency.open().test(1)
    agency.correct(found.baseline.data_set, lumber_csv(1.25))
    run_jobs()

    assert agency.history.overturned == [found]


def test_data_that_can_no_longer_be_compared_are_flagged(cast, agency):
    found = agency.open().test(1)
    agency.correct(found.data_sets()[0], lumber_csv(cells=[("SS", "2x4")]))
    run_jobs()

    assert "these data hold SS 2x4" in Alert.objects.get().summary
    assert browser_of(cast.engineer).get(f"{agency.url}report.pdf").status_code == 200


def test_a_round_voided_between_closing_and_its_check_reopens(cast, agency):
    found = agency.open().test(0.8, check=False)
    void_data_set(cast.engineer, found.data_sets()[0], "Another species' file")
    run_jobs()

    assert (agency.state, agency.history.verdicts) == ("step_1", {})


def test_withdrawn_confirmation_tests_resolve_nothing(cast, agency):
    agency.open().test(0.8)
    agency.do("start_evaluation")
    agency.do("respond")
    found = agency.test(1)
    agency.correct(found.data_sets()[0], lumber_csv(0.8))
    with pytest.raises(Refused, match="still being checked"):
        agency.do("resolve")
    run_jobs()
    with pytest.raises(Refused, match="outside the range"):
        agency.do("resolve")
    void_data_set(cast.engineer, found.data_sets()[0], "Lost")
    run_jobs()
    with pytest.raises(Refused, match="withdrawn"):
        agency.do("resolve")


def test_no_page_shows_an_old_result_while_the_check_lags(cast, agency):
    found = agency.open().test(1)
    agency.correct(found.data_sets()[0], lumber_csv(0.8))
    browser = browser_of(cast.inspector)
    pages = ("/", "/monitoring/", agency.url, f"{agency.url}rounds/1/", f"{agency.url}trend/")

    for job, notice in (
        ({}, "The data are being checked"),
        ({"created_at": timezone.now() - timedelta(hours=1)}, "The check is overdue"),
        ({"error": "Out of memory"}, "The check failed"),
    ):
        Job.objects.waiting().update(**job)
        for text in (browser.get(page).text for page in pages):
            assert notice in text
            assert "not reached" not in text
            assert "badge good" not in text
    assert browser.get(f"{agency.url}report.pdf").status_code == 302
    answer = api_of(cast.inspector).get(f"/api/v1/programs/{agency.pk}/rounds/1").json()
    assert (answer["pending"], answer["shifted"], answer["cells"]) == (True, None, None)


def test_data_that_come_during_the_check_are_not_missed(agency, monkeypatch):
    agency.open().add(lumber_csv(n=30), close=False, check=False)
    late, check = [lumber_csv(n=30)], checks.checked_cell

    def interrupted(*arguments):
        if late:
            agency.add(late.pop(), close=False, check=False)
        return check(*arguments)

    monkeypatch.setattr(checks, "checked_cell", interrupted)
    checks.check_program(agency.program)

    result = Result.objects.get()
    assert result.is_current
    assert result.summary[0]["levels"]["n"] == 60


def test_decisions_and_plans_are_facts(agency):
    agency.open().test(1)
    for change in (lambda: Entry.objects.update(note="x"), lambda: Round.objects.update(pieces=1)):
        with pytest.raises(IntegrityError), transaction.atomic():
            change()


def test_a_running_program_s_baseline_is_corrected_and_not_voided(cast, agency):
    """With it void no round could be decided, so the program could never leave its stage."""
    baseline = agency.open().program.baselines.get()
    with pytest.raises(Refused, match="baseline of the program for Simulated pine"):
        void_data_set(cast.engineer, baseline.source, "The wrong file")
    assert not baseline.source.is_void

    agency.do("retire")
    void_data_set(cast.engineer, baseline.source, "The wrong file")
    assert baseline.source.is_void


def test_a_correction_that_gives_no_day_does_not_make_old_tests_new(agency):
    found = agency.open().test(1, on=date(2010, 5, 1))
    agency.correct(found.data_sets()[0], lumber_csv())
    run_jobs()

    assert Result.objects.get().tested_on == date(2010, 5, 1)


def test_a_correction_under_values_that_were_left_unchanged_is_flagged(cast, agency):
    agency.open().do("start_reassessment")
    found = agency.test(1.2)
    agency.do("derive")
    agency.do("end_unchanged")

    agency.correct(found.data_sets()[0], lumber_csv(1.15))
    run_jobs()
    assert "a correction outdates the values of round 1" in Alert.objects.get().title
    report = agency.report()
    assert "No.2 2x4 Fb 1,700 psi 2,000 psi" in report  # 1.2 * 1,676, rounded
    for text in (report, browser_of(cast.inspector).get(agency.url).text):
        assert "those no longer stand" in text

    agency.correct(found.data_sets()[0], lumber_csv(0.7))  # it still differs, but downward
    run_jobs()
    assert "changes the verdict of round 1" in Alert.objects.get(severity=Severity.CRITICAL).title
