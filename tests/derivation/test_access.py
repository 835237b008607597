"""Every page and API route, by role."""

import hashlib

import pytest
from django.test import Client
from django.urls import URLResolver, reverse

from derivation import urls
from derivation.actions.exclusions import exclude_piece
from tests.cast import api_of, browser_of
from tests.derivation.studies import derived, one_cell, published, stored

SECRET = "<b>Secret</b>"
KEEPERS = {"upload", "correct", "void"}
ENGINEERS = {"start", "approve", "withdraw"}


@pytest.fixture
def study(cast):
    data_set = stored(cast, one_cell(moe=1_500_000, mill=SECRET), SECRET, species=SECRET)
    exclude_piece(cast.engineer, data_set, 60, SECRET)
    derivation = derived(cast, data_set, name=SECRET, species=SECRET, note=SECRET)
    return data_set, published(cast, derivation)


def pages(data_set, derivation):
    """Each route's name, its address, and whether that names a record."""
    known = {"number": 1, "place": 0, "grade": "No.2", "size": "2x4", "name": "fb"}
    known |= {"old": derivation.pk, "new": derivation.pk, "ending": "csv"}
    for top in urls.urlpatterns:
        is_nested = isinstance(top, URLResolver)
        pk = (data_set if "data-sets" in str(top.pattern) else derivation).pk
        for route in top.url_patterns if is_nested else [top]:
            given = {name: known[name] for name in route.pattern.converters}
            given |= {"pk": pk} if is_nested else {}
            url = reverse(f"derivation:{route.name}", kwargs=given)
            yield route.name, f"{url}?with={derivation.pk}", bool(given)


def test_the_agencys_people_read_everything_and_act_by_role(cast, study):
    roles = {"read_only": KEEPERS | ENGINEERS, "inspector": ENGINEERS, "engineer": set()}
    for role, refused in roles.items():
        client = browser_of(cast.add(f"another-{role}", role, cast.agency))
        for name, url, _ in pages(*study):
            # The least role opens every page; the others, the record and what it was refused.
            if role == "read_only" or name in {"derivation", *KEEPERS, *ENGINEERS}:
                page = client.get(url, follow=True)
                assert page.status_code == (403 if name in refused else 200), (role, url)
                if page["Content-Type"].startswith("text/html"):
                    assert SECRET not in page.text, url
        posts = ("pieces/1/", "checks/") if refused else ()
        for record, path in zip(study, posts, strict=False):
            given = {"reason": "Why not", "checks": [0]}
            assert client.post(record.get_absolute_url() + path, given).status_code == 403


def test_nobody_else_sees_anything(cast, study):
    rival = cast.add("rival", "engineer", cast.other_agency)
    for actor in (rival, cast.manager, cast.admin):
        client = browser_of(actor)
        for name, url, names_a_record in pages(*study):
            # The rival shows that every page is scoped; the others, that the scope omits them.
            if actor is rival or not names_a_record or name in ("data_set", "derivation"):
                page = client.get(url)
                assert "Secret" not in page.text, url
                assert page.status_code in ([404] if names_a_record else [200, 403]), url
    client, start = browser_of(rival), reverse("derivation:start")
    assert client.get(f"{start}?like={study[1].pk}").status_code == 404
    assert "Secret" not in client.get(f"{start}?data_set={study[0].pk}").text
    form = client.post(start, {"data_sets": [study[0].pk], "joins": study[1].pk}).context["form"]
    assert {"data_sets", "joins"} <= set(form.errors)


def test_the_api_reads_within_the_agency(cast, study):
    data_set, derivation = study
    own, other = api_of(cast.inspector), api_of(cast.stranger)
    of_data, of_values = f"/api/v1/data-sets/{data_set.pk}", f"/api/v1/derivations/{derivation.pk}"
    for url in (of_data, f"{of_data}/pieces", of_values, f"{of_values}/result"):
        assert [c.get(url).status_code for c in (own, other, Client())] == [200, 404, 401]
    for url in ("/api/v1/data-sets", "/api/v1/derivations", "/api/v1/design-values"):
        assert [len(client.get(url).json()["items"]) for client in (own, other)] == [1, 0]

    assert own.get(of_data).json()["excluded"] == [60]
    assert own.get(f"{of_data}/pieces").json()["items"][0]["entered"]["mor"] == ["3990.0", "psi"]
    (values,) = own.get("/api/v1/design-values", {"species": SECRET.upper()}).json()["items"]
    assert (values["state"], values["effective_on"]) == ("published", "2020-01-01")
    assert list(values["by_size"]["No.2"]) == ["2x4"]
    assert values["by_size"]["No.2"]["2x4"]["fb"] == 1700
    assert {c["overridden_by"] for c in values["checks"] if c["reason"]} == {"engineer"}
    assert own.get("/api/v1/design-values?on=2019-12-31").json()["items"] == []
    text = own.get(f"{of_values}/result").content
    assert hashlib.sha256(text).hexdigest() == derivation.result.digest
