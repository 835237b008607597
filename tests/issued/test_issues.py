"""An issue never changes. A change to its period makes the next one."""

import hashlib
from datetime import date, timedelta

import pytest
import time_machine
from django.db import IntegrityError, transaction

from ingrade.audit.models import Event
from ingrade.errors import Refused
from ingrade.issued.actions.signing import sign_issue
from ingrade.issued.models import Issue, Report
from ingrade.jobs.models import Job
from qc.actions.lots import correct_lot
from tests.cast import run_jobs
from tests.issued.desk import ask, catch_up, content_of, january, pages_in, text_of
from tests.qc.mill import TWO_LOW, shift


def test_a_correction_a_void_and_a_late_entry_each_make_an_issue_that_says_why(cast, mill):
    one, two = mill.test(shift(0), label="A1"), mill.test(shift(1), label="A2")
    first = january(cast.manager, mill)
    kept = content_of(first)

    for change in (
        lambda: mill.correct(one, ["1.70"] * 5, label="A1"),
        lambda: mill.void(two),
        lambda: mill.test(shift(2)),
    ):
        change()
        catch_up()

    issues = list(Issue.objects.all())
    assert [issue.reasons for issue in issues] == [
        [],
        ["west-1650: sample A1 was corrected by operator: Misread"],
        ["west-1650: sample A2 was voided by operator: Wrong line"],
        ["west-1650: samples entered late: 1."],
    ]
    assert [issue.replaces for issue in issues] == [None, *issues[:-1]]
    assert "This replaces issue 1" in text_of(issues[1])
    assert "corrected by operator: Misread" in text_of(issues[1])
    assert content_of(first) == kept
    assert hashlib.sha256(kept).hexdigest() == first.pdf_digest
    with pytest.raises(IntegrityError), transaction.atomic():
        Issue.objects.update(summary="All was well")


def test_what_comes_after_a_period_makes_no_issue_and_is_not_even_compared(cast, mill):
    mill.test(shift(0))
    first = january(cast.manager, mill)
    catch_up()
    looks = Job.objects.filter(kind="reports.issue").count()

    mill.test(shift(200))
    mill.lot(200)
    catch_up()

    assert Job.objects.filter(kind="reports.issue").count() == looks
    assert january(cast.inspector, mill) == first
    assert Report.objects.count() == 1


def test_a_correction_before_the_period_that_moves_its_sums_makes_an_issue(cast, mill):
    december = mill.test(shift(-20), ["1.40"] * 5)
    mill.test(shift(0), ["1.40"] * 5)
    report = january(cast.manager, mill).report

    mill.correct(december)
    catch_up()

    assert "the period's results differ" in report.latest.reasons[0]


def test_a_sample_or_a_lot_moved_out_of_the_period_makes_an_issue(cast, mill):
    sample, lot = mill.test(shift(0), label="A1"), mill.lot(0)
    report = january(cast.inspector, mill, "agency").report
    catch_up()

    mill.correct(sample, at=shift(100), label="A1")
    catch_up()
    assert "sample A1 was corrected" in report.latest.reasons[0]

    correct_lot(cast.operator, lot, shift(100, 0), shift(100, 12), "Wrong month", seen=0)
    catch_up()
    assert report.latest.reasons == ["A lot of the period was recorded late, or corrected."]


def test_a_later_signal_whose_hold_reaches_the_periods_lot_makes_an_issue(cast, mill):
    mill.test(shift(50))  # 31 January, by day
    mill.lot(50)
    first = january(cast.manager, mill)
    catch_up()

    mill.test(shift(52), TWO_LOW)
    catch_up()

    assert first.tone == "good"
    assert "not cleared to ship: 1" in first.report.latest.summary


def test_an_interim_issue_is_followed_by_a_final_one_and_not_by_one_for_each_sample(cast, mill):
    with time_machine.travel(shift(1)) as clock:
        mill.test(shift(0))
        interim = january(cast.manager, mill)
        clock.move_to(shift(3))
        mill.test(shift(2))
        catch_up()
        assert interim.report.latest == interim

        clock.move_to(shift(52))
        catch_up()

    final = interim.report.latest
    assert (interim.is_interim, final.is_interim) == (True, False)
    assert ("INTERIM" in text_of(interim), "INTERIM" in text_of(final)) == (True, False)
    assert (final.reasons, final.summary[:21]) == (["The period is over."], "2 samples were tested")


def test_a_report_waits_for_the_checks_then_says_that_they_are_stale_then_is_issued_again(
    cast, mill
):
    mill.test(shift(0))
    with time_machine.travel(shift(60)) as clock:
        mill.test(shift(1), TWO_LOW, check=False)
        Job.objects.waiting().update(due_at=shift(70))  # as if no worker took verdicts
        assert ask(cast.manager, "plant", cast.plant, date(2025, 1, 1), date(2025, 1, 31)) is None
        for _ in range(9):
            clock.shift(timedelta(minutes=1))
            run_jobs()

        stale = Issue.objects.get()
        assert stale.tone == "bad"
        assert "Not checked yet: 1." in stale.summary
        assert "Checks are stale" in text_of(stale)
        assert "in control" not in text_of(stale).lower()
        assert "None signalled" not in text_of(stale)
        with pytest.raises(Refused, match="checks were behind"):
            sign_issue(cast.manager, stale)

        clock.move_to(shift(71))
        catch_up()

    assert "Signalled or failed: 1." in stale.report.latest.summary


def test_every_page_has_its_number_and_the_head_of_the_chain(cast, mill):
    mill.test(shift(0))
    issue = january(cast.manager, mill)

    *_, head, issued = Event.objects.filter(organisation=cast.company).order_by("sequence")
    pages = pages_in(content_of(issue))
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert f"Audit chain of Company, event {head.sequence}: {head.hash}" in page
    assert issue.pdf_digest in issued.text
