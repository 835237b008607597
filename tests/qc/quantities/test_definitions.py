import pytest

from qc.quantities.models import Quantity
from tests.cast import browser_of, has_word
from tests.qc.insight.lines import certified_line
from tests.qc.quantities.pages import Pages, settings_of


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"lower": "1.6", "upper": "1.4"}, "lower", "look reversed"),
        ({"lower": "1.5", "upper": "1.5"}, "lower", "look reversed"),
        ({"upper": "-1.4"}, "upper", "can't be negative"),
        ({"upper": "NaN"}, "upper", "isn't a number"),
        ({"sigmas": "-3"}, "sigmas", "over 0"),
        ({"h": "-5"}, "h", "greater than zero"),
        ({"size": "1"}, "size", "chart individuals"),
        ({"size": "70000"}, "size", "from 1 to 50"),
        ({"kind": "p", "upper": "3"}, "upper", "no specification"),
    ],
)
def test_reversed_or_negative_limits_are_refused_in_plain_words(cast, changes, field, words):
    page = browser_of(cast.manager).post("/quantities/new/", settings_of(cast, **changes))
    assert words in page.context["form"].errors[field][0]
    assert not Quantity.objects.exists()


def test_the_second_of_two_tabs_is_refused_and_keeps_its_input(cast):
    pages = Pages(cast)
    assert pages.change(upper="1.6").status_code == 302
    second = pages.change(upper="1.777")
    assert "Someone changed this" in second.text
    assert 'value="1.777"' in second.text
    assert Quantity.objects.get().upper == 1.6


def test_stored_values_keep_their_meaning(cast):
    pages = Pages(cast)
    pages.enter("1.5", "1.51")
    assert "stored in this unit" in pages.change(unit="mm").text
    assert "share a chart" in pages.change(kind="p").text
    assert (Quantity.objects.get().unit, Quantity.objects.get().edition) == ("in", 0)


def test_a_name_is_used_once_for_the_plant_and_once_for_each_line(cast):
    line, pages = certified_line(cast), Pages(cast)
    again = pages.manager.post("/quantities/new/", settings_of(cast, name="thickness"))
    assert "already a quantity" in again.text
    of_line = Pages(cast, line=line.pk)
    trends = pages.operator.get("/lines/a/trends/").text
    assert of_line.url in trends
    assert pages.url not in trends


def test_the_agency_sees_and_only_the_plant_writes(cast):
    pages = Pages(cast, name="<b>Bow</b>")
    pages.enter("1.5", "1.51")
    one = pages.quantity.measurements.get().get_absolute_url()
    entries = [pages.url, f"{pages.url}import/", f"{one}correct/", f"{one}void/"]
    decisions = [f"{pages.url}change/", f"{pages.url}freeze/"]
    for actor in (cast.inspector, cast.reader):
        browser = browser_of(actor)
        for url in ("/quantities/", pages.url, one):
            assert "&lt;b&gt;Bow" in browser.get(url).text
        assert {browser.post(url).status_code for url in entries + decisions} == {403}
    assert {pages.operator.post(url).status_code for url in [*decisions, "/quantities/new/"]} == {
        403
    }
    for actor in (cast.outsider, cast.stranger, cast.admin):
        browser = browser_of(actor)
        assert not has_word(browser.get("/quantities/"), "Bow")
        assert {browser.get(url).status_code for url in [one, *entries, *decisions]} == {404}
    elsewhere = settings_of(cast, plant=cast.other_plant.pk)
    assert "plant" in pages.manager.post("/quantities/new/", elsewhere).context["form"].errors
