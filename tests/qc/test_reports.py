"""What the reports of machine-graded lines say. The figures are worked by hand."""

from datetime import date

import pytest
import time_machine

from ingrade.alerts.actions import close
from ingrade.ui.figures import GAP
from qc.actions import runs, shipping
from qc.actions.holds import lift_hold
from tests.cast import browser_of, run_jobs
from tests.issued.desk import ask, catch_up, january, pages_in, sheets_of, text_of
from tests.monitoring.agency import Agency
from tests.qc.mill import TWO_LOW, Mill, critical_alert, shift


@pytest.fixture
def held(cast):
    """Lots 0 and 1 were held by the sample of shift 1, and a retest has cleared the hold."""
    mill = Mill(cast)
    mill.test(shift(0), ["1.40"] * 5, broke=1)
    mill.test(shift(1), TWO_LOW)
    mill.retest(shift(1, 4))
    mill.lot(0)
    mill.lot(1)
    return mill


def test_the_plants_report_counts_routine_pieces_and_lists_what_went_wrong(cast, held):
    issue = january(cast.manager, held, "plant")

    text, sheets = text_of(issue), sheets_of(issue)
    assert issue.tone == "warn"
    assert "3 samples were tested. Signalled or failed: 1." in text
    # (5 x 1.40 + 2 x 1.20 + 3 x 1.70) / 10; the retest's 30 pieces are no part of it.
    assert "1.450 × 10⁶ psi, against the grade's 1.500" in text
    assert "2 of 10 pieces (20.0 %)" in text
    assert "1 of 10 pieces (10.0 %)" in text
    assert "2025-01-01 00:00 PST to 2025-02-01 00:00 PST" in text
    assert sheets["Lines"][1][3:] == ["1", "In control", 3, 1, 0, 0, 1, 2, 2]
    # The reference is 1.45: the first sum is 50,000 psi, and a mean of 1.50 takes it back to 0.
    assert [row[6:8] for row in sheets["west-1650"][1:3]] == [[1.4, 50_000], [1.5, 0]]
    assert sheets["Holds"][1][2:] == [
        "Too many pieces are under the minimum E.",
        "lots 0, 1",
        "Cleared by a retest",
    ]


def test_an_agencys_summary_takes_each_plants_own_days_and_puts_the_worst_first(cast):
    west, east = Mill(cast), Mill(cast, "east-1650", plant=cast.other_plant)
    cast.operator.user.memberships.create(organisation=cast.other_company, role="plant_qc")
    vars(cast.operator.user).pop("posts", None)
    late = shift(51, 4)  # 22:00 on 31 January in Vancouver, and 1 February in Halifax
    west.test(late)
    east.test(shift(0), TWO_LOW)
    east.test(late)

    issue = january(cast.inspector, west, "agency")

    sheets = sheets_of(issue)
    assert [(row[1], row[4], row[5]) for row in sheets["Lines"][1:]] == [
        ("east-1650", "Suspect", 1),
        ("west-1650", "In control", 1),
    ]
    assert [row[1] for row in sheets["Plants"][1:]] == ["Suspect", "In control"]
    assert sheets["Days"][-1] == [date(2025, 1, 31), 1, 0]
    assert all(f"Audit chain of {name}," in text_of(issue) for name in ("Agency", "Other company"))


@pytest.mark.parametrize("kind", ["line", "lots", "shift", "plant", "agency"])
def test_no_report_reads_all_well_while_a_critical_alert_is_open(cast, kind):
    mill = Mill(cast)
    mill.test(shift(0))
    alert = critical_alert(mill.line)

    issue = january(cast.inspector, mill, kind)

    assert issue.tone == "bad"
    assert issue.summary.endswith("Critical alerts still open: A value is not supported.")
    if kind in ("plant", "agency"):
        assert [row[2] for row in sheets_of(issue)["Alerts open when issued"][1:]] == [alert.title]
    close(cast.inspector, alert, "Reduced", seen=alert.edition)
    assert january(cast.inspector, mill, kind).tone == "good"


def test_a_line_in_control_is_ranked_by_what_is_open_or_went_wrong(cast):
    _quiet, unsampled, doubted = (Mill(cast, code) for code in ("a-quiet", "b-gap", "c-doubted"))
    unsampled.lot(0)
    critical_alert(doubted.line)
    Agency(cast).open()

    sheets = sheets_of(january(cast.inspector, doubted, "agency"))

    assert [row[1] for row in sheets["Lines"][1:]] == ["c-doubted", "b-gap", "a-quiet"]
    assert sheets["Monitoring programs"][1][0] == "Simulated pine"


def test_shipped_lots_are_in_doubt_until_the_retest_passes_and_a_breach_stays_listed(cast):
    mill = Mill(cast)
    shipping.record_shipment(cast.operator, mill.lot(-2), "Load 1", shift(0), has_left=True)
    mill.test(shift(-2))
    mill.test(shift(0))
    shipping.record_shipment(cast.operator, lot := mill.lot(0), "Load 2", shift(1, 1))
    mill.test(shift(1), broke=2)

    record = ask(cast.operator, "lot", lot)
    assert "A retest is due. It has already shipped. Critical alerts" in record.summary
    assert [row[-1] for row in sheets_of(record)["Tests"][1:]] == ["No signal", "Signal: strength"]
    assert "Pieces broken under the proof load" in text_of(record)
    assert "Pieces under the minimum E" not in text_of(record)
    assert "Shipped, and not cleared: lot 0." in january(cast.manager, mill, "plant").summary

    mill.retest(shift(1, 4))

    issue = january(cast.manager, mill, "plant")
    assert "Shipped, and not cleared" not in issue.summary
    assert "-2 2025-01-05 18:00 May ship" in text_of(issue)
    assert sheets_of(issue)["Lots"][1][-1] == "2025-01-06, not cleared"


def test_a_report_gives_what_a_correction_changed_and_the_limits_levels(cast):
    mill = Mill(cast)
    sample = mill.test(shift(0), TWO_LOW, broke=1)
    mill.correct(sample, ["1.200", "1.62", "1.70", "1.70"], at=shift(0, 3))

    issue = january(cast.manager, mill)

    assert sheets_of(issue)["Corrections and voids"][1][2].splitlines() == [
        "Corrected",
        "Tested: 2025-01-06 08:00 → 2025-01-06 09:00",
        "Piece 1, broke: yes → no",
        "Piece 2, MOE: 1.20 Mpsi → 1.62 Mpsi",
        f"Piece 5, MOE: 1.70 Mpsi → {GAP}",
        f"Piece 5, broke: no → {GAP}",
    ]
    assert sheets_of(issue)["Holds"][1][2].endswith("as changed since show no signal.")
    assert all(s in text_of(issue) for s in ("Limit 186,000", "Reference 1.450", "Signal at 2"))


def test_a_shift_summary_keeps_the_night_with_its_day_and_counts_a_missed_sample(cast):
    mill = Mill(cast)
    with time_machine.travel(shift(2)):
        runs.start_run(cast.operator, mill.line.machine, [mill.line], shift(0, 0))
        mill.test(shift(1, 10))  # 04:00 on the 7th
        mill.test(shift(2, 1))
        issue = ask(cast.operator, "shift", cast.plant)

    assert (issue.report.first, issue.tone) == (date(2025, 1, 6), "warn")
    assert [[row[0], *row[3:6]] for row in sheets_of(issue)["Shifts"][1:]] == [
        ["Day", 0, 0, 1],
        ["Night", 1, 0, 0],
    ]


def test_a_lots_record_has_its_retest_and_follows_it_until_it_ships(cast, held):
    lot, browser = held.line.lots.get(number="1"), browser_of(cast.operator)
    url = f"/reports/new/lot/?subject={lot.pk}"
    assert url in browser.get(lot.get_absolute_url()).text
    assert browser.post(url, {"subject": lot.pk}).status_code == 302
    first = ask(cast.operator, "lot", lot)
    assert (first.number, first.tone) == (1, "bad")
    verdicts = [row[-1] for row in sheets_of(first)["Tests"][1:]]
    assert verdicts == ["Signal: minimum E", "Passed"]
    assert len(sheets_of(first)["Pieces"]) == 1 + 5 + 30
    every = january(cast.operator, held, "lots")

    shipping.dispose(cast.operator, held.line, [lot], "released", "Retest passed")
    run_jobs()
    catch_up()

    second = first.report.latest
    assert (second.tone, every.report.latest.number) == ("good", 2)
    assert "May ship. Released by operator." in text_of(second)


def test_a_lots_record_shows_the_changes_that_cleared_it(cast):
    mill = Mill(cast)
    mill.void(mill.test(shift(-4)))  # another lot's
    mill.void(mill.test(shift(0, 1), label="Dropped"))
    mill.correct(mill.test(shift(0, 2), ["1.10", "1.15", "1.6", "1.6", "1.6"]), ["1.6"] * 5)
    lot = mill.lot(0)
    lift_hold(cast.manager, mill.line.episodes.get(), "Saw the tags")

    story = sheets_of(ask(cast.inspector, "lot", lot))["Holds, decisions and shipments"][1:]

    assert [row[2] for row in story] == ["Held", "Voided", "Corrected", "Hold lifted"]
    assert "Sample Dropped" in story[1][4]
    assert "Piece 2, MOE: 1.15 Mpsi → 1.6 Mpsi" in story[2][4]
    assert story[3][3:] == ["manager", "Saw the tags"]


def test_each_sample_names_the_plan_that_judged_it(cast):
    with time_machine.travel(shift(1)) as clock:
        mill = Mill(cast)
        mill.test(shift(0))
        mill.change_plan(min_e=1_250_000)
        clock.move_to(shift(60))
        mill.test(shift(2))
        issue = january(cast.manager, mill, si=True)

    assert [row[-1] for row in sheets_of(issue)["west-1650"][1:]] == [1, 2]
    assert "Plan version 1, 2" in text_of(issue)
    # 1,230,000 and 1,250,000 psi, at 6,894.757 Pa each.
    assert all(f"Minimum E {gpa} GPa" in text_of(issue) for gpa in ("8.48", "8.62"))


def test_the_command_writes_a_lines_whole_history_and_names_bad_input(cast, ingrade, tmp_path):
    mill = Mill(cast)

    def report(name, *more, line="west-1650"):
        return ingrade("report", "--line", line, "--output", tmp_path / name, *more)

    assert "No sample was tested" in report("empty.xlsx").out
    assert (tmp_path / "empty.xlsx").read_bytes()[:2] == b"PK"
    mill.test(shift(-3000))
    mill.test(shift(0), TWO_LOW, check=False)
    ran = report("line.PDF")
    text = " ".join(pages_in((tmp_path / "line.PDF").read_bytes()))
    assert "2 samples were tested. Not checked yet: 1." in text
    assert "in control" not in text.lower()
    assert (ran.code, "checks are behind" in ran.err) == (0, True)

    for ran, said in [
        (report("line.docx"), "must end in .pdf or .xlsx"),
        (report("nowhere/line.pdf"), "can't be written"),
        (report("a.pdf", line="north"), "no line 'north'"),
        (report("a.pdf", "--from", "2025-02-01", "--to", "2025-01-01"), "before the first"),
        (report("a.pdf", "--from", "1/2/25"), "invalid day"),
    ]:
        assert (ran.code, said in ran.err) == (2, True)
