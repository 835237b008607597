import json

import pytest
from django.db import OperationalError
from django.test import Client

from ingrade.api.rendering import Renderer
from qc.actions import samples
from tests.api.stories.plant import GOOD, pieces
from tests.api.tour import fields, operations
from tests.cast import api_of
from tests.qc.mill import shift

SAMPLES = "/api/v1/lines/west-1650/samples"
SAMPLE = json.dumps({"tested_at": shift(0).isoformat(), "pieces": pieces(GOOD)})
BROKEN = [
    ("GET", "/api/v1/nothing", "", 404),
    ("GET", "/api/v1/", "", 404),
    ("POST", "/api/v2/lines", "{}", 404),
    ("GET", "/api/v1/alerts/" + "9" * 30, "", 404),
    ("GET", "/api/v1/reports/9223372036854775808/issues/1/pdf", "", 404),
    ("PUT", SAMPLES, SAMPLE, 405),
    ("GET", "/api/v1/lines/a%00b", "", 422),
    ("GET", f"{SAMPLES}?label=%00", "", 422),
    ("GET", f"{SAMPLES}?offset={10**20}", "", 422),
    ("POST", SAMPLES, SAMPLE[:-1], 422),
    ("POST", SAMPLES, b"\xff\xfe\xfa", 422),
    ("POST", SAMPLES, "[" * 100_000, 422),
    ("POST", SAMPLES, SAMPLE + " " * 3_000_000, 422),
    ("POST", SAMPLES, SAMPLE.replace("1600000", "9" * 5000), 422),
    ("POST", SAMPLES, SAMPLE.replace('"broke"', '"moe": 1200000, "broke"'), 422),
    ("POST", SAMPLES, SAMPLE.replace('"broke"', '"\\ud800"'), 422),
]


def is_shaped(response):
    error = response.json()
    return error.keys() == {"detail", "errors"} and error["detail"] and fields(error) is not None


def test_every_kind_of_error_has_one_shape(mill):
    client = api_of(mill.cast.operator)
    for method, path, body, status in BROKEN:
        response = client.generic(method, path, body, "application/json")
        assert (response.status_code, bool(is_shaped(response))) == (status, True), (
            path,
            body[:99],
        )
    assert sorted(client.put(SAMPLES)["Allow"].split(", ")) == ["GET", "POST"]
    assert Client().get(SAMPLES)["WWW-Authenticate"] == "Bearer"
    torn = client.generic("POST", "/api/v1/data-sets", "--", "multipart/form-data")
    assert (torn.status_code, bool(is_shaped(torn))) == (422, True)
    assert mill.line.sample_count == 0
    # As curl sends it, if it isn't told that this is JSON.
    as_form = client.generic("POST", SAMPLES, SAMPLE, "application/x-www-form-urlencoded")
    assert as_form.status_code == 201


@pytest.mark.parametrize(("fault", "status"), [(OperationalError, 503), (KeyError, 500)])
def test_so_has_a_failure_of_the_server_which_tells_nothing_of_it(mill, monkeypatch, fault, status):
    def fail(*given):
        raise fault("secret")

    monkeypatch.setattr(samples, "record_sample", fail)
    client = api_of(mill.cast.operator)
    client.raise_request_exception = False
    response = client.post(SAMPLES, SAMPLE, "application/json")
    assert (response.status_code, bool(is_shaped(response))) == (status, True)
    assert "secret" not in response.text


def test_json_has_no_nan():
    assert Renderer().render(None, [float("nan"), 1.5], response_status=200) == "[null, 1.5]"


def test_pages_neither_overlap_nor_skip(mill):
    for label in "abcde":
        mill.test(shift(0), label=label, check=False)
    client = api_of(mill.cast.reader)
    pages = [client.get(f"{SAMPLES}?limit=2&offset={n}").json() for n in (0, 2, 4, 6)]
    assert ["".join(each["label"] for each in page["items"]) for page in pages] == [
        "ab",
        "cd",
        "e",
        "",
    ]
    assert {page["count"] for page in pages} == {5}
    assert len(client.get(f"{SAMPLES}?limit={10**20}").json()["items"]) == 5


def test_the_schema_gives_every_list_paging_and_a_filter(client, db):
    schema = client.get("/api/v1/openapi.json").json()
    assert sum(map(len, schema["paths"].values())) == len(operations())  # no id is used twice
    for name, (method, path) in operations().items():
        operation = schema["paths"][path][method.lower()]
        asked = {each["name"] for each in operation["parameters"] if each["in"] != "path"}
        gives = json.dumps(operation["responses"].get("200", {}))
        assert '"type": "array"' not in gives, name
        assert ("/Paged" in gives) == (asked > {"limit", "offset"}), name
        assert ("Idempotency-Key" in asked) == (method != "GET"), name
    states = [
        schema["components"]["schemas"][name]["properties"]["state"]
        for name in ("ProgramOut", "ImportOut")
    ]
    assert ["routine" in state["enum"] for state in states] == [True, False]
