from django.db import connection
from django.test.utils import CaptureQueriesContext

from qc.scl.actions.evaluations import draft_evaluation, sign_evaluation
from tests.cast import run_jobs
from tests.desk.test_dashboard import board, counts, names
from tests.qc.mill import Mill
from tests.scl.plant import ONE_LOW, SclPlant, day
from tests.scl.test_evaluations import lots_of, stress


def flags(row):
    return [(flag.tone, flag.text) for flag in row.flags if flag.url.endswith("evaluations/")]


def test_an_scl_row_has_its_holds_and_its_evaluation_from_three_weeks_before(cast, clock):
    """New production since 6 January is due on 6 July, which is day 181."""
    clock.move_to(day(159))
    lvl = SclPlant(cast)
    lvl.made(0, but=["bending"])
    lvl.test(0, values=ONE_LOW)
    Mill(cast, "msr")

    seen = board(cast.inspector, "?kind=scl")
    (row,) = seen["rows"]
    assert (row.status, row.about, flags(row)) == ("Lots on hold", "2.0E LVL", [])
    assert (counts(seen)["suspect"], counts(seen)["held"]) == (1, 1)
    assert names(board(cast.inspector, "?kind=msr")) == ["msr"]
    assert names(board(cast.outsider)) == []

    for number, flag in [
        (160, ("warn", "Evaluation due by 2025-07-06")),
        (181, ("warn", "Evaluation due by 2025-07-06")),
        (182, ("bad", "Evaluation overdue since 2025-07-06")),
    ]:
        clock.move_to(day(number))
        assert flags(board(cast.inspector, "?show=due")["rows"][0]) == [flag]


def test_a_value_that_the_tests_do_not_support_is_flagged_until_it_is_reduced(cast, clock):
    clock.move_to(day(170))
    lvl = SclPlant(cast)
    lvl.load(lots_of(2510 / stress(1, 0.08), 0.08))
    assert flags(board(cast.inspector)["rows"][0])[0] == ("bad", "Fb not supported")

    sign_evaluation(cast.inspector, draft_evaluation(cast.manager, lvl.line))
    run_jobs()

    seen = board(cast.inspector)
    assert (flags(seen["rows"][0]), "due" in counts(seen)) == ([], False)


def test_more_scl_lines_take_no_more_queries(cast, clock):
    clock.move_to(day(1))

    def queries(kind):
        SclPlant(cast, kind).test(0, values=ONE_LOW)
        with CaptureQueriesContext(connection) as made:
            board(cast.inspector)
        return len(made)

    assert queries("LVL") >= queries("LSL")
