from datetime import timedelta

from django.utils import timezone

from derivation.actions.data_sets import store_data_set
from ingrade.issued.actions.issuing import issue_report
from ingrade.tables import ReadOptions
from tests.cast import browser_of, run_jobs
from tests.issued.desk import ask, catch_up, sheets_of, text_of
from tests.monitoring.lumber import lumber_csv


def test_a_correction_makes_a_new_issue_and_no_verdict_shows_while_it_is_checked(cast, agency):
    found = agency.open().test(1)
    today = timezone.now().date()
    first = ask(cast.inspector, "monitoring", agency.program, today - timedelta(30), today)
    assert "Action level not reached" in text_of(first)
    assert sheets_of(first)["Rounds"][1][-1] == "Action level not reached"
    assert browser_of(cast.manager).get(first.report.get_absolute_url()).status_code == 404

    said = {"name": "b", "supersedes": found.data_sets()[0], "reason": "A wrong load cell"}
    store_data_set(cast.engineer, cast.agency, lumber_csv(0.8), "b.csv", ReadOptions(), **said)
    unchecked = issue_report(cast.inspector, first.report)
    assert unchecked.tone != "good"
    assert sheets_of(unchecked)["Rounds"][1][-1] == "Decided; being checked again"

    run_jobs()
    catch_up()
    last = first.report.latest
    assert (last.number, last.tone) == (3, "bad")
    assert "A wrong load cell" in unchecked.reasons[0]
    assert last.reasons == ["The checks, which were behind, have caught up."]
    assert "corrected data now give another verdict" in text_of(last)

    agency.do("act_on_correction")
    agency.do("start_evaluation")
    said = "A downward shift was found in No.2 2x4 MOR, and is not yet resolved."
    assert said in text_of(ask(cast.inspector, "monitoring", agency.program, today, today))
