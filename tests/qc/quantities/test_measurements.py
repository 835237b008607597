import pytest
from django.db import DatabaseError, transaction

from ingrade.audit import chain
from ingrade.audit.models import Event
from tests.qc.quantities.pages import Pages


@pytest.fixture
def pages(cast):
    return Pages(cast, lower="1.45", upper="39.37 mm")


def test_values_are_kept_as_typed_and_one_on_a_limit_is_inside_it(pages):
    page = pages.enter("1,55", "36.83 mm")
    assert pages.quantity.measurements.get().entered == ["1.55", "36.83 mm"]
    assert pages.stored() == [[1.55, 1.45]]
    assert "outside the specification" not in page.text
    assert "One value is outside the specification" in pages.enter("1.551", "1 1/2").text


@pytest.mark.parametrize(
    ("value", "words"),
    [("1,850", "may mean"), ("1.8.5", "a number"), ("NaN", "a number"), ("12 psi", "convert")],
)
def test_an_unclear_value_is_questioned_and_stays_in_the_form(pages, value, words):
    page = pages.enter("1.5", value)
    assert words in page.text
    assert f'value="{value}"' in page.text
    assert pages.stored() == []


@pytest.mark.parametrize(("value", "numbers"), [("15.1", [1.5, 15.1]), ("", [1.5])])
def test_a_slip_or_a_blank_is_stored_only_once_it_is_confirmed(pages, value, numbers):
    answer = pages.enter("1.5", value).context["form"].answer
    pages.enter("1.5", "151", confirmed=answer)
    assert pages.stored() == []
    pages.enter("1.5", value, confirmed=answer)
    assert pages.stored() == [numbers]


def test_nothing_and_tomorrow_are_refused(pages):
    assert "at least one value" in pages.enter("", "").text
    assert "in the future" in pages.enter("1.5", "1.5", measured_at="2199-01-01 08:00").text
    assert pages.stored() == []


def test_a_form_sent_twice_stores_once_and_equal_values_store_twice(pages):
    for key in ("a", "a", "b"):
        pages.enter("1.5", "1.51", key=key)
    assert len(pages.stored()) == 2
    page = pages.enter("1.5", "1.52", key="a")
    assert "already stored" in page.text
    pages.enter("1.5", "1.52", key=page.context["form"]["key"].value())
    assert len(pages.stored()) == 3


def test_a_form_that_was_open_while_the_size_shrank_loses_no_value(pages):
    pages.enter("1.5", "1.51", "1.52")
    assert pages.stored() == [[1.5, 1.51, 1.52]]


def test_corrections_and_voids_need_a_reason_and_leave_a_record(cast, pages):
    pages.upload(
        "Date,Pos1,Pos2\n" + "".join(f"2024-06-01 08:00:30,1.5,1.5{n}\n" for n in (1, 2, 3))
    )
    first, second, _ = (m.get_absolute_url() for m in pages.quantity.measurements.current())
    pages.enter("1.4", "1.41", url=f"{first}correct/")
    pages.operator.post(f"{second}void/", {"reason": " "})
    assert pages.quantity.measurements.count() == len(pages.stored()) == 3

    pages.enter("1.4", "1.41", url=f"{first}correct/", reason="Misread")
    pages.operator.post(f"{second}void/", {"reason": "Wrong board"})
    assert pages.stored() == [[1.4, 1.41], [1.5, 1.53]]
    late = pages.enter("1.47", "1.48", url=f"{first}correct/", reason="From another tab")
    assert "already been corrected" in late.text
    assert "From another tab" in late.text
    assert "These values were replaced" in pages.operator.get(first).text
    assert "Wrong board" in pages.get().text
    events = Event.objects.filter(organisation=cast.company).order_by("sequence")
    assert [event.action for event in events] == [
        "quantity.defined",
        "measurements.imported",
        "measurement.corrected",
        "measurement.voided",
    ]
    assert list(chain.breaks(cast.company)) == []
    with pytest.raises(DatabaseError), transaction.atomic():
        pages.quantity.measurements.update(numbers=[9])
