import pytest

from tests.imports.pages import problems_on
from tests.qc.quantities.pages import Pages, drawn

AT, LATER = "2024-06-01 08:00", "2024-06-01 09:00"


def test_the_sawmills_boards_are_imported_as_they_are_and_charted(cast, reference):
    """The figures are R's, with the boards up to 05:00 as the baseline."""
    pages = Pages(cast, unit="mil", kind="individuals", size=6, lower="1600", upper="1780")
    content = (reference / "board-thickness/six-point-board-thickness.csv").read_text()
    assert "Stored measurements: 5,000" in pages.upload(content).text
    pages.freeze(last="2010-02-18 05:00")
    page = pages.get(first="")
    means, upper, lower = (drawn(page, label) for label in ("Value", "Upper", "Lower"))
    assert len(means) == 5000
    assert means[0] == 1718.5
    assert upper[0] == pytest.approx(1676.00704 + 3 * 24.94761, abs=0.01)
    assert sum(not lower[0] <= mean <= upper[0] for mean in means) == 36
    found = page.context["capability"]
    assert (found.cp, found.ppk) == pytest.approx((0.737480, 0.636880), abs=1e-5)
    assert found.observed_outside == 1355 / 30_000
    assert "already stored: 5,000" in pages.upload(content).text
    assert pages.quantity.measurements.count() == 5000


@pytest.mark.parametrize(
    ("settings", "content", "stored"),
    [
        ({}, f"Date,Thickness (mm)\n{AT},38.1\n{AT},25.4\n{LATER},50.8", [[1.5, 1], [2]]),
        ({"unit": "mm"}, f"Date,Thickness\n{AT},38.1\n{AT},38", [[38.1, 38]]),
        ({"unit": "mm"}, f"Date,Thickness (in)\n{AT},1.5\n{AT},2", [[38.1, 50.8]]),
        ({"unit": "mm"}, f"Date,Thk\n,in\n{AT},1.5\n{AT},2", [[38.1, 50.8]]),
        ({}, f"\ufeffDate;Sample;Thk;Who\r\n{AT};1;1,5;A\r\n{LATER};1;1,6;A\r\n", [[1.5, 1.6]]),
        ({}, f"Date,Pos1,Pos2\n{AT},1.5,\n{AT},,\n{AT},1.5,1.6", [[1.5], [1.5, 1.6]]),
        (
            {"name": "Kiln moisture", "unit": "%", "kind": "ewma", "size": 1},
            f"Date,Width,MC\n{AT},3.5,12\n{AT},3.5,12",
            [[12], [12]],
        ),
        ({"name": "Specific gravity", "unit": ""}, "Date,Time,SG\n2024-06-01,08:00,0.42", [[0.42]]),
        (
            {"kind": "p", "unit": ""},
            f"Date,Tested,Failed\n{AT},50,0\n{AT},40,2",
            [[0, 50], [2, 40]],
        ),
    ],
)
def test_files_are_read_as_people_keep_them(cast, settings, content, stored):
    pages = Pages(cast, **settings)
    page = pages.upload(content)
    assert pages.stored() == stored, problems_on(page)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"Date,Thickness\n{AT},1.5\n{AT},thick", "row 3, column Thickness"),
        (f"Date,Thickness\n{AT},1.5\n2199-01-01 08:00,1.5", "row 3: This time is in the future"),
        (f"Date,Thickness\n{AT},1.5\n{LATER},1.5\n,1.5", "row 4: The row has no time"),
        (f"Date,Left,Right\n{AT},1.5,1.5", "Say which column"),
        (f"Date,Moisture\n{AT},12", "Say which column"),
        (f"Date,Pos1,Pos2\n{AT},1761,1739", "Give the unit that the file is in"),
        ("Thickness\n1.5", "no column for tested_at"),
        (" ", "empty"),
    ],
)
def test_a_bad_file_is_named_and_none_of_it_is_stored(cast, content, words):
    pages = Pages(cast)
    assert words in problems_on(pages.upload(content))
    assert not pages.quantity.imports.exists()


def test_the_column_and_its_unit_can_be_given(cast):
    pages = Pages(cast)
    pages.upload(
        f"Date,Left,Right\n{AT},1761,1739",
        **{"answer-header-value": "Right", "read-unit-value": "mils"},
    )
    assert pages.stored() == [[1.739]]
    assert pages.quantity.measurements.get().entered == ["1739 mil"]


def test_a_file_that_has_grown_adds_only_its_new_rows(cast):
    pages = Pages(cast)
    pages.hourly([(1.5, 1.51), (1.5, 1.52), (1.5, 1.53)])
    first, second, _ = (m.get_absolute_url() for m in pages.quantity.measurements.current())
    pages.operator.post(f"{first}void/", {"reason": "Wrong board"})
    pages.enter("1.4", "1.41", url=f"{second}correct/", reason="Misread")
    page = pages.hourly([(1.5, 1.51), (1.5, 1.52), (1.5, 1.53), (1.5, 1.53)])
    assert "already stored: 3" in page.text
    assert pages.stored() == [[1.4, 1.41], [1.5, 1.53], [1.5, 1.53]]


def test_an_import_cannot_change_a_value(cast):
    pages = Pages(cast)
    pages.hourly([(1.5, 1.51)])
    page = pages.hourly([(1.5, 1.59), (1.5, 1.52)])
    assert "row 2: A measurement at this time is stored with other values" in problems_on(page)
    assert pages.stored() == [[1.5, 1.51]]


def test_a_log_may_be_cut_between_two_boards_of_one_time(cast):
    pages = Pages(cast)
    pages.upload(f"Date,Pos1,Pos2\n{AT},1.5,1.51")
    pages.upload(f"Date,Pos1,Pos2\n{AT},1.5,1.52\n{LATER},1.5,1.53\n{LATER},1.5,1.53")
    assert len(pages.stored()) == 4


def test_a_wrong_file_is_voided_whole_and_can_be_imported_again(cast):
    pages = Pages(cast)
    pages.enter("1.4", "1.41")
    pages.hourly([(1.5, 1.51), (1.5, 1.99)])
    one = pages.quantity.measurements.current().first().get_absolute_url()
    pages.operator.post(f"{one}void/", {"reason": "Old export", "whole_import": "on"})
    assert pages.stored() == [[1.4, 1.41]]
    assert pages.get().text.count("Old export") == 1
    pages.hourly([(1.5, 1.51), (1.5, 1.52)])
    assert pages.stored() == [[1.5, 1.51], [1.5, 1.52], [1.4, 1.41]]
