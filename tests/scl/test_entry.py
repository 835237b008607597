"""Results on their way in, by page, file and API, and the pages that show them."""

from dataclasses import replace
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from ingrade.errors import Refused
from qc.scl.actions.records import keep_record
from qc.scl.models import Record
from qc.scl.records import Records
from tests.cast import api_of, browser_of, run_jobs
from tests.scl.plant import ONE_LOW, SclPlant, as_csv, day
from tests.scl.products import VALUES

HEAD = "lot,tested_at,mor,moe"


@pytest.fixture
def load(ingrade, tmp_path):
    def run(content):
        path = tmp_path / "tests.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return ingrade("import", path, "--line", "lvl")

    return run


def typed(count=5, **more):
    pieces = {
        f"{name}_{n}": v for n in range(1, count + 1) for name, v in [("mor", 9500), ("moe", 2.1)]
    }
    return {"key": "k", "lots": "0", "tested_at": "2025-01-06 16:00", **pieces, **more}


def test_a_file_becomes_a_sample_for_each_lot_and_test_and_only_once(lvl, load):
    lvl.lots(0, 1)
    content = as_csv({0: [9500] * 5, 1: ONE_LOW})

    assert "Stored 8 samples of 40 pieces on lvl.\nLots on hold. Lot 1 failed" in load(content).out
    assert "Left out 8" in load(content).out
    assert lvl.reasons() == ["clear", "held"]


def test_an_overlapping_file_of_one_row_a_sample_adds_no_duplicate(lvl, load):
    head = "lot,tested_at,UTS1,UTS2\n"
    first, second, third = (f"{n},2025-01-0{6 + n} 16:00,590{n},600{n}\n" for n in range(3))
    load(head + first + second)

    assert "Left out 1" in load(head + second + third).out
    assert [sample.label for sample in lvl.line.samples.in_order()] == ["0", "1", "2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEAD}\n0,2025-01-06 16:00,9500,2.1\n,2025-01-06 16:00,9500,2.1", "needs its lot"),
        (f"{HEAD},broke\n0,2025-01-06 16:00,9500,2.1,no", "to failure"),
        (f"{HEAD},width\n0,2025-01-06 16:00,9500,2.1,1.75", "3.5 in. deep"),
        (f"{HEAD},uts,Gage length\n0,2025-01-06 16:00,9500,2.1,6000,24", "between the grips"),
        ("lot,tested_at,uts,span\n0,2025-01-06 16:00,6000,24", "between the grips"),
        (f"{HEAD},purpose\n0,2025-01-06 16:00,9500,2.1,trial", "routine or retest"),
        ("lot,tested_at,internal_bond\n0,2025-01-06 16:00,90", "This product's tests are"),
    ],
)
def test_a_bad_file_names_its_fault_and_stores_nothing(lvl, load, text, cause):
    ran = load(text)
    assert (ran.code, cause in ran.err, lvl.line.sample_count) == (2, True, 0), ran.err


def test_a_failure_in_another_unit_or_with_a_slip_is_not_read_as_a_pass(cast, load):
    plant = SclPlant(cast, "LSL", code="lvl")
    for column, values, cause in (
        ("internal_bond", (340, 350, 360), "kPa"),  # 51 psi
        ("internal_bond", (50, 550, 52), "decimal mark"),
        ("thickness_swell", (0.18, 0.19, 0.2), "fraction"),
    ):
        rows = (f"0,2025-01-06 16:00,{value}" for value in values)
        ran = load("\n".join([f"lot,tested_at,{column}", *rows]))
        assert (ran.code, cause in ran.err, plant.line.sample_count) == (2, True, 0), ran.err


def test_raw_and_adjusted_values_are_both_kept(cast):
    plant = SclPlant(cast, values=(replace(VALUES[0], ratio=0.95), *VALUES[1:]))
    api, sample = api_of(cast.operator), {"tested_at": day(0), "lots": ["0"]}

    def post(**more):
        return api.post("/api/v1/lines/lvl/samples", sample | more, "application/json")

    assert post(pieces=[{"uts": 4000}]).status_code == 422
    assert post(pieces=[{"mor": 7800}], lots=["0", "1"]).status_code == 422
    assert post(pieces=[{"mor": 7800}, {"mor": 9900}]).status_code == 201
    run_jobs()

    (result,) = api.get("/api/v1/lines/lvl/scl/results").json()["items"]
    assert (result["outcome"], result["measures"]["mor"]["adjusted"]) == ("failed", [7410, 9405])
    page = browser_of(cast.reader).get(plant.line.samples.get().get_absolute_url()).text
    assert ("7800 psi" in page, "7,410" in page) == (True, True)


def test_the_page_asks_about_a_slip_keeps_values_and_leads_to_the_next_test(cast, lvl):
    lvl.lots(0)
    browser = browser_of(cast.operator)
    assert "far from the plan" in browser.post(lvl.url, typed(mor_2=950)).text
    assert "specimens 3.50\xa0in. deep" in browser.get(lvl.url).text
    assert "asks for 5 pieces" in browser.post(lvl.url, typed(4)).text
    longer = browser.post(lvl.url, typed(mor_2=9123, more=5))
    assert (longer.context["form"].count, 'value="9123"' in longer.text) == (10, True)
    assert browser_of(cast.inspector).post(lvl.url, typed()).status_code == 403
    assert lvl.line.sample_count == 0

    assert "mode=tension&lot=0" in browser.post(lvl.url, typed()).url


@pytest.mark.parametrize(
    ("test", "low", "slip", "unit"),
    [("internal_bond", 52, 550, "psi"), ("thickness_swell", 16, 1.7, "%")],
)
def test_every_way_in_asks_about_a_slip_that_passes_a_failing_mean(
    cast, load, test, low, slip, unit
):
    lsl = SclPlant(cast, "LSL", code="lvl")
    lsl.lots(0)
    pieces = {f"{test}_{n}": low for n in range(1, 5)} | {f"{test}_5": slip}
    page = browser_of(cast.operator).post(f"{lsl.url}?mode={test}", typed(0, **pieces))
    assert ("Piece 5 has" in page.text, "Piece 4 has" in page.text) == (True, False)

    api, url = api_of(cast.operator), "/api/v1/lines/lvl/samples"
    sample = {"tested_at": day(0), "lots": ["0"], "mode": test}
    sample["pieces"] = [{test: low}, {test: slip}]
    (fault,) = api.post(url, sample, "application/json").json()["errors"]
    assert fault["field"] == f"pieces[1].{test}"
    file = f"lot,tested_at,{test} ({unit})\n0,2025-01-07 16:00,{slip}"
    assert "row 2" in load(file).err.lower()
    assert not lsl.line.samples.exists()

    stored = api.post(url, sample | {"confirmed": True}, "application/json").json()
    again = {"reason": "Typo", "pieces": [{test: slip}]}
    assert api.post(f"{url}/{stored['id']}/correct", again, "application/json").status_code == 422
    assert "Stored 1 " in load(f"{file} {unit}").out
    assert "Left out 2" in load(api.get("/api/v1/lines/lvl/export").getvalue()).out


def test_a_value_that_can_only_fail_is_stored_unasked_and_a_bending_span_is_no_gauge(lvl, load):
    assert "Stored 2 " in load(f"{HEAD},uts,span\n0,2025-01-06 16:00,950,2.1,6000,63").out


def test_every_page_opens_for_the_plant_and_its_agency_alone(cast, lsl):
    (lot,) = lsl.made(0, but=["bending"])
    sample = lsl.test(0, values=ONE_LOW).get_absolute_url()
    tabs = ("", "lots/", "history/", "history/?mode=internal_bond", "evaluations/", "plan/")
    read = [lsl.url + tab for tab in (*tabs, "records/")] + [sample, lot.get_absolute_url()]
    write = [lsl.url + tab for tab in ("plan/new/", "corrective-action/", "import/")]
    manager, inspector, outsider = map(browser_of, (cast.manager, cast.inspector, cast.outsider))

    for url in (*read, *write, f"{sample}correct/"):
        assert (manager.get(url).status_code, outsider.get(url).status_code) == (200, 404), url
    for url in (*read, "/", "/lines/", lsl.alerts()[0].get_absolute_url()):
        assert inspector.get(url).status_code == 200, url
    for url in ("sheet/", "trends/", "witness/"):
        assert manager.get(lsl.url + url).status_code == 404


def test_the_records_say_what_an_inspector_would_raise(cast, lvl):
    def keep(actor, kind, **stated):
        record = Record(kind=kind, day=date(2025, 1, 6), text="Noted", **stated)
        return keep_record(actor, lvl.line, record)

    def faults(on=date(2025, 2, 1)):
        return Records(lvl.line).faults([("Lab  technician", on)])

    assert len(faults()) == 3
    with pytest.raises(PermissionDenied):
        keep(cast.manager, "tester", subject="Lab technician")
    keep(cast.inspector, "tester", subject="lab technician", until=date(2025, 2, 1))
    keep(cast.operator, "calibration", subject="Tester", done_by="Lab")
    revision = keep(cast.manager, "revision", subject="B")
    finding = keep(cast.inspector, "finding", parent=keep(cast.inspector, "visit"))
    assert faults() == [
        "Revision B of the manufacturing standard awaits the agency's approval.",
        "Open findings from inspections: 1.",
    ]

    keep(cast.inspector, "approval", parent=revision)
    keep(cast.inspector, "closure", parent=finding)
    assert faults() == []
    assert faults(date(2025, 2, 2)) == [
        "Tested without the agency's qualification: Lab  technician."
    ]
    with pytest.raises(Refused, match="already approved or closed"):
        keep(cast.operator, "response", parent=finding)
