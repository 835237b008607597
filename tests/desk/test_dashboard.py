from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ingrade.alerts.actions import close
from ingrade.jobs.schedules import queue_due_schedules
from qc.actions.runs import start_run
from qc.actions.shipping import record_shipment
from qc.models import Line
from qc.standing import standing_of, standings_of
from tests.cast import browser_of, run_jobs
from tests.monitoring.agency import Agency
from tests.qc.mill import GOOD, TWO_LOW, Mill, critical_alert, shift


def board(actor, query=""):
    return browser_of(actor).get(f"/dashboard/{query}").context


def names(context):
    return [row.name for row in context["rows"]]


def counts(context):
    return {tile.concern: tile.count for tile in context["tiles"] if tile.count}


def troubled(cast, prefix=""):
    """A line in each state, named so that the alphabet is the wrong order."""
    quiet, suspect, stopped = (Mill(cast, prefix + code) for code in ("a-quiet", "c-low", "d-out"))
    Mill(cast, prefix + "b-new", opened=False)
    for mill in (quiet, suspect, stopped):
        mill.test(shift(-2))
        mill.lot(0, shift(0, 0), shift(0, 1))
    suspect.test(shift(0), TWO_LOW)
    stopped.test(shift(0), TWO_LOW)
    stopped.retest(shift(0, 2.5), "1.2")
    return quiet, suspect, stopped


def test_the_worst_comes_first_with_what_is_held_and_how_long_alerts_have_waited(cast, clock):
    troubled(cast)
    clock.move_to(shift(6, 4))

    seen = board(cast.inspector)

    assert names(seen) == ["d-out", "c-low", "b-new", "a-quiet"]
    assert counts(seen) == {"out_of_control": 1, "suspect": 1, "held": 2, "alerts": 2}
    assert [flag.text for flag in seen["rows"][0].flags] == ["1 lot held", "1 alert, 3 days"]
    assert "oldest 3 days" in browser_of(cast.inspector).get("/").text
    assert len(seen["rows"][1].sparkline.signals) == 1


def test_a_hold_on_shipped_lumber_outranks_another_even_when_its_alert_is_closed(cast):
    other, mill = Mill(cast, "a-low"), Mill(cast, "shipped")
    other.test(shift(-1), TWO_LOW)
    mill.test(shift(-2))
    record_shipment(cast.operator, mill.lot(-2), "Load 1")
    mill.test(shift(-1), TWO_LOW)
    (alert,) = mill.alerts
    close(cast.inspector, alert, "The customer is told", seen=alert.edition)

    first = board(cast.inspector)["rows"][0]
    assert first.name == "shipped"
    assert [flag.text for flag in first.flags] == ["1 lot held", "1 held lot has shipped"]

    mill.retest(shift(-1, 3))
    assert names(board(cast.inspector)) == ["a-low", "shipped"]


def test_the_bulk_standings_are_those_of_each_line(cast):
    _quiet, suspect, _stopped = troubled(cast)
    suspect.void(suspect.line.samples.latest("tested_at"))
    Mill(cast, "pending").test(shift(0), check=False)

    found = standings_of(Line.objects.all())

    assert [each for _line, each in found] == [standing_of(line) for line in Line.objects.all()]
    assert len({each.title for _line, each in found}) == 5


def test_a_new_sample_neither_hides_a_stopped_line_nor_reads_as_in_control(cast, clock):
    quiet, _suspect, stopped = troubled(cast)
    stopped.test(shift(0, 3), check=False)
    quiet.test(shift(0, 3), check=False)

    assert names(board(cast.inspector))[0] == "d-out"
    assert "In control" not in browser_of(cast.inspector).get("/dashboard/").text
    clock.shift(60)
    assert counts(board(cast.inspector))["behind"] == 2


def test_filters_are_in_the_address_and_name_nothing_of_others(cast):
    troubled(cast)
    Mill(cast, "east", "M-14", plant=cast.other_plant)

    assert names(board(cast.inspector, "?show=held")) == ["d-out", "c-low"]
    assert names(board(cast.inspector, "?kind=mel")) == ["east"]
    east = board(cast.inspector, f"?plant={cast.other_plant.pk}")
    assert (names(east), counts(east)) == (["east"], {})
    assert names(board(cast.inspector, f"?company={cast.company.pk}&grade=M-14")) == []
    prying = browser_of(cast.outsider).get(f"/dashboard/?plant={cast.plant.pk}&show=x&page=z")
    assert names(prying.context) == ["east"]
    assert "West mill" not in prying.text
    assert "left out of the filter" in prying.text
    assert names(board(cast.stranger)) == names(board(cast.admin)) == []


def test_plants_are_listed_by_their_worst_line_and_those_with_none_too(cast):
    troubled(cast)

    page = browser_of(cast.inspector).get("/dashboard/plants/").context["page"]

    assert [(str(entry.plant), len(entry.rows)) for entry in page] == [
        ("West mill", 4),
        ("East mill", 0),
    ]
    assert (page[0].counts["held"], page[0].counts["alerts"]) == (2, 2)


def test_a_plant_does_not_read_in_control_because_a_flagged_line_ranks_first(cast):
    flagged, suspect = Mill(cast, "flagged"), Mill(cast, "low")
    suspect.test(shift(0), TWO_LOW)
    critical_alert(flagged.line)

    answer = browser_of(cast.inspector).get("/dashboard/plants/")

    assert [row.name for row in answer.context["page"][0].rows] == ["flagged", "low"]
    assert ">Suspect</span>" in answer.text
    assert "In control" not in answer.text
    assert "flagged: 1 alert" in answer.text


def test_missed_tests_and_this_weeks_corrections_are_flagged(cast, mill, clock):
    start_run(cast.operator, mill.line.machine, [mill.line])
    mill.correct(mill.test(shift(0)), ["1.61"] * 5)
    clock.move_to(shift(2, 1))
    queue_due_schedules()
    run_jobs()

    found = counts(board(cast.inspector))

    assert (found["missed"], found["corrected"]) == (1, 1)
    clock.move_to(shift(15))
    assert "corrected" not in counts(board(cast.inspector))


def test_a_line_that_goes_on_making_lots_with_no_run_and_no_sample_is_flagged(cast, mill, clock):
    mill.test(shift(-8))
    mill.lot(-8)
    mill.lot(-1)  # its sample may yet come
    assert counts(board(cast.inspector)) == {}

    clock.move_to(shift(3))
    (row,) = board(cast.inspector, "?show=missed")["rows"]
    assert [flag.text for flag in row.flags] == ["Lots with no sample"]


def test_more_lines_and_programs_take_no_more_queries(cast):
    def queries(prefix):
        Agency(cast).open(species=prefix).test()
        troubled(cast, prefix)[0].test(shift(0), GOOD, check=False)
        client = browser_of(cast.inspector)
        with CaptureQueriesContext(connection) as made:
            for path in ("/", "/dashboard/", "/dashboard/plants/", "/dashboard/compare/"):
                assert client.get(path).status_code == 200
        return len(made)

    assert queries("one-") == queries("two-")


def test_search_finds_lots_samples_and_lines_of_ones_own(cast, mill):
    mill.lot("A-17", shift(0, 0), shift(0, 1))
    naming = mill.test(shift(0), TWO_LOW, lots=["a-17"])
    labelled = mill.test(shift(0, 3), label="S-9")

    def search(actor, query):
        return browser_of(actor).get("/dashboard/search/", {"q": query})

    by_lot = search(cast.inspector, " a-17 ").context
    assert [(lot.number, verdict.title) for lot, verdict in by_lot["lots"]] == [("A-17", "Hold")]
    assert by_lot["samples"] == [naming]
    assert search(cast.inspector, "s-9").context["samples"] == [labelled]
    assert search(cast.inspector, str(naming.uuid)).context["samples"] == [naming]
    assert search(cast.inspector, "1650").context["lines"] == [mill.line]
    for query in ("a-17", "s-9", naming.uuid, "west"):
        assert "Nothing that you can see" in search(cast.outsider, query).text


def test_a_grade_is_compared_on_routine_samples_alone(cast, mill):
    other = Mill(cast, "other")
    Mill(cast, "mel", "M-14")
    for number, mean in enumerate(["1.60", "1.70", "1.80"]):
        mill.test(shift(number - 3), [mean] * 5, broke=number == 0)
    mill.test(shift(-200), ["1.5"] * 5)
    other.test(shift(0), TWO_LOW)
    other.retest(shift(0, 2.5), "1.9")
    other.void(other.test(shift(0, 3), TWO_LOW))

    low, high = browser_of(cast.inspector).get("/dashboard/compare/").context["rows"]

    assert (low.line, low.episodes) == (other.line, 2)
    assert (low.record.mean, low.record.interval, low.record.low_share) == (1_500_000, None, 0.4)
    # t(0.975, 2) = 4.3027, and the three means have an SD of 100,000.
    assert high.record.interval == pytest.approx((1_451_586, 1_948_414), abs=1)
    assert high.record.broken_share == 1 / 15
    assert "no grade to compare" in browser_of(cast.outsider).get("/dashboard/compare/").text


def test_a_program_is_ranked_among_the_lines_with_its_deadline(cast):
    troubled(cast)
    Agency(cast).open(approved_on=date(2020, 3, 1))
    falling = Agency(cast).open(species="Simulated fir", approved_on=date(2024, 1, 1))
    falling.test(0.7)

    seen = board(cast.engineer)

    assert names(seen)[:4] == ["d-out", "Simulated fir", "c-low", "Simulated pine"]
    assert "Due by 2025-03-01" in str(seen["rows"][3].flags[0].text)
    assert counts(seen)["action_level"] == 1
    assert names(board(cast.engineer, "?kind=program&show=action_level")) == ["Simulated fir"]
    assert "Simulated fir" not in browser_of(cast.manager).get("/dashboard/").text
