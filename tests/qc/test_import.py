import pytest

from ingrade.audit.models import Event
from qc.actions import imports
from qc.models import Sample
from tests.cast import api_of, browser_of
from tests.imports.pages import import_by_page
from tests.qc.mill import shift


def rows(*numbers, moe="1.60"):
    return "".join(
        f"{n},{shift(n):%Y-%m-%d %H:%M},{piece},{moe},no\n" for n in numbers for piece in range(5)
    )


@pytest.fixture
def load(mill, ingrade, tmp_path):
    def run(text, header="sample,tested_at,piece,moe,broke\n"):
        (tmp_path / "tests.csv").write_text(header + text)
        return ingrade("import", tmp_path / "tests.csv", "--line", "west-1650")

    return run


def test_the_real_shift_samples_signal_at_119_with_one_alert(mill, ingrade, reference):
    ran = ingrade("import", reference / "lumber-2x4/as-shift-samples.csv", "--line", "west-1650")

    assert "Stored 174 samples of 870 pieces" in ran.out
    first = mill.line.results.filter(signals__gt=0).first()
    assert (first.sample.label, first.sum) == ("119", 264_000)
    api = api_of(mill.cast.inspector)
    line = api.get("/api/v1/lines/west-1650").json()
    assert (line["status"], line["sample_count"], line["pending"]) == ("suspect", 174, False)
    assert len(api.get("/api/v1/alerts?line=west-1650").json()["items"]) == 1


def test_an_import_is_checked_in_plant_time_and_is_one_audit_event(mill, load):
    assert "In control" in load(rows(0, 1)).out

    assert [(s.tested_at, s.shift) for s in Sample.objects.in_order()] == [
        (shift(0), "Day"),
        (shift(1), "Night"),
    ]
    assert list(Event.objects.filter(action__startswith="sample").values_list("action")) == [
        ("samples.imported",)
    ]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("9,2025-02-01 08:00,1,1.6x,no", "row 7, column moe"),
        ("9,2199-02-01 08:00,1,1.6,no", "row 7, column tested_at"),
        ("9,2025-02-01 08:00,1,1.6,maybe", "row 7, column broke"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_stored(load, bad, cause):
    ran = load(f"{rows(0)}{bad}\n")

    assert (ran.code, cause in ran.err) == (2, True), ran.err
    assert not Sample.objects.exists()


def test_another_grades_rows_are_refused(load):
    ran = load("1,2025-01-06 08:00,1.9,2100f-1.8E\n", "sample,tested_at,moe,grade\n")

    assert "the line makes 1650f-1.5E" in ran.err


def test_an_overlapping_file_adds_no_duplicate_and_brings_back_no_void(mill, load):
    load(rows(0, 1))
    mill.void(Sample.objects.get(label="0"))

    assert "Left out 2" in load(rows(0, 1, 2)).out
    assert [sample.label for sample in Sample.objects.current().in_order()] == ["1", "2"]
    assert mill.line.sample_count == 2


def test_fault_3_an_import_cannot_change_a_stored_value(mill, load):
    load(rows(0, moe="1.20"))

    ran = load(rows(0, 1))

    assert (ran.code, "other values" in ran.err) == (2, True)
    assert mill.sums == [250_000]


def test_an_import_that_dies_halfway_shows_nothing_and_can_be_repeated(mill, load, monkeypatch):
    def die(*args):
        raise OSError("disk full")

    with monkeypatch.context() as patch:
        patch.setattr(imports, "_publish", die)
        with pytest.raises(OSError, match="disk full"):
            load(rows(0, moe="1.20"))
    mill.test(shift(1))
    assert (mill.line.sample_count, mill.sums) == (1, [0])

    load(rows(0, moe="1.20"))
    assert mill.sums == [250_000, 100_000]


def test_a_missing_line_or_file_exits_2(mill, ingrade, tmp_path):
    assert "no line 'x'" in ingrade("import", tmp_path / "no.csv", "--line", "x").err
    ran = ingrade("import", tmp_path / "no.csv", "--line", "west-1650")
    assert (ran.code, "no.csv" in ran.err) == (2, True)


def test_the_page_imports_with_the_same_options(mill):
    text = "Sample;When;Stiff;broke\n" + "1;03/01/2025 08:00;1400;no\n" * 5
    data = {"read-column": "moe=Stiff:ksi\ntested_at=When", "read-date_order": "dmy"}

    import_by_page(browser_of(mill.cast.operator), f"{mill.url}import/", text, **data)

    sample = Sample.objects.get()
    assert (f"{sample.tested_at:%m-%d}", sample.pieces.first().readings["moe"].base) == (
        "01-03",
        1_400_000,
    )


def test_history_from_before_the_opening_is_said_to_hold_nothing(mill, load):
    ran = load("1,2019-06-01 08:00,1,1.1,yes\n1,2019-06-01 08:00,2,1.1,yes\n")

    assert "before the line opened or qualified: 1." in ran.err
    assert (mill.line.status, mill.alerts) == ("in_control", [])


def test_a_sample_that_was_typed_is_not_imported_again_under_a_label(mill, load):
    mill.test(shift(0))

    assert "Left out 1" in load(rows(0)).out


WIDE = "Date,E1,E2\n"


def stored_values():
    samples = Sample.objects.current().in_order()
    return [[piece.entered["moe"][0] for piece in each.pieces.all()] for each in samples]


@pytest.mark.parametrize(
    "times",
    [
        ("2025-01-06 08:00", "2025-01-07 08:00", "2025-01-08 08:00"),
        ("2025-01-06", "2025-01-07", "2025-01-07"),
    ],
)
def test_rows_with_no_label_are_repeats_wherever_they_stand_in_the_file(load, times):
    first, second, third = (f"{at},1.6{n},1.7{n}\n" for n, at in enumerate(times))
    load(first + second, WIDE)

    assert "Left out 1" in load(second + third, WIDE).out
    assert "other values" in load(third.replace("1.62", "1.99"), WIDE).err
    assert "Left out 1" in load(f"A,{second}", f"Sample,{WIDE}").out
    assert stored_values() == [["1.60", "1.70"], ["1.61", "1.71"], ["1.62", "1.72"]]


def test_a_file_with_no_labels_repeats_samples_that_have_one(load):
    load("A,2025-01-06 08:00,1.6,1.7\n", f"Sample,{WIDE}")

    assert "Left out 1" in load("2025-01-06 08:00,1.6,1.7\n", WIDE).out


@pytest.mark.parametrize("shifts", [("Day", "Night"), ("A", "B")])
def test_days_with_no_time_are_told_apart_by_shift(load, shifts):
    assert "no time of day" in load(f"{shifts[0]},2025-01-06,1.6,1.7\n", f"Shift,{WIDE}").err
    load(f"{shifts[1]},2025-01-06,1.8,1.9\n", f"Shift,{WIDE}")

    assert stored_values() == [["1.6", "1.7"], ["1.8", "1.9"]]
    assert "no time of day" not in load(rows(5)).err


def local_times(mill):
    zone = mill.line.plant.zone
    return [f"{s.tested_at.astimezone(zone):%d %H:%M}" for s in Sample.objects.in_order()]


def test_a_day_with_no_time_is_put_in_the_shift_that_it_names(mill, load):
    days = "Night,2025-01-06,1.8,1.9,\nday,2025-01-06,1.6,1.7,1.5\nB,2025-01-07,1.4,1.3,\n"
    header = "Shift,Date,E1,E2,E3\n"
    said = load(days, header).err

    assert "with a shift but no time of day: 2" in said
    assert "none of the plant's shifts: 1. Each was taken at 00:00" in said
    assert local_times(mill) == ["06 06:00", "06 18:00", "07 00:00"]
    assert stored_values() == [["1.6", "1.7", "1.5"], ["1.8", "1.9"], ["1.4", "1.3"]]
    assert "already" in load(days, header).out
    assert Sample.objects.count() == 3


def test_among_times_midnight_is_a_time_for_the_night_shift_alone(mill, load):
    text = (
        "Night,2025-01-06 00:00,1.8,1.9\nDay,2025-01-06,1.6,1.7\nNight,2025-01-06 19:00,1.4,1.3\n"
    )

    assert "no time of day: 1" in load(text, f"Shift,{WIDE}").err
    assert local_times(mill) == ["06 00:00", "06 06:00", "06 19:00"]


def test_an_export_of_samples_at_midnight_is_a_repeat(mill, load):
    load("2025-01-06,1.6,1.7\n", WIDE)
    exported = api_of(mill.cast.inspector).get("/api/v1/lines/west-1650/export")

    assert "already" in load(exported.text, header="").out
    assert local_times(mill) == ["06 00:00"]


def test_a_row_that_was_pasted_twice_is_refused(load):
    twin = "2025-01-06,1.6,1.7\n"

    assert "repeats the one in row 2" in load(f"{twin}2025-01-06,1.5,1.5\n{twin}", WIDE).err


def test_a_corrected_sample_with_no_label_is_not_in_a_later_rows_way(mill, load):
    at = f"{shift(0):%Y-%m-%d %H:%M}"
    load(f"{at},1.2,1.3\n", WIDE)
    mill.correct(Sample.objects.get())

    assert "Left out 1" in load(f"{at},1.2,1.3\n{at},1.8,1.9\n", WIDE).out
    assert mill.line.sample_count == 2
