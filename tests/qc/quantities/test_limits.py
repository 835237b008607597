import csv
import json

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ingrade.standards import charts
from tests.cast import has_word
from tests.qc.quantities.pages import Pages, crossed, drawn

STEADY = [(1.49, 1.50), (1.50, 1.51)] * 13  # center 1.5, and every range 0.01
UPPER = 1.5 + 1.880 * 0.01  # A2 for subgroups of two
DAY_ONE = "2024-06-01"


@pytest.fixture
def pages(cast):
    pages = Pages(cast)
    pages.hourly(STEADY)
    pages.freeze()
    return pages


def limits(page):
    return [
        {*drawn(page, label, pane)} for pane in (0, 1) for label in ("Upper", "Center", "Lower")
    ]


def test_limits_move_neither_with_new_data_nor_with_the_dates_shown(cast):
    random, pages = np.random.default_rng(1), Pages(cast, size=5)
    pages.hourly(random.normal(1.5, 0.01, (25, 5)).round(3).tolist())
    frozen = limits(pages.freeze())
    pages.hourly(random.normal(1.6, 0.03, (100, 5)).round(3).tolist(), start=25)
    for query, count in [({}, 100), ({"first": ""}, 125), ({"first": "2024-06-04"}, 53)]:
        page = pages.get(**query)
        assert (limits(page), len(drawn(page, "Mean"))) == (frozen, count)
    assert len(drawn(pages.get(last=DAY_ONE), "Mean")) == 24


def test_limits_move_neither_with_a_void_nor_with_the_settings(pages):
    assert drawn(pages.get(), "Upper")[0] == pytest.approx(UPPER, abs=1e-5)
    assert "have not moved" not in pages.get().text
    one = pages.quantity.measurements.first().get_absolute_url()
    pages.operator.post(f"{one}void/", {"reason": "Wrong board"})
    pages.change(sigmas=2, seen=1)
    page = pages.get()
    assert drawn(page, "Upper")[0] == pytest.approx(UPPER, abs=1e-5)
    assert "The limits have not moved" in page.text
    assert "take effect when new limits are frozen" in page.text


def test_every_rule_that_a_point_breaks_is_shown_whatever_the_dates(pages):
    pages.hourly([(1.505, 1.525)] * 7 + [(1.50, 1.56)], start=26)
    last = pages.quantity.measurements.current().last()
    only_it = pages.get(first="2024-06-02 09:00")
    assert crossed(only_it) == [1]
    rules = [
        "Mean: Beyond a control limit",
        "Mean: Two of three beyond 2 sigma on one side",
        "Mean: Four of five beyond 1 sigma on one side",
        "Mean: Eight in a row on one side of the center",
        "Range: Beyond a control limit",
    ]
    for page in (only_it, pages.operator.get(last.get_absolute_url())):
        assert page.context["latest"].broken == rules
        assert all(rule in page.text for rule in rules)
    assert len(pages.get(flagged=1).context["rows"]) == 7


def test_new_limits_take_over_from_their_baseline_and_the_old_stay(pages):
    pages.hourly([(low + 0.1, high + 0.1) for low, high in STEADY], start=48)
    latest = pages.freeze(first="2024-06-03", reason="New target")
    assert (drawn(latest, "Center"), crossed(latest)) == ([1.6] * 26, [])
    earlier = pages.get(last="2024-06-02")
    assert (drawn(earlier, "Center"), crossed(earlier)) == ([1.5] * 26, [])
    assert crossed(pages.get(limits=1)) == list(range(27, 53))
    old = pages.operator.get(pages.quantity.measurements.current().first().get_absolute_url())
    assert old.context["latest"].limits.number == 1
    assert pages.get(limits=3).status_code == 404


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"seen": 0, "reason": "From another tab"}, "Someone changed this"),
        ({"first": "2024-06-02", "last": DAY_ONE}, "ends before it begins"),
        ({"first": "2025-01-01"}, "this period has 0"),
        ({"first": "June"}, "Type it as"),
        ({"reason": ""}, "required"),
    ],
)
def test_an_unsound_or_stale_decision_is_refused(pages, fields, words):
    assert words in pages.freeze(**fields).text
    assert pages.quantity.limits.count() == 1


def test_nothing_is_called_sound_before_there_are_limits(cast):
    pages = Pages(cast, upper="2")
    pages.hourly([(1.5, 1.5)] * 3)
    assert "No control limits yet" in pages.get().text
    assert "give no sigma" in pages.freeze().text


@pytest.mark.parametrize("kind", [kind.value for kind in charts.Kind if kind != "p"])
def test_short_measurements_and_an_emptied_chart_still_draw(cast, kind):
    pages = Pages(cast, kind=kind, lower="1.4")
    pages.hourly([*STEADY[:3], (1.5, "")])
    page = pages.freeze()
    assert "rest on only 4" in page.text
    assert not has_word(page, "NaN")
    one = pages.quantity.measurements.first().get_absolute_url()
    page = pages.operator.post(f"{one}void/", {"reason": "No", "whole_import": "on"}, follow=True)
    assert "No measurement yet" in page.text


def test_a_p_chart_has_limits_for_each_count_of_pieces(cast):
    pages = Pages(cast, name="Wane", unit="", kind="p", size=100)
    pages.hourly([(8, 100), (12, 100)] * 10, header="Rejects,Checked")
    pages.freeze()
    assert "There can&#x27;t be 30 failures among 25" in pages.enter("30", "25").text
    assert "whole numbers" in pages.enter("1.5", "25").text
    page = pages.enter("8", "25")
    assert drawn(page, "Upper")[-2:] == [19, 28]  # 10 % + 3 sqrt(0.1 x 0.9 / n)
    assert crossed(page) == [21]


@pytest.mark.parametrize("kind", ["mean_range", "cusum", "ewma"])
def test_the_piston_rings_signal_as_in_qcc(cast, reference, kind):
    with (reference / "reference/pistonrings.csv").open() as file:
        rings = np.reshape([row["diameter"] for row in csv.DictReader(file)], (-1, 5))
    qcc = json.loads((reference / "reference/qcc_pistonrings.json").read_text())
    pages = Pages(cast, name="Diameter", unit="mm", kind=kind, size=5, rules=1)
    pages.hourly(rings.tolist())
    page = pages.freeze(last="2024-06-02 00:00")
    expected = {
        "mean_range": qcc["xbar"]["beyond"],
        "cusum": qcc["cusum"]["violations"]["upper"],
        "ewma": qcc["ewma"]["violations"],
    }
    assert crossed(page) == expected[kind]
    if kind == "cusum":
        late = drawn(pages.get(first="2024-06-02 13:00"), "Upper sum")
        assert late == pytest.approx(qcc["cusum"]["pos"][37:], abs=0.002)


def test_a_long_history_takes_no_more_queries(pages):
    def queries():
        with CaptureQueriesContext(connection) as made:
            pages.get(first="")
        return len(made)

    few = queries()
    pages.hourly(STEADY * 20, start=26)
    assert queries() == few
