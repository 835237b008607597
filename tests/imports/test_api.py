import pytest

from ingrade.tables import limits
from tests.cast import api_of, run_jobs
from tests.imports.files import HEADER, labels, rows
from tests.imports.pages import upload
from tests.qc.mill import Mill
from tests.qc.quantities.pages import Pages


@pytest.fixture
def api(mill):
    return api_of(mill.cast.operator)


def outcome(api, answer):
    assert answer.status_code == 202, answer.text
    run_jobs()
    return api.get(f"/api/v1/imports/{answer.json()['id']}").json()


def test_a_file_is_previewed_stored_fetched_and_voided(mill, api):
    text = HEADER.replace("moe", "Stiff") + rows(0, 1)

    tried = outcome(api, upload(api, text, column="moe=Stiff", preview=True))
    assert (tried["state"], tried["new"], labels(mill)) == ("ready", 2, [])
    done = outcome(api, upload(api, text, column="moe=Stiff"))
    again = outcome(api, upload(api, text, column="moe=Stiff"))

    assert [(each["state"], each["new"], each["repeats"]) for each in (done, again)] == [
        ("stored", 2, 0),
        ("stored", 0, 2),
    ]
    own = f"/api/v1/imports/{done['id']}"
    assert api.get(f"{own}/file").content == text.encode()
    assert api.get("/api/v1/imports?state=stored").json()["count"] == 2
    assert api.get("/api/v1/lines/west-1650/export").text.count("\n") == 11
    assert api.post(f"{own}/void", {"reason": "No"}, "application/json").json()["state"] == "void"
    assert labels(mill) == []


def test_problems_name_their_row_and_column(api):
    done = outcome(api, upload(api, HEADER + rows(0) + "s1,2025-02-01 08:00,1.6x,no\n"))

    assert done["state"] == "faulty"
    assert [(p["row"], p["column"]) for p in done["problems"]] == [(7, "moe")]


def test_a_file_that_says_it_is_of_another_line_or_grade_is_refused(mill, api):
    Mill(mill.cast, "east")

    def said(above):
        done = outcome(api, upload(api, f"{above}\n{HEADER}{rows(0)}"))
        return "".join(problem["message"] for problem in done["problems"])

    assert "of the line east, not of west-1650" in said("Line: East")
    assert "has 2100f-1.8E, but the line makes 1650f-1.5E" in said("Grade:,2100Fb-1.8E")
    assert labels(mill) == []
    assert not said("Line: 2,Grade: 1650Fb-1.5E,Size: 2 x 4")
    assert labels(mill) == ["s0"]


def test_a_growing_files_last_sample_waits_only_while_it_is_short(mill, api):
    def sent(text, **fields):
        done = outcome(api, upload(api, HEADER + text, **fields))
        return done["new"], done["repeats"], done["unfinished"]

    short = {n: rows(n, values=["1.6"] * 3) for n in (0, 1, 2)}
    assert sent(short[0] + short[1], growing=True) == (1, 0, 1)
    assert sent(short[1] + rows(1, values=[""] * 2).replace("no", ""), growing=True) == (0, 0, 1)
    assert sent(short[0] + rows(1), growing=True) == (1, 1, 0)
    assert sent(short[2], growing=True) == (0, 0, 1)
    assert sent(short[2]) == (1, 0, 0)
    assert [s.pieces.count() for s in mill.line.samples.in_order()] == [3, 5, 3]


def test_a_growing_scl_files_last_lot_waits_in_each_test(lvl):
    api, address = api_of(lvl.cast.operator), "/api/v1/lines/lvl/imports"
    text = "lot,tested_at,mor,moe,uts\n" + "1,2025-01-07 15:00,9500,2.1,4600\n" * 2

    done = outcome(api, upload(api, text, address, growing=True))

    assert (done["new"], done["unfinished"]) == (0, 2)


def test_lots_and_measurements_come_the_same_way(mill, api):
    lots = "lot,started_at,ended_at\n7,2025-01-06 06:00,2025-01-06 18:00\n"
    quantity = f"/api/v1/quantities/{Pages(mill.cast).quantity.pk}"
    boards = "Date,Pos1,Pos2\n2025-01-06 06:00,1.51,1.52\n"

    assert outcome(api, upload(api, lots, "/api/v1/lines/west-1650/imports?table=lots"))["new"] == 1
    assert outcome(api, upload(api, boards, f"{quantity}/imports"))["new"] == 1
    assert "1.51,1.52" in api.get(f"{quantity}/export").text


def test_refusals_come_at_once(mill, api, monkeypatch):
    text = HEADER + rows(0)
    own = f"/api/v1/imports/{upload(api, text).json()['id']}"
    outsider = api_of(mill.cast.outsider)

    assert upload(api_of(mill.cast.reader), text).status_code == 403
    assert {upload(outsider, text).status_code, outsider.get(own).status_code} == {404}
    assert outsider.get("/api/v1/imports").json()["count"] == 0
    assert api.post(f"{own}/void", {"reason": "Too soon"}, "application/json").status_code == 409
    assert upload(api, text, time_zone="Mars").status_code == 422
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "which is the limit" in upload(api, text).json()["detail"]
