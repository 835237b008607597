import re
from uuid import uuid4

from django.test import Client

from ingrade.accounts.models import Token
from qc.quantities.models import Quantity
from tests.api.stories.plant import GOOD, LINE, TWO_LOW, pieces
from tests.api.tour import Caller, Step, operations
from tests.cast import browser_of
from tests.qc.mill import TWO_LOW as FAILING
from tests.qc.mill import Mill, shift

# What a line's token may reach outside /lines/{code}. A new route is denied until it is here.
OF_ITS_LINE = {
    *("get_me", "list_lines", "find_lots", "list_alerts", "get_alert", "get_alert_file"),
    *("comment_on_alert", "answer_alert", "return_alert", "close_alert", "attach_to_alert"),
    *("get_import", "get_import_file", "void_import", "list_quantities", "get_quantity"),
    *("list_limits", "freeze_limits", "list_measurements", "record_measurement"),
    *("get_measurement", "correct_measurement", "void_measurement", "get_quantity_chart"),
    *("import_to_quantity", "export_quantity"),
}


def everywhere(token, code="west-1650"):
    """Each route's name, method, path and answer."""
    client = Client(headers={"Authorization": f"Bearer {token}"})
    for name, (method, path) in operations().items():
        filled = path.replace("{code}", code).replace("samples/{id}", f"samples/{uuid4()}")
        yield name, method, path, client.generic(method, re.sub(r"{\w+}", "999", filled))


def test_every_route_needs_a_token(db):
    assert {answer.status_code for *_, answer in everywhere("ig_wrong")} == {401}


def test_a_token_for_reading_is_denied_every_write(tour, mill):
    reader = Caller(tour, tour.cast.manager, read_only=True)
    for name, method, _, answer in everywhere(reader.token, "none"):
        assert (b"may only read" in answer.content) == (method != "GET"), name
    reader.post(f"{LINE}/samples", 403, tested_at=shift(0), pieces=pieces(GOOD))
    assert reader.get(LINE)["sample_count"] == 0


def test_a_lines_token_is_denied_every_route_that_is_not_about_its_line(tour, mill):
    Mill(tour.cast, "other")
    for name, _, path, answer in everywhere(
        Caller(tour, tour.cast.manager, line="west-1650").token, "other"
    ):
        if name in OF_ITS_LINE:
            assert answer.status_code != 403, name
        elif "{code}" in path and "/scl/records" not in path:
            assert answer.status_code == 404, name
        else:
            assert (answer.status_code, b"limited to the line" in answer.content) == (403, True), (
                name
            )


def test_a_lines_token_finds_only_its_lines_records(tour, mill):
    other, cast = Mill(tour.cast, "other"), tour.cast
    tester = Caller(tour, cast.operator, line="west-1650")
    other.test(shift(0), FAILING), other.lot(0), mill.lot(0)
    tester.post(f"{LINE}/samples", tested_at=shift(0), pieces=pieces(TWO_LOW))
    for code in ("west-1650", "other", None):
        about = {"plant_id": cast.plant.pk, "name": "MC", "kind": "individuals", "size": 1}
        tour.manager.post("/quantities", line=code, **about)
    assert [each["code"] for each in tester.items("/lines")] == ["west-1650"]
    for path in ("/alerts", "/lots?number=0", "/quantities"):
        assert [each["line"] for each in tester.items(path)] == ["west-1650"]
    tester.get("/alerts?line=other", 404)
    tester.get(f"/alerts/{mill.alerts[0].pk}")
    tester.post(f"/alerts/{other.alerts[0].pk}/comments", 404, text="Ours?")
    for quantity in Quantity.objects.exclude(line=mill.pk):
        tester.post(f"/quantities/{quantity.pk}/measurements", 404, values=[15])
    theirs = tour.operator.upload("/lines/other/imports", 202, file=b"moe\n1600000\n")
    tester.get(f"/imports/{theirs['id']}", 404)


def limits_of(secret):
    token = Step(secret, "GET", "/me").send().json()["token"]
    return token["line"], token["read_only"]


def test_the_profile_page_makes_a_limited_token_and_keeps_only_its_hash(cast, mill):
    asked = {"name": "Tester", "line": "west-1650", "read_only": "on"}
    assert "sees no line" in browser_of(cast.outsider).post("/profile/", asked).text
    page = browser_of(cast.operator).post("/profile/", asked).text
    [secret] = re.findall(r"ig_\w{48}", page)
    assert "line west-1650 only, reads only" in page
    assert limits_of(secret) == ("west-1650", True)
    assert secret[3:] not in str(list(Token.objects.values()))


def test_the_command_makes_a_limited_token(ingrade, mill):
    def made(*options):
        return ingrade("token", "operator", *options)

    assert limits_of(made("--line", "west-1650").out.strip()) == ("west-1650", False)
    assert limits_of(made("--read-only").out.strip()) == (None, True)
    assert [made("--line", code).code for code in ("east", "", " ")] == [2, 2, 2]
