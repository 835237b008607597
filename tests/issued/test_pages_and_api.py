import hashlib
from datetime import datetime, time

import pytest

from ingrade.issued.models import Report, Schedule
from tests.cast import api_of, browser_of, run_jobs
from tests.issued.desk import january

JANUARY = {"kind": "line", "subject": "west-1650", "first": "2025-01-01", "last": "2025-01-31"}


def post(client, path, body):
    return client.post(f"/api/v1/{path}", body, content_type="application/json")


def test_a_report_is_asked_for_fetched_and_signed_through_the_api(cast, mill):
    api = api_of(cast.manager)
    asked = post(api, "reports", JANUARY)
    assert (asked.status_code, asked.json()["state"]) == (202, "preparing")
    run_jobs()

    path = f"reports/{asked.json()['id']}"
    assert api.get(f"/api/v1/{path}").json()["state"] == "issued"
    signed = post(api, f"{path}/issues/1/sign-off", {"note": "Seen"}).json()
    assert [(each["side"], each["by"]) for each in signed["signatures"]] == [("plant", "manager")]
    assert list(signed["files"]) == ["pdf", "xlsx", "signed.pdf"]
    for file in signed["files"].values():
        assert hashlib.sha256(api.get(file["url"]).content).hexdigest() == file["sha256"]
    assert api.get("/api/v1/reports").json()["items"][0]["issues"] == [signed]
    kinds = {
        each["kind"]: each["subjects"] for each in api.get("/api/v1/report-kinds").json()["items"]
    }
    assert (kinds["line"][0]["subject"], kinds["agency"]) == ("west-1650", [])


def test_bad_requests_are_refused_by_name_and_store_nothing(cast, mill):
    api = api_of(cast.manager)
    for change, said in [
        ({"kind": "weekly"}, "kind: Choose one of"),
        ({"last": "2024-12-31"}, "last: The last day is before the first"),
        ({"first": "2999-01-01", "last": "2999-01-02"}, "first: The first day must be"),
        ({"first": "0001-01-01"}, "first: The first day must be"),
        ({"last": "9999-12-31"}, "last: This report covers at most"),
        ({"first": None}, "first: Give the first day too"),
        ({"shift": "Day"}, "shift: This report is not by shift"),
        ({"recipients": ["stranger"]}, "recipients: Nobody called"),
        ({"format": "pdf"}, "format: Extra inputs"),
    ]:
        answer = post(api, "reports", JANUARY | change)
        assert (answer.status_code, answer.json()["detail"][: len(said)]) == (422, said)
    for subject in ("\0", "9" * 40, "west-1650"):
        assert post(api, "reports", {"kind": "plant", "subject": subject}).status_code == (
            422 if subject == "\0" else 404
        )
    assert post(api_of(cast.reader), "reports", JANUARY).status_code == 403
    assert not Report.objects.exists()


def test_schedules_through_the_api_and_the_pages(cast, mill):
    api, browser = api_of(cast.inspector), browser_of(cast.manager)
    body = {"kind": "agency", "subject": cast.agency.pk, "every": "week", "at": "05:30"}
    made = post(api, "report-schedules", body | {"recipients": ["engineer"]}).json()
    assert datetime.fromisoformat(made["due_at"]).astimezone(cast.plant.zone).time() == time(5, 30)
    assert post(api, "report-schedules", body | {"recipients": ["manager"]}).status_code == 422

    form = {"subject": cast.plant.pk, "every": "month", "at": "07:00", "recipients": ["inspector"]}
    page = browser.post("/reports/schedules/new/plant/", form, follow=True).text
    assert ("Monthly, on the 1st" in page, "Weekly" in page) == (True, False)
    assert browser.post(f"/reports/schedules/{made['id']}/stop/").status_code == 404
    assert api.delete(f"/api/v1/report-schedules/{made['id']}").status_code == 204
    browser.post(f"/reports/schedules/{Schedule.objects.latest('pk').pk}/stop/")
    assert api.get("/api/v1/report-schedules").json()["items"] == []


@pytest.mark.parametrize(
    ("kind", "reader", "others"),
    [
        ("line", "reader", ["outsider", "stranger", "admin"]),
        ("agency", "engineer", ["manager", "stranger"]),
    ],
)
def test_a_report_and_its_files_are_there_only_for_those_who_may_see_them(
    cast, mill, kind, reader, others
):
    pk = january(cast.inspector, mill, kind).report_id
    for name in [reader, *others]:
        browser, api = browser_of(getattr(cast, name)), api_of(getattr(cast, name))
        answers = [
            browser.get(f"/reports/{pk}/"),
            browser.get(f"/reports/{pk}/progress/"),
            browser.get(f"/reports/{pk}/issues/1/xlsx"),
            api.get(f"/api/v1/reports/{pk}"),
            api.get(f"/api/v1/reports/{pk}/issues/1/pdf"),
        ]
        assert {each.status_code for each in answers} == {200 if name == reader else 404}
        assert api.get("/api/v1/reports").json()["count"] == (name == reader)
        assert (f"/reports/{pk}/" in browser.get("/reports/").text) == (name == reader)
        if name != reader:
            assert browser.post(f"/reports/{pk}/again/").status_code == 404
            assert post(api, f"reports/{pk}/issues/1/sign-off", {}).status_code == 404
    assert browser_of(cast.outsider).get("/reports/new/line/?subject=west-1650").status_code == 404


@pytest.mark.parametrize("path", ["/reports/new/shift/", "/reports/schedules/new/shift/"])
def test_among_several_plants_only_the_chosen_ones_people_are_offered(cast, path):
    browser = browser_of(cast.inspector)

    first = browser.get(path).text
    assert f'<option value="{cast.other_plant.pk}">East mill' in first
    assert "Mail it to" not in first

    form = browser.get(path, {"subject": cast.other_plant.pk}).context["form"]
    assert list(dict(form.fields["recipients"].choices)) == ["engineer", "inspector", "outsider"]
