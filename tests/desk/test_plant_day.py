from qc.actions.runs import start_run
from tests.cast import browser_of
from tests.qc.mill import TWO_LOW, Mill, shift


def grid(actor, plant):
    seen = browser_of(actor).get(f"/dashboard/plants/{plant.pk}/").context
    return {
        row.line.code: [[str(badge.text) for badge in cell] for cell in row.shifts]
        for row in seen["rows"]
    }


def test_each_shift_says_what_was_tested_missed_and_is_due(cast, mill, clock):
    other, _idle = Mill(cast, "other"), Mill(cast, "idle")
    start_run(cast.operator, mill.line.machine, [mill.line, other.line])
    clock.move_to(shift(2, 3))
    mill.test(shift(1, 8))
    other.test(shift(2), TWO_LOW)

    # Last night, today and tonight.
    assert grid(cast.operator, cast.plant) == {
        "other": [["Missed"], ["1 sample", "1 failed"], []],
        "west-1650": [["1 sample"], ["Due"], []],
        "idle": [[], [], []],
    }


def test_the_home_page_and_the_wall_name_the_held_lots(cast, mill):
    mill.test(shift(-1))
    mill.lot(4411, shift(0, 0), shift(0, 1))
    mill.test(shift(0), TWO_LOW)
    wall = f"/dashboard/plants/{cast.plant.pk}/wall/"
    client = browser_of(cast.operator)

    assert [task.text for task in client.get("/").context["held"]] == ["lot 4411"]
    refreshed = client.get(wall, headers={"HX-Request": "true"}).text
    assert "lot 4411" in refreshed
    assert "<html" not in refreshed
    for actor in (cast.outsider, cast.stranger, cast.admin):
        assert browser_of(actor).get(wall).status_code == 404
