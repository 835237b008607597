from datetime import UTC, date, datetime

import pytest

from ingrade.standards import InputError
from tests.tables.files import places, read, refused, xlsx

VANCOUVER = {"time_zone": "America/Vancouver"}


def times(content, **options):
    return read(content, "tested_at", **options).times("tested_at")


@pytest.mark.parametrize(
    "cell",
    [
        "2026-01-25 18:00",
        "2026-01-25T18:00:00.000Z",
        "2026-01-25T10:00:00-08:00",
        "2026-01-25 10:00 -0800",
        "2026/01/25 18:00 UTC",
        "1/25/2026 6:00 PM",
        "1/25/26 6pm",
        "25/01/2026 18:00:00",
        "25.01.2026 18:00",
        "25-Jan-26 18:00",
        "Sunday, January 25th, 2026 at 6:00 p.m.",
        "25 janvier 2026 18h00",
        "20260125 18:00",
        "46047.75",
    ],
)
def test_forms(cell):
    assert times(f"Date\n{cell}") == [datetime(2026, 1, 25, 18, tzinfo=UTC)]


@pytest.mark.parametrize(
    "clock", ["18:00", "6:00 PM", "1800", "180000", "0.75", "12/30/1899 18:00"]
)
def test_the_time_may_have_its_own_column(clock):
    days = ["2026-01-25", "2026-01-25T00:00:00", "1/25/2026", "46047"]
    days += ["1/25/2026 12:00:00 AM", "2026-01-25 00:00:00.000"]
    found = times("Date,Time\n" + "".join(f"{day},{clock}\n" for day in days))
    assert found == [datetime(2026, 1, 25, 18, tzinfo=UTC)] * 6


def test_two_times_of_day_are_pointed_out():
    table = read("Date,Time,Test time\n2026-01-25,18:00,1:25", "tested_at")
    assert "'Time', 'Test time'" in table.notes[0]


def test_a_date_serves_the_later_times_of_its_day_but_none_past_midnight():
    content = "Date,Time\n2026-01-05,8:00\n,4:00 PM\n2026-01-06,7:00\n,23:00\n"
    assert [(t.day, t.hour) for t in times(content)] == [(5, 8), (5, 16), (6, 7), (6, 23)]
    assert (6, "Date and Time") in places(refused(content + ",2:00\n", "tested_at"))


def test_the_unit_row_may_give_the_order_and_the_zone():
    table = read("Date,E\ndd/mm/yyyy UTC,Mpsi\n03/04/2026,1.6", "tested_at moe", **VANCOUVER)
    assert table.times("tested_at") == [datetime(2026, 4, 3, tzinfo=UTC)]


@pytest.mark.parametrize("mark", "/.")
def test_a_short_year_that_may_come_first_is_a_question(mark):
    content = "date\n26/01/05\n26/01/06\n".replace("/", mark)
    assert "ymd for 5 January 2026" in str(refused(content, "tested_at"))
    assert "ymd for 5 January 2026" in str(refused(content[:-9], "tested_at"))
    assert times(f"date\n15{mark}01{mark}26\n")[0].year == 2026
    assert times("date\n25/01/26\n26/01/26\n".replace("/", mark))[0].day == 25


def test_dates_that_a_spreadsheet_turned_round_are_caught():
    def book(*days):
        return xlsx([["Date"], *([day] for day in days), ["13/01/2026"], ["14/01/2026"]])

    turned = book(date(2026, 11, 1), date(2026, 12, 1))
    assert places(refused(turned, "tested_at")) == [(2, "Date"), (3, "Date")]
    assert [t.day for t in times(book(date(2026, 1, 11), date(2026, 1, 12)))] == [11, 12, 13, 14]


def test_a_time_to_failure_is_no_time_of_day():
    assert times("Date,Time (s)\n2026-01-25,125")[0].hour == 0


def test_lots_have_two_times():
    content = "Lot,Day,On,End date,End time\n4411,2026-01-25,06:00,2026-01-25,14:30"
    table = read(content, "started_at ended_at", columns=["started_at=Day+On"])
    assert (table.times("ended_at")[0] - table.times("started_at")[0]).seconds == 8.5 * 3600


def test_an_unclear_order_is_a_question_that_the_option_settles():
    content = "date\n03/04/2026\n03/05/2026\n"
    assert "--date-order mdy for 4 March 2026, or dmy for 3 April 2026" in str(
        refused(content, "tested_at")
    )
    assert [moment.month for moment in times(content, date_order="dmy")] == [4, 5]
    assert [moment.month for moment in times(content, date_order="mdy")] == [3, 3]


def test_the_file_may_settle_the_order():
    assert times("date\n03/04/2026\n13/04/2026")[0].month == 4
    assert times("date\n03/04/2026\n03/14/2026")[0].month == 3
    assert times("Date (dd/mm/yyyy)\n03/04/2026")[0].month == 4
    assert times("date\n04/04/2026")[0].month == 4


def test_dates_in_both_orders_are_refused():
    error = refused("date\n13/04/2026\n14/04/2026\n04/15/2026\n", "tested_at")
    assert places(error) == [(4, "date")]


@pytest.mark.parametrize("cell", ["2026-02-30", "2026-01-05 25:00", "08:00", "soon", "12", "5 Jan"])
def test_what_is_no_time_names_its_row(cell):
    assert places(refused(f"date\n2026-01-05\n{cell}\n", "tested_at")) == [(3, "date")]


def test_times_with_no_offset_are_local():
    found = times("date\n2024-01-05 22:30\n2024-07-05 22:30\n2024-07-05 22:30Z", **VANCOUVER)
    assert [(t.day, t.hour, t.tzinfo) for t in found] == [(6, 6, UTC), (6, 5, UTC), (5, 22, UTC)]
    assert times("Date (UTC)\n2024-01-05 22:30", **VANCOUVER)[0].hour == 22


def test_a_time_that_occurs_twice_is_a_question():
    content = "date\n2024-11-03 01:30"
    assert "--repeated-time" in str(refused(content, "tested_at", **VANCOUVER))
    assert times(content, repeated_time="first", **VANCOUVER)[0].hour == 8
    assert times(content, repeated_time="second", **VANCOUVER)[0].hour == 9
    assert times(content + " PST", **VANCOUVER)[0].hour == 9


def test_a_time_that_never_occurred_is_refused():
    assert "never occurred" in str(refused("date\n2024-03-10 02:30", "tested_at", **VANCOUVER))


@pytest.mark.parametrize("zone", ["Pacific", "America", "../x"])
def test_an_unknown_zone_is_refused(zone):
    with pytest.raises(InputError, match="time zone"):
        times("date\n2026-01-05", time_zone=zone)


def test_a_missing_time_of_day_is_pointed_out():
    table = read("Date,Time\n2026-01-05,08:00\n2026-01-05,\n", "tested_at")
    assert table.notes == ["No time of day is in row 3, so midnight was taken."]
