from datetime import UTC, datetime
from decimal import Decimal
from uuid import uuid4

import pytest
import time_machine

from qc.models import Sample
from tests.cast import browser_of, run_jobs
from tests.qc.mill import GOOD, Mill


def typed(values=GOOD, **more):
    pieces = {f"moe_{number}": value for number, value in enumerate(values, 1)}
    return {"key": str(uuid4())} | pieces | more


@pytest.fixture
def send(mill):
    client = browser_of(mill.cast.operator)

    def post(data, query=""):
        response = client.post(mill.url + query, data)
        run_jobs()
        return client.get(response.url) if response.status_code == 302 else response

    return post


def confirmed(data, response):
    return data | {"confirmed": response.context["form"].answer}


def test_five_numbers_give_a_verdict_and_a_chart(mill, send):
    page = send(typed(["1.40", "1.35", "1.45", "1.30", "1.50"]))

    assert "In control" in page.text
    means, sums, low, broken = page.context["chart"].panes
    assert means.series[0].values == [1.4]
    assert [series.values for series in sums.series[:2]] == [[50_000], [186_000]]
    assert (low.series[0].values, broken.series[0].values) == ([0], [0])


def test_a_signal_is_a_sentence_with_the_next_step(send):
    page = send(typed(broke_1="on", broke_2="on"))

    assert "Too many pieces broke in bending." in page.text
    assert "test 30 more pieces in bending" in page.text


def test_the_proof_load_is_in_pounds_for_the_size_and_span(mill):
    client = browser_of(mill.cast.operator)

    # 2.1 x 1650 x 1.5 x 3.5^2 / 73.5 = 866.25, and 2.1 x 1020 x 1.5 x 3.5 = 11,245.5.
    assert "867\xa0lb" in client.get(mill.url).text
    assert "11,246\xa0lb" in client.get(mill.url + "?mode=tension").text


@pytest.mark.parametrize(
    "text", ["1,85", "1.85", "1,850", "1850000", "1,850,000", "1850 ksi", "1.85 10^6 psi"]
)
def test_fault_10_an_e_is_read_as_it_was_meant(mill, send, text):
    send(typed([text] * 5))

    assert mill.line.results.get().mean == 1_850_000


@pytest.mark.parametrize("text", ["1.8.5", "1 850", "NaN", "16.5", "1850", "0", "-1.6", "inf"])
def test_fault_10_a_doubtful_e_gets_a_question_and_stays_in_the_form(send, text):
    page = send(typed(["1.61", "1.62", text, "1.64", "1.65"]))

    assert list(page.context["form"].errors) == ["moe_3"]
    assert f'value="{text}"' in page.text
    assert 'value="1.65"' in page.text
    assert not Sample.objects.exists()


def test_an_implausible_value_is_stored_only_once_confirmed(mill, send):
    data = typed(["1.6", "1.6", "0.61", "1.6", "1.6"])
    asked = send(data)
    assert "Piece 3 has an E of 0.610" in asked.text

    another_slip = confirmed(data, asked) | {"moe_5": "2.9"}
    assert "Piece 5 has an E" in send(another_slip).text
    assert not Sample.objects.exists()

    send(confirmed(data, asked))
    assert mill.line.results.get().low == 1


def test_fault_11_a_blank_does_not_complete_a_sample_and_zero_breaks_count(mill, send):
    data = typed(["1.3", "1.3", "", "1.3", "1.3"])
    asked = send(data)
    assert "No value for piece 3" in asked.text

    page = send(confirmed(data, asked))

    result = mill.line.results.get()
    assert (result.mean, result.sum, result.proofed, result.broken) == (1_300_000, 0, 4, 0)
    assert "Short sample" in page.text
    assert "0 broken" in page.text


def test_fault_6_a_sample_of_no_pieces_gets_a_plain_message(send):
    assert "A sample needs at least one tested piece." in send(typed([])).text
    assert not Sample.objects.exists()


def test_a_break_counts_with_no_e(mill, send):
    send(typed(["", "", "1.6", "1.6", "1.6"], broke_1="on", broke_2="on"))

    assert mill.line.status == "suspect"


def test_e_from_load_and_deflection(mill, send):
    data = {
        f"{name}_{n}": v
        for n in range(1, 6)
        for name, v in [("test_load", 400), ("deflection", 0.33)]
    }
    send(typed([], **data))

    expected = 23 * 400 * 73.5**3 / (108 * 1.5 * 3.5**3 * 0.33)
    assert mill.line.results.get().mean == round(expected)


def test_an_unbroken_piece_short_of_the_proof_load_is_no_pass(mill, send):
    data = typed([], **{f"load_{n}": 11246 for n in range(1, 5)}, load_5=11000)
    asked = send(data, "?mode=tension")
    assert "Piece 5 didn&#x27;t reach the proof load" in asked.text

    assert "Short sample" in send(confirmed(data, asked), "?mode=tension").text
    assert mill.line.results.get().tested == 4


def test_an_si_user_types_gigapascals_and_the_unit_is_kept(mill, send):
    browser_of(mill.cast.operator).post("/profile/", {"units": "si"})

    page = send(typed(["11.4"] * 5))

    assert Sample.objects.get().pieces.first().readings["moe"].value == Decimal("11.4")
    assert mill.line.results.get().mean == round(11.4e9 / 6894.757293168)
    assert "11.40\xa0GPa" in page.text


def test_fault_21_one_form_twice_is_one_sample_and_equal_samples_are_two(mill, send):
    data = typed()
    send(data), send(data)
    assert mill.line.sample_count == 1

    send(typed())
    assert mill.line.sample_count == 2


def test_a_used_form_with_new_values_is_refused_once_and_loses_nothing(mill, send):
    data = typed()
    send(data)

    refused = send(data | {"moe_1": "1.77"})
    assert "already stored a sample" in refused.text
    assert mill.line.sample_count == 1

    send(refused.context["form"].data.dict())
    assert mill.line.results.last().moe_sum == 8_170_000


def test_rows_typed_before_the_plan_shrank_are_all_stored(mill, send):
    mill.change_plan(sample_size=3)

    send(typed(pieces=5))

    assert Sample.objects.get().pieces.count() == 5


# 22:30 on the 14th in Vancouver is 02:30 on the 15th in Halifax.
@time_machine.travel(datetime(2025, 1, 15, 6, 30, tzinfo=UTC), tick=False)
@pytest.mark.parametrize(
    ("who", "plant", "now", "tomorrow"),
    [
        ("operator", "plant", "2025-01-14 22:30", "2025-01-15 08:00"),
        ("outsider", "other_plant", "2025-01-15 02:30", "2025-01-16 01:00"),
    ],
)
def test_fault_1_times_are_on_the_plants_own_clock(cast, who, plant, now, tomorrow):
    mill, client = Mill(cast, plant=getattr(cast, plant)), browser_of(getattr(cast, who))

    for text in ("", now, now[-5:]):
        assert client.post(mill.url, typed(tested_at=text)).status_code == 302
    refused = client.post(mill.url, typed(tested_at=tomorrow))
    run_jobs()

    stored = Sample.objects.values_list("tested_at", "shift")
    assert list(stored) == [(datetime(2025, 1, 15, 6, 30, tzinfo=UTC), "Night")] * 3
    assert "in the future" in refused.context["form"].errors["tested_at"][0]
    day = now[:10]
    assert len(client.get(f"{mill.url}history/?first={day}&last={day}").context["rows"]) == 3


@pytest.mark.parametrize("text", ["2024-11-03 01:30", "2025-03-09 02:30"])
def test_a_time_that_came_twice_or_never_is_asked_about(send, text):
    assert "The clocks changed then" in send(typed(tested_at=text)).text


@pytest.mark.parametrize(("who", "code"), [("reader", 403), ("inspector", 403), ("outsider", 404)])
def test_only_the_plants_qc_staff_enter_tests(mill, who, code):
    assert browser_of(getattr(mill.cast, who)).post(mill.url, typed()).status_code == code
    assert not Sample.objects.exists()


def test_a_late_entry_uses_the_span_that_was_in_force(mill, send):
    mill.change_plan(span=Decimal(84))
    data = {
        f"{name}_{n}": v
        for n in range(1, 6)
        for name, v in [("test_load", 500), ("deflection", 0.55)]
    }

    send(typed([], tested_at="2025-01-06 08:00", **data))

    assert mill.line.results.get().mean == round(23 * 500 * 73.5**3 / (108 * 1.5 * 3.5**3 * 0.55))


def test_a_row_can_be_added_for_a_piece_that_broke_before_its_e_was_read(mill, send):
    data = typed(["", "1.61", "1.62", "1.63", "1.64"], broke_1="on", pieces=5)
    assert "A broken piece has no E" in send(data).text

    longer = send(data | {"more": 1})
    assert (longer.context["form"].count, 'value="1.64"' in longer.text) == (6, True)
    assert not Sample.objects.exists()

    assert "No signal" in send(data | {"pieces": 6, "moe_6": "1.65"}).text


def test_slips_that_would_keep_a_sample_from_holding_its_lumber_are_asked_about(mill, send):
    mill.lot(0), mill.lot(1)
    slips = {"note_2": "Broke at a knot", "tested_at": "2016-01-05 14:30", "lots": "0 1, 7-1"}

    doubts = send(typed(["1.6"] * 5, **slips)).context["form"].doubts

    starts = ["Piece 2 has a failure note", "The time is before the line opened", "0 1 would be"]
    assert [doubt.startswith(start) for doubt, start in zip(doubts, starts, strict=True)] == [
        True
    ] * 3
    assert not Sample.objects.exists()
