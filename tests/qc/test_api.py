import pytest
from django.test import Client

from qc.models import Sample
from tests.cast import api_of, browser_of, run_jobs
from tests.qc.mill import TWO_LOW, Mill, shift
from tests.qc.test_entry_page import typed

LINE = "/api/v1/lines/west-1650"


def body(values=(1_600_000,) * 5, **more):
    pieces = [{"moe": value, "broke": False} for value in values]
    return {"tested_at": "2025-01-05T08:00:00-08:00", "pieces": pieces} | more


@pytest.fixture
def api(mill):
    return api_of(mill.cast.operator)


def post(api, data, path=f"{LINE}/samples", **headers):
    return api.post(path, data, content_type="application/json", headers=headers)


def test_a_line_is_pending_until_its_checks_have_run(api):
    assert post(api, body(lots=["4411", 4412])).json()["lots"] == ["4411", "4412"]
    before = api.get(LINE).json()
    run_jobs()
    after = api.get(LINE).json()

    assert (before["status"], before["pending"], before["sample_count"]) == ("checking", True, 1)
    assert (after["status"], after["pending"], after["sample_count"]) == ("in_control", False, 1)


def test_a_repeat_with_the_same_key_gives_the_same_answer(api):
    first = post(api, body(), **{"Idempotency-Key": "a"})
    run_jobs()
    again = post(api, body(), **{"Idempotency-Key": "a"})
    other = post(api, body([1_700_000] * 5), **{"Idempotency-Key": "a"})

    assert (first.status_code, again.status_code, other.status_code) == (201, 201, 422)
    assert again.json() == first.json()
    assert Sample.objects.count() == 1


@pytest.mark.parametrize(
    ("data", "field"),
    [
        (body([1.65]), "pieces[0].moe"),
        (body([1_600_000, 16_500_000]), "pieces[1].moe"),
        (body([0]), "pieces[0].moe"),
        (body([float("nan")]), "pieces[0].moe"),
        (body([1e308]), "pieces[0].moe"),
        (body(["1,650"]), "pieces[0].moe"),
        (body([True]), "pieces[0].moe"),
        (body([]), "pieces"),
        (body([1_600_000] * 501), "pieces"),
        (body(pieces=[{}]), "pieces"),
        (body(pieces=[{"moe": 1_600_000, "brok": True}]), "pieces[0].brok"),
        (body(pieces=[{"moe": 1_600_000, "broke": "no"}]), "pieces[0].broke"),
        (body(pieces=[{"deflection": 0.3}]), "pieces[0].deflection"),
        (body(tested_at="2199-01-01T00:00:00Z"), "tested_at"),
        (body(tested_at="0001-01-01T00:00:00+14:00"), "tested_at"),
        (body(tested_at="2025-01-05"), "tested_at"),
        (body(tested_at=1_700_000_000), "tested_at"),
        (body(tested_at="2024-11-03T01:30:00"), "tested_at"),
        (body(lots=["a\0b"]), "lots"),
        (body(lots=["4411,4412"]), "lots"),
        (body(label="x" * 61), "label"),
        (body(lot="4411"), "lot"),
    ],
)
def test_bad_input_is_422_and_names_its_field(api, data, field):
    response = post(api, data)

    assert response.status_code == 422
    assert response.json()["errors"][0]["field"] == field
    assert not Sample.objects.exists()


@pytest.mark.parametrize("raw", ["{", "[]", "null", "", '"text"'])
def test_a_body_that_is_no_object_is_422(api, raw):
    assert post(api, raw).status_code == 422


def test_a_time_with_no_offset_is_the_plants(api):
    assert (
        post(api, body(tested_at="2025-01-05T08:00")).json()["tested_at"] == "2025-01-05T16:00:00Z"
    )


@pytest.mark.parametrize(("last", "status"), [(1_230_000, "in_control"), (1_229_999, "suspect")])
def test_fault_20_a_piece_on_its_limit_has_one_verdict_by_api_and_form(cast, api, last, status):
    by_form = Mill(cast, "by-form")
    values = [1_800_000] * 3 + [1_200_000, last]
    post(api, body(values))
    browser_of(cast.operator).post(by_form.url, typed([f"{v / 1e6}" for v in values]))
    run_jobs()

    assert (api.get(LINE).json()["status"], by_form.line.status) == (status, status)


@pytest.mark.parametrize(("moe", "signals"), [(1_264_000, ["mean_e"]), (1_264_001, [])])
def test_fault_20_a_sum_on_its_limit_signals_by_api_form_and_file(
    cast, api, ingrade, tmp_path, moe, signals
):
    by_form, file = Mill(cast, "by-form"), tmp_path / "one.csv"
    values = [1_264_000] * 4 + [moe]
    file.write_text("sample,moe,broke\n" + "".join(f"1,{v / 1e6},no\n" for v in values))
    post(api, body(values))
    browser_of(cast.operator).post(by_form.url, typed([f"{v / 1e6}" for v in values]))
    run_jobs()

    for line in (LINE, "/api/v1/lines/by-form"):
        assert api.get(f"{line}/results").json()["items"][0]["signals"] == signals
    charted = ingrade("chart", file, "--grade", "1650f-1.5E", "--json").json
    assert charted["samples"][0]["signals"] == signals


def test_without_a_valid_token_it_is_401(mill):
    logged_in = browser_of(mill.cast.operator)
    for client in (Client(), Client(headers={"Authorization": "Bearer wrong"}), logged_in):
        assert client.get(LINE).status_code == 401
        assert post(client, body()).status_code == 401


@pytest.mark.parametrize("who", ["outsider", "stranger", "admin"])
def test_what_belongs_to_someone_else_is_404(mill, who):
    mill.test(shift(0), TWO_LOW)
    api = api_of(getattr(mill.cast, who))

    for path in (LINE, f"{LINE}/results", f"{LINE}/lots/1", "/api/v1/alerts?line=west-1650"):
        assert api.get(path).status_code == 404
    assert post(api, body()).status_code == 404
    assert api.get("/api/v1/alerts").json()["items"] == []
    assert api.get("/api/v1/lines").json()["items"] == []


def test_the_agency_reads_the_alert_and_cannot_enter_tests(mill):
    sample = mill.test(shift(0), TWO_LOW)
    api = api_of(mill.cast.inspector)

    (alert,) = api.get("/api/v1/alerts?line=west-1650").json()["items"]
    assert alert["evidence"]["signals"] == ["min_e"]
    assert alert["evidence"]["first_sample"]["id"] == str(sample.uuid)
    assert post(api, body()).status_code == 403


def test_lots_are_recorded_and_looked_up(mill, api):
    lot = {"number": "A/7", "started_at": shift(0, 0), "ended_at": shift(0, 12)}
    assert post(api, lot, f"{LINE}/lots").json()["reason"] == "unsampled"
    mill.test(shift(0))

    assert api.get(f"{LINE}/lots/a/7").json()["may_ship"] is True
    assert api.get(f"{LINE}/lots/A8").json()["verdict"] == "hold"


def test_the_schema_needs_no_login(client, db):
    assert "/api/v1/lines/{code}/samples" in client.get("/api/v1/openapi.json").json()["paths"]
